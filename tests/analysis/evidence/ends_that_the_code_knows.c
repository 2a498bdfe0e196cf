// notes allowed
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef unsigned int size_t; /* for systems that lack it */

struct capture { const uint8_t *end; int hits[64]; };
_Noreturn void truncated(struct capture *);
void use(const void *, size_t);

_Static_assert(sizeof(size_t) == sizeof(void *), "the system's");

void has_the_width_of_the_system(void) {
    char b[sizeof(size_t)];
    memset(b, 0, sizeof(void *));
    use(b, 0);
}

void takes_a_string_for_a_negative_length(uint8_t *to, const uint8_t *value, int length) {
    if (length < 0)
        length = strlen((const char *)value);
    memcpy(to, value, length);
}

int stays_below_another_pointer(struct capture *c, const uint8_t *p, size_t length) {
    if (length < 1)
        return 0;
    if ((uintptr_t)p + 2 > (uintptr_t)c->end)
        truncated(c);
    return p[1];
}

int goes_beyond_that_pointer(struct capture *c, const uint8_t *p, size_t length) {
    if (length < 1)
        return 0;
    if ((uintptr_t)p + 1 > (uintptr_t)c->end)
        truncated(c);
    return p[1]; // error: out-of-bounds-read
}

char *trims_up_to_a_stored_end(char *s, const size_t *known) {
    char *p = s, *last = s + *known - 1;
    while (p <= last && strchr(" ", *p))
        p++;
    return p;
}

int packs_flags(const uint8_t *flags, int count) {
    int at = 0, word = 0, seen = 0, bytes = count / 8 + (count % 8 ? 1 : 0);
    for (int byte = 0; byte < bytes; byte++)
        for (int bit = 1; bit & 0xFF && seen++ < count; bit <<= 1)
            if (flags[at++])
                word |= bit;
    return word;
}

void masks_a_counter(struct capture *c) {
    for (int id = 0; id < 256; id++)
        c->hits[id & ~(3 << 6)]++;
}

void escapes(const uint8_t *data, size_t length, uint8_t *out, size_t room) {
    for (size_t used = 0; length && used + 4 < room; used += 4, ++data, --length) {
        *out++ = '\\';
        *out++ = 'x';
        *out++ = 'a' + (*data >> 4);
        *out++ = 'a' + (*data & 15);
    }
}
