"""Where the shipped rule pages, contracts and templates are."""

from pathlib import Path

_PACKAGE = Path(__file__).parent

# A wheel holds them inside the package, a checkout beside it.
_HOME = _PACKAGE if (_PACKAGE / "rules").is_dir() else _PACKAGE.parent
RULES = _HOME / "rules"
TEMPLATES = _HOME / "templates"
