"""Cuts preprocessed text into top-level declarations, and indexes them by name.

Most of a unit is headers that no function needs, so this looks at little but braces and
semicolons. The index holds every name that a piece might declare; a look-up then checks.

Units often start alike: the revisions and configurations of one file, or files with the same
includes. A unit takes over the pieces, and their index, of the recent one that agrees for longest.
"""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections import deque
from collections.abc import Collection
from functools import cached_property, lru_cache
from operator import attrgetter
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
_START = attrgetter("start")
_MAX_PARAMETERS = 64
_REMEMBERED = 1 << 15
_UNITS_REMEMBERED = 12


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


class _Run:
    """Pieces that one unit cut for itself."""

    def __init__(self, pieces: list[Piece]) -> None:
        self.pieces = pieces

    @cached_property
    def index(self) -> dict[str, list[Piece]]:
        index: dict[str, list[Piece]] = {}
        for piece in self.pieces:
            for name in (piece.function,) if piece.function else _candidates(piece.outline):
                if name in index:
                    index[name].append(piece)
                else:
                    index[name] = [piece]
        return index


class Pieces:
    def __init__(self, text: str) -> None:
        self.text = text
        self.all: list[Piece] = []
        self.functions: dict[str, Piece] = {}
        self.unclosed: int | None = None  # where a brace opens that nothing closes
        self._runs: list[tuple[_Run, int]] = []  # each with the offset up to which it counts
        self._take_over(tuple(_recent))
        taken = self.all[:]
        self._split()
        while taken and taken[-1] not in self.all[len(taken) - 1 : len(taken)]:
            taken.pop()  # an old-style definition took it back
        end = taken[-1].end if taken else 0
        self._runs = [(run, min(to, end)) for run, to in self._runs if run.pieces[0].end <= end]
        if own := self.all[len(taken) :]:
            self._runs.append((_Run(own), len(text)))
        _recent.append(self)

    def starting_in(self, start: int, end: int) -> list[Piece]:
        return self.all[slice(*(bisect_left(self.all, at, key=_START) for at in (start, end)))]

    def declaring(self, name: str) -> list[Piece]:
        return [piece for piece in self._indexed(name) if name in piece.declared.names]

    def is_type(self, name: str) -> bool:
        for piece in self._indexed(name):
            if "typedef" in piece.outline and piece.declared.names.get(name):
                return True
        return False

    def defining_tag(self, tag: str) -> list[Piece]:
        return self._indexed("{" + tag)

    @cached_property
    def static_names(self) -> set[str]:
        """A function is static if any of its declarations says so."""
        saying = (p for p in self.all if "static" in p.outline and _STATIC.search(p.outline))
        return {name for piece in saying for name in piece.declared.names}

    def _indexed(self, name: str) -> list[Piece]:
        return [p for run, end in self._runs for p in run.index.get(name, ()) if p.end <= end]

    def _take_over(self, others: Collection[Pieces]) -> None:
        """All but the last of the pieces that agree, since a cut may look a little ahead."""
        lengths = {other: _common_length(self.text, other.text) for other in others}
        if other := max(lengths, key=lengths.__getitem__, default=None):
            count = bisect_right(other.all, lengths[other], key=lambda piece: piece.end)
            self.all, self._runs = other.all[: max(count - 1, 0)], other._runs
            end = self.all[-1].end if self.all else 0
            self.functions = {name: p for name, p in other.functions.items() if p.end <= end}

    def _split(self) -> None:
        text, position, start, body = self.text, self.all[-1].end if self.all else 0, -1, 0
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


_recent: deque[Pieces] = deque(maxlen=_UNITS_REMEMBERED)


def _common_length(one: str, other: str) -> int:
    low, high = 0, min(len(one), len(other))
    while low < high:
        middle = (low + high + 1) // 2
        if one.startswith(other[low:middle], low):
            low = middle
        else:
            high = middle - 1
    return low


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
