#include <string.h>

struct view { char *text; long size; };
static char name[8];

char after_a_cut(void)
{
    struct view whole = {name, sizeof name}, copy;
    char kept[2] = {0};
    strcpy(name, "abcdef");
    copy = whole;
    copy.text[copy.size / 4] = 0;
    return kept[6 - strlen(name)]; // error: out-of-bounds-read
}

char after_a_change(void)
{
    struct view whole = {name, sizeof name}, copy;
    whole.size = 7;
    copy = whole;
    return copy.text[copy.size];
}
