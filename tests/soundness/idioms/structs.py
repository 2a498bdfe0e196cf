"""Structs that hold buffers and counts, and calls through pointers and fields.

The sanitizers see only a whole struct, so an array in one is last and unpadded.
"""

FILLS = [
    "^struct $Sink { char *at; size_t used, room; };"
    " | ^static void $Put(struct $Sink *sink, char one) {"
    " | ^if (sink->used + «1¦0» < sink->room) sink->at[sink->used++] = one; | ^}"
    " | struct $Sink $x = {$d, 0, $cap«¦ + 1»}; | for (const char *$p = $s; *$p; $p++)"
    " | $Put(&$x, *$p); | $x.at[$x.used] = 0;",
    "^struct $Codec { const char *name; void (*write)(char *, size_t, const char *); };"
    " | ^static void $Plain(char *d, size_t cap, const char *s) {"
    ' | ^snprintf(d, cap, "%s", s); | ^} | ^static void $Cut(char *d, size_t cap, const char *s) {'
    " | ^size_t length = strnlen(s, cap - «1¦0»); | ^memcpy(d, s, length); | ^d[length] = 0; | ^}"
    ' | ^static const struct $Codec $Codecs[2] = {{"plain", $Plain}, {"cut", $Cut}};'
    " | $Codecs[$n & «1¦3»].write($d, $cap, $s);",
]

EDITS = [
    "^static void $Each(char *text, void (*visit)(char *)) { | ^for (; *text; text++)"
    " | ^visit(text); | ^} | ^static void $Mark(char *at) {"
    " | ^if (at[«⟦0¦1⟧¦2¦-1»] == $c) *at = $e;"
    " | ^} | $Each($d, $Mark);",
]

STRINGS = [
    "^struct $User { char id; char name[7]; }; | ^static struct $User *$New(const char *s) {"
    " | ^if (strlen(s) «>=¦>» 7) return NULL;"
    " | ^struct $User *user = malloc(«sizeof *user¦sizeof *user - 1»); | ^if (!user) return NULL;"
    " | ^strcpy(user->name, s); | ^return user; | ^} | struct $User *$x = $New($s);"
    " | if (!$x) return 0; | const char *$r = $x->name;",
    "^struct $Text { size_t length; char bytes[]; }; | size_t $m = strlen($s);"
    " | struct $Text *$x = malloc(sizeof *$x + $m«+ 1¦»); | if (!$x) return 0; | $x->length = $m;"
    " | memcpy($x->bytes, $s, $m); | $x->bytes[$x->length] = 0; | const char *$r = $x->bytes;",
]

NUMBERS = [
    "^struct $Stack { int depth; int items[4]; };"
    " | ^static void $Push(struct $Stack *stack, int item) {"
    " | ^if (stack->depth «<¦<=» 4) stack->items[stack->depth++] = item; | ^}"
    " | ^static int $Pop(struct $Stack *stack) {"
    " | ^return stack->depth «>¦>=» 0 ? stack->items[--stack->depth] : 0; | ^}"
    " | struct $Stack $x = {0}; | long $r = 0; | for (const char *$p = $s; *$p; $p++) {"
    " | if (*$p == $c) $r = $Pop(&$x); | else $Push(&$x, *$p); | }",
    "^struct $Box { char *text; void (*release)(struct $Box *); };"
    " | ^static void $Release(struct $Box *box) { | ^free(box->text); | ^«box->text = NULL;¦» | ^}"
    " | struct $Box $x = {strdup($s), $Release}; | if ($n > $k) $x.release(&$x);"
    " | long $r = $x.text ? strlen($x.text) : 0; | $x.release(&$x);",
    "^struct $Hooks { long (*measure)(const char *); }; | ^static long $Last(const char *s) {"
    " | ^return «*s ? s[strlen(s) - 1] : 0¦s[strlen(s) - 1]»; | ^} | struct $Hooks $x = {NULL};"
    " | if ($n ⟦>¦!=⟧ $k) $x.measure = $Last; | long $r = 0; | «if ($x.measure)¦»"
    " | $r = $x.measure($s);",
    "^struct $Pair { const char *key; int width; };"
    " | ^static const struct $Pair *$Find(const char *s) {"
    ' | ^static const struct $Pair pairs[] = {{"a", 1}, {"aa", 3}, {"1", «2¦4»}};'
    " | ^for (int i = 0; i «<¦<=» 3; i++) | ^if (strcmp(pairs[i].key, s) == 0) return &pairs[i];"
    " | ^return NULL; | ^} | const struct $Pair *$p = $Find($s); | «if (!$p) return 0;¦»"
    ' | char $x[4] = "a:1"; | long $r = $x[$p->width];',
]
