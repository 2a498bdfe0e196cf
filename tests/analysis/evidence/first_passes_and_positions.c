// notes allowed
#include <stdlib.h>
#include <string.h>

static const int steps[8] = {0, 3, 6, 9, 12, 15, 18, 21};

int start_that_a_caller_chooses(int level)
{
    const int guess = level * 0.3;
    int at = (guess + 4) / 2;
    while (level > steps[at])
        at += level & 1 ? 1 : -1;
    return at;
}

static int sum_of_at_least_one(const unsigned char *bytes, int count)
{
    int sum = 0;
    do
        sum ^= *bytes++;
    while (--count);
    return sum;
}

int of_a_table(void)
{
    static const unsigned char table[] = {1, 2, 3};
    return sum_of_at_least_one(table, sizeof table);
}

void parse_count(long *count);
void *look_up(long at);

void count_that_is_read_anew(void)
{
    long count;
    parse_count(&count);
    if (count < 1)
        return;
    void **found = calloc(count, sizeof *found);
    for (long i = 0; found && i < count; i++)
        found[i] = look_up(i);
}
