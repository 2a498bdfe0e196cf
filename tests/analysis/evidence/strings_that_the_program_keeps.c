// notes allowed
#include <string.h>

struct job { int id; char *name; };
char *program_name;
void on_done(void (*handler)(struct job *));

static void done(struct job *job)
{
    char name[32];
    strcpy(name, job->name); // warning: out-of-bounds-write
}

void start(void)
{
    char name[32];
    strcpy(name, program_name); // warning: out-of-bounds-write
    on_done(done);
}

void rename_to(char *name)
{
    program_name = name;
}

void exported(struct job *job)
{
    char name[32];
    strcpy(name, job->name); // error: out-of-bounds-write
}

static size_t after_the_sign(char *pair)
{
    while (*pair != '=')
        pair++;
    return strlen(pair);
}

size_t assign(void)
{
    char pair[] = "a=b";
    return after_the_sign(pair);
}

void fill(unsigned char *text);

void close_the_gap(void)
{
    unsigned char text[26];

    fill(text);
    for (int i = 0; i < 26; i++)
        if (text[i] == '0')
            text[i] = text[i + 1];
}
