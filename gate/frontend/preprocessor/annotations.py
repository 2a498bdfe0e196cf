"""Bounds annotations, which a project hides behind a macro where its compiler lacks them.

    char data[] __counted_by(len);      is read as `__attribute__((counted_by(len)))`

Such a macro is known by its name, which every project takes from the attribute.
"""

import re

_KINDS = "counted|sized|ended"
_MAY_HAVE = re.compile(r"_(?:by|BY)(?:_\w*)?\s*\(")
_DIRECTIVE_OR_USE = re.compile(
    rf"""(?mx)
    ^[ \t]*\#(?:.*\\\n)*.*
    | (?P<before>[\w\]*][ \t]*)(?<!return[ ])\b
      (?: _+(?P<lower>{_KINDS})_by(?:_or_null)?
        | (?:[A-Z_]*_)?(?P<upper>{_KINDS.upper()})_BY(?:_OR_NULL|_PTR)? )
      [ \t]*\([ \t]*(?P<bound>\w+)[ \t]*\)
    """
)


def spelled_out(text: str) -> str:
    def attribute(found: re.Match[str]) -> str:
        if not found["bound"]:
            return found[0]
        kind = (found["lower"] or found["upper"]).lower()
        return f"{found['before']} __attribute__(({kind}_by({found['bound']})))"

    return _DIRECTIVE_OR_USE.sub(attribute, text) if _MAY_HAVE.search(text) else text
