// notes allowed
#include <stdio.h>
#include <string.h>
#include <unistd.h>

struct item { struct item *next; const char *name; size_t length; };

void joined(char *out, size_t size, const char *first, const char *second)
{
    size_t length = strlen(first);
    if (length >= size)
        return;
    memcpy(out, first, length);
    strcpy(out + length, second); // error: out-of-bounds-write
}

void labelled(char *out, size_t size, const char *value)
{
    snprintf(out, size, "value=");
    strcat(out, value); // error: out-of-bounds-write
}

int framed(unsigned char *out, size_t size, const unsigned char *data, size_t length)
{
    if (size < 4)
        return -1;
    memcpy(out + 2, data, length); // error: out-of-bounds-write
    return 0;
}

void as_hex(char *out, size_t size, const unsigned char *data, size_t length)
{
    if (length >= size)
        return;
    for (size_t i = 0; i < length; i++)
        sprintf(out + 2 * i, "%02x", data[i]); // error: out-of-bounds-write
}

void as_hex_with_room(char *out, size_t size, const unsigned char *data, size_t length)
{
    if (2 * length >= size)
        return;
    for (size_t i = 0; i < length; i++)
        sprintf(out + 2 * i, "%02x", data[i]);
}

size_t braces(struct item *item, char *out, size_t size)
{
    char *at = out, *end = out + size - 1;
    for (; item; item = item->next) {
        if (at < end)
            *at++ = '{';
        else
            at++;
    }
    *at = 0; // error: out-of-bounds-write
    return at - out;
}

char *encoded(const char *text, char *at, char *end)
{
    for (; *text; text++) {
        if (*text == ' ')
            *at++ = '+'; // error: out-of-bounds-write
        else if (at < end)
            *at++ = *text;
        else
            at++;
    }
    *end = 0;
    return at;
}

void line_from(int fd, char *line, size_t size)
{
    if (read(fd, line, size) > 0)
        puts(line); // error: unterminated-string
}

void cut_or_left_open(char *out, int size, const struct item *item)
{
    if (size > item->length) {
        memcpy(out, item->name, item->length); // error: unterminated-string
    } else {
        memcpy(out, item->name, size);
        out[size - 1] = 0;
    }
}

void length_kept_beside(char *out, size_t size, const char *text, size_t known)
{
    if (known >= size)
        return;
    out[known] = 0;
    strcpy(out, text);
}

void fails_only_with_no_room(const char *text, char *out, size_t size)
{
    char *at = out, *end = out + size - 1;
    while (*text && at < end) {
        if (*text == '\'') {
            if (at >= end - 1)
                break;
            *at++ = '\\';
        }
        *at++ = *text++;
    }
    *at = 0;
}

void two_limits(const char *text, char *key, char *value, int key_size, int value_size)
{
    int left = key_size - 1;
    for (; *text && *text != '='; text++) {
        if (left-- <= 0)
            return;
        *key++ = *text;
    }
    left = value_size - 1;
    if (*text)
        *value++ = *text++, left--;
    for (; *text; text++) {
        if (left-- <= 0)
            return;
        *value++ = *text;
    }
}

struct buffer { char *area; size_t size, used; };

void appended(struct buffer *to, const char *first, const char *second)
{
    size_t length = strlen(first);
    if (to->used + length >= to->size)
        return;
    memcpy(to->area + to->used, first, length);
    strcpy(to->area + to->used + length, second); // error: out-of-bounds-write
}

void runs(unsigned char *out, size_t size, const unsigned char *data, size_t length)
{
    size_t used = 0;
    for (size_t i = 0; i + 1 < length && used < size; i += 2) {
        memset(out + used, data[i], data[i + 1]); // error: out-of-bounds-write
        used += data[i + 1];
    }
}

void quoted(char *out, size_t left, const char *text)
{
    for (left--; *text && left; left--) {
        if (*text == '"') {
            *out++ = '\\';
            left--;
        }
        *out++ = *text++; // error: out-of-bounds-write
    }
}
