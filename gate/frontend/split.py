"""Cuts preprocessed text into top-level declarations, and indexes them by name.

Most of a unit is headers that no function needs, so this looks at little but braces and
semicolons. The index holds every name that a piece might declare; a look-up then checks.
"""

from __future__ import annotations

import re
from functools import cached_property

from gate.frontend import words
from gate.frontend.text import LITERAL, NAME, is_name, readable, tokens_of

_QUOTED = rf"'(?<=[\da-fA-F]')(?=[\da-fA-F]{{2}})|{LITERAL}"  # or a digit separator
_TO_STOP = re.compile(rf"""\s*+((?:[^;{{}}"']++|{_QUOTED})*+)(.?)""")
_TO_BRACE = re.compile(rf"""(?:[^{{}}"']++|{_QUOTED})*+(.?)""")
_PLAIN_PROTOTYPE = re.compile(
    r"(?:extern|static) [\w\s*]*[\s*]([a-z]\w*+|__(?!attr|typeof|decl)\w++)\s*+"
    r"\((?![*(])[^()]*+\)\s*+(?:;|__attribute__|__asm__)",
    re.ASCII,
)
_CANDIDATE = re.compile(rf"(?<![\w$])({NAME})(?=\s*+(?:[(\[;,=)}}]|$|[A-Z_a]))", re.ASCII)
_PARENS = r"\((?:[^()]++|\((?:[^()]++|\((?:[^()]++|\([^()]*+\))*+\))*+\))*+\)"
_TAG = re.compile(
    rf"(?:struct|union|enum)\b(?:\s*+(?:(?:__attribute__|__declspec)\s*+{_PARENS}|\[\[.*?\]\]"
    rf"|({NAME}))){{1,4}}+\s*+(?::[\w\s]++)?\{{",
    re.ASCII,
)
_OLD_STYLE = re.compile(
    rf"(?<![\w$])({NAME})\s*+\(\s*+{NAME}(?:\s*+,\s*+{NAME})*+\s*+\)(?=[\s)]*+(?:\(\s*\)\s*)?\w)",
    re.ASCII,
)
_MAX_PARAMETERS = 64


class Piece:
    """A declaration. `body` is where a function's body or the first braced initialiser starts."""

    __slots__ = ("_names", "body", "end", "function", "start", "typedef")

    def __init__(self, start: int, end: int, body: int = 0, function: str = "") -> None:
        self.start, self.end, self.body, self.function = start, end, body, function
        self.typedef = False
        self._names: dict[str, bool] | None = {function: False} if function else None

    def names(self, text: str) -> dict[str, bool]:
        """Each name that it declares, and whether as a type."""
        if self._names is None:
            source = self.outline(text)
            found = words.without_attributes(tokens_of(readable(_hollow(source))))
            names = dict.fromkeys(words.enumerators(found), False) if "enum" in source else {}
            typedef = "typedef" in found
            self._names = names | {found[at]: typedef for at in words.declarators(found)}
        return self._names

    def variables(self, text: str) -> list[str]:
        """The names that it defines as variables."""
        if self.function or _PLAIN_PROTOTYPE.match(text, self.start, self.end):
            return []
        found = words.without_attributes(tokens_of(readable(_hollow(self.outline(text)))))
        if "typedef" in found or ("extern" in found and "=" not in found):
            return []
        return [found[at] for at in words.declarators(found) if found[at + 1 : at + 2] != ["("]]

    def sized_by_initialiser(self, text: str) -> bool:
        """Whether it may declare an array with no length: `a[]`, or by a typedef."""
        outline = self.outline(text)
        return "[" not in outline or bool(re.search(r"\[\s*\]", outline))

    def outline(self, text: str) -> str:
        """The text without a function's body or braced initialisers."""
        if not self.body or self.function:
            return text[self.start : self.body or self.end]
        parts, position = [text[self.start : self.body]], _after_braces(text, self.body)
        while position < self.end and (match := _TO_STOP.match(text, position)):
            parts.append(match[1])
            position = _after_braces(text, match.start(2)) if match[2] == "{" else match.end()
        return "{}".join(parts) + ";"


class Pieces:
    def __init__(self, text: str) -> None:
        self.text = text
        self.all: list[Piece] = []
        self.functions: dict[str, Piece] = {}
        self.unclosed: int | None = None  # where a brace opens that nothing closes
        self._split()

    def declaring(self, name: str) -> list[Piece]:
        return [piece for piece in self._index.get(name, ()) if name in piece.names(self.text)]

    def is_type(self, name: str) -> bool:
        for piece in self._index.get(name, ()):
            if piece.typedef and piece.names(self.text).get(name):
                return True
        return False

    def defining_tag(self, tag: str) -> list[Piece]:
        return self._index.get("{" + tag, [])

    @cached_property
    def _index(self) -> dict[str, list[Piece]]:
        index: dict[str, list[Piece]] = {}
        text = self.text
        for piece in self.all:
            if piece.function:
                names = {piece.function}
            elif plain := _PLAIN_PROTOTYPE.match(text, piece.start, piece.end):
                names = {plain[1]}
            else:
                source = readable(piece.outline(text))
                piece.typedef = "typedef" in source
                names = {"{" + tag for tag in _TAG.findall(source)} if "{" in source else set()
                names.update(_CANDIDATE.findall(_hollow(source)))
            for name in names:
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
                self.all.append(Piece(start, position, body))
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
        elif _opens_record(head):
            return False
        else:
            name = _function_name(head)
        piece = Piece(start, end, brace, name or "(unnamed)")
        while piece.function in self.functions and "(" in piece.function:
            piece = Piece(start, end, brace, piece.function + "'")
        self.all.append(piece)
        self.functions.setdefault(piece.function, piece)
        return True

    def _old_style(self, brace: int) -> tuple[str, int]:
        """Takes back the pieces that were the parameter declarations of a K&R definition."""
        for back, piece in enumerate(reversed(self.all[-_MAX_PARAMETERS:]), 1):
            if piece.function:
                break
            if found := _OLD_STYLE.findall(readable(self.text[piece.start : piece.end])):
                del self.all[-back:]
                return found[-1], piece.start
        return "", brace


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
    untyped = at == 0 or head[at - 1] in (")", "static")
    if untyped and head[at].isupper() and head[at + 1 : at + 2] == ["("]:
        return "".join(head[at : words.after_group(head, at + 1)])
    return head[at]
