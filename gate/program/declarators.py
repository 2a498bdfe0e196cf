"""Reads names from the tokens of a declaration, without knowing its types or macros."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

ANY = "*"

_TAGS = ("struct", "union", "enum")
_KEYWORDS = frozenset(
    {*_TAGS, "auto", "char", "const", "double", "extern", "float", "inline", "int", "long",
     "register", "restrict", "short", "signed", "static", "typedef", "unsigned", "void",
     "volatile", "sizeof", "asm", "__asm", "__asm__", "__attribute", "__attribute__",
     "__declspec", "_Alignas", "_Static_assert", "static_assert", "_Bool", "bool"}
)  # fmt: skip
_NO_TYPE = ("", "static", "extern", "typedef", "const", "volatile")
_CLOSERS = {"(": ")", "[": "]", "{": "}"}

Part = str | list[str]  # a token, or a bracketed group with its brackets


def _is_name(part: Part) -> bool:
    return isinstance(part, str) and part.replace("$", "_").isidentifier() and part not in _KEYWORDS


def _parts(tokens: Sequence[str]) -> list[Part]:
    parts: list[Part] = []
    depth = start = 0
    for index, token in enumerate(tokens):
        if token in _CLOSERS:
            start, depth = start if depth else index, depth + 1
        elif depth and token in (")", "]", "}"):
            depth -= 1
            if not depth:
                parts.append(list(tokens[start : index + 1]))
        elif not depth:
            parts.append(token)
    return parts


def _is_group(part: Part, bracket: str = "(") -> bool:
    return isinstance(part, list) and part[0] == bracket


def opens_function(head: Sequence[str]) -> bool:
    """Whether a brace after these tokens starts a function's body."""
    parts = _parts(head)
    if "=" in parts or not any(map(_is_group, parts)):
        return False
    last = max(index for index, part in enumerate(parts) if _is_group(part))
    is_attribute = last >= 2 and parts[last - 2] in _TAGS and not _is_name(parts[last - 1])
    return not is_attribute and not any(part in _TAGS for part in parts[last:])


def function_name(head: Sequence[str]) -> tuple[str, ...]:
    parts = _parts(head[: head.index(";")] if ";" in head else head)
    found: list[str] = []
    for before, part in pairwise(parts):
        if _is_group(part) and part[1] != "(":
            if isinstance(before, list):  # `(name)(int)`, or `(*name(int))(int)`
                found += [] if found and before[1] != "*" and len(before) > 3 else _inner(before)
            elif _is_name(before):
                found.append(before)
    plain = [name for name in found if not (name.isupper() or name.startswith("__"))]
    return tuple((plain or found)[-1:])


def _inner(group: Sequence[str]) -> list[str]:
    return list(filter(_is_name, group))[:1]


def declared(tokens: Sequence[str]) -> tuple[str, ...]:
    """Variables, functions, types, tags and enumerators. It errs towards too many."""
    return tuple(dict.fromkeys((*_declarators(_parts(tokens)), *_tags_and_enumerators(tokens))))


def members(tokens: Sequence[str]) -> dict[tuple[str, ...], tuple[str, ...]] | None:
    """Each member declaration of a plain struct or union with its names, or `ANY`; else None."""
    parts = _parts(tokens)
    bodies = [part for part in parts if _is_group(part, "{")]
    if len(bodies) != 1 or "=" in parts or not {"struct", "union"} & set(tokens[:4]):
        return None
    found = {}
    member: list[Part] = []
    for part in _parts(bodies[0][1:-1]):
        member.append(part)
        if part == ";":
            flat = tuple(t for each in member for t in ([each] if isinstance(each, str) else each))
            is_macro = len(member) == 2 or (len(member) == 3 and flat[1] == "(")
            is_opaque = is_macro or "{" in flat or "#" in flat
            found[flat] = (ANY,) if is_opaque else tuple(_declarators(member))
            member = []
    return None if member else found


def _declarators(parts: list[Part]) -> Iterator[str]:
    in_initialiser = False
    for index, part in enumerate(parts):
        before = parts[index - 1] if index else ""
        after = parts[index + 1] if index + 1 < len(parts) else ";"
        if part in ("=", ","):
            in_initialiser = part == "="
        elif in_initialiser:
            continue
        elif isinstance(part, list):
            if _is_group(part) and (part[1] == "*" or _is_group(after)):
                yield from _inner(part)
            elif _is_group(part) and _is_invocation(parts, index - 1):
                yield from filter(_is_name, part)
        elif _is_name(part) and before not in _TAGS and not _is_invocation(parts, index):
            if _is_group(after):
                is_declarator = index > 0 and after[1] not in ("(", "*")
            elif isinstance(after, str) and after.isidentifier():
                is_last = not any(map(_is_name, parts[index + 2 : index + 3]))
                follows_type = before not in _NO_TYPE and not part.isupper()
                is_declarator = follows_type and is_last and _is_decoration(after)
            else:
                is_declarator = after != "*"
            if is_declarator:
                yield part


def _is_invocation(parts: list[Part], index: int) -> bool:
    """Such as `static LIST_HEAD(names, name);`, which declares some of its arguments."""
    if index < 0 or not _is_name(parts[index]) or not any(map(_is_group, parts[index + 1 :][:1])):
        return False
    return all(part in ("static", "extern") for part in parts[:index])


def _is_decoration(word: str) -> bool:
    return word.isupper() or word.startswith("__") or word == "asm"


def _tags_and_enumerators(tokens: Sequence[str]) -> Iterator[str]:
    for index, token in enumerate(tokens):
        if token not in _TAGS:
            continue
        rest = tokens[index + 1 : index + 12]
        head = rest[: rest.index("{")] if "{" in rest else [";"]
        if {";", "=", "*", ","}.isdisjoint(head):
            yield from (part for part in _parts(head) if isinstance(part, str) and _is_name(part))
            if token == "enum":
                yield from _enumerators(tokens[index + 1 + len(head) :])


def _enumerators(tokens: Sequence[str]) -> Iterator[str]:
    body = next(iter(_parts(tokens)), [])
    parts = [",", *_parts(body[1:-1]), ","]
    for before, part, after in zip(parts, parts[1:], parts[2:], strict=False):
        if part == "include" or (before == "," and _is_group(after)):
            yield ANY
        elif (
            isinstance(part, str) and _is_name(part) and before != "=" and after in (",", "=", "#")
        ):
            yield part
