/* The situations that Olliaro's theses on M-String and its products use as examples. */
#include "claims.h"

void loop_that_zeroes(void)
{
    char a[32];
    BETWEEN(n, 1, 32);
    BETWEEN(k, 0, n - 1);
    for (int i = 0; i < n; i++)
        a[i] = 0;
    ALWAYS(a[k] == 0);
    SOMETIMES(n < 32 && a[n] != 0);
}

void loop_that_builds_a_string(void)
{
    char a[32];
    BETWEEN(n, 1, 32);
    for (int i = 0; i < n - 1; i++)
        a[i] = 'a';
    a[n - 1] = 0;
    ALWAYS(strlen(a) == n - 1);
    SOMETIMES(strlen(a) == 31);
}

void text_after_the_first_nul(void)
{
    char c[10] = "aaaabb\0ccc";
    ALWAYS(strlen(c) == 6 && c[3] == 'a' && c[4] == 'b');
    ALWAYS(c[7] == 'c' && c[9] == 'c');
    SOMETIMES(c[8] == 'c');
}

void copy_keeps_the_old_tail(void)
{
    char d[10] = "aaaaaaa";
    strcpy(d, "bb");
    ALWAYS(strlen(d) == 2 && d[1] == 'b');
    ALWAYS(strlen(d + 3) == 4 && d[3] == 'a' && d[9] == 0);
    SOMETIMES(d[6] == 'a');
}

void copy_one_too_many(void)
{
    char d[5] = "aaaa";
    strcpy(d, "bbbbb"); // error: out-of-bounds-write
}

void copy_of_unterminated(void)
{
    char d[5] = "aaaa", s[7] = "bbbbbbb";
    strcpy(d, s); // error: unterminated-string // note: out-of-bounds-write
}

void append_that_just_fits(void)
{
    char d[9] = "aaaa";
    strcat(d, "bbbb");
    ALWAYS(strlen(d) == 8 && d[3] == 'a' && d[4] == 'b');
    SOMETIMES(d[7] == 'b');
}

void append_of_unterminated(void)
{
    char d[8] = "aaaa", s[5] = "bbbbb";
    strcat(d, s); // error: unterminated-string // note: out-of-bounds-write
}

void length_in_a_larger_array(void)
{
    char s[8] = "aaaa";
    ALWAYS(strlen(s) == 4);
    SOMETIMES(strlen(s) == 4);
}

void length_of_unterminated(void)
{
    char s[5] = "aaaaa";
    putchar(strlen(s)); // error: unterminated-string
}

void search_finds_the_first(void)
{
    char s[10] = "aabbcc";
    const char *name = "minnie";
    ALWAYS(strchr(s, 'b') == s + 2);
    ALWAYS(strchr(name, 'n') == name + 2);
    SOMETIMES(strchr(s, 'b') == s + 2);
}

void comparison_of_known_text(void)
{
    char a[] = "aaa", b[] = "abb";
    ALWAYS(strcmp(a, b) < 0);
    SOMETIMES(strcmp(a, b) < 0);
}

void write_moves_a_bound(void)
{
    char s[10] = "aabbcc";
    BETWEEN(k, 1, 3);
    s[1] = 'b';
    ALWAYS(s[0] == 'a' && s[k] == 'b' && s[4] == 'c' && strlen(s) == 6);
    SOMETIMES(s[1] == 'b');
}

void letters_around_digits(void)
{
    char s[] = "AB123CD";
    BETWEEN(k, 2, 4);
    ALWAYS(s[k] >= '0' && s[k] <= '9');
    ALWAYS(s[1] >= 'A' && s[5] >= 'A');
    SOMETIMES(s[k] == '3');
}

void initialiser_with_an_inner_nul(void)
{
    char m[6] = {'b', 'e', 'e', 0, 'b'};
    ALWAYS(strlen(m) == 3 && strlen(m + 4) == 1);
    SOMETIMES(m[4] == 'b');
}

void copy_across_the_nul(void)
{
    char m[7] = "aaa\0aaa";
    memcpy(m + 2, "bb", 3);
    ALWAYS(strlen(m) == 4 && m[1] == 'a' && m[3] == 'b');
    ALWAYS(m[5] == 'a' && m[6] == 'a');
    SOMETIMES(m[2] == 'b');
}

void append_with_ranges_of_size_and_length(void)
{
    BETWEEN(size, 13, 14);
    char *d = malloc(size), *end = d;
    if (!d)
        return;
    RUN(end, 'a', 5, 7);
    strcat(d, "bbb");
    ALWAYS(strlen(d) >= 8 && strlen(d) <= 10);
    SOMETIMES(strlen(d) == 8);
    SOMETIMES(strlen(d) == 10);
}

void write_at_an_unknown_index(void)
{
    char s[] = "xx\0\0yy";
    BETWEEN(u, 0, 6);
    s[u] = 'y';
    ALWAYS(strlen(s) == 2 || strlen(s) == 3);
}

void write_at_an_unknown_index_may_lengthen(void)
{
    char s[] = "xx\0\0yy";
    BETWEEN(u, 0, 5);
    s[u] = 'y';
    SOMETIMES(strlen(s) == 2);
    SOMETIMES(strlen(s) == 3);
}

void write_closes_the_only_gap(void)
{
    char s[] = "xx\0yy";
    s[2] = 'y';
    ALWAYS(strlen(s) == 5);
    SOMETIMES(strlen(s) == 5);
}

void query_with_an_optional_part(void)
{
    char q[64];
    const char *in = getenv("IN");
    strcpy(q, "SELECT ");
    if (in && strlen(in) < 32)
        strcat(q, in);
    strcat(q, ";");
    ALWAYS(strlen(q) >= 8 && q[0] == 'S' && q[6] == ' ');
    ALWAYS(q[strlen(q) - 1] == ';');
    SOMETIMES(strlen(q) == 8);
    SOMETIMES(strchr(q, '\''));
}

void query_has_the_characters_of_its_literals(void)
{
    char q[64];
    const char *in = getenv("IN");
    strcpy(q, "SELECT ");
    if (in && strlen(in) < 32)
        strcat(q, in);
    strcat(q, ";");
    ALWAYS(strchr(q, 'L'));
    ALWAYS(strchr(q, ';'));
    SOMETIMES(strchr(q, ';'));
}

void verdict_has_both_parts(void)
{
    char r[32];
    strcpy(r, "not constant");
    strcat(r, rand() ? " passed" : " failed");
    ALWAYS(strlen(r) == 19 && r[4] == 'c' && r[5] == 'o' && r[6] == 'n');
    ALWAYS(r[17] == 'e' && r[18] == 'd');
    SOMETIMES(r[13] == 'f');
}

void verdict_is_searched(void)
{
    char r[32];
    strcpy(r, "not constant");
    strcat(r, rand() ? " passed" : " failed");
    ALWAYS(strstr(r, "con") && strstr(r, "ed"));
}

void lines_are_no_shorter_than_the_last(void)
{
    char r[64] = "", v[8];
    do {
        if (!fgets(v, sizeof v, stdin) || strlen(r) + strlen(v) + 2 > sizeof r)
            return;
        strcat(r, v);
        strcat(r, "\n");
    } while (rand());
    ALWAYS(strlen(r) > strlen(v));
    SOMETIMES(strlen(r) > 20);
}

void lines_hold_the_last(void)
{
    char r[64] = "", v[8];
    do {
        if (!fgets(v, sizeof v, stdin) || strlen(r) + strlen(v) + 2 > sizeof r)
            return;
        strcat(r, v);
        strcat(r, "\n");
    } while (rand());
    ALWAYS(strstr(r, v));
}

void prefix_is_replaced(void)
{
    char r[32];
    INPUT(n);
    if (strlen(n) > 20)
        return;
    if (strncmp(n, "old_", 4) == 0) {
        strcpy(r, "new::");
        strcat(r, n + 4);
        ALWAYS(strlen(r) == strlen(n) + 1 && r[4] == ':');
        ALWAYS(strstr(r, "new::") && strstr(r, n + 4));
    } else {
        strcpy(r, n);
    }
    ALWAYS(strlen(r) >= strlen(n));
    SOMETIMES(strlen(r) == 21);
}

void length_narrows_a_run(void)
{
    char s[32], *end = s;
    BETWEEN(x, 0, 9);
    RUN(end, 'a', 3, 5 + x);
    if (strlen(s) < 4 || strlen(s) > 7)
        return;
    ALWAYS(s[3] == 'a' && end - s >= 4 && end - s <= 7);
    SOMETIMES(end - s == 7);
}

void runs_narrow_the_length(void)
{
    char s[32], *end = s;
    RUN(end, 'a', 2, 4);
    RUN(end, 'b', 3, 9);
    ALWAYS(strlen(s) >= 5 && strlen(s) <= 13);
    SOMETIMES(strlen(s) == 5);
}

void character_that_must_occur_fills_its_run(void)
{
    char s[32], *end = s;
    RUN(end, 'a', 0, 2);
    char *middle = end;
    RUN(end, 'c', 0, 1);
    RUN(end, 'b', 4, 8);
    if (!strchr(s, 'a') || !strchr(s, 'c'))
        return;
    SOMETIMES(middle - s == 2);
    ALWAYS(s[0] == 'a' && *middle == 'c');
}

void runs_narrow_the_characters(void)
{
    char s[32], *end = s;
    RUN(end, 'a', 2, 2);
    RUN(end, 'b', 3, 5);
    RUN(end, 'c', 4, 4);
    RUN(end, 'd', 0, 2);
    ALWAYS(strchr(s, 'c'));
    ALWAYS(!strchr(s, 'e'));
    SOMETIMES(strchr(s, 'd'));
    SOMETIMES(!strchr(s, 'd'));
}

void prefix_narrows_a_run(void)
{
    char s[32], *end = s;
    RUN(end, 'a', 2, 4);
    char *second = end;
    RUN(end, 'b', 1, 1);
    RUN(end, 'c', 0, 2);
    if (s[2] != 'b')
        return;
    ALWAYS(second == s + 2);
    SOMETIMES(strlen(s) == 5);
}

void runs_extend_the_prefix(void)
{
    char s[32], *end = s;
    RUN(end, 'a', 2, 3);
    RUN(end, 'b', 2, 2);
    if (s[2] != 'b')
        return;
    ALWAYS(s[3] == 'b');
    SOMETIMES(strlen(s) == 4);
}

void two_digits_are_a_small_number(void)
{
    INPUT(s);
    if (strlen(s) != 2 || strspn(s, "0123456789") != 2)
        return;
    int n = atoi(s);
    ALWAYS(n >= 0 && n <= 99);
    SOMETIMES(n == 99);
}

void numbers_are_read_by_their_leading_text(void)
{
    ALWAYS(atoi("12ab") == 12 && atoi(" -5") == -5 && atoi("+7") == 7 && atoi("ab") == 0);
    SOMETIMES(strtoul("-1", NULL, 10) > 1000);
}

void printed_numbers_have_a_width(void)
{
    char d[12], u[11], x[9], small[3];
    BETWEEN(n, 0, 99);
    sprintf(d, "%d", rand() - rand());
    sprintf(u, "%u", (unsigned)rand() * 2);
    sprintf(x, "%x", (unsigned)rand() * 2);
    sprintf(small, "%d", n);
    system(d);
    SOMETIMES(strlen(d) == 11 && strlen(u) == 10 && strlen(x) == 8);
}

void copy_equals_its_source_until_either_changes(void)
{
    char copy[32];
    INPUT(source);
    if (strlen(source) < 2 || strlen(source) > 20)
        return;
    strcpy(copy, source);
    ALWAYS(strcmp(copy, source) == 0);
    ALWAYS(strstr(source, copy + 1));
    copy[1] = 'x';
    SOMETIMES(strcmp(copy, source) != 0);
    SOMETIMES(!strstr(copy, source));
}

void absent_text_is_not_found(void)
{
    char s[] = "minnie";
    ALWAYS(!strstr(s, "nin"));
    ALWAYS(strcmp(s, "min") > 0 && strcmp(s, "\xe9") < 0);
}
