// notes allowed
#include <stdlib.h>
#include <string.h>

struct vector {
    void **items;
    int count, room;
};

struct reader {
    const unsigned char *data;
    size_t size, at;
};

struct lexer {
    const unsigned char *next;
};

struct row {
    int id;
    long ranges[4];
};

struct screen {
    struct row rows[5];
};

void use(const void *);

void grows_too_late(struct vector *v, void *item)
{
    if (v->count > v->room) {
        v->room *= 2;
        if (!(v->items = realloc(v->items, v->room * sizeof *v->items)))
            return;
    }
    v->items[v->count++] = item; // error: out-of-bounds-write
}

void grows_in_time(struct vector *v, void *item)
{
    if (v->count >= v->room) {
        v->room *= 2;
        if (!(v->items = realloc(v->items, v->room * sizeof *v->items)))
            return;
    }
    v->items[v->count++] = item;
}

int trusts_a_length_byte(struct reader *r, unsigned char *out)
{
    if (r->at >= r->size)
        return -1;
    size_t length = r->data[r->at++];
    memcpy(out, r->data + r->at, length); // error: out-of-bounds-read
    return 0;
}

int tests_a_length_byte(struct reader *r, unsigned char *out)
{
    if (r->at >= r->size)
        return -1;
    size_t length = r->data[r->at++];
    if (length > r->size - r->at)
        return -1;
    memcpy(out, r->data + r->at, length);
    return 0;
}

int unsigned_text_in_a_field(struct lexer *l)
{
    if (*l->next != '"')
        return 0;
    l->next++;
    while (*l->next && *l->next != '"')
        l->next++;
    l->next++;
    return *l->next; // error: out-of-bounds-read
}

void one_row_too_many(struct screen *s, unsigned y)
{
    if (y <= 5)
        use(&s->rows[y].ranges); // error: out-of-bounds-read
}

void scales_an_offset_twice(const unsigned *tail, size_t used, size_t more)
{
    unsigned *all = malloc((used + more) * sizeof *all);

    if (all)
        memcpy(all + used * sizeof *all, tail, more * sizeof *all); // error: out-of-bounds-write
    use(all);
}

void bound_of_another_buffer(char *hex, const unsigned char *data, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        hex[i * 2] = data[i] >> 4;
        hex[i * 2 + 1] = data[i] & 15;
    }
}

int reads_more_than_it_asks_for(const char *text)
{
    return strlen(text) >= 2 && memcmp(text, "abcd", 4) == 0; // error: out-of-bounds-read
}

int cursor_that_is_set_to_its_end(const unsigned char **cursor, const unsigned char *end)
{
    const unsigned char *at = *cursor;

    while (at < end) {
        if (*at++ != '\\')
            continue;
        if (*at++ == '!') // error: out-of-bounds-read
            at = end;
    }
    *cursor = at;
    return 0;
}

int cursor_that_is_read_before_its_test(const unsigned char **cursor, const unsigned char *end)
{
    int kind = **cursor; // error: out-of-bounds-read

    while (*cursor < end)
        ++*cursor;
    return kind;
}
