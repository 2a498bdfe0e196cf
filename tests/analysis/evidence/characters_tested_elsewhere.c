// notes allowed
#include <stdlib.h>
#include <string.h>

static const unsigned char values[10] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9};

int sum_of_digits(void)
{
    const char *given = getenv("N");
    char *copy = given ? strdup(given) : NULL, *p = copy;
    int sum = 0;

    if (!p || *p < '0' || *p > '9')
        return -1;
    do
        sum ^= values[*p++ - '0'];
    while (*p >= '0' && *p <= '9');
    free(copy);
    return sum;
}

// Its callers pass no NUL.
int flag_of(char letter)
{
    static const char letters[] = "abc";
    static const int flags[] = {1, 2, 4};
    const char *found = strchr(letters, letter);

    return found ? flags[found - letters] : 0;
}
