// notes allowed
#include <ctype.h>
#include <stddef.h>
#include <string.h>

struct piece {
    unsigned char size;
    char data[4];
};

struct row {
    int id;
    struct piece piece;
};

int probe(const char *name);
void show(const struct piece *piece);
void *pool_get(size_t size);

int try_each(void)
{
    static const char *names[] = {"a", "b", "c"};

    for (size_t i = 0; i <= 3; i++)
        if (probe(names[i])) // error: out-of-bounds-read
            return 1;
    return 0;
}

const char *one_is_sure_to_match(void)
{
    static const char *names[] = {"a", "b", "c"};
    size_t i;

    for (i = 0; i < 3; i++)
        if (probe(names[i]))
            break;
    return names[i];
}

void show_row(unsigned y)
{
    static struct row rows[5];

    if (y > 5)
        return;
    show(&rows[y].piece); // error: out-of-bounds-read
}

int join(const struct piece *piece, const struct piece *last)
{
    char word[64];
    size_t used = 0;

    for (; piece < last; piece++) {
        if (used + piece->size > sizeof word)
            return -1;
        memset(word + used, 'x', piece->size);
        used += piece->size;
    }
    word[used] = 0; // error: out-of-bounds-write
    return probe(word);
}

char *copy_of(const char *from, size_t length, int is_short)
{
    size_t header = is_short ? 1 : 3;
    char *block = pool_get(header + length);

    memcpy(block + header, from, length + 1); // error: out-of-bounds-write
    return block;
}

struct series {
    int length;
    long *samples;
};

void start_series(struct series *series, long first)
{
    series->samples = pool_get(series->length * sizeof(long));
    series->samples[series->length] = first; // error: out-of-bounds-write
}

void start_longer_series(struct series *series, long first)
{
    series->samples = pool_get((series->length + 1) * sizeof(long));
    series->samples[series->length] = first;
}

static int first_digit(const char *field, size_t width)
{
    while (isspace((unsigned char)*field)) {
        field++;
        if (width-- == 0)
            return -1;
    }
    return width > 0 && *field ? *field - '0' : -1;
}

int kind_of(const struct row *row)
{
    return first_digit(row->piece.data, sizeof row->piece.data); // error: out-of-bounds-read
}

int ends_in_slash(const char *path)
{
    return path[strlen(path) - 1] == '/'; // error: out-of-bounds-read
}

int ends_in_nul(const unsigned char *key, size_t size)
{
    return key[size - 1] == 0; // error: out-of-bounds-read
}

struct option {
    const char *name, *help;
    unsigned flags;
};

static struct option options[40];

void one_wide_row_too_many(unsigned hidden, void (*show)(const char *))
{
    for (size_t i = 0; i <= sizeof options / sizeof options[0]; i++) {
        if (options[i].flags & hidden) // error: out-of-bounds-read
            continue;
        show("one more");
    }
}
