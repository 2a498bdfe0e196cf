"""Copies, edits, searches and measurements of strings."""

FILLS = [
    "if (strlen($s) «>=¦>» $cap) return 0; | strcpy($d, $s);",
    "if (strlen($s) + «1¦0» > $cap) return 0; | memcpy($d, $s, strlen($s) + «1¦0¦2»);",
    "strncpy($d, $s, $cap«¦ + 1»); | «$d[$cap - 1] = 0;¦$d[$cap] = 0;¦;»",
    "size_t $m = strlen($s); | if ($m «>=¦>» $cap) $m = $cap - «1¦0»; | memcpy($d, $s, $m);"
    " | $d[$m] = 0;",
    "size_t $m = strnlen($s, $cap - «1¦0»); | memmove($d, $s, $m); | $d[$m«¦ + 1»] = 0;",
    'size_t $m = strcspn($s, "⟦:¦ /¦a1⟧"); | if ($m «>=¦>» $cap) return 0;'
    " | strncpy($d, $s, $m); | $d[$m] = 0;",
    'snprintf($d, $cap«¦ + 1», "⟦%s¦<%s>¦%.3s¦%4s¦%-3s:⟧", $s);',
    'snprintf($d, $cap, "⟦%d¦%u¦%x¦%03d¦%c⟧", (int)$n);',
    'if (strlen($s) + strlen($t) + «2¦1¦0» > $cap) return 0; | sprintf($d, "%s/%s", $s, $t);',
    'sprintf($d, "%.*s", (int)$cap - «1¦0», $s);',
    'if ($n < «0¦-99» || $n > «999¦1000¦99999») return 0; | sprintf($d, "%d", (int)$n);',
    'sprintf($d, "⟦%02x¦%o¦%u⟧", «(unsigned char)¦»$s[0]);',
    'int $m = snprintf($d, $cap, "%s", $s); | if ($m < 0«|| $m >= (int)$cap¦|| $m > (int)$cap¦»)'
    " return 0; | $d[$m] = 0;",
    "if (strlen($s) + strlen($t) «>=¦>» $cap) return 0; | strcpy($d, $s); | strcat($d, $t);",
    "size_t $i; | for ($i = 0; $i «<¦<=» $cap - 1 && $s[$i]; $i++) | $d[$i] = $s[$i];"
    " | $d[$i] = 0;",
    "size_t $i = 0, $j = 0; | for (; $s[$i]; $i++) { | if ($s[$i] ⟦==¦!=¦<⟧ $c) continue;"
    " | if ($j + «1¦0» >= $cap) break; | $d[$j++] = $s[$i]; | } | $d[$j] = 0;",
    "const char *$p = $s; | char *$q = $d; | while (*$p && $q < $d + $cap - «2¦1») {"
    " | if (*$p == $c) *$q++ = $e; | *$q++ = *$p++; | } | *$q = 0;",
    "const char *$p = $s; | size_t $j = 0; | while (*$p && $j < $cap - 1) {"
    " | if (*$p == $c«&& $p[1]¦») $p++; | $d[$j++] = *$p++; | } | $d[$j] = 0;",
    "if (strlen($s) «>=¦>» $cap) return 0; | const char *$p = $s; | char *$q = $d;"
    " | while ((*$q++ = *$p++)) ;",
    "size_t $m = strlen($s); | if ($m >= $cap) return 0; | for (size_t $i = 0; $i < $m; $i++)"
    " | $d[$i] = $s[$m - $i«- 1¦+ 1¦»]; | $d[$m] = 0;",
    "size_t $j = 0; | for (size_t $i = 0; $s[$i] && $j + «2¦1» < $cap; $i++) {"
    ' | $d[$j++] = "0123456789abcdef"[«(unsigned char)¦»$s[$i] >> 4];'
    ' | $d[$j++] = "0123456789abcdef"[$s[$i] & «15¦31»]; | } | $d[$j] = 0;',
    "size_t $left = $cap; | char *$q = $d; | const char *$p = $s;"
    " | ⟦while (*$p && $left > «1¦0») {¦for (; $left > «1¦0» && *$p != $c && *$p;) {⟧"
    " | *$q++ = ⟦*$p++¦toupper((unsigned char)*$p++)¦*$p++ ^ 97¦*$p++ - 1⟧; | $left--; | }"
    " | *$q = 0;",
    "memset($d, ⟦0¦$c⟧, $cap); | $d[$cap - 1] = «0¦$e»;",
    "memset($d, 0, $cap); | if ($n >= 0 && $n «<¦<=» (long)$cap) | memset($d, $c, $n);",
    'strcpy($d, ⟦""¦"a"¦"a:1"¦"12"¦$n > $k ? "aa" : ":"¦«"-1"¦"a1:a1:a1"»⟧);',
    "size_t $j = 0; | unsigned $v = $n; | do { | $d[$j++] = '0' + $v % 10; | $v /= 10;"
    " | } while ($v && $j < $cap - «1¦0»); | $d[$j] = 0;",
    '$d[0] = 0; | sscanf($s, "%«3¦4¦9¦»⟦s¦[a-z]¦[^:]⟧", $d);',
]

# From standard input.
FILLS += [
    "if (!fgets($d, $cap«¦ + 1», stdin)) return 0;",
    'if (!fgets($d, $cap, stdin)) return 0; | $d[«strcspn($d, "\\n")¦strlen($d) - 1»] = 0;',
    "long $m = read(0, $d, $cap - «1¦0»); | if ($m ⟦<¦<=⟧ 0) return 0; | $d[$m] = 0;",
    "size_t $m = fread($d, 1, $cap - «1¦0», stdin); | «$d[$m] = 0;¦;»",
    "int $x; | size_t $j = 0; | while (($x = getchar()) != -1 && $x != $c)"
    " | if ($j < $cap - «1¦0») $d[$j++] = $x; | $d[$j] = 0;",
    'if (scanf("%«3¦4¦12»s", $d) != 1) return 0;',
]

EDITS = [
    "if (strlen($d) + strlen($s) «>=¦>» $cap) return 0; | strcat($d, $s);",
    "strncat($d, $s, $cap - strlen($d)«- 1¦»);",
    'if (strlen($d) + «2¦1» < $cap) | strcat($d, "⟦a:¦11⟧");',
    "size_t $m = strlen($d); | if ($m + «1¦0» < $cap) { | $d[$m] = $c; | $d[$m + 1] = 0; | }",
    'size_t $m = strlen($d); | snprintf($d + $m, $cap«- $m¦», "⟦%s¦:%s⟧", $s);',
    "size_t $m = strlen($d); | if («$m > 0 &&¦» $d[$m - 1] == $c) | $d[$m - 1] = 0;",
    "size_t $m = strlen($d); | while («$m > 0 &&¦» $d[$m - 1] ⟦==¦!=⟧ $c) | $d[--$m] = 0;",
    "char *$p = ⟦strchr¦strrchr⟧($d, $c); | «if ($p)¦» *$p = ⟦0¦$e⟧;",
    "for (char *$p = $d; *$p; $p++) | if (*$p ⟦==¦!=¦>⟧ $c) *$p = ⟦$e¦0¦$s[0]⟧;",
    "if ($n >= «0¦-1» && $n < (long)$cap - «1¦0») | $d[$n] = ⟦0¦0¦$c¦$s[0]⟧;"
    " | ⟪$d[$cap - 1] = 0;¦⟫",
    "if ($n >= 0 && $n «<¦<=» (long)strlen($d)) | $d[$n] = $c;",
    "$d[⟦0¦1¦2⟧] = ⟦0¦0¦$c¦$s[0]⟧; | $d[$cap - 1] = 0;",
    "if («$d[0]¦1») | «memmove¦memcpy»($d, $d + 1, strlen($d));",
    "size_t $m = strlen($d); | if ($m + «2¦1» > $cap) return 0; | memmove($d + 1, $d, $m + 1);"
    " | $d[0] = $c;",
    "char *$q = $d; | for (char *$p = $d; *$p; $p++) | if (*$p != $c) *$q++ = *$p; | *$q = 0;",
    "size_t $i = 0, $j = strlen($d); | while ($i + 1 < $j) { | char $x = $d[$i];"
    " | $d[$i++] = $d[«--$j¦$j--»]; | $d[$j] = $x; | }",
    "size_t $j = strlen($d); | while ($j < $cap - «1¦0») | $d[$j++] = $c; | $d[$j] = 0;",
    'for (char *$p = strtok($d, ": "); $p; $p = strtok(0, ": ")) | $p[«0¦2»] = $c;',
    'if (strlen($d) «>= 2¦>= 1») | memcpy($d, "⟦a:¦1\\0⟧", 2);',
    "char *$p = $n > $k ? $d : $d + strlen($d) / 2; | *$p = 0;",
]

STRINGS = [
    # An unchecked result is read before it moves, since gcc's sanitizers let NULL + 1 pass.
    "const char *$r = ⟦strchr¦strrchr⟧($s, «$c¦$t[0]»); | «if (!$r) return 0;¦putchar(*$r);»"
    " | $r += «1¦2»;",
    'const char *$r = strstr($s, "⟦a:¦11⟧"); | if (!$r) return 0; | $r += «2¦3»;',
    'const char *$r = strpbrk($s, ":/ "); | if (!$r) $r = $t;',
    'const char *$r = $s + ⟦strspn¦strcspn⟧($s, "⟦a¦ :¦0123456789⟧")«¦ + 1»;',
    "const char *$r = $s; | while (⟦*$r == $c¦«*$r &&¦» *$r != $c¦isdigit((unsigned char)*$r)⟧)"
    " | $r++;",
    'const char *$r = $s; | if (⟦strncmp($s, "aa", 2) == 0¦$s[0] && $s[1]¦strlen($s) > 1⟧)'
    " | $r += «2¦3»;",
    "const char *$r = $s; | if ($n >= 0 && $n <= (long)strlen($s)«¦ + 1») | $r += $n;",
    'const char *$r = ⟦$n > $k¦$s[0] == $c¦strcmp($s, $t) < 0⟧ ? $s : ⟦$t¦"a:1"¦""⟧;',
    "const char *$r = memchr($s, $c, strlen($s)«¦ + 2»); | if (!$r) return 0;",
    "const char *$r = $s + strlen($s); | while («$r > $s &&¦» $r[-1] != $c) | $r--;",
    "char *$r = ⟦strdup($s)¦strndup($s, $k)⟧; | if (!$r) return 0; | «;¦free($r);»",
    "char *$r = malloc(strlen($s) + strlen($t) + «1¦0»); | if (!$r) return 0; | strcpy($r, $s);"
    " | strcat($r, $t);",
    "char *$r = strdup($s); | if (!$r) return 0; | $r = realloc($r, strlen($s) + «2¦1»);"
    ' | if (!$r) return 0; | strcat($r, ":");',
    "char *$r = malloc(«2¦1» * strlen($s) + 1), *$q = $r; | if (!$r) return 0;"
    " | for (const char *$p = $s; *$p; $p++) { | if (*$p == $c) *$q++ = $e; | *$q++ = *$p; | }"
    " | *$q = 0;",
    'const char *$names[] = {"a", "a:1", "", "111111"}; | if ($n < 0 || $n «>=¦>» 4) return 0;'
    " | const char *$r = $names[$n];",
]

NUMBERS = [
    'long $r = ⟦strlen($s)¦strnlen($s, $k)¦strspn($s, $t)¦strcspn($s, "a:")¦strspn($s, "a1")⟧;',
    "long $r = 0; | for (const char *$p = $s; *$p; $p++) | if (*$p ⟦==¦!=⟧ $c) $r⟦++¦ += 2¦--⟧;",
    "long $r = 0; | while ($s[$r] && $s[$r] ⟦==¦!=⟧ ⟦$c¦$t[0]⟧) | $r++;",
    "long $r = 0; | while («$s[$r] &&¦» $s[$r] == $t[$r]) | $r++;",
    "if (strlen($s) > ⟦1¦2¦3⟧) return 0; | long $r = ⟦atoi($s)¦strtol($s, 0, ⟦10¦16¦0⟧)⟧;",
    "char *$end; | strtol($s, &$end, 10); | long $r = $end - $s;",
    "long $r = ⟦$s[0]¦(unsigned char)$s[0]¦$s[0] - '0'¦$s[0] & 7¦$s[0] % 5¦$s[0] >> 5⟧;",
    "long $r = ⟦$n % $k¦$n / $k¦$n & $k¦$n - $k¦$k - $n¦$n * 2¦$n >> 1¦($n + 3) & ~3¦$n ^ 1⟧;",
    "long $r = ⟦(unsigned char)¦(signed char)¦(unsigned short)⟧($n - $k);",
    "long $r = $n ⟦<¦>⟧ (long)strlen($s) ? $n : (long)strlen($s);",
    'long $r = (⟦strcmp($s, $t)¦strcmp($s, "aa")¦strncmp($s, $t, $k)⟧) ⟦<¦==¦>⟧ 0;',
    "const char *$p = ⟦strchr¦strrchr⟧($s, $c); | long $r = $p ? $p - $s : -1;",
    'long $r = snprintf(0, 0, "⟦%d¦%x¦%+d¦%3d¦%.2d¦%#x¦%hhd⟧", (int)$n);',
    "long $r; | switch ($s[0]) { | case 'a': $r = 1; break; | case ':': | case 0: $r = $k; break;"
    " | default: $r = $n; | }",
    "long $r = 0; | for (int $i = 0; $i < $k; $i++) | for (int $j = $i; $j < 3; $j++) | $r++;",
    "long $r = -1; | for (long $i = 0; $s[$i]; $i++) | if ($s[$i] == $c) { | $r = $i;"
    " | ⟦break¦continue⟧; | }",
    "if («$n == 0¦$n < 0») return 0; | long $r = 12 ⟦/¦%⟧ $n;",
]
