"""A file's top-level items as written, with every branch of its conditionals.

Nothing is preprocessed, so an outline only says where to look; the IR says what is there.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property
from typing import Literal

from gate.frontend.text import SEPARATED_NUMBER, replace_separators
from gate.program import declarators

Kind = Literal["function", "declaration", "macro", "include", "pragma"]

_COMMENT = r"/\*(?:[^*]++|\*(?!/))*+(?:\*/)?|//(?:[^\n\\]++|\\\r?.)*+"
_LITERAL = r""""(?:[^"\\\n]++|\\\r?.)*"|'(?:[^'\\\n]|\\.){1,8}'"""
_NOT_CODE = re.compile(f"{_COMMENT}|{_LITERAL}", re.DOTALL)
_OPERATOR = r"->|\+\+|--|&&|\|\||\#\#|(?:<<|>>|[-+*/%&|^<>=!])=?"
_TOKEN = re.compile(
    rf"{_COMMENT}|\\\r?\n|({SEPARATED_NUMBER}|[\w$]+|{_LITERAL}|{_OPERATOR}|\S)", re.DOTALL
)
_DIRECTIVE = re.compile(r"\#[ \t]*(\w*)((?:[^\n\\]+|\\\r?\n?)*)")
_CONDITIONAL = re.compile(r"\#[ \t]*(?:if|el|endif)(?:[^\n\\]+|\\\r?\n?)*")
_OUTSIDE = re.compile(r"[^{};#]*+(.)")
# Blocks that close with no directive in them, to a depth of three, are passed over.
_INSIDE = re.compile(r"(?:[^{}#]++|\{" * 3 + r"[^{}#]*+" + r"\})*+" * 3 + "(.)")
_WORD = re.compile(r"[A-Za-z_$][\w$]*")
_SOLID = re.compile(r"\S")
_INCLUDED = re.compile(r"""include\w*\s*(["<][^">\n]+[">])""")
_OLD_STYLE = re.compile(r"\w\s*\(\s*\w+(?:\s*,\s*\w+)*\s*\)\s*\w")
_INVOCATION = re.compile(r"(\w+[ \t]*\([^#]*\))\s*(?:#.*\s*)*")
_STATEMENT = re.compile(r"(?:if|for|while|switch|goto|return)\b|\w+\s*(?:=|->|\.)")
_KINDS: dict[str, Kind] = {
    "define": "macro",
    "undef": "macro",
    "include": "include",
    "include_next": "include",
    "pragma": "pragma",
}
# No other pragma can alter the IR.
_WORKING_PRAGMA = re.compile(r"[\s\\]*(?:pack|once|p\w+_macro|\w+\s+poison)\b")
_MOST_OLD_STYLE_PARAMETERS = 32


class Item:
    """A definition, a declaration or a directive. `conditions` are those of the `#if`s around."""

    def __init__(
        self, file: Outline, kind: Kind, start: int, end: int, conditions: tuple[str, ...]
    ) -> None:
        self.file, self.kind, self.start, self.end = file, kind, start, end
        self.conditions = conditions
        self.body = end  # where a function's brace is

    @property
    def text(self) -> str:
        return self._own(self.file.text)

    @cached_property
    def code(self) -> str:
        return self._own(self.file.code)

    def _own(self, whole: str) -> str:
        """A macro that is defined among a declaration's members is no part of it."""
        text = whole[self.start : self.end]
        if self.kind == "declaration" and "#" in text:
            for macro in self.file.directives:
                if macro.kind == "macro" and self.start < macro.start < self.end:
                    start, end = macro.start - self.start, macro.end - self.start
                    text = text[:start] + " " * (end - start) + text[end:]
        return text

    @cached_property
    def members(self) -> dict[tuple[str, ...], tuple[str, ...]] | None:
        is_record = self.kind == "declaration" and "{" in self.code
        return declarators.members(tokens(self.code)) if is_record else None

    @cached_property
    def lines(self) -> range:
        return range(self.file.line(self.start), self.file.line(self.end - 1) + 1)

    @property
    def words(self) -> frozenset[str]:
        return frozenset(_WORD.findall(self.code))

    @cached_property
    def names(self) -> tuple[str, ...]:
        """What it declares or defines; `declarators.ANY` where only the preprocessor can tell."""
        if self.kind == "macro":
            return tuple(_WORD.findall(self.code)[1:2])
        if self.kind == "function":
            return declarators.function_name(tokens(self.file.code[self.start : self.body]))
        if self.kind != "declaration":
            return ()
        return declarators.declared(tokens(_CONDITIONAL.sub("#", self.code)))

    @cached_property
    def static(self) -> bool:
        head = re.split("[{=]", self.file.code[self.start : self.body], maxsplit=1)[0]
        return "static" in _WORD.findall(head)

    @cached_property
    def weight(self) -> int:
        return len(tokens(self.file.text[self.body : self.end]))

    @property
    def operand(self) -> str:
        """What an `#include` names, with its quotes; empty if a macro does."""
        found = _INCLUDED.search(self.text)
        return found[1] if found else ""

    @property
    def has_conditionals(self) -> bool:
        return any(self.start <= at < self.end for at, _ in self.file.conditionals)

    @property
    def ignores(self) -> str:
        """Where inline ignores are about, the layout counts too."""
        text = self.file.text
        above = text.rfind("\n", 0, max(text.rfind("\n", 0, self.start), 0))
        around = text[above + 1 : text.find("\n", self.end)]
        return around if "strgate:" in around else ""

    def meaning(self) -> tuple[object, ...]:
        """Equal for items that differ only in layout and comments."""
        takes_arguments = self.kind == "macro" and bool(re.match(r"#\s*\w+\s+\w+\(", self.code))
        return self.kind, self.conditions, takes_arguments, self.ignores, *tokens(self.text)


class Outline:
    def __init__(self, text: str) -> None:
        self.text = f"\n{text}\n"
        # The same offsets, and no prose.
        self.code = _NOT_CODE.sub(_blank, replace_separators(self.text, "_"))
        self.items: list[Item] = []  # functions and declarations
        self.directives: list[Item] = []  # which may lie inside those
        self.conditionals: list[tuple[int, str]] = []
        self.is_guarded = False  # against a second inclusion
        reader = _Reader(self, goes_by_layout=False)
        reader.read()
        if reader.has_lost_count():
            self.items, self.directives, self.conditionals = [], [], []
            _Reader(self, goes_by_layout=True).read()
        self._starts = [[item.start for item in kind] for kind in (self.directives, self.items)]

    @cached_property
    def has_statements(self) -> bool:
        """At its top level, so macros write the braces of some function."""
        return any(map(_is_statement, self.items))

    @cached_property
    def _newlines(self) -> list[int]:
        return [found.start() for found in re.finditer("\n", self.text)]

    def line(self, offset: int) -> int:
        return bisect_right(self._newlines, offset - 1)

    @cached_property
    def _functions(self) -> dict[str, list[Item]]:
        table: dict[str, list[Item]] = {}
        for item in self.items:
            for name in item.names if item.kind == "function" else ():
                table.setdefault(name, []).append(item)
        return table

    def functions(self, name: str) -> list[Item]:
        return self._functions.get(name, [])

    def at_line(self, line: int) -> Item | None:
        index = bisect_right(self.items, line, key=lambda item: item.lines.start) - 1
        return self.items[index] if index >= 0 and line in self.items[index].lines else None

    def around(self, offset: int, directives: bool = True) -> Item | None:
        kinds = list(zip(self._starts, (self.directives, self.items), strict=True))
        for starts, items in kinds[not directives :]:
            index = bisect_right(starts, offset) - 1
            if index >= 0 and offset < items[index].end:
                return items[index]
        return None

    def is_member(self, offset: int) -> bool:
        """Whether the name that starts there follows `.` or `->`."""
        return self.code[max(offset - 80, 0) : offset].rstrip().endswith((".", "->"))

    def occurrences(self, name: str) -> Iterator[tuple[Item, int]]:
        for offset in find_word(self.code, name):
            if item := self.around(offset):
                yield item, offset

    @cached_property
    def conditional_names(self) -> frozenset[str]:
        """Those whose declaration depends on the configuration."""
        every = (*self.items, *self.directives)
        return frozenset(name for item in every if item.conditions for name in item.names)


def tokens(text: str) -> list[str]:
    return list(filter(None, _TOKEN.findall(text)))


def find_word(text: str, word: str) -> Iterator[int]:
    at = text.find(word)
    while at >= 0:
        end = at + len(word)
        if not (_is_letter(text[at - 1 : at]) or _is_letter(text[end : end + 1])):
            yield at
        at = text.find(word, end)


def _is_letter(character: str) -> bool:
    return character.isalnum() or character in ("_", "$")


def _blank(found: re.Match[str]) -> str:
    return "@".ljust(len(found[0])) if found[0][0] != "/" else " " * len(found[0])


def _is_statement(item: Item) -> bool:
    return _STATEMENT.match(item.file.code, item.start) is not None


class _Reader:
    """Each branch of a conditional starts at the brace depth of its `#if`.

    A branch is uneven if it ends at another depth. Then the count of braces may be lost, and
    `goes_by_layout` ends such a function at the first brace that starts a line.
    """

    def __init__(self, file: Outline, goes_by_layout: bool) -> None:
        self._file, self._code = file, file.code
        self._goes_by_layout = goes_by_layout
        self._uneven: set[int | None] = set()  # the bodies that have such a branch
        self._open: list[tuple[str, int]] = []  # each conditional's text so far, and brace depth
        self._depth = 0
        self._done = 0  # what lies before this belongs to an item
        self._start: int | None = None
        self._conditions: tuple[str, ...] = ()
        self._body: int | None = None

    def read(self) -> None:
        at = 0
        while found := (_INSIDE if self._depth else _OUTSIDE).match(self._code, at):
            at = found.end()
            if found[1] == "#":
                at = self._hash_mark(at - 1)
            elif self._open and self._is_dead():
                self._done = at
            else:
                self._punctuation(found[1], at - 1)
        self._begin(len(self._code))
        self._finish(len(self._code.rstrip()))

    def has_lost_count(self) -> bool:
        return bool(self._uneven) and (self._depth > 0 or any(map(_is_statement, self._file.items)))

    def _hash_mark(self, at: int) -> int:
        """Where to go on. It starts a directive only if it is the first thing on its line."""
        before = at - 1
        while self._code[before] in " \t":
            before -= 1
        if self._code[before] == "\n" and (found := _DIRECTIVE.match(self._code, at)):
            self._directive(found)
            return found.end()
        return at + 1

    def _is_dead(self) -> bool:
        return any(text == "if 0" for text, _ in self._open)

    def _active(self) -> tuple[str, ...]:
        return tuple(text for text, _ in self._open if text)

    def _begin(self, before: int) -> None:
        if self._start is None and (solid := _SOLID.search(self._code, self._done, before)):
            self._start, self._conditions = solid.start(), self._active()

    def _finish(self, end: int) -> None:
        if self._start is not None:
            kind: Kind = "declaration" if self._body is None else "function"
            item = Item(self._file, kind, self._start, end, self._conditions)
            item.body = end if self._body is None else self._body
            self._file.items.append(item)
        self._start, self._body, self._done = None, None, end

    def _punctuation(self, mark: str, at: int) -> None:
        if self._depth:
            self._depth += 1 if mark == "{" else -1
            if self._goes_by_layout and self._body in self._uneven:
                self._depth = 0 if self._code.startswith("\n}", at - 1) else max(self._depth, 1)
            if not self._depth and self._body is not None:
                self._finish(at + 1)
            return
        self._begin(at)
        if mark != "{":
            self._finish(at + 1)
        elif self._start is None:
            self._start, self._body, self._depth = self._old_style_start(at), at, 1
        elif (head := tokens(self._code[self._start : at]))[-2:] == ["extern", "@"]:
            self._finish(at + 1)
        else:
            self._depth = 1
            if self._body is None and declarators.opens_function(head):
                self._body = at

    def _old_style_start(self, brace: int) -> int:
        """`int f(a) int a; {` was cut at its semicolons."""
        items = self._file.items
        for index in reversed(range(len(items))[-_MOST_OLD_STYLE_PARAMETERS:]):
            if items[index].kind == "function":
                break
            if _OLD_STYLE.search(items[index].code):
                start, self._conditions = items[index].start, items[index].conditions
                del items[index:]
                return start
        return brace

    def _directive(self, found: re.Match[str]) -> None:
        name, start = found[1], found.start()
        if not self._is_dead():
            self._begin(start)
        if name.startswith("include") and self._start is not None and not self._depth:
            self._end_invocation(self._start, start)
        self._done = found.end()
        is_branch_end = name.startswith(("el", "endif")) and bool(self._open)
        if is_branch_end and self._body is not None and self._depth != self._open[-1][1]:
            self._uneven.add(self._body)
        is_idle = name == "pragma" and not _WORKING_PRAGMA.match(found[2])
        if name in _KINDS and not is_idle and not self._is_dead():
            item = Item(self._file, _KINDS[name], start, found.end(), self._active())
            self._file.directives.append(item)
        elif name.startswith(("if", "el")):
            self._branch(" ".join([name, *tokens(found[2])]), start, found.end())
        elif name == "endif" and self._open:
            self._open.pop()

    def _end_invocation(self, start: int, include: int) -> None:
        """A macro with no semicolon, such as a version stamp, does not run on into the headers."""
        if invocation := _INVOCATION.fullmatch(self._code, start, include):
            self._finish(invocation.end(1))

    def _branch(self, text: str, start: int, end: int) -> None:
        if text.startswith("if"):
            if self._is_include_guard(text, end):
                self._open.append(("", self._depth))
                self._file.is_guarded = True
                return
            self._open.append((text, self._depth))
        elif self._open:
            earlier, self._depth = self._open.pop()
            self._open.append((f"{earlier} {text}", self._depth))
        self._file.conditionals.append((start, text))

    def _is_include_guard(self, text: str, end: int) -> bool:
        if self._open or self._file.items or not text.startswith("ifndef "):
            return False
        define = re.compile(r"\s*#\s*define\s+(\w+)[ \t1]*\r?\n(?!\s*#\s*endif)")
        found = define.match(self._code, end)
        return found is not None and text == f"ifndef {found[1]}"
