#include <stdio.h>
#include <string.h>

int main(int argc, char **argv)
{
    char word[4], line[8];
    const char *value;

    if (argc < 2)
        return 2;
    snprintf(line, sizeof line, ":%s", argv[1]);
    *strchr(line, ':') = '\0';
    if (scanf("%3s", word) == 1 && word[strlen(word) - 1] == '.') // error: out-of-bounds-read
        return 1;
    value = strchr(argv[1], '=') + 1; // error: null-dereference
    return value == NULL || puts(value) < 0;
}
