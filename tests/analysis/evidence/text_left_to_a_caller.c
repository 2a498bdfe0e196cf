// notes allowed
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct user { const char *name; };

int ends_only_what_it_cuts(const char *link, char *out, size_t size) {
    ssize_t n = readlink(link, out, size); // error: unterminated-string
    if (n < 0)
        return 0;
    if ((size_t)n >= size)
        out[size - 1] = 0;
    return 1;
}

int ends_both(const char *link, char *out, size_t size) {
    ssize_t n = readlink(link, out, size);
    if (n < 0)
        return 0;
    out[(size_t)n < size ? (size_t)n : size - 1] = 0;
    return 1;
}

void copies_on_two_branches(char *out, int size, const void *value, int n) {
    if (size > n) {
        memcpy(out, value, n); // error: unterminated-string
    } else {
        memcpy(out, value, size);
        out[size - 1] = 0;
    }
}

size_t makes_room_for_a_nul(char *out, size_t size, const char *s) {
    size_t n = strlen(s);
    if (size == 0)
        return 0;
    if (n >= size)
        n = size - 1;
    memcpy(out, s, n); // error: unterminated-string
    return n;
}

size_t gives_bytes_and_their_count(char *out, size_t size, const char *s) {
    size_t n = strlen(s);
    if (n > size)
        n = size;
    memcpy(out, s, n);
    return n;
}

void cuts_a_name(const struct user *u, char *out, size_t size) {
    strncpy(out, u->name, size); // error: unterminated-string
}

static void fills_a_field(char *field, size_t width, const char *s) {
    strncpy(field, s, width); // warning: unterminated-string
}

void writes_a_record(int fd, const char *s) {
    char record[16];
    fills_a_field(record, sizeof record, s);
    write(fd, record, sizeof record);
}

void leaves_the_last_byte_to_its_caller(const struct user *u, char *out, size_t size) {
    strncpy(out, u->name, size - 1);
}

int cuts_counted_text_to_the_whole_array(const char *s, size_t n) {
    char digits[16] = "";
    memcpy(digits, s, n < sizeof digits ? n : sizeof digits);
    return atoi(digits); // error: unterminated-string
}

int keeps_the_last_nul(const char *s, size_t n) {
    char digits[16] = "";
    memcpy(digits, s, n < sizeof digits ? n : sizeof digits - 1);
    return atoi(digits);
}
