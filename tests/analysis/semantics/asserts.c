#include <assert.h>
#include <stdlib.h>
#include <string.h>

static char name[8];

void input_breaks_the_claim(void)
{
    const char *s = getenv("NAME");
    if (s == NULL)
        return;
    assert(strlen(s) < sizeof name);
    strcpy(name, s); // error: out-of-bounds-write
}

void callers_may_keep_the_claim(const char *s)
{
    assert(s != NULL);
    assert(strlen(s) < sizeof name);
    strcpy(name, s); // note: out-of-bounds-write
}

void a_guard_stands_before_it(unsigned i)
{
    if (i >= sizeof name)
        return;
    assert(i < sizeof name);
    name[i] = 0;
}
