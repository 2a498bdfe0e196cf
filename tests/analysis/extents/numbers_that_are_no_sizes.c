// notes allowed
#include <string.h>

static void descend(char *text, int depth)
{
    if (depth > 0)
        descend(text, depth - 1);
    else
        text[1] = 0;
}

void mark(void)
{
    char text[4] = "abc";

    descend(text, 9);
}

// The caller says how much to copy, and leaves room for the NUL.
void copy_and_end(char *to, const char *from, size_t count)
{
    memcpy(to, from, count);
    to[count] = 0;
}
