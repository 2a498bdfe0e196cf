// notes allowed
#include <arpa/inet.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>

struct link {
    int (*deliver)(void *to, const unsigned char *bytes, size_t size);
    long (*receive)(struct link *link, void *into, size_t size);
    void *to;
    unsigned announced;
};

int digest(void *context, const unsigned char *bytes, size_t size);
int set_kind(void *context, const unsigned char *bytes, int kind);
int set_key(void *context, unsigned char *key, unsigned bits);
int match(const char *text, size_t most);
void trace(const char *format, ...);

int trusted_length(void *context, const unsigned char *packet, size_t size)
{
    if (size < 2)
        return -1;
    return digest(context, packet + 2, packet[1]); // error: out-of-bounds-read
}

int tested_without_its_header(struct link *link, const unsigned char *packet, size_t size)
{
    if (size < 2 || packet[1] > size)
        return -1;
    return link->deliver(link->to, packet + 2, packet[1]); // error: out-of-bounds-read
}

int tested(void *context, const unsigned char *packet, size_t size)
{
    if (size < 2 || packet[1] > size - 2)
        return -1;
    return digest(context, packet + 2, packet[1]);
}

int a_number_that_is_no_size(void *context, const unsigned char *packet, size_t size)
{
    return size < 2 ? -1 : set_kind(context, packet + 2, packet[1]);
}

static void show(struct link *link, const unsigned char *at, const unsigned char *end)
{
    for (; at < end; at++) {
        if (*at == 1)
            trace("first of %u, to %p", link->announced, link->to);
        else if (*at == 2)
            trace("next of %u, to %p", link->announced, link->to);
        else if (*at == 3)
            trace("last of %u, to %p", link->announced, link->to);
        else
            trace("byte %d of %u, to %p", *at, link->announced, link->to);
    }
}

void shown_before_the_test(struct link *link, const unsigned char *at, size_t left)
{
    while (left >= 2) {
        size_t length = at[1];
        show(link, at + 2, at + 2 + length); // error: out-of-bounds-read
        if (length + 2 > left)
            return;
        at += length + 2;
        left -= length + 2;
    }
}

void shown_after_the_test(struct link *link, const unsigned char *at, size_t left)
{
    while (left >= 2) {
        size_t length = at[1];
        if (length + 2 > left)
            return;
        show(link, at + 2, at + 2 + length);
        at += length + 2;
        left -= length + 2;
    }
}

long announced_length(struct link *link)
{
    unsigned char body[256];
    return link->receive(link, body, ntohl(link->announced)); // error: out-of-bounds-write
}

int emit(int (*put)(int, void *), void *to, const char *format, va_list values);
int put_limited(int c, void *to);

static int render(char *out, int size, const char *format, ...)
{
    struct { char *out; int size; } sink = {out, size};
    va_list values;
    va_start(values, format);
    int written = emit(put_limited, &sink, format, values);
    va_end(values);
    return written;
}

void one_too_many(int n)
{
    char line[32];
    render(line, sizeof line + 1, "%d", n); // error: out-of-bounds-write
}

void all_of_it(int n)
{
    char line[32];
    render(line, sizeof line, "%d", n);
}

void counted_in_bits(void *context)
{
    unsigned char key[16] = {0};
    set_key(context, key, sizeof key * 8);
}

void bytes_printed_as_a_string(const unsigned char *packet, size_t size)
{
    if (size >= 8)
        trace("name %s", packet + 4); // error: unterminated-string
}

void and_by_the_library(const unsigned char *packet, size_t size)
{
    if (size >= 8)
        printf("name %s", packet + 4); // error: unterminated-string
}
