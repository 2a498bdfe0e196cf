// notes allowed
#include <stdint.h>
#include <string.h>

struct source;
int load(struct source *, uint8_t **data, size_t *size);
const uint8_t *peek(struct source *, size_t *size);
const uint8_t *find_tag(const uint8_t *data, size_t size, int tag, size_t *length);
const char *text_of(struct source *, size_t *length);
int next_item(struct source *, uint8_t **cursor, size_t *length);
uint8_t *start(struct source *);
void use(const void *);

int asks_for_too_little(struct source *s) {
    size_t n;
    const uint8_t *p = peek(s, &n);
    return n < 2 ? 0 : p[2]; // error: out-of-bounds-read
}

int asks_for_enough(struct source *s) {
    size_t n;
    const uint8_t *p = peek(s, &n);
    return n < 3 ? 0 : p[2];
}

int gets_both_by_address(struct source *s) {
    uint8_t *data = NULL;
    size_t size, at = 2;
    if (load(s, &data, &size) || at > size)
        return 0;
    return data[at]; // error: out-of-bounds-read
}

int compares_before_the_test(struct source *s) {
    size_t n;
    const uint8_t *p = peek(s, &n);
    return !memcmp(p, "begin ", 6) && n >= 6; // error: out-of-bounds-read
}

void trusts_a_length_byte(struct source *s) {
    uint8_t value[256];
    size_t n;
    const uint8_t *p = peek(s, &n);
    if (n < 2)
        return;
    memcpy(value, p + 2, p[1]); // error: out-of-bounds-read
    use(value);
}

int knows_what_it_gets(struct source *s) {
    size_t n;
    return peek(s, &n)[11] + (int)n;
}

int reads_behind_a_piece(const uint8_t *data, size_t size) {
    size_t n;
    const uint8_t *p = find_tag(data, size, 4, &n);
    return n < 2 ? 0 : p[2];
}

int reads_the_nul_of_text(struct source *s) {
    size_t n;
    const char *p = text_of(s, &n);
    return n < 2 ? 0 : p[2];
}

int moves_a_cursor(struct source *s) {
    uint8_t *cursor = start(s);
    size_t n;
    if (next_item(s, &cursor, &n) || n < 2)
        return 0;
    return cursor[2];
}
