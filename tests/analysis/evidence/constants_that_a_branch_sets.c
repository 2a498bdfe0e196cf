// notes allowed
#include <stdlib.h>
#include <string.h>

struct entry { int kind; unsigned length; char *name, *data; };
int more(struct entry *);
void use(const void *);

static void put_word(char *to)
{
    to[3] = 0;
}

void cut_to_the_whole_size(struct entry *entry)
{
    char name[255];
    int length = entry->length & 0xff;

    length = length < 255 ? length : 255;
    strncpy(name, entry->name, length);
    name[length] = 0; // error: out-of-bounds-write
    use(name);
}

void one_case_is_too_long(struct entry *entry)
{
    char address[8];
    size_t length;

    switch (entry->kind) {
    case 4: length = 4; break;
    case 6: length = 16; break;
    default: return;
    }
    memcpy(address, entry->data, length); // error: out-of-bounds-write
    use(address);
}

void the_default_is_too_small(struct entry *entry)
{
    char *block = 0;

    while (more(entry))
        block = entry->data;
    if (!block && !(block = malloc(2)))
        return;
    put_word(block); // error: out-of-bounds-write
    use(block);
}

void a_later_test_may_stand_for_it(struct entry *entry)
{
    char address[8];
    size_t length = entry->kind == 6 ? 16 : 4;

    if (entry->length == 4)
        memcpy(address, entry->data, length); // warning: out-of-bounds-write
    use(address);
}
