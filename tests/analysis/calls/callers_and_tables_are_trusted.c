// notes allowed
#include <stddef.h>
#include <string.h>

static const char *lines[] = {"one", "two", "three", NULL};

const char **all_lines(void)
{
    return lines;
}

int count_lines(void)
{
    int count = 0;

    for (const char **line = lines; *line != NULL; line++)
        count++;
    return count;
}

// Its callers pass at least one byte.
static int ends_in_t(const unsigned char *bytes, size_t len)
{
    size_t end;

    if (bytes[0] != 27 || len == 1)
        return 0;
    for (end = 1; end < len && bytes[end] != ';'; end++)
        ;
    return end != len && bytes[end] == 't';
}

int is_report(const unsigned char *bytes, size_t len)
{
    return len > 0 && ends_in_t(bytes, len);
}

char *cut_at_any(char *s, const char *set)
{
    for (;;) {
        int c = *s++, member;
        const char *next = set;

        do {
            if ((member = *next++) == c) {
                s[-1] = '\0';
                return c ? s : NULL;
            }
        } while (member != 0);
    }
}
