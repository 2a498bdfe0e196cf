// notes allowed
#include <stdlib.h>
#include <string.h>

struct pool { void *(*allocate)(size_t, void *); void *owner; };
int next(void);
char *lookup(void);

char *no_room_after_the_last_pass(void)
{
    int size = 100, length = 0, c;
    char *text = malloc(size);

    while (text && (c = next())) {
        if (length >= size && !(text = realloc(text, size *= 2)))
            return 0;
        text[length++] = c;
    }
    if (text)
        text[length] = 0; // error: out-of-bounds-write
    return text;
}

char *room_after_the_last_pass(void)
{
    int size = 100, length = 0, c;
    char *text = malloc(size);

    while (text && (c = next())) {
        if (length + 1 >= size && !(text = realloc(text, size *= 2)))
            return 0;
        text[length++] = c;
    }
    if (text)
        text[length] = 0;
    return text;
}

char *measures_the_tail(void)
{
    char *name = lookup(), *copy = malloc(strlen(name + 1));

    return copy ? strcpy(copy, name) : 0; // error: out-of-bounds-write
}

char *searches_one_too_far(struct pool *pool, const char *data, size_t size)
{
    char *copy = size ? pool->allocate(size, pool->owner) : 0, *space;

    if (!copy)
        return 0;
    memcpy(copy, data, size);
    while (size && copy[size - 1] == '\n')
        size--;
    if (!(space = memchr(copy, ' ', size)))
        return 0;
    return memchr(space + 1, ' ', size - (space - copy)); // error: out-of-bounds-read
}

int is_wanted(const char *folder, const char *prefix);

char *filtered_copy_of_nothing(const char *prefix)
{
    char *token = getenv("FOLDERS"), *copy, *end;

    if (!token || !(copy = end = malloc(strlen(token))))
        return 0;
    while (token && *token) {
        char *rest = strchr(token, ':');
        if (rest)
            *rest++ = 0;
        if (is_wanted(lookup(), prefix) && is_wanted(prefix, lookup())) {
            size_t length = strlen(token);
            memcpy(end, token, length);
            end += length;
        }
        token = rest;
    }
    *end = 0; // error: out-of-bounds-write
    return copy;
}
