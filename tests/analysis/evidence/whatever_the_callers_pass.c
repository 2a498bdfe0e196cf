// notes allowed
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

char *next_text(void);
size_t next_size(void);
void use(const void *);

static int room_for_a_nul_that_is_not_stored(const char *digits, size_t count)
{
    char copy[16];
    if (count >= sizeof copy)
        return 0;
    memcpy(copy, digits, count);
    return atoi(copy); // error: unterminated-string
}

static int count_that_may_include_the_nul(const char *digits, size_t count)
{
    char copy[16];
    if (count > sizeof copy)
        return 0;
    memcpy(copy, digits, count);
    return atoi(copy);
}

static void id_behind_a_name(const char *entry, size_t size)
{
    char id[20];
    const char *end = entry + size;
    while (entry < end) {
        const char *nul = memchr(entry, 0, end - entry);
        if (!nul)
            return;
        memcpy(id, nul + 1, sizeof id); // error: out-of-bounds-read
        use(id);
        entry = nul + 1 + sizeof id;
    }
}

static void sum_that_wraps(const uint8_t *record, size_t size, char *out)
{
    if (size < 8)
        return;
    uint32_t length = (uint32_t)record[0] << 24 | record[1] << 16 | record[2] << 8 | record[3];
    if (length + 8 <= size)
        memcpy(out, record + 8, length); // error: out-of-bounds-read
}

static void difference_that_cannot(const uint8_t *record, size_t size, char *out)
{
    if (size < 8)
        return;
    uint32_t length = (uint32_t)record[0] << 24 | record[1] << 16 | record[2] << 8 | record[3];
    if (length <= size - 8)
        memcpy(out, record + 8, length);
}

static void quotes_that_may_be_one(const char *text, char *out)
{
    if (text[0] == '"')
        memcpy(out, text + 1, strlen(text) - 2); // error: out-of-bounds-read
}

void callers(void)
{
    room_for_a_nul_that_is_not_stored(next_text(), next_size());
    count_that_may_include_the_nul(next_text(), next_size());
    id_behind_a_name(next_text(), next_size());
    sum_that_wraps((uint8_t *)next_text(), next_size(), next_text());
    difference_that_cannot((uint8_t *)next_text(), next_size(), next_text());
    quotes_that_may_be_one(next_text(), next_text());
}
