/* Where the published formulas for these domains are unsound, or reject correct code. */
#include "claims.h"

void copy_needs_room_for_the_nul(void)
{
    char d[3];
    strcpy(d, "abc"); // error: out-of-bounds-write
}

void append_needs_room_for_the_nul(void)
{
    char d[4] = "ab";
    strcat(d, "cd"); // error: out-of-bounds-write
}

void offset_counts_against_the_size(void)
{
    char d[8];
    strcpy(d + 5, "abc"); // error: out-of-bounds-write
}

void overflow_does_not_enlarge_the_array(void)
{
    char d[5];
    if (rand())
        strcpy(d, "bbbbb"); // error: out-of-bounds-write
    d[5] = 0; // error: out-of-bounds-write
}

void destination_need_not_be_terminated(void)
{
    char b[9];
    strcpy(b, "x");
    SOMETIMES(strlen(b) == 1);
}

void unknown_is_not_an_error(void)
{
    extern int unknown(void);
    char b[4];
    b[unknown()] = 0; // note: out-of-bounds-write
}

void search_may_hit_earlier_in_unknown_text(void)
{
    char s[8] = "??b";
    s[0] = 'a' + rand() % 26;
    SOMETIMES(strchr(s, 'b') == s);
    SOMETIMES(strchr(s, 'b') == s + 2);
    SOMETIMES(strchr(s, 'z'));
    SOMETIMES(!strchr(s, 'z'));
}

void search_for_the_nul_succeeds(void)
{
    INPUT(s);
    ALWAYS(strchr(s, 0) == s + strlen(s));
    SOMETIMES(strchr(s, 0));
}

void search_result_aliases_the_array(void)
{
    char s[6] = "aab";
    char *p = strchr(s, 'b');
    *p = 0;
    ALWAYS(strlen(s) == 2);
    strcpy(p, "1234"); // error: out-of-bounds-write
}

void comparison_heeds_the_lengths_of_runs(void)
{
    char a[8], b[8], *p = a, *q = b;
    RUN(p, 'a', 2, 5);
    RUN(q, 'a', 2, 5);
    SOMETIMES(strcmp(a, b) < 0);
    SOMETIMES(strcmp(a, b) == 0);
    SOMETIMES(strcmp(a, b) > 0);
}

void comparison_fixes_only_the_unsigned_sign(void)
{
    SOMETIMES(strcmp("\xe9", "a") > 0);
    SOMETIMES(strcmp("a", "c") == -1);
    SOMETIMES(strcmp("a", "c") == -2);
    SOMETIMES(strcmp("", "") == 0);
}

void overwriting_a_letter_makes_no_nul(void)
{
    char s[8] = "aaaa";
    s[1] = 'b';
    ALWAYS(strlen(s) == 4);
    SOMETIMES(strlen(s) == 4);
}

void append_overwrites_the_old_tail(void)
{
    char s[10] = "aa\0ccccc";
    strcat(s, "bb");
    ALWAYS(s[3] == 'b' && s[4] == 0 && s[5] == 'c');
    SOMETIMES(s[3] == 'b');
}

void join_loses_no_bound(void)
{
    char s[8], *end = s;
    if (rand())
        RUN(end, 'a', 1, 2);
    else
        RUN(end, 'a', 2, 2);
    SOMETIMES(strlen(s) == 1);
    SOMETIMES(strlen(s) == 2);
}

void join_keeps_size_and_terminator(void)
{
    char s[8];
    if (rand())
        strcpy(s, "aa");
    else
        strcpy(s, "bbbbb");
    ALWAYS(strlen(s) >= 2 && strlen(s) <= 5);
    s[7] = 0;
    SOMETIMES(strlen(s) == 2);
    SOMETIMES(strlen(s) == 5);
}

void unknown_bytes_may_hold_a_nul(void)
{
    char s[8];
    if (fread(s, 1, sizeof s, stdin) != sizeof s || s[3])
        return;
    SOMETIMES(strlen(s) == 1);
    SOMETIMES(strlen(s) == 3);
}

void rest_of_an_initialiser_is_zero(void)
{
    char s[8] = "ab";
    BETWEEN(k, 2, 7);
    ALWAYS(s[k] == 0);
    s[2] = 'c';
    ALWAYS(strlen(s) == 3);
    SOMETIMES(strlen(s) == 3);
}

void optional_run_may_hold_the_character(void)
{
    char s[8], *end = s;
    RUN(end, 'a', 0, 2);
    SOMETIMES(strchr(s, 'a'));
    SOMETIMES(!strchr(s, 'a'));
}

void slice_may_start_inside_a_run(void)
{
    char s[16] = "", part[5] = "", *end = s;
    RUN(end, 'a', 0, 2);
    RUN(end, 'b', 4, 4);
    RUN(end, 'c', 0, 2);
    memcpy(part, s + 2, 4);
    SOMETIMES(strcmp(part, "bbcc") == 0);
    SOMETIMES(strcmp(part, "bbbb") == 0);
}

void optional_run_may_be_absent_from_an_equal_string(void)
{
    char s[8], *end = s;
    RUN(end, 'a', 0, 1);
    RUN(end, 'b', 1, 1);
    SOMETIMES(strcmp(s, "b") == 0);
    SOMETIMES(strcmp(s, "ab") == 0);
}

void growing_count_is_widened(void)
{
    char s[4096] = "";
    while (rand() && strlen(s) < sizeof s - 1)
        strcat(s, "a");
    SOMETIMES(strlen(s) == 4095);
}

void character_that_may_occur_is_not_forced(void)
{
    char s[2] = {'a' + rand() % 2};
    if (strchr(s, 'a'))
        SOMETIMES(s[0] == 'a');
}

void either_run_may_supply_a_character(void)
{
    char s[8], *end = s;
    BETWEEN(n, 0, 2);
    for (int i = 0; i < n; i++)
        *end++ = 'a' + rand() % 2;
    RUN(end, 'a', 0, 1);
    if (strchr(s, 'a') && strchr(s, 'b'))
        SOMETIMES(strcmp(s, "ab") == 0);
}

void prefix_is_not_matched_greedily(void)
{
    char s[8], *end = s;
    if (rand())
        *end++ = 'a' + rand() % 2;
    strcpy(end, "ac");
    SOMETIMES(strncmp(s, "ac", 2) == 0);
}

void contradiction_is_unreachable_code(void)
{
    char s[4] = "aa";
    if (s[0] == 'b')
        s[9] = 0;
    SOMETIMES(s[0] == 'a');
}

void short_slice_of_a_long_string_is_reachable(void)
{
    char part[4] = "";
    INPUT(s);
    if (strlen(s) != 10)
        return;
    memcpy(part, s + 2, 3);
    ALWAYS(strlen(part) == 3);
    SOMETIMES(strlen(part) == 3);
}

void prefixes_differ_in_their_last_character(void)
{
    char s[8];
    strcpy(s, rand() ? "abc" : "abd");
    SOMETIMES(s[2] == 'c');
    SOMETIMES(s[2] == 'd');
}

void sign_and_digits_make_a_number(void)
{
    char s[8] = "-", t[8] = "1";
    BETWEEN(n, 0, 9);
    sprintf(s + 1, "%d", n);
    SOMETIMES(atoi(s) == -5);
    strcat(t, "-2");
    ALWAYS(atoi(t) == 1);
}

void either_test_asserts_neither(void)
{
    INPUT(s);
    if (strchr(s, 'a') || strchr(s, 'b')) {
        SOMETIMES(!strchr(s, 'a'));
        SOMETIMES(!strchr(s, 'b'));
    }
}

void like_facts_do_not_relate_two_strings(void)
{
    INPUT(x);
    INPUT(y);
    if (strchr(x, 'a') && strchr(y, 'a') && strchr(y, 'b'))
        SOMETIMES(strlen(x) > strlen(y));
}

void append_makes_the_old_length_stale(void)
{
    char r[16] = "a";
    INPUT(v);
    size_t before = strlen(r);
    if (strlen(v) > 8)
        return;
    strcat(r, v);
    SOMETIMES(strlen(r) > before);
}

void write_through_an_alias_ends_a_fact(void)
{
    char s[8] = "a:b", *alias = s + rand() % 2;
    if (!strchr(s, ':'))
        return;
    *alias = 'x';
    SOMETIMES(!strchr(s, ':'));
}
