// notes allowed
#include <stdint.h>
#include <stdio.h>
#include <string.h>

struct reader { const uint8_t *data; size_t size, at; };
struct flags { unsigned is_second : 1, is_a : 1, is_b : 1, is_c : 1; };
void use(const void *);

static void skips_blanks(struct reader *r) {
    if (r->at >= r->size)
        return;
    while (r->at < r->size && r->data[r->at] <= 32)
        r->at++;
    if (r->at == r->size)
        r->at--;
}

int reads_after_each_comma(struct reader *r) {
    int sum = 0;
    if (r->at + 4 > r->size || memcmp(r->data + r->at, "list", 4))
        return -1;
    r->at += 4;
    skips_blanks(r);
    skips_blanks(r);
    while (r->at < r->size && r->data[r->at] == ',') {
        r->at++;
        skips_blanks(r);
        skips_blanks(r);
        sum += r->data[r->at]; // error: out-of-bounds-read
        use(r);
    }
    return sum;
}

void input_chooses_whichever_way_is_taken(const struct flags *flags) {
    char first[64], second[64], name[16];
    size_t n;
    if (!fgets(first, sizeof first, stdin) || !fgets(second, sizeof second, stdin))
        return;
    n = strlen(first);
    if (flags->is_second)
        n = strlen(second);
    if (flags->is_a)
        n++;
    if (flags->is_b)
        n++;
    if (flags->is_c)
        n++;
    memset(name, 0, n); // error: out-of-bounds-write
    use(name);
}
