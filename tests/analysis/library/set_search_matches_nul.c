// notes allowed
#include <string.h>

int is_lone_operator(const char *word)
{
    return strchr("+-*/", word[0]) != NULL && word[1] == '\0'; // error: out-of-bounds-read
}

int is_lone_sign(const char *word)
{
    return word[0] != '\0' && strchr("+-", word[0]) != NULL && word[1] == '\0';
}

int second_is_colon(const char *drive)
{
    return drive[1] == ':';
}
