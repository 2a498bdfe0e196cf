#include <stddef.h>

void *memset(void *s, int c, size_t n);
#define bzero(s, n) memset((s), 0, (n))
void bzero(void *s, size_t n);

int clears(void) {
    char name[8];
    memset(name, 0, sizeof name);
    return name[7];
}

int clears_too_much(void) {
    char name[8];
    memset(name, 0, 9); // error: out-of-bounds-write
    return name[7];
}
