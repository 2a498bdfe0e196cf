"""Where the shipped rule pages and contracts are."""

from pathlib import Path

_PACKAGE = Path(__file__).parent

# A wheel holds them inside the package, a checkout beside it.
RULES = _PACKAGE / "rules" if (_PACKAGE / "rules").is_dir() else _PACKAGE.parent / "rules"
