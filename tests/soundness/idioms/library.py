"""Calls that are repeated, that keep a state, or that vouch for their argument.

The variable OPTION is B, or unset where B is empty.
"""

FILLS = [
    'if (!getenv("OPTION")«|| strlen(getenv("OPTION")) >= $cap¦») return 0;'
    ' | strcpy($d, getenv("OPTION"));',
    "if (!strchr($s, $c) || strlen(strchr($s, $c)) «>=¦>» $cap) return 0;"
    " | strcpy($d, strchr($s, $c));",
    'if (strcspn($s, ":") «>=¦>» $cap) return 0; | memcpy($d, $s, strcspn($s, ":"));'
    ' | $d[strcspn($s, ":")] = 0;',
]

EDITS = [
    'char *$state = NULL; | for (char *$p = strtok_r(«$d¦NULL», ": ", &$state); $p;'
    ' $p = strtok_r(NULL, ": ", &$state)) | $p[«0¦2»] = $c;',
    'char *$state = NULL, *$p = strtok_r($d, ":", &$state); | if (!$p) return 0;'
    ' | char *$q = strtok_r(NULL, ":", &$state); | «if ($q)¦» | *$q = $c;',
    'char *$state = NULL, *$p; | for (char *$q = $d; ($p = strtok_r($q, ":", &$state)); $q = NULL)'
    " | puts($p);",
]

STRINGS = [
    'const char *$r = getenv(«"OPTION"¦"B"») ? getenv("OPTION") : ⟦$s¦"a:1"⟧; | putchar(*$r);',
    "const char *$r = strrchr($s, $c) ? strrchr($s, $c) + «1¦2» : $s;",
    'const char *$r = strstr($s, "a:") ? strstr(«$s¦$t», "a:") : $t; | putchar(*$r);',
]

NUMBERS = [
    "char $x[8] = {1}; | long $r = 0; | if (strlen($s) > 4) return 0;"
    " | if (atoi($s) >= 0 && atoi($s) «<¦<=» 8) | $r = $x[atoi($s)];",
    "unsigned char $address[«4¦2»]; | char $x[«16¦15¦8»];"
    " | «if (inet_pton(AF_INET, $s, $address) != 1) return 0;"
    "¦if (inet_pton(AF_INET, $s, $address) < 0) return 0;» | strcpy($x, $s);"
    " | long $r = strlen($x);",
    "unsigned char $address[«16¦4»]; | char $x[«46¦16¦40»]; | long $r = 0;"
    " | if (inet_pton(AF_INET6, $s, $address) ⟦== 1¦> 0⟧) | $r = strlen(strcpy($x, $s));",
]
