"""Bytes with a length beside them and no NUL, in a block of exactly that length."""

_HEAD = "^static long $Parse(const unsigned char *data, size_t len) { | ^"
_PACKET = (
    "⟦size_t $m = strlen($s); | const char *$raw = $s;"
    "¦char $raw[16]; | size_t $m = fread($raw, 1, sizeof $raw, stdin);⟧"
    " | unsigned char *$x = malloc($m); | if (!$x) return 0; | memcpy($x, $raw, $m); | "
)
_PARSERS = [
    "if (len < «4¦3¦2») return -1; | return data[0] + data[3];",
    "long count = 0; | for (size_t i = 0; i «<¦<=» len; i++) | count += data[i] == $c;"
    " | return count;",
    "size_t i = 0; | while («i < len && data[i] != $c¦data[i] != $c && i < len¦data[i] != $c») i++;"
    " | return i;",
    "long count = 0; | for (size_t i = 0; i«+ 1¦» < len; i += 2) | count += data[i] == data[i + 1];"
    " | return count;",
    "unsigned char value[8] = {0}; | if (len < 1) return -1; | size_t size = data[0]⟦¦ & 15⟧;"
    " | «if (size > len - 1) return -1;¦if (size > len) return -1;¦»"
    " | «if (size > sizeof value) return -1;¦» | memcpy(value, data + 1, size); | return value[0];",
    "const unsigned char *end = data + len; | long sum = 0; | while (end - data >= «2¦1») {"
    " | long size = data[1]⟦¦ & 3⟧; | data += 2; | «if (size > end - data) break;¦»"
    " | if (size) sum += data[size - 1] & 1; | data += size; | } | return sum;",
    "const unsigned char *at = «memchr(data, $c, len)¦(void *)strchr((const char *)data, $c)»;"
    " | return at ? at - data : -1;",
    "«if (len == 0) return -1;¦» | return data[len - 1];",
    "char text[8]; | if (len «>=¦>» sizeof text) return -1; | memcpy(text, data, len);"
    " | «text[len] = 0;¦» | return strlen(text);",
    'return «len >= 3 && ¦len >= 2 && ¦»memcmp(data, "a:1", 3) == 0;',
]

NUMBERS = [
    f"{_HEAD}{parser.replace(' | ', ' | ^')} | ^}} | {_PACKET}long $r = $Parse($x, $m); | free($x);"
    for parser in _PARSERS
]

FILLS = [
    "^struct $Slice { const unsigned char *bytes; size_t count; };"
    " | ^static void $Print(char *out, size_t room, struct $Slice slice) {"
    " | ^size_t count = slice.count «<¦<=» room ? slice.count : room - 1;"
    " | ^memcpy(out, slice.bytes, count); | ^out[count] = 0; | ^} | "
    + _PACKET
    + "struct $Slice $y = {$x, $m«¦ + 1»}; | $Print($d, $cap, $y); | free($x);",
]
