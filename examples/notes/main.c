#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "path.h"

/* An old fault, which baselines/strgate.yaml accepts. */
static void greet(void)
{
    char user[33];
    const char *name = getenv("USER");

    if (name == NULL)
        return;
    strcpy(user, name);
    printf("Notes of %s\n", user);
}

static int show(const char *name)
{
    char path[64];

    if (strlen(NOTES_DIR "/") + strlen(name) >= sizeof path)
        return 1;
    note_path(path, name);
    puts(path);
    return 0;
}

int main(int argc, char **argv)
{
    if (argc != 2)
        return 2;
    greet();
    return show(argv[1]);
}
