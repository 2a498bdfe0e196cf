// notes allowed
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

wchar_t *copy_of_title(void)
{
    const void *title = L"Chapter one";
    wchar_t *copy = calloc(strlen(title) + 1, sizeof *copy);

    return copy ? wcscpy(copy, title) : NULL; // error: out-of-bounds-write
}
