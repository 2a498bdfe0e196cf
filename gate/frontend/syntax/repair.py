"""Makes sense of code that names types and macros from headers that are missing.

It runs only on what did not parse as written. It guesses from the shape of the code which
unknown names are types, drops those that decorate a declaration, and turns a macro that stands
for a loop header into `while (LOOP(arguments))`. What it cannot know becomes opaque.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Literal

from pycparser.c_lexer import Token

from gate.frontend import words
from gate.frontend.syntax.brackets import (
    Group,
    Item,
    each,
    find,
    first_token,
    flat,
    inside,
    kind_at,
    made_items,
    nest,
    text_of,
)
from gate.frontend.syntax.extensions import LOOP, TEXT, VARIABLE
from gate.frontend.syntax.lexer import made
from gate.frontend.syntax.library_macros import as_call

UNKNOWN_TYPE, UNKNOWN_VALUE = "__strgate_type", "__strgate_value"

_OPERATORS = {"TYPEOF", "TYPEOF_UNQUAL", "_BITINT"}
_TYPES = {word.upper() for word in words.BASIC_TYPES | words.TAGS} | _OPERATORS
_QUALIFIERS = {"CONST", "VOLATILE", "RESTRICT", "_ATOMIC"}
_SPECIFIERS = _TYPES | {word.upper() for word in words.MODIFIERS}
_STATEMENTS = {"IF", "WHILE", "FOR", "DO", "SWITCH", "RETURN", "GOTO", "BREAK", "CONTINUE", "CASE"}
_OPERAND_STARTS = {"ID", "CHAR_CONST", "STRING_LITERAL", "NOT", "LNOT", "SIZEOF", "LBRACE"}
_BEFORE_OTHER_NAMES = {"PERIOD", "ARROW", "STRUCT", "UNION", "ENUM"}
_LOOPS = re.compile(r"each|loop|iter|(^|_)for(_|all|$)", re.IGNORECASE)

Where = Literal["file", "block", "member", "parameter"]


def repair(tokens: list[Token], is_type: Callable[[str], bool]) -> tuple[list[Token], set[str]]:
    """The tokens of one top-level declaration, mended, and the names taken to be types."""
    mender = _Mender(is_type)
    items = nest(tokens)
    for _ in range(2):  # a name may show itself as a type only after its first use
        mended = mender.top_level(items)
    return list(flat(mended)), mender.types


class _Mender:
    def __init__(self, is_type: Callable[[str], bool]) -> None:
        self._is_declared_type = is_type
        self.types = {UNKNOWN_TYPE}
        self._variables: set[str] = set()  # declared so far, with the name of a type

    def _is_type(self, item: Item) -> bool:
        name = text_of(item)
        if item.type != "ID" or name in self._variables:
            return False
        return name in self.types or self._is_declared_type(name)

    def top_level(self, items: list[Item]) -> list[Item]:
        self._variables.clear()
        if kind_at(items, len(items) - 1) != "LBRACE":
            return each(items, "SEMI", lambda part: self._declaration(part, "file"))
        head_end = len(items) - 1
        if (semicolon := find(items, 0, "SEMI")) < len(items):  # K&R
            lists = (n for n in range(semicolon) if items[n].type == "LPAREN")
            head_end = next((n + 1 for n in lists if kind_at(items, n + 1) != "LPAREN"), head_end)
        head = self._declaration(items[:head_end], "file")
        parameters = each(items[head_end:-1], "SEMI", lambda p: self._declaration(p, "block"))
        return [*head, *parameters, inside(items[-1], self._block)]

    # Declarations

    def _declaration(self, items: list[Item], where: Where) -> list[Item]:
        if not items or items[0].type in ("_STATIC_ASSERT", "ELLIPSIS"):
            return items
        kept, names, index, hides_members = self._specifiers(items, where)
        typed = any(item.type in _TYPES for item in kept)
        following = items[index] if index < len(items) else None
        declared: list[Item] = []
        if names and not _starts_declarator(items, index):
            lone = len(names) == 1 and not typed
            if not (lone and following is None and where in ("parameter", "member")):
                others = names if typed or lone else names[1:]
                declared = [others[words.likeliest_name(list(map(text_of, others)))]]
                names = [name for name in names if name is not declared[0]]
        if not typed:
            kept += [self._type_among(names)] if names else made_items("int", items[0])
        rest = each([*declared, *items[index:]], "COMMA", self._declarator)
        if where == "member" and not typed and (hides_members or not names):
            return made_items(f"{UNKNOWN_TYPE};", items[0]) + (kept + rest if names else [])
        if where == "member" and hides_members:
            return made_items(f"{UNKNOWN_TYPE};", items[0]) + kept + rest
        return kept + rest

    def _specifiers(
        self, items: list[Item], where: Where
    ) -> tuple[list[Item], list[Item], int, bool]:
        """The keywords, the names, where they end, and whether a macro on its own line led."""
        kept: list[Item] = []
        names: list[Item] = []
        index = 0
        while (kind := kind_at(items, index)) in _SPECIFIERS or kind == "ID":
            item, end = items[index], index + 1
            if kind in ("STRUCT", "UNION", "ENUM"):
                end = self._tagged(items, index, kept)
            elif kind in (*_OPERATORS, "_ATOMIC") and kind_at(items, end) == "LPAREN":
                kept += [item, *self._expression(items[end : end + 1])]
                end += 1
            elif kind != "ID":
                kept.append(item)
            elif kind_at(items, end) == "LPAREN" and self._is_macro_call(
                items, index, kept + names
            ):
                names += made_items(UNKNOWN_TYPE, item)  # it gives the type, unless another does
                end += 1
            else:
                names.append(item)
            index = end
        led = where == "member" and items[0].type == "ID" and not self._is_type(items[0])
        apart = index > 1 and first_token(items[0]).lineno < first_token(items[index - 1]).lineno
        return kept, names, index, led and apart

    def _is_macro_call(self, items: list[Item], index: int, before: list[Item]) -> bool:
        after = kind_at(items, index + 2)
        if _starts_declarator(items, index + 1):
            return False
        if after == "TIMES" or after in _SPECIFIERS:
            return True
        if after != "ID":
            return False
        if not any(item.type in _TYPES or item.type == "ID" for item in before):
            return True
        macro, following = text_of(items[index]), text_of(items[index + 2])
        return words.looks_like_macro(macro) and not words.looks_like_macro(following)

    def _tagged(self, items: list[Item], index: int, kept: list[Item]) -> int:
        keyword, end = items[index], index + 1
        while kind_at(items, end) == "ID":
            end += 1
        if kind_at(items, end) != "LBRACE":
            kept += items[index : min(end, index + 2)]
            return min(end, index + 2)
        body = self._expression if keyword.type == "ENUM" else self._members
        kept += [keyword, *items[index + 1 : end][-1:], inside(items[end], body)]
        return end + 1

    def _members(self, items: list[Item]) -> list[Item]:
        if items and items[-1].type != "SEMI":
            items = items + made_items(";", items[-1])
        return each(items, "SEMI", lambda member: self._declaration(member, "member"))

    def _type_among(self, names: list[Item]) -> Item:
        known = [name for name in names if self._is_declared_type(text_of(name))]
        chosen = known[-1] if known else names[words.likeliest_name(list(map(text_of, names)))]
        self.types.add(text_of(chosen))
        return chosen

    def _declarator(self, items: list[Item]) -> list[Item]:
        result: list[Item] = []
        names: list[Item] = []
        index = 0
        while (kind := kind_at(items, index)) in ("TIMES", "ID") or kind in _SPECIFIERS:
            if kind == "ID":
                names.append(items[index])
            elif kind == "TIMES" or kind in _QUALIFIERS:
                result.append(items[index])
                names = []
            index += 1
        if _starts_declarator(items, index):
            result.append(inside(items[index], self._declarator))
            index += 1
        elif names:
            result.append(names[words.likeliest_name(list(map(text_of, names)))])
        end = find(items, index, "EQUALS", "COLON")
        rest = items[end:]
        if names and self._is_declared_type(name := text_of(result[-1])):
            self._variables.add(name)
            rest = _marked(rest, name)
        return result + self._suffixes(items[index:end]) + self._expression(rest)

    def _suffixes(self, items: list[Item]) -> list[Item]:
        result = []
        for index, item in enumerate(items):
            if not isinstance(item, Group):
                continue
            if item.type == "LBRACKET":
                result.append(inside(item, self._expression))
            elif len(item.items) == 1 and item.items[0].type == "LPAREN":  # `PROTO((int))`
                result += [] if result else [inside(item.items[0], self._parameters)]
            elif kind_at(items, index - 1) != "ID":
                result.append(inside(item, self._parameters))
        return result

    def _parameters(self, items: list[Item]) -> list[Item]:
        bare = all(item.type in ("ID", "COMMA")[n % 2 :][:1] for n, item in enumerate(items))
        if bare and not any(map(self._is_type, items)):
            return items
        return each(items, "COMMA", lambda part: self._declaration(part, "parameter"))

    # Statements

    def _block(self, items: list[Item]) -> list[Item]:
        result: list[Item] = []
        index = 0
        while index < len(items):
            mended, index = self._statement(items, index)
            result += mended
        return result

    def _statement(self, items: list[Item], index: int) -> tuple[list[Item], int]:
        """Mends up to where the next statement, or a nested one, starts."""
        item, kind, after = items[index], items[index].type, kind_at(items, index + 1)
        if kind == "LBRACE":
            return [inside(item, self._block)], index + 1
        if kind in ("IF", "WHILE", "SWITCH", "FOR") and after == "LPAREN":
            mend = self._for if kind == "FOR" else self._expression
            return [item, inside(items[index + 1], mend)], index + 2
        if kind in ("ELSE", "DO", "SEMI"):
            return [item], index + 1
        if kind == "ID" and after == "COLON":
            return [*self._label(item), items[index + 1]], index + 2
        if kind == "GOTO" and after == "ID":
            return [item, *self._label(items[index + 1])], index + 2
        if kind in ("CASE", "DEFAULT"):
            end = find(items, index, "COLON") + 1
            return self._expression(items[index:end]), end
        if kind == "ID" and not self._is_type(item) and (macro := self._macro(items, index)):
            return macro
        end = find(items, index, "SEMI")
        part = items[index:end]
        mended = (
            self._declaration(part, "block") if self._declares(part) else self._expression(part)
        )
        return mended + (items[end : end + 1] or made_items(";", item)), end + 1

    def _label(self, name: Item) -> list[Item]:
        """The parser takes no label that is also a type's name."""
        return made_items(f"{text_of(name)}$", name) if self._is_type(name) else [name]

    def _for(self, items: list[Item]) -> list[Item]:
        end = find(items, 0, "SEMI")
        if end and self._declares(items[:end]):
            return self._declaration(items[:end], "block") + self._expression(items[end:])
        return self._expression(items)

    def _macro(self, items: list[Item], index: int) -> tuple[list[Item], int] | None:
        """A statement that starts with a macro, which no semicolon follows."""
        macro = first_token(items[index])
        end = index + 2 if kind_at(items, index + 1) == "LPAREN" else index + 1
        after = kind_at(items, end)
        if not (
            after in ("", "LBRACE", "ID", "ELSE", "DEFAULT") or after in _STATEMENTS | _SPECIFIERS
        ):
            return None
        loops = after == "LBRACE" or bool(after and end > index + 1 and _LOOPS.search(macro.value))
        if after == "ID" and not loops:
            last = items[end - 1]
            line = (last.close if isinstance(last, Group) else last).lineno
            called = end > index + 1
            if line == first_token(items[end]).lineno or not (called or macro.value.isupper()):
                return None
            if not called and kind_at(items, end + 1) in ("SEMI", "COMMA", "LBRACKET"):
                return None
        given = items[index + 1 : end] or made_items("()", macro)
        arguments = inside(given[0], self._arguments)
        if loops:
            keyword = "while" if end > index + 1 or _LOOPS.search(macro.value) else "if"
            condition = Group(
                made("(", macro)[0], [*made_items(LOOP, macro), arguments], *made(")", macro)
            )
            return [*made_items(keyword, macro), condition], end
        return [macro, arguments, *made_items(";", macro)], end

    def _declares(self, items: list[Item]) -> bool:
        if items[0].type != "ID":
            return items[0].type in _SPECIFIERS
        index = 2 if kind_at(items, 1) == "LPAREN" and kind_at(items, 2) in ("ID", "TIMES") else 1
        after = kind_at(items, index)
        if after == "TIMES":
            return kind_at(items, index + 1) in ("ID", "TIMES", "LPAREN", *_QUALIFIERS)
        if after == "LPAREN":
            pointer = _starts_declarator(items, 1) and kind_at(items, 2) == "LPAREN"
            return pointer or self._is_type(items[0])
        return after == "ID" or after in _SPECIFIERS

    # Expressions

    def _expression(self, items: list[Item]) -> list[Item]:
        result: list[Item] = []
        index = 0
        while index < len(items):
            item, end = items[index], _after_text(items, index)
            if end > index:
                literal = all(part.type == "STRING_LITERAL" for part in items[index:end])
                result += items[index:end] if literal else made_items(TEXT, item)
            elif isinstance(item, Group):
                result.append(self._group(item, items, index))
            elif item.type == "ID" and kind_at(items, index + 1) in ("ID", "CHAR_CONST"):
                result += made_items(
                    UNKNOWN_VALUE, item
                )  # a macro that ends in an operator or a comma
                end = index + 2
            else:
                result.append(item)
            index = max(end, index + 1)
        return result

    def _group(self, group: Group, items: list[Item], index: int) -> Item:
        before, inner = kind_at(items, index - 1), group.items
        if group.type != "LPAREN" or not inner:
            return inside(group, self._expression)
        if len(inner) == 1 and inner[0].type == "LBRACE":
            return inside(group, lambda _: [inside(inner[0], self._block)])
        if before == "ID":
            return inside(as_call(items[index - 1], group, self._is_type_name), self._arguments)
        if before in ("OFFSETOF", "__BUILTIN_VA_ARG"):
            comma = find(inner, 0, "COMMA")
            first, second = inner[:comma], inner[comma + 1 :]
            if first and second and before == "OFFSETOF":
                inner = self._declaration(first, "parameter") + inner[comma:]
            elif first and second:
                inner = inner[: comma + 1] + self._declaration(second, "parameter")
            return Group(group.open, inner, group.close)
        casts = kind_at(items, index + 1) in _OPERAND_STARTS
        if self._is_type_name(inner) or (casts and len(inner) == 1 and inner[0].type == "ID"):
            return inside(group, lambda part: self._declaration(part, "parameter"))
        return inside(group, self._expression)

    def _arguments(self, items: list[Item]) -> list[Item]:
        """Those of a macro may be types, operators or nothing."""

        def argument(part: list[Item]) -> list[Item]:
            operator = len(part) == 1 and part[0].type not in ("LPAREN", *_OPERAND_STARTS)
            if operator or self._is_type_name(part) or part[0].type in ("LBRACE", *_STATEMENTS):
                return made_items(UNKNOWN_VALUE, part[0])
            return self._expression(part)

        mended = each(items, "COMMA", argument)
        kept = [
            i
            for n, i in enumerate(mended)
            if i.type != "COMMA" or kind_at(mended, n + 1) not in ("", "COMMA")
        ]
        return kept[1:] if kind_at(kept, 0) == "COMMA" else kept

    def _is_type_name(self, items: list[Item]) -> bool:
        if items[0].type != "ID":
            return items[0].type in _SPECIFIERS
        after = kind_at(items, 1)
        if self._is_type(items[0]) and after in ("", "LBRACKET", "LPAREN"):
            return True
        abstract = _starts_declarator(items, 1) and kind_at(items, 2) == "LPAREN"
        if abstract and isinstance(items[1], Group) and items[1].items[-1].type == "TIMES":
            return True
        return after in _SPECIFIERS or items[-1].type in ("TIMES", *_QUALIFIERS)


def _marked(items: list[Item], name: str) -> list[Item]:
    """To the parser, a variable hides a type only after its initialiser: `T *T = f(sizeof *T)`."""
    return [
        made_items(name + VARIABLE, item)[0]
        if text_of(item) == name and kind_at(items, index - 1) not in _BEFORE_OTHER_NAMES
        else inside(item, lambda inner: _marked(inner, name))
        for index, item in enumerate(items)
    ]


def _starts_declarator(items: list[Item], index: int) -> bool:
    """Whether the name is still to come, as after the type in `T *p` or `T (*f)(void)`."""
    item = items[index] if index < len(items) else None
    if isinstance(item, Group) and item.type == "LPAREN":
        return kind_at(item.items, 0) == "TIMES" or kind_at(items, index + 1) in (
            "LPAREN",
            "LBRACKET",
        )
    return item is not None and item.type == "TIMES"


def _after_text(items: list[Item], start: int) -> int:
    """The end of string literals joined with macros, as in `"%" PRIu64`; `start` if none."""
    end = start
    if all(item.type != "STRING_LITERAL" for item in items[start : start + 8]):
        return start
    while kind_at(items, end) in ("ID", "STRING_LITERAL"):
        end += 2 if items[end].type == "ID" and kind_at(items, end + 1) == "LPAREN" else 1
    has_text = any(item.type == "STRING_LITERAL" for item in items[start:end])
    return end if has_text else start
