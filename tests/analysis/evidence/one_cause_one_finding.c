// notes allowed
#include <stdlib.h>
#include <string.h>

struct text { size_t length; char bytes[]; };

size_t text_whose_nul_did_not_fit(void)
{
    const char *given = getenv("TEXT");
    if (given == NULL)
        return 0;
    size_t length = strlen(given);
    struct text *copy = malloc(sizeof *copy + length);
    if (copy == NULL)
        return 0;
    memcpy(copy->bytes, given, length);
    copy->bytes[length] = 0; // error: out-of-bounds-write
    return strlen(copy->bytes);
}
