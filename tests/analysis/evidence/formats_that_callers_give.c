// notes allowed
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void sends_all_that_was_wanted(const char *format, va_list args)
{
    char line[256];
    int length = vsnprintf(line, sizeof line, format, args);

    if (length > 0)
        write(2, line, length); // error: out-of-bounds-read
}

void adds_to_a_full_line(const char *format, va_list args)
{
    char line[256];

    vsnprintf(line, sizeof line, format, args);
    strcat(line, "\n"); // error: out-of-bounds-write
    fputs(line, stderr);
}

void cuts_what_was_wanted(const char *format, va_list args)
{
    char line[256];
    int length = vsnprintf(line, sizeof line, format, args);

    if (length >= (int)sizeof line)
        length = sizeof line - 1;
    if (length > 0)
        write(2, line, length);
}

void measures_first(const char *format, va_list args, va_list again)
{
    char line[256];
    int length = vsnprintf(0, 0, format, args);

    if (length < 0 || length >= (int)sizeof line)
        return;
    length = vsnprintf(line, sizeof line, format, again);
    write(2, line, length);
}

void sizes_a_block_first(const char *format, va_list args, va_list again)
{
    int length = vsnprintf(0, 0, format, args);
    char *line = length < 0 ? 0 : malloc(length + 1);

    if (line)
        write(2, line, vsnprintf(line, length + 1, format, again));
    free(line);
}
