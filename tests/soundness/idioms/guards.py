"""Bounds that a flag decides, that an `assert` states, or that an earlier loop has checked.

The runs are compiled with NDEBUG, so an `assert` protects nothing.
"""

FILLS = [
    "assert(strlen($s) < $cap); | «if (strlen($s) >= $cap) return 0;¦» | strcpy($d, $s);",
    "size_t $m = strnlen($s, $cap - «1¦0»); | assert($m ⟦<¦<=⟧ $cap); | memcpy($d, $s, $m);"
    " | $d[$m] = 0;",
    "int $quoted = 0; | size_t $j = 0;"
    " | for (const char *$p = $s; *$p && «$j < $cap - 1¦($quoted || $j < $cap - 1)»; $p++) {"
    " | if (*$p == $c) $quoted = !$quoted; | else $d[$j++] = *$p; | } | $d[$j] = 0;",
    "int $mark = $n > $k; | size_t $j, $limit = $mark ? $cap - «2¦1» : $cap - 1;"
    " | for ($j = 0; $j < $limit && $s[$j]; $j++) | $d[$j] = $s[$j]; | if ($mark) $d[$j++] = $c;"
    " | $d[$j] = 0;",
    "int $done = 0; | size_t $j = 0; | while (!$done) { | $d[$j] = $s[$j];"
    " | if (!$s[$j] || $j == $cap - «1¦0») $done = 1; | else $j++; | } | $d[$j] = 0;",
    'const char *$v[] = {$s, $t, "a"}; | for (int $i = «0¦1»; $i < 3; $i++)'
    " | if (strlen($v[$i]) «>=¦>» $cap) return 0; | for (int $i = 0; $i < 3; $i++) {"
    " | strcpy($d, $v[$i]); | puts($d); | }",
    "const char *$v[] = {$s, $t}; | size_t $m = 0; | for (int $i = 0; $i < 2; $i++)"
    " | $m += strlen($v[$i]); | if ($m «>=¦>» $cap) return 0; | $d[0] = 0;"
    " | for (int $i = 0; $i < 2; $i++) | strcat($d, $v[$i]);",
]

STRINGS = [
    "const char *$r = strchr($s, $c); | «if (!$r) return 0;¦» | assert($r != NULL);"
    " | putchar(*$r);",
    "const char *$r = $s; | int $quoted = 0; | while («*$r && ($quoted || *$r != ' ')"
    "¦$quoted || (*$r && *$r != ' ')») { | if (*$r == $c) $quoted = !$quoted; | $r++; | }",
]

NUMBERS = [
    "int $x[8] = {1, $k}; | «if ($n < 0 || $n >= 8) return 0;¦if ($n < 0) return 0;»"
    " | assert($n >= 0 && $n < 8); | long $r = $x[$n];",
    "int $wide = $s[0] == $c; | char $x[«8¦6¦4»]; | long $r;"
    " | for ($r = 0; $r < ($wide ? 8 : 4); $r++) | $x[$r] = $e;",
    "^static int $Fit(int count, char **words) { | ^char word[8];"
    " | ^for (int i = 1; i < count«¦ - 2»; i++)"
    " | ^if (strlen(words[i]) «>=¦>» sizeof word) return 0;"
    " | ^for (int i = 1; i < count; i++) | ^puts(strcpy(word, words[i])); | ^return 1; | ^}"
    ' | char *$v[] = {"", (char *)$s, (char *)$t, "1"}; | long $r = $Fit(4, $v);',
]

TANGLES = [
    "for (int $i = 1; $i < argc; $i++) | if (strlen(argv[$i]) «>=¦>» $cap) return 0;"
    " | for (int $i = 1; $i < argc; $i++) | strcpy($d, argv[$i]);",
]
