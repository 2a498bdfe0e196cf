"""Where a function or variable is named, directly or through macros."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fnmatch import fnmatchcase
from typing import NamedTuple

from gate.program.outline import Item, Outline, find_word
from gate.program.search import Search, is_source

_CALLED = re.compile(r"\s*\(")
_ASSIGNED = re.compile(r"(?:\.\w+)*\s*(?:[-+|&]?=(?!=)|\+\+|--)")
_MAY_DECLARE = re.compile(r"(?:\w(?<!return)(?<!else)|\*)$")


class Mention(NamedTuple):
    path: str
    item: Item  # a function or a declaration
    is_call: bool  # wherever the item has it


def mentions(search: Search, name: str, home: str | None = None) -> list[Mention]:
    """A static is looked for only in what can share a unit with its file, `home`."""
    every = [*_through_macros(search, name, home), *pasted_mentions(search, name, home)]
    found: dict[tuple[str, int], Mention] = {}
    for path, item, is_call in every:
        earlier = found.get((path, item.start))
        found[path, item.start] = Mention(path, item, is_call and (not earlier or earlier.is_call))
    return [found[place] for place in sorted(found)]


def has_more_mentions(search: Search, name: str, home: str | None, count: int) -> bool:
    """It reads no more files than that takes."""
    items = set()
    for mention in _through_macros(search, name, home):
        items.add((mention.path, mention.item.start))
        if len(items) > count:
            return True
    return False


def _through_macros(search: Search, name: str, home: str | None) -> Iterator[Mention]:
    queue: list[tuple[str, bool, str | None]] = [(name, False, home)]
    seen = set(queue)
    for word, in_call, scope in queue:
        for path, item, is_call in _occurrences(search, word, scope):
            is_call |= in_call
            if item.kind == "macro":
                entry = (item.names[0], is_call, path if is_source(path) else scope)
                queue += [entry] if entry not in seen else []
                seen.add(entry)
            elif item.kind in ("function", "declaration"):
                yield Mention(path, item, is_call)


def member_mentions(search: Search, name: str, stored_to: bool = False) -> list[Mention]:
    """Where a member of that name is used, or only where it is assigned."""
    found: dict[tuple[str, int], Mention] = {}
    for path in search.with_word(name):
        outline = search.outline(path)
        for item, at in outline.occurrences(name):
            if not outline.is_member(at):
                continue
            if stored_to and not _ASSIGNED.match(outline.code, at + len(name)):
                continue
            users = [Mention(path, item, False)]
            if item.kind == "macro":
                home = path if is_source(path) else None
                users = [user for macro in item.names for user in mentions(search, macro, home)]
            found |= {(user.path, user.item.start): user for user in users}
    return [found[place] for place in sorted(found)]


def _occurrences(search: Search, word: str, home: str | None) -> Iterator[Mention]:
    for path in search.with_word(word, home):
        outline = search.outline(path)
        for item, at in outline.occurrences(word):
            is_own_name = item.names == (word,) and (item.kind == "macro" or at < item.body)
            if not (is_own_name or outline.is_member(at)) and (item.names or item.kind != "macro"):
                yield Mention(path, item, bool(_CALLED.match(outline.code, at + len(word))))
        if not path.endswith((".c", ".h")):
            yield from hosts(search, path)


def assigns(outline: Outline, name: str) -> bool:
    """Whether a statement stores to the name, in a file that has no other variable of that name."""
    found = False
    for item, at in outline.occurrences(name):
        before = outline.code[max(at - 80, 0) : at].rstrip()
        if item.kind != "function":
            if item.kind == "macro" or (item.static and name in item.names):
                return False
        elif _MAY_DECLARE.search(before[-8:]):
            return False
        elif before.endswith((";", "{", "}", ")")) and not item.has_conditionals:
            found |= bool(_ASSIGNED.match(outline.code, at + len(name)))
    return found


def looks_assigned(item: Item, name: str) -> bool:
    return any(_ASSIGNED.match(item.code, at + len(name)) for at in find_word(item.code, name))


def hosts(search: Search, path: str) -> Iterator[Mention]:
    """The functions and declarations that include the file in their middle."""
    if path in search.files and search.outline(path).is_guarded:
        return
    for other, include in search.inclusions(path):
        if host := include.file.around(include.start, directives=False):
            yield Mention(other, host, False)


def pasters(search: Search, name: str, home: str | None) -> Iterator[tuple[str, list[set[str]]]]:
    """The macros that can spell the name with `##`, and each set of words that makes them."""
    for path in search.with_word("##", home):
        for macro, pattern in search.pastes(path):
            if fnmatchcase(name, pattern) and (ways := _fillings(search, pattern, name)):
                yield macro, [_not_in_macros(search, words) for words in ways]


def pasted_mentions(search: Search, name: str, home: str | None) -> Iterator[Mention]:
    """The users of such a macro that have the words for it."""
    for macro, ways in pasters(search, name, home):
        for user in _through_macros(search, macro, home):
            if any(way.issubset(user.item.words) for way in ways):
                yield user


def _fillings(search: Search, pattern: str, name: str) -> list[list[str]]:
    """Each way to put nothing, a number or a word of the program for each `*`; the words."""
    fixed, hole, rest = pattern.partition("*")
    if not hole or not name.startswith(fixed):
        return [[]] if name == pattern else []
    name, ways = name.removeprefix(fixed), []
    for end in (end for end in range(len(name) + 1) if fnmatchcase(name[end:], rest)):
        words = [name[:end]] if end and not name[0].isdigit() else []
        if all(map(search.with_word, words)):
            ways += [words + others for others in _fillings(search, rest, name[end:])]
    return ways


def _not_in_macros(search: Search, words: list[str]) -> set[str]:
    """Those that a user of the macro would have to give itself."""
    return {
        word
        for word in words
        if not any(mention.item.kind == "macro" for mention in _occurrences(search, word, None))
    }
