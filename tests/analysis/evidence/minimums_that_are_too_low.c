// notes allowed
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

struct item { char *name; const uint8_t *data; int count, values[16]; };
int next(struct item *);
void use(int);

static int has_a_suffix(struct item *item) {
    size_t n = strlen(item->name);
    return n > 2 && !strcmp(item->name + n - 4, ".txt"); // error: out-of-bounds-read
}

static int has_a_suffix_and_room_for_it(struct item *item) {
    size_t n = strlen(item->name);
    return n > 3 && !strcmp(item->name + n - 4, ".txt");
}

static size_t cuts_a_line_end(const char *p, size_t n) {
    if (n < 1)
        return 0;
    if (p[n - 1] == '\n')
        n--;
    return p[n - 1] == '\r' ? n - 1 : n; // error: out-of-bounds-read
}

static void cuts_all_slashes(struct item *item) {
    size_t n = strlen(item->name);
    if (!n)
        return;
    while (item->name[n - 1] == '/') // error: out-of-bounds-read
        n--;
    use(n);
}

static int skips_its_padding(const uint8_t *p, size_t n) {
    if (n < 1)
        return -1;
    return p[n - p[n - 1] - 1]; // error: out-of-bounds-read
}

static void counts_down_to_zero(struct item *item) {
    for (int i = item->count; i >= 0; i--)
        use(item->values[i - 1]); // error: out-of-bounds-read
}

static int only_tests_for_failure(struct item *item) {
    int place = next(item);
    return place < 0 ? 0 : item->values[place - 1];
}

static int limits_a_numeral_on_one_side(struct item *item) {
    int at = atoi(item->name);
    return at >= 16 ? -1 : item->values[at]; // error: out-of-bounds-read
}

void calls_them(struct item *item) {
    use(next(item));
    use(has_a_suffix(item));
    use(has_a_suffix_and_room_for_it(item));
    use(cuts_a_line_end((const char *)item->data, next(item)));
    cuts_all_slashes(item);
    use(skips_its_padding(item->data, next(item)));
    counts_down_to_zero(item);
    use(only_tests_for_failure(item));
    use(limits_a_numeral_on_one_side(item));
}
