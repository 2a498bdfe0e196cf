// notes allowed
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

char *translated(const char *);
int next_key(void);

void table_that_ends_in_nulls(const char *home, const char *config)
{
    const char *places[][2] = {{home, "."}, {home, ".app/"}, {config, "app/"}, {NULL, NULL}};
    for (int i = 0; places[i][0] || places[i][1]; i++) {
        if (!places[i][0])
            continue;
        for (int tries = 0; tries < 2; tries++)
            if (!access(places[i][0], 0))
                return;
    }
}

static int choose(const char *letters)
{
    int key = next_key();
    return key > '0' && key <= '9' && key - '0' <= (int)strlen(letters) ? key - '0' : -1;
}

void bound_of_a_callee_that_serves_any_menu(void)
{
    int choice = choose(translated("abcde"));
    if (choice > 0)
        putchar("abcde"[choice - 1]);
}

static int slot_of(int key)
{
    return key >= 0 && key <= 8 ? key : -1;
}

int bound_of_a_callee_that_is_out_by_one(void)
{
    static int slots[8];
    int slot = slot_of(next_key());
    return slot < 0 ? 0 : slots[slot]++; // error: out-of-bounds-read
}

void block_with_a_signed_count(double **samples, int count)
{
    double *grown = realloc(*samples, count * sizeof *grown);
    if (grown)
        grown[count] = 0; // error: out-of-bounds-write
}
