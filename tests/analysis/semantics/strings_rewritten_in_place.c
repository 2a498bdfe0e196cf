// notes allowed
void unescape(char *text)
{
    char *to = text;

    while (*text) { // error: out-of-bounds-read
        if (*text == '\\')
            text++;
        *to++ = *text++;
    }
    *to = 0;
}

char *without_parents(char *const path)
{
    char *from = path, *to;

    while (*from && !(from[0] == '/' && from[1] == '.'))
        from++;
    to = from;
    while (*from) {
        if (from[0] == '.' && from[1] == '.') {
            from += 2;
            if (to == path)
                return 0;
            while (*--to != '/' && to > path)
                ;
        } else {
            *to++ = *from++;
        }
    }
    *to = 0;
    return path;
}
