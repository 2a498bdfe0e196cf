// notes allowed
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct rule {
    char *result;
};

struct table {
    void *slots[32];
};

struct store {
    char *text;
    size_t used;
};

void emit(void *out, int c);
void use(const void *);
void skip_variable(const char **cursor);
void refill(struct store *);
int step(void);
int is_hex(int c);

void escape_at_the_end_of_a_field(void *out, struct rule *rule)
{
    for (size_t i = 0; rule->result[i]; i++) { // error: out-of-bounds-read
        if (rule->result[i] != '\\')
            continue;
        i++;
        emit(out, rule->result[i]);
    }
}

void escape_that_is_tested(void *out, struct rule *rule)
{
    for (size_t i = 0; rule->result[i]; i++) {
        if (rule->result[i] != '\\')
            continue;
        if (!rule->result[++i])
            break;
        emit(out, rule->result[i]);
    }
}

void cursor_that_a_callee_may_move(void *out, const char *format)
{
    while (*format) { // error: out-of-bounds-read
        if (*format == '$')
            skip_variable(&format);
        else if (*format == '%')
            format += 2;
        else
            emit(out, *format++);
    }
}

int looks_past_an_untested_character(const char *format)
{
    int pairs = 0;

    for (; *format; format++)
        if (*format == '%' && format[2] == '%') // error: out-of-bounds-read
            pairs++;
    return pairs;
}

void grows_after_the_store(char *line)
{
    int size = 8, count = 0;
    char **words = malloc(size * sizeof *words), *rest;

    for (char *word = strtok_r(line, " ", &rest); words && word; word = strtok_r(0, " ", &rest)) {
        words[count++] = word; // error: out-of-bounds-write
        if (count > size) {
            size *= 2;
            words = realloc(words, size * sizeof *words);
        }
    }
    use(words);
}

void grows_before_the_store(char *line)
{
    int size = 8, count = 0;
    char **words = malloc(size * sizeof *words), *rest;

    for (char *word = strtok_r(line, " ", &rest); words && word; word = strtok_r(0, " ", &rest)) {
        if (count == size) {
            size *= 2;
            if (!(words = realloc(words, size * sizeof *words)))
                return;
        }
        words[count++] = word;
    }
    use(words);
}

int tests_the_index_after_the_slot(struct table *table)
{
    int i = 0;

    while (table->slots[i] && i < 32) // error: out-of-bounds-read
        use(table->slots[i++]);
    return i;
}

void unknown_code_decides_how_many_passes(void)
{
    char two[2];

    for (int i = 0; step(); i++)
        two[i] = 0;
    use(two);
}

void struct_that_unknown_code_is_handed(void *out, struct store *store)
{
    if (!(store->text = malloc(1)))
        return;
    for (store->used = 0; store->used < 3; store->used++) {
        refill(store);
        store->text[store->used] = 0;
    }
}

int later_passes_would_pass(uint16_t flags)
{
    static char high[14];
    int bit = 0;

    for (unsigned rest = ~flags & 0xfffc; rest; rest >>= 1)
        bit++;
    return bit ? high[bit - 3]++ : 0;
}

void takes_three_bytes_a_pass(void *out, const uint8_t *data, size_t size)
{
    for (size_t at = 0; at < size; at += 3)
        emit(out, data[at] + data[at + 1] + data[at + 2]); // warning: out-of-bounds-read
}

void takes_one_byte_or_three(void *out, const char *text, size_t size)
{
    for (size_t at = 0; at < size;) {
        if (text[at] == '%') {
            emit(out, text[at + 2]); // error: out-of-bounds-read
            at += 3;
        } else {
            emit(out, text[at++]);
        }
    }
}

void unknown_code_tests_the_characters(void *out, const char *text)
{
    while (*text) {
        if (*text == '%' && is_hex(text[1]) && is_hex(text[2]))
            text += 2;
        emit(out, *text++);
    }
}

void choice_made_before_the_block(char **list)
{
    char *name = step() ? list[0] : NULL, *path = getenv("PATH"), *copy, *to;
    if (!path || !(to = copy = malloc(strlen(path))))
        return;
    for (; *path; path++)
        if (is_hex(*path))
            *to++ = *path;
    *to = 0; // error: out-of-bounds-write
    use(name);
    use(copy);
}

int next_entry(void);

int link_that_may_fill_the_array(int wanted)
{
    char own[30] = {0}, other[30] = {0};
    int same = 0, kind = 0;
    FILE *status = fopen("/status", "r");

    if (status) {
        while (next_entry() && !(kind = next_entry() == 3))
            continue;
        fclose(status);
    }
    if (readlink("/own", own, sizeof own) <= 0)
        own[0] = 0;
    while (next_entry()) {
        if (wanted && wanted != next_entry())
            continue;
        if (readlink("/other", other, sizeof other - 1) <= 0)
            other[0] = 0;
        if (!wanted && strlen(own) && kind) // error: unterminated-string
            same++;
    }
    return same;
}
