// notes allowed
#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>

void list(void)
{
    wchar_t command[64] = L"ls ";
    if (fgetws(command + 3, 60, stdin))
        system((const char *)command); // error: command-injection
}

void greet(void)
{
    wchar_t format[64] = L"";
    const wchar_t *name = (const wchar_t *)getenv("NAME");
    if (name) {
        wcsncat(format, name, 63); // error: out-of-bounds-read
        wprintf(format);           // error: format-string
    }
}
