// notes allowed
#include <stdint.h>
#include <stdio.h>
#include <string.h>

struct options { unsigned is_second : 1; };
int next(void);
void use(const void *);

/* So many ways that the paths of what follows are merged. */
#define TWICE(x) x x
#define BUSY TWICE(TWICE(TWICE(TWICE(TWICE(TWICE(TWICE(if (next() > 3) sum += next();)))))))

int reads_at_the_end(const uint8_t *data, size_t size, size_t at) {
    unsigned sum = 0;
    BUSY
    if (at >= size)
        return -1;
    switch (data[at++]) {
    case 1: if (at + 1 >= size) return -1; at += 1; break;
    case 2: if (at + 2 >= size) return -1; at += 2; break;
    case 3: if (at + 3 >= size) return -1; at += 3; break;
    case 4: if (at + 4 >= size) return -1; at += 4; break;
    case 5: if (at + 5 >= size) return -1; at += 5; break;
    case 6: if (at + 6 >= size) return -1; at += 6; break;
    default: if (at < size) return -1;
    }
    sum++, sum++;
    return sum + data[at]; // error: out-of-bounds-read
}

void input_chooses_whichever_way_is_taken(const struct options *options) {
    char first[64], second[64], name[16];
    unsigned sum = 0;
    if (!fgets(first, sizeof first, stdin) || !fgets(second, sizeof second, stdin))
        return;
    size_t n = strlen(first), m = strlen(second);
    if (options->is_second)
        n = m;
    BUSY
    memset(name, sum, n); // error: out-of-bounds-write
    use(name);
}
