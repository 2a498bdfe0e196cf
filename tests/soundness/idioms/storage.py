"""Locals that have ended, string literals, and pointers that were never set.

gcc turns `return local;` into NULL, so a local's address leaves through a variable.
"""

STRINGS = [
    "^static const char *$Label(long n) { | ^«static ¦»char text[16];"
    ' | ^snprintf(text, sizeof text, "#%d", (int)n); | ^const char *label = text;'
    " | ^return label; | ^} | const char *$r = $Label($n); | puts($r);",
    "^static char *$Word(const char *s) { | ^char word[8], *found = word;"
    ' | ^snprintf(word, sizeof word, "%s", s); | ^⟦¦if (*found == $c) found++;⟧'
    " | ^return «strdup(found)¦found»; | ^} | char *$r = $Word($s); | if (!$r) return 0;"
    " | putchar(*$r);",
    "^static void $Name(const char **out, long id) { | ^char text[16];"
    ' | ^snprintf(text, sizeof text, "%d", (int)id); | ^*out = «strdup(text)¦text»; | ^}'
    " | const char *$r = $s; | if ($n > $k) $Name(&$r, $n); | if (!$r) return 0; | puts($r);",
    'char *$r = «strdup("a:1")¦"a:1"»; | if (!$r) return 0; | if ($n ⟦>¦!=⟧ $k)'
    ' | ⟦$r[0] = $c¦strcpy($r, "1")¦memset($r, $c, 2)¦strtok($r, ":")⟧;',
    'char *$r = $s[0] ? strdup($s) : «strdup("none")¦"none"»; | if (!$r) return 0; | $r[0] = $c;',
]

NUMBERS = [
    "const char *$p = $s; | char $x[8]; | if ($n ⟦>¦<⟧ $k) { | ⟦¦puts($p);⟧ | «¦char $x[8];»"
    ' | snprintf($x, 8, "%s", $t); | $p = $x; | } | long $r = strlen($p);',
    "long $x = 0, *$p = &$x; | for (int $i = 0; $i < ($n & 3); $i++) { | long $y = $i + $k;"
    " | «*$p = $y¦$p = &$y»; | } | long $r = *$p;",
    "const char *$p = $s; | if (*$p == $c) { | «static ¦»char $x[4];"
    ' | strcpy($x, "a:"); | $p = $x; | } | long $r = ⟦$p[0]¦strlen($p)⟧;',
    "^static const char *$Current; | ^static void $Enter(const char *s) { | ^char name[8];"
    ' | ^snprintf(name, sizeof name, "%s", s); | ^$Current = name; | ^puts($Current);'
    " | ^«$Current = NULL;¦» | ^} | $Enter($s); | long $r = $Current ? strlen($Current) : 0;",
    "^struct $Options { const int *limit; }; | ^static void $Defaults(struct $Options *options) {"
    " | ^«static ¦»int limit = $k; | ^options->limit = &limit; | ^} | struct $Options $x;"
    " | $Defaults(&$x); | long $r = *$x.limit;",
    "^static void $Upper(char *text) { | ^for (; *text; text++)"
    " | ^*text = toupper((unsigned char)*text); | ^}"
    ' | char «$x[]¦*$x» = "⟦a:1¦aa⟧"; | if ($n > $k) $Upper($x); | long $r = $x[0];',
    'char «$x[][4]¦*$x[]» = {"a:", "1:1"}; | char *$p = strchr($x[$n & 1], $c); | if ($p) *$p = 0;'
    " | long $r = strlen($x[0]);",
    "char *$x« = NULL¦»; | long $r = 0; | if ($s[0] ⟦==¦!=⟧ $c) { | $x = strdup($s);"
    " | $r = $x != NULL; | } | free($x);",
    "char *$x = NULL, *$y« = NULL¦»; | long $r = -1; | if (!($x = strdup($s)) || $n < $k)"
    " | goto $done; | if (!($y = strdup($t))) goto $done; | $r = strcmp($x, $y) == 0; | $done:"
    " | free($y); | free($x);",
    "^static int $Load(const char *text, char **out) { | ^«*out = NULL;¦»"
    " | ^if (text[0] ⟦== $c¦== 0⟧) return -1; | ^*out = strdup(text); | ^return 0; | ^}"
    " | char *$x; | long $r = $Load($s, &$x); | free($x);",
    "^struct $Entry { char *name, *value; }; | ^static void $Release(struct $Entry *entry) {"
    " | ^free(entry->name); | ^free(entry->value); | ^free(entry); | ^}"
    " | struct $Entry *$x = «calloc(1, sizeof *$x)¦malloc(sizeof *$x)»; | if (!$x) return 0;"
    " | $x->name = strdup($s); | if ($n > $k) $x->value = strdup($t); | long $r = !$x->name;"
    " | $Release($x);",
]
