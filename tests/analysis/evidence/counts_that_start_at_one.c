// notes allowed
#include <string.h>

/* A count of 0 would wrap. It is for the callers to give at least 1. */
void repeat(unsigned char *put, unsigned left, const unsigned char *from, unsigned length) {
    memset(put, 0, left);
    memchr(from, 0, length);
    if (left == 0)
        return;
    unsigned copy = length;
    if (copy > left)
        copy = left;
    const unsigned char *back = put;
    do {
        *put++ = *back++;
    } while (--copy);
}

struct slots {
    void **entries;
    unsigned long size;
};

void visits_at_least_one_slot(const struct slots *table, int (*visit)(void **))
{
    void **slot = table->entries, **limit = slot + table->size;

    do {
        if (*slot && !visit(slot))
            break;
    } while (++slot < limit);
}
