// notes allowed
#include <stddef.h>
#include <string.h>

/*$
 * requires: valid_range(out, cap);
 * case "got a name" {
 *   assigns: out[0, cap);
 *   ensures: return in [0, cap) and input(out);
 *   ensures: out[return]' == 0 and forall i in [0, return): out[i]' != 0;
 * }
 * case "failed" { ensures: return == -1; }
 */
int read_name(char *out, size_t cap);

void copies_a_name(void)
{
    char name[64], copy[16], roomy[64];

    if (read_name(name, sizeof name) < 0)
        return;
    strcpy(roomy, name);
    strcpy(copy, name); // error: out-of-bounds-write
}

/*$
 * requires: slot in [0, 8);
 * ensures: return >= 0;
 */
int weight(int slot)
{
    static const int weights[8] = {1, 2, 3, 4, 5, 6, 7, 8};

    return weights[slot];
}

int asks_for_too_much(void)
{
    return weight(8); // error: contract-violation
}

/*$ ensures: return > 0; */
int breaks_its_promise(void) // error: contract-violation
{
    return 0;
}

/*$
 * requires: valid_range(out, cap) and cap > 0;
 * assigns: out[0, cap);
 */
void writes_beyond_its_range(char *out, size_t cap)
{
    out[cap - 1] = 0;
    out[cap] = 0; // error: out-of-bounds-write
}

__attribute__((access(write_only, 1, 2))) void scramble(char *buffer, size_t size);
__attribute__((malloc, alloc_size(1), returns_nonnull)) void *must_allocate(size_t size);

void trusts_attributes(void)
{
    char key[8], *block = must_allocate(4);

    block[4] = 0;      // error: out-of-bounds-write
    scramble(key, 16); // error: out-of-bounds-write
}
