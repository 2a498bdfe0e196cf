// notes allowed
#include <stdlib.h>
#include <string.h>

int acceptable(const char *text);
void fatal(const char *why);
size_t fill(char *buffer, size_t size);
int mode(void);

void after_an_unknown_test(void)
{
    char name[16];
    const char *text = getenv("NAME");

    if (text != NULL && acceptable(text))
        strcpy(name, text);
}

void after_a_call_that_may_not_return(void)
{
    char name[16];
    const char *text = getenv("NAME");

    if (text == NULL)
        return;
    if (strlen(text) >= sizeof name)
        fatal("too long");
    strcpy(name, text);
}

int up_to_an_unknown_count(void)
{
    char data[16];
    size_t count = fill(data, sizeof data);
    int sum = 0;

    for (size_t i = 0; i < count; i++)
        sum |= data[i];
    return sum;
}

int under_conditions_that_may_agree(void)
{
    int value = 1, *where = NULL;

    if (mode())
        where = &value;
    return mode() ? *where : 0;
}
