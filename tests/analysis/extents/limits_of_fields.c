// notes allowed
#include <stdint.h>
#include <stdio.h>
#include <string.h>

struct ring {
    char slots[16];
    unsigned head, tail;
};

struct list {
    int count, items[8];
    uint8_t length;
    char name[32];
};

void puts_and_wraps_too_late(struct ring *r, char c)
{
    r->slots[r->head] = c;
    if (++r->head > 16) // error: out-of-bounds-write
        r->head = 0;
}

int peeks(struct ring *r)
{
    return r->slots[r->tail];
}

void wraps_in_time(struct ring *r)
{
    if (++r->tail == 16)
        r->tail = 0;
}

void masks(struct ring *r)
{
    r->tail = (r->tail + 1) & 15;
}

int sums(struct list *l)
{
    int sum = 0;

    for (int i = 0; i < l->count; i++)
        sum ^= l->items[i];
    return sum;
}

static void pushes(struct list *l, int item)
{
    l->items[l->count++] = item;
}

void pushes_if_there_is_room(struct list *l, int item)
{
    if (l->count < 8)
        pushes(l, item);
}

void takes_a_count_from_data(struct list *l, const uint8_t *data, size_t size)
{
    if (size >= 1)
        l->count = data[0]; // error: out-of-bounds-read
}

int stores_and_then_refuses(struct list *l, const uint8_t *data, size_t size)
{
    if (size < 1)
        return -1;
    l->count = data[0];
    return l->count > 8 ? -1 : 0;
}

void leaves_it_to_callers(struct list *l, int count)
{
    l->count = count;
}

void prints(struct list *l, FILE *out)
{
    fwrite(l->name, 1, l->length, out);
}

void keeps_the_length_before_it_is_cut(struct list *l, const char *name)
{
    size_t length = strlen(name);

    l->length = length; // error: out-of-bounds-read
    memcpy(l->name, name, length > 32 ? 32 : length);
}

struct login {
    char user[32] __attribute__((nonstring));
};

void prints_a_field_that_may_be_full(struct login *login)
{
    printf("%.32s", login->user);
    puts(login->user); // error: unterminated-string
}
