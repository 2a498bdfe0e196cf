"""Library macros that take a type or an operator, where their header is missing.

Each is read as a call that a contract can describe: `g_new(char, n)` as `g_new(sizeof(char), n)`,
and `g_assert_cmpint(a, <, b)` as `g_assert_cmpint((a) < (b))`.
"""

from __future__ import annotations

import re
from collections.abc import Callable

from gate.frontend.syntax.brackets import Group, Item, find, made_items, text_of
from gate.frontend.syntax.lexer import made

_TAKES_A_TYPE = re.compile(r"g_(try_)?(new0?|renew)|g_newa")
_TAKES_AN_OPERATOR = re.compile(r"g_assert_cmp(int|uint|hex)")


def as_call(macro: Item, arguments: Group, is_type_name: Callable[[list[Item]], bool]) -> Group:
    """The arguments as expressions. Those of any other name stay as they are."""

    def bracketed(part: list[Item]) -> Group:
        opening, closing = made("()", arguments.open)
        return Group(opening, part, closing)

    name, items = text_of(macro), arguments.items
    comma = find(items, 0, "COMMA")
    first, rest = items[:comma], items[comma:]
    if first and _TAKES_A_TYPE.fullmatch(name) and is_type_name(first):
        items = [*made_items("sizeof", macro), bracketed(first), *rest]
    elif first and _TAKES_AN_OPERATOR.fullmatch(name) and rest[3:] and rest[2].type == "COMMA":
        items = [bracketed(first), rest[1], bracketed(rest[3:])]
    return Group(arguments.open, items, arguments.close)
