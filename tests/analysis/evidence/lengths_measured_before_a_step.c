// notes allowed
#include <stdlib.h>
#include <string.h>

char *stale(const char *path) {
    size_t length = strlen(path);
    if (path[0] == '/')
        path++;
    char *copy = malloc(length + 1);
    if (copy)
        memcpy(copy, path, length + 1); // error: out-of-bounds-read
    return copy;
}

char *kept_in_step(const char *path) {
    size_t length = strlen(path);
    if (path[0] == '/')
        path++, length--;
    char *copy = malloc(length + 1);
    if (copy)
        memcpy(copy, path, length + 1);
    return copy;
}

void drop_first(char *text) {
    if (*text)
        memmove(text, text + 1, strlen(text));
}
