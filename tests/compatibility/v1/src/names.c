#include <device.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void append(char *out, const char *text)
{
    strcat(out, text);
}

void through_a_call(void)
{
    char label[BUFSIZE] = "device ";

    append(label, "number one");
    puts(label);
}

void by_contract(void)
{
    char name[BUFSIZE];

    read_name(name, /* too many */
              BUFSIZE+1);
}

void twins(void)
{
    char name[BUFSIZE];
    const char *text = getenv("FIRST");

    if (text != NULL) {
        strcpy(name, text);
        return;
    }
    text = getenv("SECOND");
    if (text != NULL)
        strcpy(name, text);
}

void ignored(void)
{
    char name[BUFSIZE];
    const char *text = getenv("THIRD");

    if (text != NULL)
        strcpy(name, text); /* strgate: ignore out-of-bounds-write -- set by the launcher */
}

void released_twice(void)
{
    char *block = malloc(BUFSIZE);

    free(block);
    free(block);
}
