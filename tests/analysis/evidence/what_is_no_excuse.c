// notes allowed
#include <stdint.h>
#include <string.h>

struct frame { short samples[40]; int *slots; unsigned char *path; int socket; char address[32]; };
int more(void);
void use(const void *);

void copies_words_in_a_loop_that_unknown_code_drives(const char *s) {
    char word[16];
    while (*s) {
        const char *end = s;
        while (*end && *end != ';')
            end++;
        memcpy(word, s, end - s); // error: out-of-bounds-write
        use(word);
        for (s = end; *s && more(); s++)
            continue;
    }
}

void copies_records_in_such_a_loop(const uint8_t *p, size_t left) {
    uint8_t value[32];
    while (left > 2 && more()) {
        size_t n = p[1];
        if (n + 2 > left)
            return;
        memcpy(value, p + 2, n); // error: out-of-bounds-write
        use(value);
        p += n + 2;
        left -= n + 2;
    }
}

static int starts_at_its_callers_cursor(const uint8_t *p, size_t n, size_t at) {
    if (at >= n)
        return -1;
    size_t skip = p[at++];
    return p[at + skip]; // error: out-of-bounds-read
}

static int tests_where_it_gets(const uint8_t *p, size_t n, size_t at) {
    if (at >= n)
        return -1;
    size_t skip = p[at++];
    return at + skip < n ? p[at + skip] : -1;
}

static int tests_only_the_output(const uint8_t *p, size_t n, uint8_t *out, size_t room) {
    if (n < 1 || p[0] > room)
        return -1;
    memcpy(out, p + 1, p[0]); // error: out-of-bounds-read
    return 0;
}

void has_a_number_beside_a_string(struct frame *f) {
    if (f->socket != -1)
        strcpy(f->address, (char *)f->path); // error: out-of-bounds-write
}

void scales_twice(struct frame *f, int n) {
    memset(f->samples + n * sizeof(short), 0, (40 - n) * sizeof(short)); // error: out-of-bounds-write
}

void scales_twice_in_a_buffer_of_unknown_size(struct frame *f, int i) {
    f->slots[i * sizeof(int)] = 0; // error: out-of-bounds-write
}

void scales_once(struct frame *f, int i) {
    ((char *)f->slots)[i * sizeof(int)] = 0;
    f->slots[i * 4] = 0;
}
