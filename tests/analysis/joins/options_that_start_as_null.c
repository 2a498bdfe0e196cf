#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    char *in = NULL, *out = NULL, *copy = NULL, *rest = NULL, *padded = NULL, name[8];
    int option;
    while ((option = getopt(argc, argv, "i:o:c:r:p")) != -1) {
        switch (option) {
        case 'i': in = optarg; break;
        case 'o': out = optarg; break;
        case 'c': copy = strdup(optarg); break;
        case 'r': rest = *optarg ? optarg + 1 : optarg; break;
        case 'p': padded = calloc(16, 1); break;
        }
    }
    if (in)
        puts(in);
    if (copy)
        puts(copy);
    if (padded)
        puts(padded);
    if (out)
        strcpy(name, out); // error: out-of-bounds-write
    return rest != NULL;
}
