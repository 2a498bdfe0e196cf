"""Finds names in the text of a revision. Nothing here preprocesses."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping
from functools import cache, cached_property

from gate.changes.trees import Snapshot
from gate.frontend.text import decode
from gate.program.index import WordIndex
from gate.program.outline import Item, Outline
from gate.program.words import Texts, Words, file_name

_MACRO = re.compile(r"#\s*define\s+(\w+)\(([^)]*)\)((?:[^\n\\]+|\\\n?)*)")
_DEFINES_ATTRIBUTE = re.compile(
    r"#\s*(?:undef|define\s+\w+[\s\\]*(?:$|(?:__attribute|__declspec|_Alignas|\[\[)))"
)
_PASTED = re.compile(r"\b\w+(?:[\s\\]*##[\s\\]*\w+)+")


class Search:
    """`files` are the program's own; the tree may hold more that can be included."""

    def __init__(self, tree: Snapshot, texts: Texts, words: Mapping[str, Words]) -> None:
        self.tree, self._texts, self._words = tree, texts, dict(sorted(words.items()))
        self.files: Collection[str] = self._words.keys()
        self._anywhere = WordIndex({path: own.anywhere for path, own in self._words.items()})
        self._outer = WordIndex({path: own.outer for path, own in self._words.items()})
        self.with_word = cache(self._with_word)
        self.includers = cache(self._includers)
        self.declaring = cache(self._declaring)
        self._companions = cache(self._sharing_a_unit)
        self.pastes = cache(self._pastes)
        self.is_attribute = cache(self._is_attribute)

    def in_tree(self, tree: Snapshot, edited: Mapping[str, Words]) -> Search:
        """The same program, in a tree whose edited files include the same of its files."""
        words = {p: w._replace(includes=self._words[p].includes) for p, w in edited.items()}
        return Search(tree, self._texts, self._words | words)

    def outline(self, path: str) -> Outline:
        return self._texts.outline(self.tree, path)

    def _with_word(self, word: str, home: str | None = None) -> tuple[str, ...]:
        """The files that hold it, if only in a comment, and may share a unit with `home`."""
        if home is None:
            return self._anywhere.holding(word)
        return tuple(filter(self._companions(home).__contains__, self.with_word(word)))

    def _sharing_a_unit(self, home: str) -> set[str]:
        queue = [path for path in self.includers(home) if path in self._words]
        names: set[bytes] = set()
        for path in queue:
            fresh = set(self._words[path].includes.split(b"/")) - names
            names |= fresh
            queue += [p for name in fresh for p in self._by_name.get(name, ()) if p in self._words]
        return set(queue)

    def has_code(self, code: str) -> bool:
        """Whether some file has it, whatever the spacing, the comments and the literals' text."""
        wanted = Outline(code).code
        paths = set(self.files).intersection(*map(self.with_word, re.findall(r"[\w$]+", wanted)))
        wanted = "".join(wanted.split())
        return any(wanted in "".join(self.outline(path).code.split()) for path in sorted(paths))

    def size(self, path: str) -> int:
        """A rough measure that needs no reading."""
        return len(self._words[path].anywhere)

    def _declaring(self, name: str) -> tuple[str, ...]:
        """The files that may have it at their top level."""
        return self._outer.holding(name)

    def _is_attribute(self, name: str) -> bool:
        """A macro for an attribute or for nothing, so `int f(void) NAME;` declares only `f`."""
        headers = [p for p in self.declaring(name) if not is_source(p)] if name.isupper() else []
        macros = [i for path in headers for i in self.outline(path).directives if name in i.names]
        return bool(macros) and all(_DEFINES_ATTRIBUTE.match(macro.code) for macro in macros)

    def _pastes(self, path: str) -> list[tuple[str, str]]:
        """Each macro that pastes an argument to fixed text, and a pattern of what that gives."""
        found = []
        for macro, parameters, body in _MACRO.findall(decode(self.tree.read(path))):
            for pasted in _PASTED.findall(body) if "##" in body else ():
                holes = re.findall(r"\w+", parameters)
                pieces = ["" if p in holes else p for p in re.findall(r"\w+", pasted)]
                if "".join(pieces).strip("_"):
                    pattern = "".join(piece or "*" for piece in pieces)
                    found.append((macro, pattern))
        return found

    @cached_property
    def _by_included(self) -> dict[bytes, list[str]]:
        table: dict[bytes, list[str]] = {}
        for path, words in self._words.items():
            for name in words.includes.split(b"/"):
                table.setdefault(name, []).append(path)
        return table

    def naming(self, path: str) -> list[str]:
        """The files that include one of this name."""
        return self._by_included.get(file_name(path), [])

    @cached_property
    def _by_name(self) -> dict[bytes, list[str]]:
        table: dict[bytes, list[str]] = {}
        for path in sorted(self.tree.paths()):
            table.setdefault(file_name(path), []).append(path)
        return table

    def namesakes(self, path: str) -> list[str]:
        return self._by_name.get(file_name(path), [])

    def inclusions(self, path: str) -> Iterator[tuple[str, Item]]:
        """Each `#include` that may mean the file, and where it is."""
        for other in self.naming(path):
            for item in self.outline(other).directives:
                if item.kind == "include" and file_name(item.operand[1:-1]) == file_name(path):
                    yield other, item

    def _includers(self, path: str) -> dict[str, int]:
        """The files that may include it, by its name alone, and through how many steps."""
        steps, queue = {path: 0}, [path]
        for current in queue:
            for other in self.naming(current):
                if other not in steps:
                    steps[other] = steps[current] + 1
                    queue.append(other)
        return steps


def is_source(path: str) -> bool:
    return path.endswith(".c")


def closeness(path: str, other: str) -> int:
    """Folders in common from the root, and one more for being in the same one."""
    ours, theirs = path.split("/")[:-1], other.split("/")[:-1]
    pairs = enumerate(zip(ours, theirs, strict=False))
    common = next((n for n, (a, b) in pairs if a != b), min(len(ours), len(theirs)))
    return common + (ours == theirs)
