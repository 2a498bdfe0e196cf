#include <stdio.h>
#include <string.h>

size_t cut_twice(const char *text, long at)
{
    char word[6];
    if (text[0] != 0) {
        size_t length = strcspn(text, ":");
        if (length >= sizeof word)
            return 0;
        strncpy(word, text, length);
        word[length] = 0;
    } else {
        memset(word, 0, sizeof word);
        if (at >= 0 && at < 6)
            memset(word, ':', at);
    }
    if (at >= 0 && at < 5)
        word[at] = 0;
    return strlen(word);
}
