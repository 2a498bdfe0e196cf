// notes allowed
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct inbox {
    unsigned char *bytes;
    unsigned short at, left;
};

int counts_what_is_left(struct inbox *in, unsigned char *to)
{
    if (in->left == 0)
        return 0;
    to[0] = in->bytes[in->at];
    in->at++;
    in->left--;
    unsigned short some = in->left < 4 ? in->left : 4;
    if (in->at < in->left)
        memcpy(to + 1, &in->bytes[in->at], some);
    return 1;
}

void copies_more_than_its_count(unsigned char to[32], const unsigned char *from, unsigned kept,
                                int is_mapped)
{
    if (kept == 0 || kept > 4)
        return;
    if (is_mapped)
        memcpy(to, from, 12 + kept);
    else
        memcpy(to, from, kept);
}

struct record { int kind, size; };
unsigned char *peek(int queue, unsigned *size);

int reads_its_own_records(int queue)
{
    unsigned size = 0, at = 0;
    int kinds = 0;
    unsigned char *all = peek(queue, &size);

    while (all && at < size) {
        struct record *each = (struct record *)(all + at);
        kinds |= each->kind;
        at += each->size;
    }
    return kinds;
}

extern const int widths[2];

static void take(void *to, const void *from, int count, int is_wide)
{
    for (int i = 0; is_wide && i < count; i++)
        ((char **)to)[i] = ((char *const *)from)[i];
    if (!is_wide)
        memcpy(to, from, count * widths[rand() % 2]);
}

void elements_of_either_width(const int *numbers)
{
    int copy[8];
    take(copy, numbers, 8, 0);
}

struct pairs { size_t size; char **keys; };
struct pairs lookup(void);

char *measured_and_then_closed(void)
{
    struct pairs all = lookup();
    size_t size = 2;
    for (size_t i = 0; i < all.size; i++)
        size += strlen(all.keys[i]) + 1;
    char *text = malloc(size), *end = text;
    if (!text)
        return 0;
    for (size_t i = 0; i < all.size; i++)
        end += sprintf(end, "%s%s", i ? "," : "{", all.keys[i]);
    sprintf(end, "}");
    return text;
}

typedef struct { void (*start)(char *); int rank; } Writer;
typedef struct { void (*start)(char *); char *name; } Reader;

static void fill_a_page(char *page) { memset(page, 0, 4096); }
const Writer page_writer = {fill_a_page, 1};

void another_struct_with_the_same_first_field(const Reader *reader)
{
    char word[8];
    reader->start(word);
}

int checked_byte(void *limits, const unsigned char *at);

static void print_bytes(void *limits, const unsigned char *at, unsigned count)
{
    while (count != 0) {
        int byte = checked_byte(limits, at);
        if (byte == '\n')
            printf("line end, with %u left after %p", count, limits);
        else if (byte == '\t')
            printf("tab, with %u left after %p", count, limits);
        else if (byte == ' ')
            printf("blank, with %u left after %p", count, limits);
        else
            printf("byte %d, with %u left after %p", byte, count, limits);
        count--;
        at++;
    }
}

void leaves_each_read_to_a_checker(void *limits, const unsigned char *packet, size_t size)
{
    if (size >= 2)
        print_bytes(limits, packet + 2, packet[1]);
}

struct digest { size_t length; const unsigned char *bytes; };
const struct digest *digest_of(const char *text);

static int same(const struct digest *a, const struct digest *b)
{
    return memcmp(a->bytes, b->bytes, b->length) == 0;
}

int two_results_that_may_be_one(const char *text)
{
    const struct digest *first = digest_of(text);
    return first->length == digest_of(text)->length && first->length > 4 &&
           memcmp(first->bytes, digest_of(text)->bytes, first->length) == 0 &&
           same(first, digest_of(text));
}
