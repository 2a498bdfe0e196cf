// notes allowed
#include <stdio.h>
#include <stdlib.h>

struct job { int extra; };
struct link { struct link *next; };
int is_wide(void);
int width(void);

static void *allocate(size_t size)
{
    void *block = size > 0 && size < 1000000 ? malloc(size) : NULL;
    if (!block)
        abort();
    return block;
}

const char **arguments(const struct job *job)
{
    const char **all = allocate((job->extra + 2) * sizeof *all);
    all[0] = "run";
    all[1] = "--";
    return all;
}

void *after(void *node, long length)
{
    return length < 0 ? NULL : ((struct link *)node)->next;
}

int second(const unsigned char *data, size_t length)
{
    return length < 1 ? -1 : data[1]; // error: out-of-bounds-read
}

int columns(int total)
{
    int each = 0;
    if (is_wide())
        each = width();
    return is_wide() ? total / each : 1;
}

int rows(int total)
{
    int each = 0;
    if (is_wide())
        each = 4;
    return is_wide() ? total / each : 1;
}

int cells(int total, int wide)
{
    int each = 0;
    if (wide)
        each = 4;
    return total / each; // warning: division-by-zero
}

static void scaled(char *out, size_t size, long value)
{
    *out++ = '~';
    if (value < 1000)
        snprintf(out, size, "%ld", value); // error: out-of-bounds-write
    else
        snprintf(out, size, "%ldk", value / 1000); // error: out-of-bounds-write
}

void report(long value)
{
    char text[32];
    scaled(text, sizeof text, value);
    puts(text);
}
