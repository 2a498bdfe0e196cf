// notes allowed
#include <arpa/inet.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void digest(unsigned char out[16]);
void greet(const char name[16]);
void pad(const char block[static 16]);

static char text[8];
static int counts[3];

static int find(const char *key)
{
    static const char *const names[] = {"a", "bb", "c"};
    for (int i = 0; i < 3; i++)
        if (strcmp(names[i], key) == 0)
            return i;
    return -1;
}

void same_call_same_result(void)
{
    char line[32];
    strcpy(text, getenv("A") && strlen(getenv("A")) < sizeof text ? getenv("A") : "x");
    if (!fgets(line, sizeof line, stdin))
        return;
    if (find(line) >= 0)
        counts[find(line)] = 1;
    if (atoi(line) >= 0 && atoi(line) < 3)
        counts[atoi(line)] = 1;
}

void another_variable(void)
{
    if (getenv("A") && getenv("B") && strlen(getenv("A")) < sizeof text)
        strcpy(text, getenv("B")); // error: out-of-bounds-write
}

void input_is_read_anew(void)
{
    if (getchar() == 1)
        counts[getchar() & 3] = 1; // error: out-of-bounds-write
}

void state_starts_as_null(char *s)
{
    char *state = NULL, *token;
    for (char *p = s; (token = strtok_r(p, ",", &state)); p = NULL)
        puts(token);
}

void only_some_addresses_fit(const char *s)
{
    char address[16], four[16], six[16];
    if (inet_pton(AF_INET, s, address) == 1)
        strcpy(four, s);
    else if (inet_pton(AF_INET6, s, address) == 1)
        strcpy(six, s); // error: out-of-bounds-write
}

static void join(char *out, const char *first, ...)
{
    va_list rest;
    va_start(rest, first);
    *out = 0;
    for (const char *p = first; p; p = va_arg(rest, const char *))
        strcat(out, p);
    va_end(rest);
}

void variable_arguments(void)
{
    join(text, "abcd", "efg", NULL);
    join(text, "abcd", "efgh", NULL); // error: out-of-bounds-write
}

void any_string_may_be_an_argument(int count, ...)
{
    va_list rest;
    va_start(rest, count);
    strcpy(text, va_arg(rest, char *)); // error: out-of-bounds-write
    va_end(rest);
}

void arrays_shorter_than_declared(void)
{
    unsigned char half[8];
    char name[4] = "x";
    greet(name);
    pad(name); // error: out-of-bounds-read
    digest(half); // error: out-of-bounds-write
}
