// notes allowed
#include <stddef.h>

const char *user_name(void);

static void copy_text(char *out, size_t size, const char *text)
{
    size_t i = 0;

    for (; i + 1 < size && text[i] != 0; i++)
        out[i] = text[i];
    out[i] = 0;
}

static void describe(char *out)
{
    copy_text(out, 64, user_name());
}

void too_short(void)
{
    char name[32];
    describe(name); // error: out-of-bounds-write
}

void long_enough(void)
{
    char name[64];
    describe(name);
}
