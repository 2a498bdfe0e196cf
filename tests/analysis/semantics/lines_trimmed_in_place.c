// notes allowed
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void show(const char *text);
char link_text[64];

void without_a_last_newline(FILE *in)
{
    char line[128], name[32], *start = line, *end;

    if (!fgets(line, sizeof line, in))
        return;
    while (isspace(*start))
        start++;
    if (!(end = strrchr(start, '\n')))
        return;
    *end = 0;
    while (end > start && isspace(end[-1]))
        *--end = 0;
    strcpy(name, start); // error: out-of-bounds-write
}

void shown_after_another_call(const char *path)
{
    if (readlink(path, link_text, 32) > 0) {
        show("-> ");
        show(link_text); // warning: unterminated-string
    }
}

char *counted_first(FILE *in)
{
    size_t length = 0;
    char *text;

    while (fgetc(in) != EOF)
        length++;
    if (length > 0 && (text = malloc(length + 1)) && fread(text, 1, length, in) == length)
        return text;
    return NULL;
}
