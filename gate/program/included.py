"""The files that are C only because C includes them, such as a `body.x`."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator

from gate.changes.trees import Snapshot
from gate.program.outline import Item, Outline
from gate.program.words import COMPUTED_INCLUDE, Texts, Words, file_name

_QUOTED = re.compile(r'"[^"\n]+"')


class Included:
    """Follows `#include` lines by file name alone, from a tree's own files."""

    def __init__(self, tree: Snapshot, texts: Texts) -> None:
        self._tree, self._texts = tree, texts
        self.words: dict[str, Words] = {}  # of the own and the included files that can be read
        self.unreadable: dict[str, str] = {}  # with the cause
        self._names: set[bytes] = set()
        others: dict[bytes, list[str]] = {}
        for path in tree.others:
            if path not in tree.links:
                others.setdefault(file_name(path), []).append(path)
        fresh = list(tree.own)
        while fresh:
            self.words |= texts.words(tree, fresh, self.unreadable)
            names = set(self._included_by(fresh)) - self._names
            self._names |= names
            found = (path for name in sorted(names) for path in others.get(name, ()))
            fresh = [path for path in found if self._is_meant(path)]

    def names(self, path: str) -> bool:
        """Whether some `#include` may mean the path, which need not exist."""
        return file_name(path) in self._names

    def _included_by(self, paths: Iterable[str]) -> Iterator[bytes]:
        for path in filter(self.words.__contains__, paths):
            names = self.words[path].includes.split(b"/")
            if COMPUTED_INCLUDE in names:
                names += self._computed(path)
                self.words[path] = self.words[path]._replace(includes=b"/".join(names))
            yield from names

    def _computed(self, path: str) -> Iterator[bytes]:
        for item in self._texts.outline(self._tree, path).directives:
            if item.kind == "include" and not item.operand:
                yield from (file_name(name[1:-1]) for name in operands(item, self._mentioning))

    def _mentioning(self, name: str) -> Iterator[Outline]:
        wanted = b" %b " % name.encode(errors="replace")
        paths = [path for path, words in self.words.items() if wanted in words.anywhere]
        return (self._texts.outline(self._tree, path) for path in paths)

    def _is_meant(self, path: str) -> bool:
        """`<version>` is a header of C++, and not the project's file of that name."""
        name = file_name(path)
        if b"." in name:
            return True
        includers = (p for p, words in self.words.items() if name in words.includes.split(b"/"))
        return any(
            item.operand.startswith('"') and file_name(item.operand[1:-1]) == name
            for includer in includers
            for item in self._texts.outline(self._tree, includer).directives
        )


def operands(include: Item, outlines: Callable[[str], Iterable[Outline]]) -> list[str]:
    """What it names, with the quotes. For `#include MACRO`, the literals in that macro."""
    if include.operand:
        return [include.operand]
    return [
        literal
        for macro in sorted(include.words - {"include"})
        for outline in outlines(macro)
        for item in outline.directives
        if item.kind == "macro" and macro in item.names
        for literal in _QUOTED.findall(item.text)
    ]
