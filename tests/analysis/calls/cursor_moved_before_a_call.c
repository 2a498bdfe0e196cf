// notes allowed
#include <stddef.h>

struct reader { const unsigned char *data; size_t length, at; };
int emit(int byte);

static void skip_blanks(struct reader *in)
{
    if (in->at >= in->length)
        return;
    while (in->at + 1 < in->length && in->data[in->at] == ' ')
        in->at++;
}

static int word(struct reader *in)
{
    int sum = 0;

    if (in->data[in->at] != '"')
        return -1;
    for (size_t i = in->at; i < in->length; i++)
        for (size_t j = i; j < in->length; j++)
            sum ^= emit(in->data[i]) ^ emit(in->data[j]);
    return sum;
}

int after_a_comma(struct reader *in)
{
    if (in->at >= in->length || in->data[in->at] != ',')
        return -1;
    in->at++;
    skip_blanks(in);
    return word(in); // error: out-of-bounds-read
}

int with_more_to_come(struct reader *in)
{
    if (in->at + 1 >= in->length || in->data[in->at] != ',')
        return -1;
    in->at++;
    skip_blanks(in);
    return word(in);
}

size_t read_before_the_test(const unsigned char *data, size_t length, size_t at)
{
    while (data[at] != '"' && at < length) // error: out-of-bounds-read
        at++;
    return at;
}

size_t read_then_stepped_and_tested(const unsigned char *data, size_t length, size_t at)
{
    while (data[at] != '"' && ++at < length)
        ;
    return at;
}
