#include <stddef.h>

static int items[8], count;
static unsigned head;
static int unguarded, shared;
void keep(int *where);

int push(int item)
{
    if (count == 8)
        return -1;
    items[count++] = item; // note: integer-overflow
    return 0;
}

int pop(void)
{
    return count > 0 ? items[--count] : 0;
}

int any_set(void)
{
    for (int i = 0; i < count; i++)
        if (items[i])
            return 1;
    return 0;
}

void terminate(void)
{
    items[count] = 0; // warning: out-of-bounds-write
}

void advance(void)
{
    head = (head + 1) % 8;
}

int at_the_head(void)
{
    return items[head];
}

void set(int value)
{
    unguarded = value;
    shared = 3;
    keep(&shared);
}

int at_any_value(void)
{
    return items[unguarded]; // note: out-of-bounds-read
}

int at_what_others_may_write(void)
{
    return items[shared]; // note: out-of-bounds-read
}
