#include <string.h>

static char title[8];

static void keep(const char *text)
{
    strcpy(title, text);
}

static void ignore(const char *text)
{
    (void)text;
}

static void shift_left(char *to, const char *from)
{
    strcpy(to, from);
}

int main(int argc, char **argv)
{
    void (*handler)(const char *) = argc > 2 ? keep : ignore;
    char word[16] = "--verbose", other[16];

    (void)argv;
    handler("short");
    shift_left(other, word + 2);
    shift_left(word, word + 2); // error: overlapping-copy
    handler("much too long");   // error: out-of-bounds-write
    return 0;
}
