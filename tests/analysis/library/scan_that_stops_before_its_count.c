// notes allowed
#include <stdio.h>

int skipped(void)
{
    char line[8];
    int used = -1;
    if (!fgets(line, sizeof line, stdin))
        return 0;
    sscanf(line, "%*[a-z]%n", &used);
    return line[used]; // error: out-of-bounds-read
}

int after_blanks(void)
{
    char line[8];
    int used = -1;
    if (!fgets(line, sizeof line, stdin))
        return 0;
    sscanf(line, " %n", &used);
    return line[used];
}
