// notes allowed
#include <stdio.h>
#include <string.h>

const char *timestamp(void);

void stamped(const char *text)
{
    char line[128];
    size_t used = strnlen(timestamp(), 32);

    snprintf(line + used, sizeof line, "%s", text); // error: out-of-bounds-write
}

void stamped_with_care(const char *text)
{
    char line[128];
    size_t used = strnlen(timestamp(), 32);

    snprintf(line + used, sizeof line - used, "%s", text);
}
