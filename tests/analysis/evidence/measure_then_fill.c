// notes allowed
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(int argc, char **argv)
{
    size_t size = 1;
    char *escaped, *out, field[6], small[2];

    if (argc < 2)
        return 2;
    for (const char *p = argv[1]; *p; p++)
        size += *p == '&' ? 5 : 1;
    if ((out = escaped = malloc(size)) == NULL)
        return 1;
    for (const char *p = argv[1]; *p; p++) {
        if (*p == '&')
            out = (char *)memcpy(out, "&amp;", 5) + 5;
        else
            *out++ = *p;
    }
    *out = '\0';
    free(escaped);

    // The run of NULs may be empty while input ends the string.
    if (fread(field, 1, sizeof field, stdin) != sizeof field)
        return 1;
    memset(field, 0, rand() & 3);
    if (strlen(field) == 1) // error: unterminated-string
        small[2] = 0;       // error: out-of-bounds-write
    return 0;
}
