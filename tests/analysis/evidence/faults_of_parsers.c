// notes allowed
#include <arpa/inet.h>
#include <ctype.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct session {
    int fd;
    char name[32];
};

void use(const void *);
void log_line(const char *format, ...);

int trusts_a_swapped_length(const uint8_t *packet, size_t size)
{
    uint16_t length;

    if (size < 2)
        return -1;
    memcpy(&length, packet, 2);
    return packet[2 + ntohs(length)]; // error: out-of-bounds-read
}

int tests_a_swapped_length(const uint8_t *packet, size_t size)
{
    if (size < 2 || ntohs(*(const uint16_t *)packet) >= size - 2)
        return -1;
    return packet[2 + ntohs(*(const uint16_t *)packet)];
}

int asks_for_too_little(const char *text, size_t size)
{
    return size >= 3 && memcmp(text, "tree ", 5) == 0; // error: out-of-bounds-read
}

int has_a_limit_on_something_else(const char *name, size_t limit)
{
    return limit <= 100 && name[0] == 'x';
}

int looks_behind_a_match(const char *line, size_t size)
{
    const char *end = memchr(line, '\n', size);

    return end && end[-1] == '\r'; // error: out-of-bounds-read
}

int looks_ahead(const char *tag)
{
    return tag[0] == '<' && tag[3] == '>'; // error: out-of-bounds-read
}

int looks_one_ahead(const char *option)
{
    return option[0] == '-' && option[1] == '-' && option[2] == 0;
}

void unquotes(char *text)
{
    size_t length = strlen(text);

    if (length > 0 && text[0] == '"')
        memmove(text, text + 1, length - 2); // error: out-of-bounds-read
}

void trims(char *text)
{
    char *last = text + strlen(text) - 1;

    while (isspace((unsigned char)*last)) // error: out-of-bounds-read
        *last-- = 0;
}

int classifies(const char *text)
{
    static const char classes[128] = {1};

    return classes[(unsigned char)*text]; // error: out-of-bounds-read
}

int classifies_digits(const char *text)
{
    static const char classes[10] = {1};

    return isdigit((unsigned char)*text) ? classes[*text - '0'] : 0;
}

void escapes(char *to, size_t room, const char *from)
{
    size_t at = 0;

    while (*from && at < room - 1) {
        if (*from == '"')
            to[at++] = '\\';
        to[at++] = *from++;
    }
    to[at] = 0; // error: out-of-bounds-write
}

void joins(char **words, int count)
{
    char line[64];
    size_t used = 0;

    for (int i = 0; i < count; i++)
        used += snprintf(line + used, sizeof line - used, "%s ", words[i]); // error: out-of-bounds-write
    use(line);
}

void joins_while_there_is_room(char **words, int count)
{
    char line[64];
    size_t used = 0;

    for (int i = 0; i < count && used < sizeof line; i++)
        used += snprintf(line + used, sizeof line - used, "%s ", words[i]);
    use(line);
}

void abbreviates(const char *text)
{
    char word[8];
    size_t i;

    for (i = 0; i < sizeof word && text[i]; i++)
        word[i] = text[i];
    word[i] = 0; // error: out-of-bounds-write
    use(word);
}

void logs_a_full_field(struct session *session, const char *name)
{
    strncpy(session->name, name, sizeof session->name);
    log_line("%s", session->name); // error: unterminated-string
}

int *allocates_bytes_for_numbers(int count)
{
    int *numbers = malloc(count);

    for (int i = 0; numbers && i < count; i++)
        numbers[i] = i; // error: out-of-bounds-write
    return numbers;
}

const char *tests_against_bytes(unsigned code)
{
    static const char *const names[] = {"a", "b", "c"};

    return code < sizeof names ? names[code] : ""; // error: out-of-bounds-read
}
