// notes allowed
#include <stdlib.h>
#include <string.h>

union word { int whole; char text[4]; };

size_t masked_length(void)
{
    union word word;
    strcpy(word.text, "abc");
    word.whole &= 0xff00ff;
    return word.text[0] ? strlen(word.text) : 0;
}

void doubled(void)
{
    const char *name = getenv("NAME");
    char both[6], first[2];
    if (!name)
        return;
    strncpy(both, name, sizeof both);
    both[sizeof both - 1] = 0;
    if (strlen(both) + strlen(name) >= sizeof both)
        return;
    strcat(both, name);
    strcpy(first, both); // error: out-of-bounds-write
}
