// Correct code whose extents, guards or loops only look like evidence.
// notes allowed
#include <stdlib.h>

struct reply { struct reply **element; size_t elements; };
struct table { double *values; unsigned count; };
struct entry { int kind; };

int step(void);
void use(const void *);
void *merge(void *heap, size_t offset, int (*compare)(void *, void *));
int limit;

void elements_come_in_pairs(struct reply *map)
{
    for (size_t i = 0; i < map->elements; i += 2)
        use(map->element[i + 1]);
}

void the_index_itself_is_let_out(struct reply *list)
{
    for (size_t i = 0; i <= list->elements; i++)
        use(list->element[i]); // error: out-of-bounds-read
}

int a_struct_beside_some_size(const void *value, size_t samples)
{
    const struct entry *entry = value;
    return entry->kind;
}

const unsigned char *a_number_of_records(const unsigned char *list, int index)
{
    if (index < 0)
        return NULL;
    while (index--)
        list += list[1];
    return list;
}

int a_count_for_each_element(const unsigned char *p, unsigned length, unsigned count)
{
    while (count--)
        for (unsigned left = length; left--; p++)
            if (*p)
                return 1;
    return 0;
}

void an_offset_is_no_size(void *heap, size_t offset, int (*compare)(void *, void *))
{
    char *node = merge(heap, offset, compare);
    *(void **)(node + offset) = NULL;
}

void a_bound_is_read_in_each_pass(void)
{
    char marked[limit];
    for (int i = 0; i < limit; i++)
        marked[i] = step();
    use(marked);
}

int flags_are_no_string(const char *covered)
{
    int missing = 0;
    for (int i = 0; i < 1000; i++)
        if (!covered[i])
            missing = step();
    return missing;
}

int tags_lie_behind_a_header(struct table *t, unsigned i)
{
    return i < t->count ? *((unsigned char *)t->values + sizeof(unsigned) + i) : 0;
}
