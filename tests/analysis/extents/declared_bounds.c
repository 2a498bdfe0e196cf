// notes allowed
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#define __counted_by(count) /* as where the compiler lacks it */

struct message {
    size_t length;
    char text[] __counted_by(length);
};

struct table {
    int *__counted_by(rows) cells;
    int kind;
    unsigned rows;
};

struct window {
    const unsigned char *at __attribute__((ended_by(stop)));
    int kind;
    const unsigned char *stop;
};

void terminate(struct message *m)
{
    m->text[m->length] = 0; // error: out-of-bounds-write
}

void clear(struct message *m)
{
    for (size_t i = 0; i < m->length; i++)
        m->text[i] = 0;
}

void append(struct message *m, char c)
{
    m->length++;
    m->text[m->length - 1] = c;
}

int after_last(const struct table *t)
{
    return t->cells[t->rows]; // error: out-of-bounds-read
}

int last(const struct table *t)
{
    return t->rows ? t->cells[t->rows - 1] : 0;
}

int at_the_end(const struct window *w)
{
    return w->at[w->stop - w->at]; // error: out-of-bounds-read
}

void mark(size_t n, char line[n])
{
    line[n] = 0; // error: out-of-bounds-write
}

void finish(char hex[32])
{
    hex[31] = 'f';
    hex[32] = 0; // error: out-of-bounds-write
}

void name_it(const char name[16])
{
    static char kept[16];

    strcpy(kept, name);
}

void mark_bytes(void *LIB_SIZED_BY(size) block, int value, size_t size)
{
    memset(block, value, size + 1); // error: out-of-bounds-write
}

struct message *message_new(size_t length)
{
    struct message *m = malloc(sizeof *m + length);

    if (m) {
        m->length = length + 1; // error: out-of-bounds-write
        memset(m->text, 0, length);
    }
    return m;
}
