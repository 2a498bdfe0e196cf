// notes allowed
#include <stdio.h>
#include <string.h>

struct item { struct item *next; char *data; };
struct parser { int state; const unsigned char *end, *at; void *out; char rest[80]; };
struct view { size_t length; unsigned char *data; };
struct text { char *start; size_t length; };
int next(void);
void append(void *, int), use(const void *), *take(void *pool, size_t);

void counts_the_bytes_of_a_table(struct item *item)
{
    void *table[10];

    for (unsigned count = 0; item && count < sizeof table; item = item->next, count++)
        table[count] = item; // error: out-of-bounds-write
    use(table);
}

void asks_for_at_least_the_size(struct item *item)
{
    int header;
    size_t size = next();

    if (size >= sizeof header)
        memcpy(&header, item->data, size); // error: out-of-bounds-write
    use(&header);
}

void asks_for_the_very_size(struct item *item)
{
    int header;
    size_t size = next();

    if (size == sizeof header)
        memcpy(&header, item->data, size);
    use(&header);
}

static void cuts_too_late(const char *line)
{
    char word[32];

    if (sscanf(line, "%32s", word) == 1) // error: out-of-bounds-write
        use(word);
}

void gives_a_short_line(void)
{
    cuts_too_late("word");
}

int skips_an_escape(struct parser *parser)
{
    for (; parser->at < parser->end; parser->at++) {
        if (*parser->at == '\\')
            append(parser->out, *++parser->at); // error: out-of-bounds-read
        else
            append(parser->out, *parser->at);
    }
    return 0;
}

int asks_for_too_little(const struct text *text)
{
    return text->length >= 2 && !memcmp(text->start, "http", 4); // error: out-of-bounds-read
}

unsigned char *counts_and_then_fills(void *pool, struct view *view)
{
    struct view from = *view;
    size_t length = from.length;
    unsigned char *copy, *to;

    for (size_t i = 0; i < from.length; i++)
        length += from.data[i] == '\n';
    if (!(to = copy = take(pool, length)))
        return 0;
    for (size_t i = 0; i < from.length; i++) {
        *to++ = from.data[i];
        if (from.data[i] == '\n')
            *to++ = '\t';
    }
    return copy;
}
