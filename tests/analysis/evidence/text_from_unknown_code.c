// notes allowed
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

char *lookup(void);
int is_valid(const char *);
int fill(char *, size_t);
void use(const void *);

void cut_with_no_nul(void)
{
    char name[32];
    strncpy(name, lookup(), sizeof name);
    puts(name); // error: unterminated-string
}

void cut_and_ended(void)
{
    char name[32];
    strncpy(name, lookup(), sizeof name);
    name[sizeof name - 1] = 0;
    puts(name);
}

void limit_that_forgets_the_nul(void)
{
    char name[32] = "ab";
    strncat(name, lookup(), sizeof name - strlen(name)); // error: out-of-bounds-write
    use(name);
}

void limit_that_leaves_room(void)
{
    char name[32] = "ab";
    strncat(name, lookup(), sizeof name - strlen(name) - 1);
    use(name);
}

void length_tested_against_another_size(void)
{
    char name[32], *text = lookup();
    if (strlen(text) > 64)
        return;
    strcpy(name, text); // error: out-of-bounds-write
    use(name);
}

void copy_that_shows_nothing(void)
{
    char name[32];
    strcpy(name, lookup()); // warning: out-of-bounds-write
    use(name);
}

void first_word(void)
{
    char word[32], *text = lookup();
    int n = 0;
    while (*text && *text != ' ')
        word[n++] = *text++; // error: out-of-bounds-write
    use(word);
}

void first_word_with_a_limit(void)
{
    char word[32], *text = lookup();
    int n = 0;
    while (*text && *text != ' ' && n < 31)
        word[n++] = *text++;
    word[n] = 0;
    use(word);
}

void key_before_a_colon(void)
{
    char key[32], *text = lookup(), *colon = strchr(text, ':');
    if (colon)
        memcpy(key, text, colon - text); // error: out-of-bounds-write
    use(key);
}

void key_that_other_code_has_tested(void)
{
    char key[32], *text = lookup(), *colon = strchr(text, ':');
    if (colon && is_valid(text))
        memcpy(key, text, colon - text);
    use(key);
}

void field_of_a_line_that_was_filled(void)
{
    char line[256], field[32];
    if (fill(line, sizeof line) == 0)
        sscanf(line, "%32s", field); // error: out-of-bounds-write
    use(field);
}

void field_of_a_line_that_is_no_longer(void)
{
    char line[32], field[32];
    if (fill(line, sizeof line) == 0)
        sscanf(line, "%s", field);
    use(field);
}

int number_that_it_spells(void)
{
    static int slots[16];
    int at = atoi(lookup());
    return at < 16 ? slots[at]++ : 0; // error: out-of-bounds-read
}

int number_tested_on_both_sides(void)
{
    static int slots[16];
    int at = atoi(lookup());
    return at >= 0 && at < 16 ? slots[at]++ : 0;
}

void rest_after_a_word(void)
{
    char *text = lookup();
    if (!strncmp(text, "get", 3))
        puts(text + 4); // error: out-of-bounds-read
}

void rest_after_a_word_and_its_blank(void)
{
    char *text = lookup();
    if (!strncmp(text, "get ", 4))
        puts(text + 4);
}

void format_that_the_program_may_vouch_for(void)
{
    char *text = lookup();
    while (*text != '"')
        text++;
    use(text);
}

void free_that_its_text_chooses(char *block)
{
    int is_done = 0;
    for (char *text = lookup(); *text; text++) {
        if (is_done)
            use(text);
        if (*text == ';' && !is_done) {
            free(block);
            is_done = 1;
        }
    }
}

char *getter_that_is_called_twice(void)
{
    char *copy = malloc(strlen(lookup()) + 1);
    return copy ? strcpy(copy, lookup()) : NULL;
}

struct reader {
    char *line;
    int number;
};

static void key_of_a_line_that_the_program_keeps(struct reader *reader)
{
    char key[32];
    size_t length = strcspn(reader->line, "=");
    memcpy(key, reader->line, length); // error: out-of-bounds-write
    use(key);
}

void read_key(struct reader *reader)
{
    use(reader);
    key_of_a_line_that_the_program_keeps(reader);
}
