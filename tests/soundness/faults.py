"""What the sanitizers report, and which findings explain it."""

from typing import NamedTuple

MEMORY = {"out-of-bounds-write", "out-of-bounds-read", "unterminated-string", "use-after-free"}
ARITHMETIC = {"invalid-pointer-arithmetic", "integer-overflow"}
RULES = {
    "integer-divide-by-zero": {"division-by-zero"},
    "signed-integer-overflow": {"integer-overflow"},
    "null-pointer-use": {"null-dereference"},
    "invalid-null-argument": {"null-dereference"},
    "null-deref": {"null-dereference"},
    "double-free": {"double-free"},
    "bad-free": {"invalid-free", "double-free"},  # the second, once the block has been reused
    "free-of-unset-pointer": {"invalid-free"},
    "heap-use-after-free": {"use-after-free"},
    "stack-use-after-scope": {"use-after-free"},
    "stack-use-after-return": MEMORY,  # an access far from a local may land in a retired frame
    "wild-addr-write": {"out-of-bounds-write"},  # as to a string literal
    "out-of-bounds-index": MEMORY | ARITHMETIC,
    "negative-size-param": MEMORY | ARITHMETIC,
}


class Fault(NamedTuple):
    kind: str
    places: tuple[tuple[str, int], ...]  # the file and line of the access, then of each call
    returned: str = ""  # the function whose local was used after it returned

    def __str__(self):
        return f"{self.kind} at " + " from ".join(f"{path}:{line}" for path, line in self.places)


def explains(finding, fault):
    rules = {"overlapping-copy"} if "overlap" in fault.kind else RULES.get(fault.kind, MEMORY)
    if finding.rule not in rules:
        return False
    return any(
        (at.path, at.line) in fault.places
        or (function == fault.returned and "ends with the function" in finding.message)
        for function, at in _cited(finding)
    )


def _cited(finding):
    """The functions and places where it says that the program may fault."""
    steps = [s for s in finding.steps if s.role == "access" or "too far" in s.message]
    return [(each.function, each.location) for each in (finding, *steps)]


def reproduces(fault, finding):
    """A buffer of no bytes is often NULL, and the sanitizers name an access to it for that."""
    is_empty = finding.message.endswith("holds 0")
    is_null = RULES.get(fault.kind) == {"null-dereference"}
    return explains(finding, fault._replace(kind="overflow") if is_empty and is_null else fault)
