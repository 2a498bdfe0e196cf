// notes allowed
#include <stdint.h>
#include <stdio.h>
#include <string.h>

struct link { int state, bold; uint8_t frame[300]; };
int next(struct link *);
int fill(struct link *, void *to, size_t size);
int fill_at(struct link *, void *to, size_t offset, size_t size);
int find(const void *key, size_t hash);
void put_word(uint8_t *to, unsigned long word);
void use(const void *);

void limited_to_the_source(struct link *link) {
    uint8_t raw[256], name[64];
    size_t n = next(link);
    if (n > sizeof raw)
        return;
    fill(link, raw, n);
    memcpy(name, raw, n); // error: out-of-bounds-write
    use(name);
}

void limited_to_too_much(struct link *link) {
    uint8_t raw[256], name[64];
    size_t n = next(link);
    if (n > 200)
        return;
    fill(link, raw, n);
    memcpy(name, raw, n); // error: out-of-bounds-write
    use(name);
}

void tells_a_library_of_more_room(struct link *link) {
    uint8_t head[32];
    fill(link, head, sizeof link->frame); // error: out-of-bounds-write
    fill(link, head + 4, sizeof head); // error: out-of-bounds-write
    fill(link, head, sizeof head);
    fill_at(link, head, 4096, sizeof head);
    find(head, 4096);
    put_word(head, 4096);
}

void one_branch_leaves_it_blank(struct link *link) {
    char code[16];
    if (link->state != -1 || link->bold)
        snprintf(code, sizeof code, "%d", link->state);
    puts(code); // error: unterminated-string
}

void the_branches_may_cover_all(struct link *link) {
    char code[16];
    if (link->state == 1)
        strcpy(code, "up");
    else if (link->state == 2)
        strcpy(code, "down");
    puts(code); // warning: unterminated-string
}

void the_same_test_again(struct link *link) {
    char code[16];
    if (link->state)
        strcpy(code, "up");
    use(link);
    if (link->state)
        puts(code); // warning: unterminated-string
}
