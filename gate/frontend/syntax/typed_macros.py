"""Allocating macros that take a type, where their header is missing.

`g_new(char, n)` is read as the call `g_new(sizeof(char), n)`, which a contract can describe.
"""

from __future__ import annotations

import re
from collections.abc import Callable

from gate.frontend.syntax.brackets import Group, Item, find, made_items, text_of
from gate.frontend.syntax.lexer import made

_TAKES_A_TYPE = re.compile(r"g_(try_)?(new0?|renew)|g_newa")


def sized(macro: Item, arguments: Group, is_type_name: Callable[[list[Item]], bool]) -> Group:
    """The arguments, with the size of the type in its place."""
    items = arguments.items
    comma = find(items, 0, "COMMA")
    if not (comma and _TAKES_A_TYPE.fullmatch(text_of(macro)) and is_type_name(items[:comma])):
        return arguments
    opening, closing = made("()", arguments.open)
    size = [*made_items("sizeof", macro), Group(opening, items[:comma], closing)]
    return Group(arguments.open, size + items[comma:], arguments.close)
