"""Aliases, globals, indirect calls, jumps and narrow counters."""

TANGLES = [
    "^static void $F(char *x, const char *y, long *out) { | ^x[0] = ⟦0¦y[0] ? 97 : 0⟧;"
    " | ^*out = strlen(y); | ^} | long $r; | $F($d, ⟦$d¦$s¦$d + !!$d[0]⟧, &$r);",
    "^static char *$G; | ^static void $F(long at) { | ^if (at >= 0 && at < 3) $G[at] = ⟦0¦$c⟧;"
    " | ^} | $G = $d; | $d[3] = 0; | $F($n);",
    "^static long $G; | ^static void $F(void) { | ^$G ⟦+= 2¦= 1¦*= 2⟧; | ^} | $G = strlen($s);"
    " | for (int $i = 0; $i < $k; $i++) | $F(); | long $r = $G;",
    "^static void $F(char *x) { | ^x[⟦0¦1⟧] = 0; | ^} | ^static void $G(char *x) {"
    " | ^if (*x) *x = $c; | ^} | void (*$calls[])(char *) = {$F, $G}; | $calls[$n ⟦& 1¦> 2⟧]($d);",
    "^static long $F(const char *x) { | ^return *x ? ⟦1¦2¦(*x == $c)⟧ + $F(x + 1) : 0; | ^}"
    " | long $r = $F($s);",
    "^static void $F(char *x, long left) { | ^if (left <= «1¦0») { | ^*x = 0; | ^return; | ^}"
    " | ^*x = $c; | ^$F(x + 1, left - 1); | ^} | $F($d, $cap);",
    "^static void $F(const char **at) { | ^if («**at¦1») ++*at; | ^} | const char *$r = $s;"
    " | $F(&$r); | if ($n > $k) $F(&$r);",
    'char $x[4] = "⟦a:¦111¦⟧"; | char *$p = $n ⟦>¦==⟧ $k ? $d : $x; | $p[⟦0¦1⟧] = ⟦0¦$p[0]⟧;'
    " | long $r = strlen($x);",
    'char $x[4] = "a:1"; | char *$p = $d, *$q = $x; | for (int $i = 0; $i < ($n & 3); $i++) {'
    " | char *$y = $p; | $p = $q; | $q = $y; | } | *$p = 0; | const char *$r = ⟦$q¦$x⟧;",
    'char $x[3][4] = {"a", "a:1", ""}; | if ($n < 0 || $n «>=¦>» 3) return 0;'
    " | $x[$n][⟦0¦1⟧] = ⟦0¦$c¦$d[0]⟧; | const char *$r = $x[⟦0¦1¦2¦$n⟧];",
    "long $x[4] = {1, 2}; | $x[$n & 3] = strlen($d); | long $r = $x[⟦0¦1¦3¦$s[0] & 3⟧];",
    "long $x[4]; | for (int $i = 0; $i «<¦<=» 4; $i++) | $x[$i] = ⟦$i¦$k¦$i * 2⟧;"
    " | long $r = $x[$n & 3];",
    "struct { char *at; long used; } $x = {$d, strlen($d)}, $y; | ⟦$y = $x¦memcpy(&$y, &$x, 16)⟧;"
    " | $y.at[⟦0¦$y.used / 2⟧] = 0; | long $r = $y.used - strlen($x.at);",
    'struct { char text[4]; } $x = {"a:1"}, $y = {""}; | if ($n > $k) $y = $x; | $x.text[1] = 0;'
    " | const char *$r = $y.text;",
    'union { int whole; char text[4]; } $x; | strcpy($x.text, "a:1");'
    " | $x.whole ⟦&= 0xff00ff¦>>= 8¦= $n & 0xffff⟧; | const char *$r = $x.text;",
    "int $x = 0x01010101; | ((char *)&$x)[⟦0¦$n & 3⟧] = ⟦0¦$d[0]⟧; | long $r = $x & 7;",
    "long $r = 1, *$p = $n > $k ? &$r : 0; | «if ($p)¦» *$p = strlen($d);",
    "char *$x = strdup($d), *$y = $x; | if (!$x) return 0; | if ($n == $k) { | free($x);"
    " | «$y = 0;¦;» | } | long $r = $y ? strlen($y) : -1; | free($y);",
    "char *$x = 0; | for (int $i = 0; $i < ($n & 3); $i++) { | free($x); | $x = strdup($d);"
    " | «;¦free($x);» | } | const char *$r = $x ? $x : $s;",
    "size_t $m = 2, $j = 0; | char *$r = malloc($m); | if (!$r) return 0;"
    " | for (const char *$p = $d; *$p; $p++) { | if ($j + «1¦0» >= $m) {"
    " | $r = realloc($r, $m ⟦*= 2¦+= 3⟧); | if (!$r) return 0; | } | $r[$j++] = *$p; | }"
    " | $r[$j] = 0;",
    "char *$r = calloc(⟦4, 1¦2, 2⟧); | if (!$r) return 0; | strncpy($r, $d, «3¦4»);",
    "^static void $F(char *x, int depth) { | ^if (depth > 0) $F(x, depth - 1);"
    " | ^else x[⟦0¦1⟧] = 0; | ^} | $F($d, ⟦1¦9¦$n & 15⟧);",
    "^static char *$G; | ^static void $F(int depth) { | ^if (depth > 0) $F(depth - 1);"
    " | ^else if (*$G) *$G++ = $c; | ^} | $G = $d; | $F(⟦1¦9⟧); | long $r = $G - $d;",
    "int $x[4] = {⟦0¦256, 1¦97, 0, 97⟧}; | $x[($n & 3) % 3] = ⟦0¦256¦$d[0]¦$n⟧;"
    " | long $r = ⟦wcslen($x)¦strlen((char *)$x)⟧;",
    "int $x[4], $y[4] = {97, 300}; | ⟦wcscpy($x, $y)¦memcpy($x, $y, 16)¦wcsncpy($x, $y, 4)⟧;"
    " | ((char *)$x)[$n & 7] = 0; | long $r = wcslen($x);",
    "char $x[strlen($d) + «1¦0»]; | strcpy($x, $d); | const char *$r = $x;",
    "long $r = 0; | $again: | if ($d[$r] ⟦== $c¦> 49⟧) { | $r++; | goto $again; | }",
    "long $r = 0; | if ($n > $k) goto $inside; | while ($r < 3) { | $d[$r] = $c; | $inside:"
    " | $r++; | } | $d[3] = 0;",
    "⟦unsigned char¦signed char⟧ $x = ⟦0¦126¦254⟧; | for (const char *$p = $s; *$p; $p++)"
    " | $x++; | long $r = $x;",
    "size_t $x = strlen($d) - $k; | long $r = $x ⟦<¦>⟧ 8 ? $x % 16 : -1;",
    "unsigned $x = $n; | long $r = ⟦$x + 2¦$x * 2¦-$x¦~$x¦$x << 30¦$x / 2⟧;",
    "long $r = 0; | int $on = 0; | for (char *$p = $d; *$p; $p++) { | if ($on) $r⟦++¦ = $p - $d⟧;"
    " | $on = ⟦!$on¦*$p == $c¦$on || *$p == $c⟧; | }",
    "long $r = 0, $x = 0, $y = 0; | for (const char *$p = $s; *$p; $p++) { | $r = $x; | $x = $y;"
    " | $y = $k; | }",
    "char $x = $d[0]; | $d[0] = $x ? ⟦0¦$c⟧ : 0; | long $r = $x == $e ? strlen($d) : 9;",
    "long $r = strlen($d); | for (long $i = 0; $i < $r; $i += ⟦1¦2⟧) | $d[$i] = $d[$i + 1];",
    'char *$p = $d, *$r = strsep(&$p, ":"); | if ($p) $r = $p;',
    'int $x = $k; | sscanf($d, "⟦%2d¦a%1d¦%*[a]%n¦%1x⟧", &$x); | long $r = $x;',
    "struct $F { struct $F *next; char *text; } $x = {0, $d}, $y = {&$x, strdup($s)};"
    " | if (!$y.text) return 0; | for (struct $F *$p = &$y; $p; $p = $p->next)"
    " | $p->text[0] = 0; | const char *$r = $y.text;",
]
