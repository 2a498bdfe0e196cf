#include <stddef.h>

struct stack {
    long items[16];
    unsigned short depth;
};

/* `depth` never passes 16, though nothing here says so. */
long peek(struct stack *s, size_t at)
{
    if (at > 16)
        return 0;
    return at < s->depth ? s->items[at] : 0; // note: out-of-bounds-read
}

/* Here the program's own test lets the count out. */
void push(struct stack *s, long item)
{
    if (s->depth <= 16)
        s->items[s->depth++] = item; // error: out-of-bounds-write
}

/* A count that is not the struct's says nothing of its array. */
long nth(struct stack *s, size_t at, size_t count)
{
    if (at > 16)
        return 0;
    return at < count ? s->items[at] : 0; // error: out-of-bounds-read
}
