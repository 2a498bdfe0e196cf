"""Conditions, and the last statements of a program, which show what was ruled out."""

TESTS = [
    "$s[0] && $s[strlen($s) - 1] ⟦==¦!=⟧ $c",
    "$n ⟦==¦==¦<¦>⟧ ⟦$k¦$k¦0¦-1⟧",
    "strlen($s) ⟦==¦==¦<¦>⟧ ⟦$k¦$k¦1⟧",
    "$s[0] ⟦==¦!=⟧ ⟦$c¦0⟧",
    "$s[0] && $s[1] ⟦==¦!=⟧ ⟦$c¦0¦$s[0]⟧",
    "⟦¦!⟧strchr($s, $c)",
    'strcmp($s, ⟦$t¦"a"¦"aa"¦"a:1"⟧) ⟦==¦<¦>⟧ 0',
    "$n ⟦==¦<¦>⟧ (long)strlen($s)",
    "strlen($s) ⟦==¦<¦>⟧ strlen($t)",
]

# It shows where the analysis is wrong to rule out `$test`.
TRAP = "char trap[2]; | if ($test) | trap[⟪1¦2⟫] = 0;"

# Each shows where it is wrong to rule out a value.
PROBES = [
    "char $x[$k + 1]; | if ($n >= «0¦-1» && $n <= $k«¦ + 1») | $x[$n] = 0;",
    "char $x[$k + ⟦1¦4¦9⟧]; | ⟪if (strlen($s) < sizeof $x)¦⟫ | strcpy($x, $s);",
    "char $x[$k + ⟦1¦4¦9⟧]; | ⟪if ($n >= 0 && $n < (long)sizeof $x)¦⟫ | $x[$n] = 0;",
    "putchar($s[«strlen($s)¦strlen($s) - 1¦1»]);",
    "puts($s);",
]
