#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A finding on the line means that the analysis allows the condition. */
#define SOMETIMES(condition) do { char trap[1]; if (rand() && (condition)) trap[1] = 0; } while (0)
#define ALWAYS(condition) SOMETIMES(!(condition))

#define INPUT(name) const char *name = getenv(#name); if (!name) return
#define BETWEEN(name, lo, hi) int name = rand(); if (name < (lo) || name > (hi)) return

/* Appends from `lo` to `hi` copies of a character to the string that ends at `end`. */
#define RUN(end, character, lo, hi) \
    do { BETWEEN(count, lo, hi); memset(end, character, count); end += count; *end = 0; } while (0)
