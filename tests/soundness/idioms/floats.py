"""Floating point in indexes, guards and formats. Every value is finite, and fits where it goes."""

FILLS = [
    "double $x = $n / ⟦4.0¦10.0⟧; | if ($x < «0¦-5» || $x > «9¦10¦1000») return 0;"
    ' | sprintf($d, "%.1f", $x);',
    'snprintf($d, $cap«¦ + 1», "⟦%f¦%.2f¦%g¦%6.1f¦%e⟧", $n * 0.25);',
    "double $x = $n / 10.0; | if ($x < 0.0) $x = 0.0; | «if ($x > 1.0) $x = 1.0;¦»"
    " | size_t $m = $x * ($cap - «1¦0»); | memset($d, $c, $m); | $d[$m] = 0;",
    "double $x = strlen($s) * 0.5; | if ($x > $cap - «1¦0») $x = $cap - 1;"
    ' | sprintf($d, "%*s", (int)$x, "");',
    "if (strlen($s) * «1.5¦0.5» >= $cap) return 0; | strcpy($d, $s);",
]

NUMBERS = [
    "int $x[10] = {0}; | ⟦double¦float⟧ $y = $n / ⟦10.0¦8.0⟧;"
    " | if ($y < «0¦-1» || $y «>=¦>» 1) return 0; | $x[(int)($y * 10)]++; | long $r = $x[0];",
    "if (strlen($s) > 3) return 0; | double $y = ⟦atof($s)¦strtod($s, NULL)⟧; | char $x[8] = {0};"
    " | if («$y >= 0 && ¦»$y < «7.5¦8») | $x[(int)($y + 0.5)] = 1; | long $r = $x[$k];",
    "char $x[8] = {0}; | for (double $y = 0; $y «<¦<=» 2; $y += 0.25) | $x[(int)($y * 4)] = $c;"
    " | long $r = $x[$n & 7];",
    "char $x[«8¦5»]; | double $y = ($n & 255) / 2.55;"
    ' | long $r = sprintf($x, "⟦%.1f%%¦%5.1f¦%.2f⟧", $y);',
    "char $x[8] = {0}; | double $y = $n; | if ($y < 0.0 || $y > «7.0¦8.0») return 0;"
    " | long $r = $x[$n];",
]
