// notes allowed
#include <stdlib.h>
#include <string.h>
#include <sys/types.h>

struct link { int (*get)(struct link *, unsigned char *, size_t); char line[64]; };
ssize_t receive(int fd, void *to, size_t size);
size_t spell(char *to, size_t size, int number);
int find(const void *in, size_t size, int byte);
void use(const void *);

void whole(int fd) {
    char b[32];
    ssize_t n = receive(fd, b, sizeof b);
    if (n > 0)
        b[n] = 0; // error: out-of-bounds-write
}

void through_a_field(struct link *link) {
    int n = link->get(link, (unsigned char *)link->line, sizeof link->line);
    if (n >= 0)
        link->line[n] = 0; // error: out-of-bounds-write
}

void in_parts(int fd) {
    char b[64];
    size_t used = 0;
    while (used < sizeof b) {
        ssize_t n = receive(fd, b + used, sizeof b - used);
        if (n <= 0)
            return;
        used += n;
        b[used] = 0; // error: out-of-bounds-write
    }
}

/* A callee that writes text may keep room for the NUL itself. */
void text(int number) {
    char b[64];
    b[spell(b, sizeof b, number)] = 0; // warning: out-of-bounds-write
}

void leaves_room(int fd) {
    char b[32];
    ssize_t n = receive(fd, b, sizeof b - 1);
    if (n > 0)
        b[n] = 0;
}

void refuses_a_full_one(int fd) {
    char b[32];
    ssize_t n = receive(fd, b, sizeof b);
    if (n > 0 && n != sizeof b)
        b[n] = 0;
}

void cuts_it(int fd) {
    char b[32];
    ssize_t n = receive(fd, b, sizeof b);
    if (n <= 0)
        return;
    b[n < 32 ? n : 31] = 0;
    b[n - 1] = 0;
}

void only_searches(int fd) {
    char b[32];
    receive(fd, b, sizeof b);
    int at = find(b, sizeof b, '\n');
    if (at >= 0)
        b[at] = 0;
}
