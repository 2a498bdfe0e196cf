// notes allowed
#include <stdio.h>
#include <string.h>

char *environment_block(void);

void by_length(const char *s)
{
    for (; *s; s += strlen(s) + 1)
        puts(s);
}

void by_index(const char *s)
{
    for (size_t i = 0; s[i]; i += strlen(s + i) + 1)
        puts(s + i);
}

void by_a_scan(const char *s)
{
    while (*s) {
        while (*s)
            putchar(*s++);
        s++;
    }
}

void in_pairs(void)
{
    for (char *s = environment_block(); *s; s += strlen(s) + 1) {
        fputs(s, stdout);
        s += strlen(s) + 1;
        puts(s);
    }
}

void only_the_second(const char *s)
{
    puts(s + strlen(s) + 1);
}

void a_caller_with_only_one(void)
{
    char name[] = "one";
    only_the_second(name); // error: out-of-bounds-read
}

void means_to_pass_only_a_comma(const char *s)
{
    while (*s) // error: out-of-bounds-read
        s += strcspn(s, ",") + 1;
}
