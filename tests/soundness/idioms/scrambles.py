"""Statements in no meaningful order, to stress merges and loops. See `idioms` for the notation.

They work on two arrays whose last byte stays NUL, two numbers and a pointer into either array.
Nothing here faults, so only the traps that follow can.
"""

START = (
    'char x[6] = "⟦¦a¦aa¦a:1¦aaaaa¦a\\0:a⟧", y[6] = "⟦¦:¦1:⟧", *p = ⟦x¦y¦x + 1⟧;'
    " | long i = ⟦0¦0¦1¦$n & 3¦strnlen($s, 4)⟧, j = ⟦0¦0¦4¦i¦$n % 3⟧;"
)

_ARRAY = "⟦x¦x¦y⟧"
_VALUE = "⟦0¦0¦$c¦$c¦$s[0]¦*p¦x[0]¦y[1]¦'0' + (i & 1)⟧"

STATEMENTS = [
    "⟦i¦j⟧⟦++¦++¦--¦ += 2⟧;",
    "i = ⟦j¦j + 1¦0¦$k¦4 - j¦j / 2¦j % 3¦j & 3¦(i + j) % 99⟧;",
    "j = ⟦i¦i - 1¦0¦2 * (i % 9)¦-i¦i > j ? i : j¦!j¦(unsigned char)i⟧;",
    f'⟦i¦j⟧ = ⟦strlen({_ARRAY})¦strlen(p)¦strspn(x, "a")¦strcspn({_ARRAY}, ":")¦strnlen(x, 2)⟧;',
    f"{_ARRAY}[⟦0¦1¦2¦4¦i & 3¦j & 3⟧] = {_VALUE};",
    f"if (i >= 0 && i < 5) | {_ARRAY}[i⟦¦++⟧] = {_VALUE};",
    f"if (j >= 0 && j < 5) | {_ARRAY}[j⟦¦++¦--⟧] = {_VALUE};",
    "if (i >= 0 && i < 5 && j >= 0 && j < 5) | ⟦x[i] = x[j]¦y[j++] = x[i]¦x[j++] = x[i++]⟧;",
    "if (*p) | ⟦p++¦p++¦*p = 0¦*p++ = $c¦*p = p[1]⟧;",
    f"p = ⟦x¦y¦x + strlen(x)¦p + strlen(p)¦{_ARRAY} + (i & 3)⟧;",
    "if (strchr(p, $c)) | p = ⟦strchr¦strrchr⟧(p, $c);",
    '⟦strcpy(x, y)¦strcpy(y, x)¦strcpy(x, "a:")¦strcpy(y, x + 1)¦strncpy(x, $s, ⟦2¦5⟧)⟧;',
    "if (strlen(x) + strlen(y) < 6) | ⟦strcat(x, y)¦strcat(y, x)⟧;",
    'if (strlen(x) < 5) | ⟦strcat(x, ":")¦strncat(x, $s, 1)⟧;',
    f"memset({_ARRAY} + ⟦0¦1¦(i & 1)⟧, ⟦0¦$c⟧, ⟦1¦3¦j & 3⟧);",
    f"memmove({_ARRAY} + ⟦0¦1¦(j & 1)⟧, {_ARRAY} + ⟦0¦1¦2⟧, ⟦1¦3¦i & 3⟧);",
    '⟦i = ¦⟧snprintf(y, ⟦3¦6⟧, ⟦"%s", x¦"%ld", j¦":%s", $s¦"%c%s", x[1], x¦"%2.1s", x⟧);',
    "while (i >= 0 && i < 5 && x[i] ⟦!= 0¦== $c¦!= $c¦== y[i]⟧) | i++;",
]

TESTS = [
    "⟦i¦j⟧ ⟦==¦==¦<¦>¦!=⟧ ⟦0¦1¦2¦3¦4¦5⟧",
    "i ⟦==¦<¦>⟧ ⟦j¦j + 1¦(long)strlen(x)⟧",
    f"{_ARRAY}[⟦0¦1¦2¦3¦i & 3⟧] ⟦==¦==¦!=⟧ ⟦0¦$c⟧",
    "strlen(⟦x¦x¦y¦p⟧) ⟦==¦==¦<¦>⟧ ⟦0¦1¦2¦3¦4¦5¦strlen(y)⟧",
    "⟦*p == $c¦!*p¦*p¦p == x¦p == x + 1¦p != y⟧",
    f"⟦¦!⟧⟦strchr({_ARRAY}, $c)¦strcmp(x, y)⟧",
]

CHOICES = ["$n ⟦>¦==¦&⟧ $k", "$s[0] == $c", "strlen($t) > $k"]

LOOPS = [
    "for (int $z = 0; $z < ⟦2¦3¦11¦($n & 7)⟧; $z++) {",
    "for (const char *$z = $s; *$z && $z - $s < 9; $z++) {",
    "for (int $z = $n & 7; $z > 0 && $test; $z--) {",
]

TRAP = "if (rand() && $test) | trap[⟪1¦2⟫] = 0;"
