"""The signatures of the built-in terms and predicates, which `syntax` describes.

A letter is an argument: `p` a pointer, `n` a number, `x` either. Capitals are optional.
"""

TERMS = {
    "size": "p",
    "offset": "p",
    "base": "p",
    "strlen": "p",
    "strnlen": "pn",
    "printed": "p",
    "min": "nn",
    "max": "nn",
}

_ANYWHERE = ("requires", "assumes", "ensures")
_BEFORE = ("requires", "assumes")

# The arguments, and the statements that may hold the predicate.
TESTS = {
    "valid_range": ("pn", _ANYWHERE),
    "valid_string": ("p", _ANYWHERE),
    "readable": ("pn", _BEFORE),
    "valid_prefix": ("pn", _BEFORE),
    "disjoint": ("pnpn", _BEFORE),
    "alive": ("x", _BEFORE),
    "printf_format": ("p", ("requires",)),
    "scanf_format": ("p", ("requires",)),
    "shell_command": ("p", ("requires",)),
    "shell_arguments": ("p", ("requires",)),
    "shell_vector": ("pp", ("requires",)),
    "contains": ("pp", ("assumes",)),
    "compared": ("npp", ("ensures",)),
    "input": ("x", ("ensures",)),
    "formatted": ("pnp", ("ensures",)),
    "scanned": ("pP", ("ensures",)),
    "numeral": ("npN", ("ensures",)),
}
