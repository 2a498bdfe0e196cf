"""Cuts preprocessed text into top-level declarations, and indexes them by name.

Most of a unit is headers that no function needs, so this looks at little but braces and
semicolons. The index holds every name that a piece might declare; a look-up then checks.
"""

from __future__ import annotations

import re
from collections.abc import Collection
from functools import cached_property, lru_cache
from typing import NamedTuple

from gate.frontend import words
from gate.frontend.text import NAME, QUOTED, is_name, readable, tokens_of

_TO_STOP = re.compile(rf"""\s*+((?:[^;{{}}"']++|{QUOTED})*+)(.?)""")
_TO_BRACE = re.compile(rf"""(?:[^{{}}"']++|{QUOTED})*+(.?)""")
_PARENS = r"\((?:[^()]++|\((?:[^()]++|\((?:[^()]++|\([^()]*+\))*+\))*+\))*+\)"
_PLAIN_PROTOTYPE = re.compile(
    r"(?!typedef|__)(extern )?[\w\s*]*[\s*]([a-z]\w*+|(?(1)__(?!attr|typeof|decl)\w++|(?!)))\s*+"
    rf"\((?![*(])[^()]*+\)\s*+(?:__(?:attribute|asm)__\s*+{_PARENS}\s*+)*+;",
    re.ASCII,
)
_CANDIDATE = re.compile(rf"({NAME})(?=\s*+[(\[;,=)}}A-Z_a])|{NAME}")
_TAG = re.compile(
    rf"(?:struct|union|enum)\b(?:\s*+(?:(?:__attribute__|__declspec)\s*+{_PARENS}|\[\[[^\[\]]*+\]\]"
    rf"|({NAME}))){{1,4}}+\s*+(?::[\w\s]++)?\{{",
    re.ASCII,
)
_OLD_STYLE = re.compile(
    rf"(?<![\w$])(?<![^\x00-\x7f])({NAME})\s*+\(\s*+{NAME}(?:\s*+,\s*+{NAME})*+\s*+\)(?=[\s)]*+(?:\(\s*\)\s*)?\w)",
    re.ASCII,
)
_ENDS = re.compile(r"[\s*]*+\w*+\s*+[;,=\[]")
_STATIC = re.compile(r"\bstatic\b(?![^\[]{0,80}\])")
_MAX_PARAMETERS = 64
_REMEMBERED = 1 << 15


class Declared(NamedTuple):
    names: dict[str, bool]  # and whether each is a type
    variables: tuple[str, ...]  # those that it defines


class Piece(NamedTuple):
    """A declaration. `body` is where a function's body or the first braced initialiser starts."""

    start: int
    end: int
    outline: str  # the text with these emptied
    body: int = 0
    function: str = ""

    @property
    def declared(self) -> Declared:
        return Declared({self.function: False}, ()) if self.function else _declared(self.outline)

    @property
    def variables(self) -> tuple[str, ...]:
        """Those that it defines. Most pieces show at a glance that they define none."""
        text = self.outline
        only_declares = text.startswith("extern") and "=" not in text
        only_a_tag = not self.body and text[:-1].rstrip().endswith("}")
        if only_declares or only_a_tag or text.startswith("typedef"):
            return ()
        return self.declared.variables

    @property
    def sized_by_initialiser(self) -> bool:
        """Whether it may declare an array with no length: `a[]`, or by a typedef."""
        if self.function or not self.body:
            return False
        return "[" not in self.outline or bool(re.search(r"\[\s*\]", self.outline))


class Pieces:
    def __init__(self, text: str) -> None:
        self.text = text
        self.all: list[Piece] = []
        self.functions: dict[str, Piece] = {}
        self.unclosed: int | None = None  # where a brace opens that nothing closes
        self._split()

    def declaring(self, name: str) -> list[Piece]:
        return [piece for piece in self._index.get(name, ()) if name in piece.declared.names]

    def is_type(self, name: str) -> bool:
        for piece in self._index.get(name, ()):
            if "typedef" in piece.outline and piece.declared.names.get(name):
                return True
        return False

    def defining_tag(self, tag: str) -> list[Piece]:
        return self._index.get("{" + tag, [])

    @cached_property
    def static_names(self) -> set[str]:
        """A function is static if any of its declarations says so."""
        saying = (p for p in self.all if "static" in p.outline and _STATIC.search(p.outline))
        return {name for piece in saying for name in piece.declared.names}

    @cached_property
    def _index(self) -> dict[str, list[Piece]]:
        index: dict[str, list[Piece]] = {}
        for piece in self.all:
            for name in (piece.function,) if piece.function else _candidates(piece.outline):
                if name in index:
                    index[name].append(piece)
                else:
                    index[name] = [piece]
        return index

    def _split(self) -> None:
        text, position, start, body = self.text, 0, -1, 0
        while (match := _TO_STOP.match(text, position)) and match[2]:
            start = match.start(1) if start < 0 else start
            position = match.end()
            if match[2] == ";":
                outline = _emptied(text, start, body, position) if body else text[start:position]
                self.all.append(Piece(start, position, outline, body))
            elif match[2] == "{":
                brace = position - 1
                position = _after_braces(text, brace)
                if position > len(text):
                    self.unclosed = brace
                    return
                head = [] if body else words.without_attributes(tokens_of(readable(match[1])))
                if body or "=" in head:
                    body = body or brace
                    continue
                if head[:1] == ["extern"] and head[-1][0] == '"':
                    position = brace + 1
                elif not self._function(head, start, brace, position):
                    continue
            start, body = -1, 0

    def _function(self, head: list[str], start: int, brace: int, end: int) -> bool:
        if not head:
            name, start = self._old_style(start)
        elif len(head) == 1 and words.looks_like_macro(head[0]) and not _ENDS.match(self.text, end):
            name = f"{head[0]}()"
        elif _opens_record(head):
            return False
        else:
            name = _function_name(head)
        name = name or "(unnamed)"
        if "(" in name and name in self.functions:
            name += f"#{len(self.functions)}"
        piece = Piece(start, end, self.text[start:brace] + "{}", brace, name)
        self.all.append(piece)
        self.functions.setdefault(piece.function, piece)
        return True

    def _old_style(self, brace: int) -> tuple[str, int]:
        """Takes back the pieces that were the parameter declarations of a K&R definition."""
        for back, piece in enumerate(reversed(self.all[-_MAX_PARAMETERS:]), 1):
            if piece.function:
                break
            if found := _OLD_STYLE.findall(readable(piece.outline)):
                del self.all[-back:]
                return found[-1], piece.start
        return "", brace


# Units share most of their headers, so what a declaration's text says is remembered.


@lru_cache(maxsize=_REMEMBERED)
def _candidates(source: str) -> Collection[str]:
    """All names that it may declare. A tag has a `{` before it."""
    if plain := _PLAIN_PROTOTYPE.match(source):
        return (plain[2],)
    source = readable(source)
    tags = ["{" + tag for tag in _TAG.findall(source)] if "{" in source else []
    return {*tags, *_CANDIDATE.findall(_hollow(source))}


@lru_cache(maxsize=_REMEMBERED)
def _declared(source: str) -> Declared:
    if "typedef" not in source and (plain := _PLAIN_PROTOTYPE.match(source)):
        return Declared({plain[2]: False}, ())
    found = words.without_attributes(tokens_of(readable(_hollow(source))))
    names = dict.fromkeys(words.enumerators(found), False) if "enum" in source else {}
    typedef, places = "typedef" in found, list(words.declarators(found))
    defines = not typedef and ("extern" not in found or "=" in found)
    variables = (found[at] for at in places if defines and not _is_function(found, at))
    return Declared(names | {found[at]: typedef for at in places}, tuple(variables))


def _is_function(found: list[str], at: int) -> bool:
    after = found[at + 1 : at + 3]
    return after[:1] == ["("] or (after == [")", "("] and found[at - 1] == "(")


def _emptied(text: str, start: int, body: int, end: int) -> str:
    parts, position = [text[start:body]], _after_braces(text, body)
    while position < end and (match := _TO_STOP.match(text, position)) and match[2]:
        parts.append(match[1])
        position = _after_braces(text, match.start(2)) if match[2] == "{" else match.end()
    return "{}".join(parts) + ";"


def _after_braces(text: str, position: int) -> int:
    """Past the end of the text if the brace at `position` is never closed."""
    depth = 0
    while (match := _TO_BRACE.match(text, position)) and match[1]:
        position = match.end()
        depth += 1 if match[1] == "{" else -1
        if not depth:
            return position
    return len(text) + 1


def _hollow(source: str) -> str:
    """Without the members of a struct, unless an enum may be among them."""
    brace = source.find("{")
    if brace < 0 or "enum" in source:
        return source
    return source[: brace + 1] + source[_after_braces(source, brace) - 1 :]


def _opens_record(head: list[str]) -> bool:
    for word in reversed(head):
        if word in words.TAGS:
            return True
        if word != ":" and not is_name(word):
            break
    return "(" not in head or "typedef" in head or head.count("(") > head.count(")")


def _function_name(head: list[str]) -> str:
    """One that an unknown macro defines, as `TEST(parser, empty) {`, is named by that call."""
    at = next(words.declarators(head), None)
    if at is None:
        return ""
    if head[at].isupper() and head[at + 1 : at + 2] == ["("]:
        call = head[at : words.after_group(head, at + 1)]
        after_an_end = head[at - 1].startswith("END_") or head[at - 1].endswith("_END")
        if at == 0 or head[at - 1] in (")", "static") or after_an_end:
            return "".join(call)
    return head[at]
