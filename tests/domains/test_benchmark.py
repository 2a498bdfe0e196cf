"""The benchmark patches the analysis. Each patch must still switch off its domain, and no other."""

import pytest

from benchmarks.domains import VARIANTS, measure

NEEDS = {
    "without_character_sets": "memset(s, 1, 4); return t[s[rand() & 3]];",
    "without_known_text": 'strcpy(s, "a\\1z"); return t[s[1]];',
    "without_numerals": "return fgets(s, 2, stdin) ? t[atoi(s)] : 0;",
    "without_tails": 'strcpy(s, "abc"); s[1] = 0; return strlen(s) + strlen(s + 2);',
}


@pytest.mark.parametrize("needed", NEEDS)
def test_only_its_own_proof_is_lost(needed, tmp_path):
    path = tmp_path / "a.c"
    headers = "".join(f"#include <{name}.h>\n" for name in ("stdio", "stdlib", "string"))
    path.write_text(f"{headers}int f(void) {{ char s[8], t[10] = {{0}}; {NEEDS[needed]} }}\n")
    assert [variant for variant in VARIANTS if measure(path, variant)[0].findings] == [needed]
