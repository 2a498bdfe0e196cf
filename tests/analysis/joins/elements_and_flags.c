// notes allowed
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char word[8];

void a_flag_notes_a_long_one(char **v, int n)
{
    int fits = 1;
    for (int i = 0; i < n; i++)
        if (strlen(v[i]) >= sizeof word)
            fits = 0;
    for (int i = 0; fits && i < n; i++)
        strcpy(word, v[i]);
}

void the_first_loop_is_out_by_one(char **v, int n)
{
    for (int i = 0; i < n; i++)
        if (strlen(v[i]) > sizeof word)
            return;
    for (int i = 0; i < n; i++)
        strcpy(word, v[i]); // error: out-of-bounds-write
}

void rows_keep_their_size(unsigned char height, unsigned char width)
{
    int **row = calloc(height, sizeof *row);
    if (row == NULL)
        return;
    for (int y = 0; y < height; y++)
        if ((row[y] = calloc(width, sizeof(int))) == NULL)
            return;
    for (int y = 0; y < height; y++)
        for (int x = 0; x <= width; x++)
            row[y][x] = 0; // error: out-of-bounds-write
}

void rows_keep_their_nulls(void)
{
    char *row[40];
    for (int y = 0; y < 40; y++)
        row[y] = malloc(4);
    for (int y = 0; y < 40; y++)
        row[y][0] = 0; // warning: null-dereference
}

void a_flag_ends_the_loop(void)
{
    int n = 0, more = 1;
    while (more) {
        int c = getchar();
        if (c < 0 || n > 7)
            more = 0;
        else
            word[n++] = c;
    }
    word[n] = 0; // error: out-of-bounds-write
}

void quoting_lifts_the_bound(const char *s)
{
    int is_quoted = 0, n = 0;
    for (; *s && (is_quoted || n < 7); s++) {
        if (*s == '"')
            is_quoted = !is_quoted;
        else
            word[n++] = *s; // error: out-of-bounds-write
    }
}
