// notes allowed
#include "generated.h"
#include <stdlib.h>
#include <string.h>

static const struct { const char *name; STATE bit; } bits[] = {{"a", A}, {"b", B}, {"c", C}};
static HANDLE handles[8];
struct pool { LOCK lock; ITEM items[4]; };
struct entry { UUID id; int used; };
struct list { int count; struct entry entries[1]; };

int has(const char *name) {
    for (size_t i = 0; i <= sizeof bits / sizeof bits[0]; i++)
        if (!strcmp(name, bits[i].name)) // error: out-of-bounds-read
            return 1;
    return 0;
}

STATE lookup(const char *name) {
    for (size_t i = 0; i < sizeof bits / sizeof *bits; i++)
        if (!strcmp(name, bits[i].name))
            return bits[i].bit;
    return 0;
}

void set(int i, HANDLE handle) {
    if (i >= 0 && i <= 8)
        handles[i] = handle; // error: out-of-bounds-write
}

void release(struct pool *pool, int i) {
    if (i >= 0 && i <= 4)
        pool->items[i].used = 0; // error: out-of-bounds-write
}

/* The true sizes may be far larger than the nominal ones. */
void copy_whole(const void *from) {
    static struct entry only[1];
    memcpy(&only[0].id, from, 64);
    memset(only, 0, 80);
    only[0].used = 1;
}

HANDLE *end_of_handles(void) { return &handles[8]; }

void third(struct list *list) { list->entries[2].used = 1; }
