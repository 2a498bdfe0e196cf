// notes allowed
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int size_of_kind(int kind);

int optional_fields(const unsigned char *p, size_t size)
{
    size_t wanted = 2;
    int sum = 0;

    if (size < 2)
        return -1;
    if (p[0] & 1)
        wanted += 2;
    if (p[0] & 2)
        wanted += 4;
    if (p[1] == 9)
        wanted += 1;
    if (size < wanted)
        return -1;
    const unsigned char *at = p + 2;
    if (p[0] & 1)
        sum += at[1], at += 2;
    if (p[0] & 2)
        sum += at[3], at += 4;
    return p[1] == 9 ? sum + *at : sum;
}

int walks_twice(const unsigned char *p, size_t size)
{
    size_t at;
    int sum = 0;

    for (at = 0; at < size; at += 2 + p[at + 1])
        if (at + 1 >= size || at + 2 + p[at + 1] > size)
            return -1;
    for (at = 0; at < size; at += 2 + p[at + 1])
        sum += p[at + 1];
    return sum;
}

int goes_on_where_the_first_walk_stopped(const unsigned char *p, size_t size)
{
    size_t at = 0;
    int sum = 0;

    for (; at + 1 < size && p[at] == 1; at += 2 + p[at + 1])
        if (at + 2 + p[at + 1] > size)
            return -1;
    for (; at < size; at += 2)
        sum += p[at + 1]; // error: out-of-bounds-read
    return sum;
}

int asks_for_the_least_size(const unsigned char *p, size_t size)
{
    if (size < 1 || size < (size_t)size_of_kind(p[0]))
        return -1;
    return p[3];
}

int counts_pixels(const unsigned char *row, size_t width)
{
    int sum = 0;

    for (size_t x = 0; x < width; x++)
        sum += row[3 * x] + row[3 * x + 2];
    return sum;
}

int counts_labels(const unsigned char *name)
{
    int labels = 0;

    for (; *name; name += *name + 1) // warning: out-of-bounds-read
        labels++;
    return labels;
}

void dumps_in_lines(const unsigned char *p, size_t size)
{
    char line[80];
    int used = 0;

    for (size_t i = 0; i < size; i++) {
        used += sprintf(line + used, "%02x ", p[i]);
        if (i % 16 == 15 || i == size - 1) {
            puts(line);
            used = 0;
        }
    }
}

void dumps_all_lines_at_once(const unsigned char *p, size_t size)
{
    char line[80];
    int used = 0;

    for (size_t i = 0; i < size; i++) {
        used += sprintf(line + used, "%02x ", p[i]); // error: out-of-bounds-write
        if (i % 16 == 15)
            line[used - 1] = '\n';
    }
}

void put(char c);

void each_character_read_anew(char **words, int count)
{
    for (int i = 0; i < count; i++)
        for (int j = 0; words[i][j] != '\0'; j++)
            put(words[i][j]);
}

char *name_scanned_twice(const char *pair, const char *value)
{
    const char *at = pair;
    if (!pair || !*pair)
        return NULL;
    while (*at && *at != '=')
        at++;
    size_t size = (size_t)(at - pair) + 2;
    if (value)
        size += strlen(value);
    char *name = malloc(size), *to = name;
    if (!name)
        return NULL;
    for (at = pair; *at && *at != '='; at++)
        *to++ = *at;
    *to++ = '=';
    for (at = value; at && *at; at++)
        *to++ = *at;
    *to = 0;
    return name;
}

int digit_pair(const char *text);

void identifier(const char *text, unsigned char bytes[static 16])
{
    for (unsigned i = 0, j = 0; i < 36; i += 2) {
        if (i == 8 || i == 13 || i == 18 || i == 23)
            i++;
        bytes[j++] = digit_pair(text + i);
    }
}

struct command { int count; struct word **words; };
struct word { const char *text; };

int is_history(struct command *command)
{
    if (strcmp(command->words[1]->text, "history") == 0)
        return 1;
    if (command->count >= 2)
        for (int i = 2; i < command->count; i++)
            puts(command->words[i]->text);
    return 0;
}

void *allocate_at_least(size_t size, size_t *usable);

void *in_a_block_of_any_size(const unsigned char *data, size_t length)
{
    size_t usable;
    char *block = allocate_at_least(length < 4096 ? length : 4096, &usable);
    memcpy(block, data, usable >= length ? length : usable);
    return block;
}
