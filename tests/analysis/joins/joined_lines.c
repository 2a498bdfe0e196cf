// Joins each line that ends in a full stop with the next. After the running example of Dor, Rodeh
// and Sagiv's work on string verification: it has two faults, and nothing else can go wrong.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LINE 1024

static void chop(char *text)
{
    char *newline = strrchr(text, '\n');

    if (newline == NULL)
        exit(1);
    *newline = '\0';
}

static void append_next(char *end)
{
    char next[LINE], *word;

    if (!fgets(next, LINE, stdin))
        return;
    chop(next);
    *end++ = ' ';
    for (word = next; *word == ' '; ++word)
        ;
    strcpy(end, word);
}

int main(void)
{
    char line[LINE], *last;

    while (fgets(line, LINE, stdin)) {
        chop(line);
        for (last = line; *last; ++last)
            ;
        while (*--last == ' ') // error: out-of-bounds-read
            ;
        if (*last == '.')
            append_next(last + 1); // error: out-of-bounds-write
    }
    return 0;
}
