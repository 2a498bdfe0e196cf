// notes allowed
#include <stdio.h>
#include <string.h>

void show(const char *text);

void without_zeros(double value)
{
    char text[400];
    char *last = text + sprintf(text, "%f", value) - 1;
    while (*last == '0')
        last--;
    last[1] = '\0';
    show(text);
}

void whole_without_zeros(void)
{
    char text[16];
    char *last = text + sprintf(text, "%d", getchar()) - 1;
    while (*last == '0') // error: out-of-bounds-read
        last--;
    show(last);
}

void fraction_without_zeros(void)
{
    char line[80];
    if (!fgets(line, sizeof line, stdin) || !strchr(line, '.'))
        return;
    char *last = line + strlen(line) - 1;
    while (*last == '0')
        last--;
    show(last);
}

unsigned whole_words(void)
{
    unsigned char data[64] = {0};
    unsigned sum = 0;
    for (int size = 0; size < 64; size++)
        for (unsigned char *at = data, *end = data + size - size % 8; at != end; at += 8)
            sum += at[7];
    return sum;
}

unsigned steps_over_the_end(void)
{
    unsigned char data[64] = {0};
    unsigned sum = 0;
    for (unsigned char *at = data, *end = data + 61; at != end; at += 8)
        sum += *at; // error: out-of-bounds-read
    return sum;
}
