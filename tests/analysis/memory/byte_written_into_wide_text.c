// notes allowed
#include <stdlib.h>
#include <wchar.h>

int main(void)
{
    wchar_t text[4] = L"a\x12c";
    char small[2];

    ((char *)text)[rand() & 7] = 0;
    if (wcslen(text) == 2)
        small[2] = 0; // error: out-of-bounds-write
    return 0;
}
