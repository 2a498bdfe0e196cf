// notes allowed
#include <stdlib.h>
#include <string.h>

struct window {
    unsigned char *bytes;
    unsigned most, filled;
};

int sum_up_to(const int *counts, int last)
{
    int sum = 0;

    for (int i = 0; i <= last; i++)
        sum ^= counts[i];
    return sum;
}

void latest(const struct window *w, unsigned char *to)
{
    unsigned length = w->filled;

    if (length > w->most)
        length = w->most;
    memcpy(to, w->bytes + w->filled - length, length);
}

void replace(char **kept, const char *text)
{
    if (*kept != text) {
        free(*kept);
        *kept = strdup(text);
    }
}

static const unsigned char *skip(const unsigned char *at, const unsigned char *end)
{
    while (at < end && *at == ' ')
        at++;
    return at;
}

int first_after_blanks(const unsigned char **cursor, const unsigned char *end)
{
    const unsigned char *at = skip(*cursor, end);

    return at == end ? -1 : *at;
}
