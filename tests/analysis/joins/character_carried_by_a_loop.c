#include <stdio.h>

int main(void)
{
    char line[16], name[16];
    int at = 0, length = 0;
    char c;

    if (!fgets(line, sizeof line, stdin))
        return 1;
    c = line[at];
    while (c != '\0' && c != ',') {
        if (c != '&')
            name[length++] = c;
        at++;
        c = line[at];
    }
    name[length] = '\0';
    return puts(name) < 0;
}
