// notes allowed
#include <stdlib.h>
#include <string.h>

struct item { struct item *next; const char *name; };
struct vector { int *items; int count, room; };
struct line { char text[80]; int used; };
void *allocate(size_t size);
int next_character(void);
void use(const void *);

char **copied(char **from, int count)
{
    char **to = allocate(count * sizeof *to);
    int i;
    for (i = 0; i < count; i++)
        to[i] = from[i];
    to[i] = NULL; // error: out-of-bounds-write
    return to;
}

int pushed(struct vector *v, int item)
{
    if (v->count >= v->room) {
        v->room *= 2;
        v->items = realloc(v->items, v->room);
        if (!v->items)
            return -1;
    }
    v->items[v->count++] = item; // error: out-of-bounds-write
    return 0;
}

char *joined(struct item *first)
{
    size_t length = 0;
    for (struct item *each = first; each; each = each->next)
        length += strlen(each->name);
    char *all = allocate(length + 1);
    *all = 0;
    for (struct item *each = first; each; each = each->next) {
        strcat(all, each->name); // error: out-of-bounds-write
        strcat(all, " "); // error: out-of-bounds-write
    }
    return all;
}

char *joined_with_room(struct item *first)
{
    size_t length = 0;
    for (struct item *each = first; each; each = each->next)
        length += strlen(each->name) + 1;
    char *all = allocate(length + 1);
    *all = 0;
    for (struct item *each = first; each; each = each->next) {
        strcat(all, each->name);
        strcat(all, " ");
    }
    return all;
}

void pieces(const char *text)
{
    int count = 1, i = 0;
    for (const char *at = text; *at; at++)
        count += *at == ',';
    const char **starts = allocate(count * sizeof *starts);
    for (starts[i++] = text; *text; text++)
        if (*text == ',')
            starts[i++] = text;
    starts[i] = NULL; // error: out-of-bounds-write
    use(starts);
}

void started_over_too_late(struct line *line, char c)
{
    if (line->used == sizeof line->text)
        line->used = 0;
    line->text[line->used++] = c;
    line->text[line->used] = 0; // error: out-of-bounds-write
}

void started_over_in_time(struct line *line, char c)
{
    if (line->used == sizeof line->text - 1)
        line->used = 0;
    line->text[line->used++] = c;
    line->text[line->used] = 0;
}

void line_from_unknown_code(void)
{
    char line[100];
    int c, used = 0;
    while ((c = next_character()) != '\n' && c != -1)
        line[used++] = c; // error: out-of-bounds-write
    use(line);
}

void dotted(const char *text)
{
    int parts[4] = {0}, part = 0;
    for (; *text; text++) {
        if (*text == '.')
            part++;
        else
            parts[part] += *text; // error: out-of-bounds-read
    }
    use(parts);
}

const char *next_word(const char **end);

void word_between_two_pointers(void)
{
    const char *end, *start = next_word(&end);
    char word[32];
    size_t length = end - start;
    if (length > sizeof word)
        return;
    memcpy(word, start, length);
    word[length] = 0; // error: out-of-bounds-write
    use(word);
}
