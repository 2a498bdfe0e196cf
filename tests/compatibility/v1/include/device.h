#include <stddef.h>

int read_name(char *out, size_t cap);
