"""Arrays of pointers, lists and vectors, which loops fill, grow and free."""

_NODE = (
    "^struct $Node { struct $Node *next; int key; };"
    " | ^static struct $Node *$Push(struct $Node *head, int key) {"
    " | ^struct $Node *node = malloc(sizeof *node); | ^if (!node) return head;"
    " | ^node->next = head; | ^node->key = key; | ^return node; | ^} | "
)
_LIST = _NODE + (
    "struct $Node *$head = NULL; | for (int $i = 0; ⟦$i < 3¦$i < 6¦$i < 40⟧ && $s[$i]; $i++)"
    " | $head = $Push($head, $s[$i]); | "
)
_SUM = "long $r = 0; | for (struct $Node *$q = $head; $q; $q = $q->next) | $r += $q->key & 1;"
_VECTOR = (
    "^struct $Vector { int *items; size_t used, room; };"
    " | ^static int $Push(struct $Vector *v, int item) { | ^if (v->used «==¦>» v->room) {"
    " | ^size_t room = v->room ? ⟦2 * v->room¦v->room + 2⟧ : 2;"
    " | ^int *items = realloc(v->items, room * sizeof *items); | ^if (!items) return 0;"
    " | ^v->items = items; | ^v->room = room; | ^} | ^v->items[v->used++] = item; | ^return 1;"
    " | ^} | struct $Vector $v = {NULL, 0, 0}; | if (!$Push(&$v, $k)) return 0; | "
)

NUMBERS = [
    "char *$v[4]; | int $m = 0; | for (const char *$p = $s; *$p && $m «<¦<=» 4; $p++) {"
    " | $v[$m] = strdup($p); | if (!$v[$m]) return 0; | $m++; | } | long $r = 0;"
    " | for (int $i = 0; $i < $m; $i++) | $r += strlen($v[$i]);"
    " | for (int $i = 0; $i «<¦<=» $m; $i++) | free($v[«$i¦0»]);",
    "char *$v[3]; | for (int $i = 0; $i < 3; $i++) | if (!($v[$i] = strdup($s))) return 0;"
    " | for (int $i = 0; $i < ($n & 3); $i++) { | free($v[$i]); | «$v[$i] = NULL;¦» | }"
    " | long $r = $v[⟦0¦1¦2⟧] != NULL; | ⟦¦if ($v[1]) $r = strlen($v[1]);⟧"
    " | for (int $i = 0; $i < 3; $i++) | free($v[$i]);",
    "^static void $Clear(char **all, size_t count) { | ^for (size_t i = 0; i < count; i++)"
    " | ^free(all[i]); | ^} | size_t $m = strnlen($s, ⟦3¦30⟧) + 1;"
    " | char **$v = calloc($m, sizeof *$v); | if (!$v) return 0;"
    " | for (size_t $i = 0; $i < $m; $i++) | if (!($v[$i] = strdup($s + $i))) return 0;"
    " | long $r = strlen($v[0]); | $Clear($v, $m); | «¦puts($v[0]);¦free($v[$m - 1]);» | free($v);",
    "char *$v[⟦4¦20⟧]; | size_t $m = sizeof $v / sizeof *$v; | for (size_t $i = 0; $i < $m; $i++)"
    ' | if (!($v[$i] = malloc(«4¦3¦$i + 1»))) return 0; | strcpy($v[$n & 3], "a:1");'
    " | long $r = strlen($v[$n & 3]); | while ($m > 0) | free($v[--$m]);",
    "const char *$v[4]; | for (int $i = 0; $i < 4; $i++)"
    ' | $v[$i] = ⟦strchr($s, "a:1 "[$i])¦$i < $n ? $s : NULL⟧; | long $r = 0;'
    " | for (int $i = 0; $i < 4; $i++) | «if ($v[$i])¦» | $r += strlen($v[$i]);",
    "const char *$v[5]; | int $m = 0; | for (const char *$p = $s; *$p && $m < «4¦5»; $p++)"
    " | if (*$p ⟦==¦!=⟧ $c) $v[$m++] = $p + «1¦2»; | $v[$m] = NULL; | long $r = 0;"
    " | for (const char **$q = $v; *$q; $q++) | $r += strlen(*$q);",
    "char *$x = strdup($s); | if (!$x) return 0; | long $r = 0;"
    " | for (int $i = 0; $i < ($n & 7); $i++) { | $r += strlen($x); | if ($i == $k - 1) {"
    " | free($x); | «break;¦continue;» | } | }",
    _LIST + _SUM + " | «while ($head) { | struct $Node *$next = $head->next; | free($head);"
    " | $head = $next; | }¦for (; $head; $head = $head->next) | free($head);»",
    _LIST + "^static void $Drop(struct $Node **link, int key) { | ^while (*link) {"
    " | ^struct $Node *node = *link; | ^if (node->key == key) { | ^«*link = node->next;¦»"
    " | ^free(node); | ^return; | ^} | ^link = &node->next; | ^} | ^} | $Drop(&$head, $c); | "
    + _SUM,
    _LIST + "if ($head && $head->next) { | struct $Node *$x = $head->next;"
    " | «$head->next = $x->next;¦» | free($x); | } | " + _SUM,
    _LIST + "^static void $Clear(struct $Node *node) { | ^while (node) {"
    " | ^struct $Node *next = node->next; | ^free(node); | ^node = «next¦node->next»; | ^} | ^}"
    " | if ($n > $k) { | $Clear($head); | «$head = NULL;¦» | } | " + _SUM,
    _VECTOR + "int *$first = $v.items; | long $r = 0; | for (const char *$p = $s; *$p; $p++) {"
    " | $r += *$first; | if (!$Push(&$v, *$p)) return 0; | «$first = $v.items;¦» | }"
    " | free($v.items);",
    _VECTOR + "for (size_t $i = 0; $i < $v.used && $i < 9; $i++) { | int *$p = &$v.items[$i];"
    " | if ((long)$i < $n && !$Push(&$v, 1)) return 0; | «$v.items[$i]¦*$p» = 0; | }"
    " | long $r = $v.used; | free($v.items);",
]

STRINGS = [
    "size_t $m = 2; | char *$r = malloc($m), *$q = $r; | if (!$r) return 0;"
    " | for (const char *$p = $s; *$p; $p++) { | size_t $used = $q - $r; | if ($used + 1 >= $m) {"
    " | $r = realloc($r, $m *= 2); | if (!$r) return 0; | «$q = $r + $used;¦» | }"
    " | *$q++ = *$p; | } | *$q = 0;",
    'const char *$r = ""; | for (int $i = 0; $i < 3 && $s[$i]; $i++) {'
    " | char *$x = strdup($s + $i); | if (!$x) return 0; | if (*$x == $c) { | $r = $x;"
    " | «continue;¦» | } | free($x); | } | puts($r);",
]
