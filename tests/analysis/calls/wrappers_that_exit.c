#include <stdio.h>
#include <stdlib.h>

static void finish(int status)
{
    fflush(stdout);
    exit(status);
}

void no_room(void)
{
    fputs("no room", stderr);
    for (int i = 0; i < 100; i++)
        fprintf(stderr, "%d %d %d", i % 3, i % 5, i % 7);
    fputs("giving up", stderr);
    finish(2);
}

void complain(int code)
{
    fputs("no room", stderr);
    if (code == 3)
        finish(2);
}

int *checked(void)
{
    int *cell = malloc(2 * sizeof *cell);

    if (cell == NULL)
        no_room();
    cell[0] = 1;
    return cell;
}

int *one_warning_for_one_block(int which)
{
    int *cell = malloc(2 * sizeof *cell);

    if (cell == NULL)
        complain(1);
    if (which)
        cell[0] = 1; // warning: null-dereference
    else
        cell[1] = 1; // note: null-dereference
    return cell;
}
