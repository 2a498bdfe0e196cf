"""Variable arguments, parameters that declare their size, and callees that write no NUL."""

FILLS = [
    "^static int $Join(char *out, size_t room, ...) { | ^va_list rest; | ^const char *part;"
    " | ^va_start(rest, room); | ^out[0] = 0; | ^while ((part = va_arg(rest, const char *))) {"
    " | ^«if (strlen(out) + strlen(part) >= room) break;"
    "¦if (strlen(out) + strlen(part) > room) break;¦» | ^strcat(out, part); | ^}"
    " | ^va_end(rest); | ^return out[0] != 0; | ^}"
    ' | $Join($d, $cap, $s, ⟦$t, ¦":", $t, ¦⟧(char *)NULL);',
    "^static void $Format(char *out, size_t room, const char *format, ...) { | ^va_list rest;"
    " | ^va_start(rest, format); | ^«vsnprintf(out, room, format, rest)"
    "¦vsprintf(out, format, rest)»; | ^va_end(rest); | ^}"
    ' | $Format($d, $cap, ⟦"%s", $s¦"%s:%d", $s, (int)$n⟧);',
    "^static size_t $Copy(char *out, size_t most, const char *text) { | ^size_t i;"
    " | ^for (i = 0; i < most && text[i]; i++) | ^out[i] = text[i]; | ^return i; | ^}"
    " | size_t $m = $Copy($d, $cap - «1¦0», $s); | «$d[$m] = 0;¦» | puts($d);",
    "^static void $Pad(char *out, size_t count) { | ^⟦memset(out, $c, count);"
    "¦while (count--) *out++ = $c;⟧ | ^} | $Pad($d, $cap«- 1¦»); | ⟦¦putchar($d[0]);⟧"
    " | «$d[$cap - 1] = 0;¦» | puts($d);",
]

NUMBERS = [
    "^static long $Total(int count, ...) { | ^va_list rest; | ^long total = 0;"
    " | ^va_start(rest, count); | ^while (count-- > 0)"
    " | ^total += strlen(va_arg(rest, const char *)); | ^va_end(rest); | ^return total; | ^}"
    " | char $x[4]; | strncpy($x, $s, sizeof $x); | «$x[3] = 0;¦»"
    " | char *$y = strdup($t); | if (!$y) return 0; | «¦free($y);»"
    " | long $r = $Total(3, $s, $x, $y);",
    "^static long $First(int count, ...) { | ^char name[8]; | ^va_list rest;"
    " | ^va_start(rest, count); | ^const char *text = va_arg(rest, const char *); | ^va_end(rest);"
    " | ^«if (strlen(text) >= sizeof name) return -1;¦if (strlen(text) > sizeof name) return -1;¦»"
    " | ^strcpy(name, text); | ^return name[0]; | ^} | long $r = $First(1, $s);",
    "^static void $Digest(unsigned char out[⟦¦static ⟧16], const char *text) {"
    " | ^⟦memset(out, 0, 16);¦for (int i = 0; i < 16; i++) out[i] = i;⟧"
    " | ^for (size_t i = 0; text[i]; i++) | ^out[i % 16] ^= text[i]; | ^}"
    " | unsigned char $x[«⟦16¦20⟧¦8¦15»]; | $Digest($x, $s); | long $r = $x[0];",
    "^static int $Pick(const int table[16], long at) { | ^return table[⟦at & 15¦15⟧]; | ^}"
    " | int $x[«16¦15¦12»] = {1, $k}; | long $r = $Pick($x«¦ + 1», $n);",
    "^static void $Hex(char out[8], unsigned value) { | ^for (int i = 0; i < 8; i++)"
    ' | ^out[i] = "0123456789abcdef"[value >> 4 * i & 15]; | ^} | char $x[9]; | $Hex($x, $n);'
    ' | «$x[8] = 0;¦» | long $r = ⟦strlen($x)¦strspn($x, "0123456789abcdef")⟧;',
    '^static void $Tag(char *out) { | ^memcpy(out, "a:1a", 4); | ^}'
    " | ^static long $Width(const char *s) { | ^long width = 0; | ^while (s[width]) width++;"
    " | ^return width; | ^} | char $x[«5¦4»] = {0}; | $Tag($x); | long $r = $Width($x);",
]
