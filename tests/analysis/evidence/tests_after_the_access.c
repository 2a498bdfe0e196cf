// notes allowed
#include <assert.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

struct machine { int depth, is_valid, stack[16]; const uint8_t *in; size_t left; char *out; };
int next(struct machine *);
void use(const void *);

int index_is_tested_late(struct machine *m) {
    unsigned at = next(m);
    int value = m->stack[at]; // error: out-of-bounds-read
    if (at >= 16)
        return -1;
    return value;
}

int failure_is_tested_late(struct machine *m) {
    int at = next(m);
    int value = m->stack[at]; // error: out-of-bounds-read
    return at == -1 ? 0 : value;
}

static int length_is_tested_late(const uint8_t *p, size_t n) {
    int size = p[1]; // error: out-of-bounds-read
    if (n < 2)
        return -1;
    return size;
}

static void capacity_is_tested_late(char *out, size_t size) {
    out[0] = 0; // error: out-of-bounds-write
    if (size == 0)
        return;
    snprintf(out, size, "ok");
}

static int tests_for_a_longer_record(const uint8_t *p, size_t n) {
    int kind = p[0];
    if (n < 8)
        return -1;
    return kind + p[7];
}

static void loops_after_the_first(uint8_t *out, size_t size) {
    out[0] = 1;
    for (size_t i = 0; i < size; i++)
        out[i] ^= 1;
}

int calls_them(struct machine *m) {
    capacity_is_tested_late(m->out, next(m));
    loops_after_the_first((uint8_t *)m->out, next(m));
    return length_is_tested_late(m->in, next(m)) + tests_for_a_longer_record(m->in, next(m));
}

void only_claims_it(struct machine *m) {
    unsigned at = next(m);
    m->stack[at] = 1;
    assert(at < 16);
}

void another_way_leads_to_the_test(struct machine *m) {
    unsigned at = next(m);
    if (m->is_valid)
        m->stack[at] = 1;
    if (at >= 16)
        use(m);
}

void tests_the_next_place(struct machine *m) {
    m->stack[m->depth++] = 1;
    if (m->depth >= 16)
        m->depth = 0;
}

size_t trims_before_it_tests(const char *text, size_t length)
{
    while (text[length - 1] == ' ' && length > 0) // error: out-of-bounds-read
        length--;
    return length;
}

size_t tests_before_it_trims(const char *text, size_t length)
{
    while (length > 0 && text[length - 1] == ' ')
        length--;
    return length;
}
