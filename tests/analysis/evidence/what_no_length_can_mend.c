// notes allowed
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct text { char *data; size_t used, size; };
void *next(void);
size_t count(void);
void use(int);

static int reads_after_a_match(const uint8_t *p, size_t n) {
    const uint8_t *end = memchr(p, 0, n);
    return end ? end[1] : -1; // error: out-of-bounds-read
}

static int searches_again_by_the_whole_length(const char *p, size_t n) {
    const char *sign = memchr(p, '=', n);
    return sign && memchr(sign + 1, ';', n); // error: out-of-bounds-read
}

static int compares_what_is_left_after_trimming(const char *p, size_t n) {
    const char *end = p + n;
    while (end > p && end[-1] == ' ')
        end--;
    while (p < end && *p == ' ')
        p++;
    return p < end && !memcmp(p, "charset=", 8); // error: out-of-bounds-read
}

static int takes_bytes_for_a_prefix(const uint8_t *p, size_t n) {
    return n >= 2 && !strncmp((const char *)p, "GET ", 4); // error: out-of-bounds-read
}

static int has_enough_for_a_prefix(const uint8_t *p, size_t n) {
    return n >= 4 && !strncmp((const char *)p, "GET ", 4);
}

void grows_once(struct text *t, const char *s, size_t n) {
    if (t->used + n > t->size && !(t->data = realloc(t->data, t->size *= 2)))
        abort();
    memcpy(t->data + t->used, s, n); // error: out-of-bounds-write
}

void grows_until_it_fits(struct text *t, const char *s, size_t n) {
    while (t->used + n > t->size)
        if (!(t->data = realloc(t->data, t->size *= 2)))
            abort();
    memcpy(t->data + t->used, s, n);
}

void grows_by_what_it_needs(struct text *t, const char *s, size_t n) {
    if (t->used + n > t->size && !(t->data = realloc(t->data, t->size = t->used + n)))
        abort();
    memcpy(t->data + t->used, s, n);
}

void calls_them(void) {
    use(reads_after_a_match(next(), count()));
    use(searches_again_by_the_whole_length(next(), count()));
    use(compares_what_is_left_after_trimming(next(), count()));
    use(takes_bytes_for_a_prefix(next(), count()));
    use(has_enough_for_a_prefix(next(), count()));
}

void walks_a_list_of_strings(int fd) {
    char list[512];
    ssize_t n = read(fd, list, sizeof list - 1);
    if (n < 1)
        return;
    list[n] = 0;
    for (char *p = list; *p; p += strlen(p) + 1) // error: out-of-bounds-read
        use(*p);
}
