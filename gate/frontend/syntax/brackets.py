"""Tokens as a tree of brackets, in which a step passes over a whole group."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

from pycparser.c_lexer import Token

from gate.frontend import words
from gate.frontend.syntax.lexer import made


@dataclass
class Group:
    """Brackets and what they hold. It has the kind of its opening bracket."""

    open: Token
    items: list[Item]
    close: Token

    @property
    def type(self) -> str:
        return self.open.type


Item: TypeAlias = Token | Group


def nest(tokens: list[Token]) -> list[Item]:
    stack: list[list[Item]] = [[]]
    for token in tokens:
        if token.value in words.OPENERS:
            stack.append([token])
        elif token.value in words.CLOSERS:
            opener, *items = stack.pop()
            stack[-1].append(Group(first_token(opener), items, token))
        else:
            stack[-1].append(token)
    return stack[0]


def flat(items: list[Item]) -> Iterator[Token]:
    for item in items:
        if isinstance(item, Group):
            yield item.open
            yield from flat(item.items)
            yield item.close
        else:
            yield item


def first_token(item: Item) -> Token:
    return item.open if isinstance(item, Group) else item


def text_of(item: Item) -> str:
    return first_token(item).value


def kind_at(items: list[Item], index: int) -> str:
    return items[index].type if 0 <= index < len(items) else ""


def find(items: list[Item], index: int, *kinds: str) -> int:
    while index < len(items) and items[index].type not in kinds:
        index += 1
    return index


def made_items(text: str, near: Item) -> list[Item]:
    return nest(made(text, first_token(near)))


def inside(item: Item, mend: Callable[[list[Item]], list[Item]]) -> Item:
    return Group(item.open, mend(item.items), item.close) if isinstance(item, Group) else item


def each(items: list[Item], separator: str, mend: Callable[[list[Item]], list[Item]]) -> list[Item]:
    result, index = [], 0
    while index < len(items):
        end = find(items, index, separator)
        result += (mend(items[index:end]) if end > index else []) + items[end : end + 1]
        index = end + 1
    return result
