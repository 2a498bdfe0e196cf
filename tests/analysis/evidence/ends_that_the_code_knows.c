// notes allowed
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef unsigned int size_t; /* for systems that lack it */

struct capture { const uint8_t *end; int hits[64]; };
_Noreturn void truncated(struct capture *);
int next(void);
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

static char *trims_up_to_a_stored_end(char *s, const char *blanks) {
    char *p = s, *last = s + next() - 1;
    while (p <= last && strchr(blanks, *p))
        p++;
    return p;
}

void trims(char *s) {
    use(trims_up_to_a_stored_end(s, " "), 0);
}

void packs_flags(const uint8_t *flags, void *link, int count) {
    uint8_t packed[300];
    int at = 0, seen = 0, n = next();
    if (count < 1 || count > 1968)
        return;
    int bytes = count / 8 + (count % 8 ? 1 : 0);
    for (int i = 0; i < bytes; i++, n++) {
        packed[n] = 0;
        for (int bit = 1; (bit & 0xFF) && seen++ < count; bit <<= 1)
            packed[n] = flags[at++] ? packed[n] | bit : packed[n] & ~bit;
    }
    use(packed, 0);
}

void masks_a_counter(struct capture *c) {
    for (int id = 0; id < 256; id++)
        c->hits[id & ~(3 << 6)]++;
}

void escapes(const uint8_t *data, size_t length, uint8_t *out, size_t room) {
    for (size_t used = 0; length && used + 4 < room; ++data, --length) {
        if (*data < 127) {
            *out++ = *data;
            used++;
            continue;
        }
        *out++ = '\\';
        *out++ = 'x';
        *out++ = 'a' + (*data >> 4);
        *out++ = 'a' + (*data & 15);
        used += 4;
    }
}

static int bit_at(const uint8_t *bytes, unsigned bit) {
    return bytes[bit >> 3] >> (7 - (bit & 7)) & 1;
}

int differs_from_the_bit_before(const uint8_t *bytes, int32_t bit) {
    return bit_at(bytes, bit) != (bit > 0 ? bit_at(bytes, bit - 1) : 0);
}

static int finds_in_packed_names(const char *names, const char *name) {
    for (int i = 0; names[i]; i += 3)
        if (!strncmp(name, &names[i], 3))
            return i / 3;
    return -1;
}

int finds_a_day(const char *name) {
    return finds_in_packed_names("sunmontuewedthufrisat", name);
}

void has_its_own_error(int is_new) {
    error("cannot %s the list", is_new ? "create" : "update");
}
