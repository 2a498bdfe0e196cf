#include <string.h>

struct sink { char *at; size_t used; };
void reset(struct sink *);

void written_through_it(const char *text)
{
    char line[12], word[4];
    struct sink sink = {line, 0};
    reset(&sink);
    line[0] = 0;
    sink.at[0] = *text;
    sink.at[1] = 'a'; // note: out-of-bounds-write
    strcpy(word, line); // warning: out-of-bounds-write // note: unterminated-string
}
