/* Scanned twice: the names in capitals are libc's functions, and then these. */
#include "claims.h"

static size_t own_strlen(const char *s)
{
    size_t n = 0;
    while (s[n])
        n++;
    return n;
}

static char *own_strcpy(char *d, const char *s)
{
    size_t i = 0;
    for (; s[i]; i++)
        d[i] = s[i];
    d[i] = 0;
    return d;
}

static char *own_strcat(char *d, const char *s)
{
    char *end = d;
    while (*end)
        end++;
    while ((*end++ = *s++))
        ;
    return d;
}

static char *own_strchr(const char *s, int c)
{
    for (; *s != (char)c; s++)
        if (!*s)
            return NULL;
    return (char *)s;
}

static int own_strcmp(const char *a, const char *b)
{
    while (*a && *a == *b)
        a++, b++;
    return (unsigned char)*a - (unsigned char)*b;
}

void length_of_input(void)
{
    INPUT(s);
    ALWAYS(STRLEN(s) == strlen(s));
    SOMETIMES(STRLEN(s) == 1000);
}

void length_stops_at_the_first_nul(void)
{
    char s[10] = "aaaabb\0cc";
    ALWAYS(STRLEN(s) == 6 && STRLEN(s + 7) == 2);
    SOMETIMES(STRLEN(s) == 6);
}

void copy_has_the_length_of_its_source(void)
{
    char d[8];
    INPUT(s);
    if (strlen(s) >= sizeof d)
        return;
    STRCPY(d, s);
    ALWAYS(strlen(d) == strlen(s));
    SOMETIMES(strlen(d) == 7);
}

void copy_overflows_by_one(void)
{
    char d[8];
    INPUT(s);
    if (strlen(s) <= sizeof d)
        STRCPY(d, s); // error: out-of-bounds-write
}

void copy_keeps_the_tail(void)
{
    char d[10] = "aaaaaaa";
    STRCPY(d, "bb");
    ALWAYS(strlen(d) == 2 && d[1] == 'b');
    ALWAYS(d[3] == 'a' && strlen(d + 3) == 4);
    SOMETIMES(d[0] == 'b');
}

void copy_keeps_the_characters(void)
{
    char d[8];
    INPUT(s);
    if (strlen(s) >= sizeof d || s[strspn(s, "0123456789")])
        return;
    STRCPY(d, s);
    system(d);
    SOMETIMES(d[0] == '7');
}

void append_adds_the_lengths(void)
{
    char d[9] = "aaaa";
    INPUT(s);
    if (strlen(s) > 4)
        return;
    STRCAT(d, s);
    ALWAYS(strlen(d) == 4 + strlen(s));
    ALWAYS(d[3] == 'a');
    SOMETIMES(strlen(d) == 8);
}

void append_overflows_by_one(void)
{
    char d[8] = "aaaa";
    INPUT(s);
    if (strlen(s) <= 4)
        STRCAT(d, s); // error: out-of-bounds-write
}

void search_stays_inside_input(void)
{
    INPUT(s);
    const char *p = STRCHR(s, ':');
    SOMETIMES(!p);
    if (!p)
        return;
    ALWAYS(*p == ':');
    ALWAYS(p >= s && p < s + strlen(s));
    SOMETIMES(p - s == 5);
}

void search_in_known_text(void)
{
    char s[10] = "aabbcc";
    ALWAYS(STRCHR(s, 'b') == s + 2);
    ALWAYS(!STRCHR(s, 'z'));
    SOMETIMES(STRCHR(s, 'c'));
}

void equal_strings_have_equal_lengths(void)
{
    INPUT(s);
    SOMETIMES(STRCMP(s, "GET") > 0);
    if (STRCMP(s, "GET") != 0)
        return;
    ALWAYS(strlen(s) == 3);
    SOMETIMES(s[0] == 'G');
}

void strings_of_different_letters_differ(void)
{
    ALWAYS(STRCMP("aaa", "bb") != 0);
    SOMETIMES(STRCMP("aaa", "bb") < 0);
}
