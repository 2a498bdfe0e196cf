#include <stdlib.h>
#include <string.h>

static int load(const char *text, char **out)
{
    if (text[0] == 0)
        return -1;
    *out = strdup(text);
    return 0;
}

void result_is_not_tested(const char *text)
{
    char *copy;
    load(text, &copy);
    free(copy); // error: invalid-free
}

void result_is_tested(const char *text)
{
    char *copy;
    if (load(text, &copy) == 0)
        free(copy);
}

void fewer_were_set_than_are_freed(int set, int freed)
{
    char *row[64];
    for (int i = 0; i < 64 && i * i != set; i++)
        row[i] = malloc(8);
    if (freed >= 0 && freed < 64)
        free(row[freed]); // note: invalid-free
}
