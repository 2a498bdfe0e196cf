"""Finds names in the text of a revision. Nothing here preprocesses."""

from __future__ import annotations

import posixpath
import re
import zlib
from collections.abc import Collection, Iterable, Iterator
from functools import cache, cached_property
from string import ascii_letters, digits

from gate.changes.trees import Snapshot
from gate.frontend.text import decode, source_bytes
from gate.program.cache import Cache, fingerprint
from gate.program.outline import Item, Outline

_LETTERS = (ascii_letters + digits + "_$").encode()
_ONLY_WORDS = bytes(byte if byte in _LETTERS or byte > 127 else 32 for byte in range(256))
_INCLUDE = re.compile(rb"""include[ \t]*["<](?:[^">\n]*[/\\])?([^">\n/\\]+)[">]""")
_BEFORE_BODY = re.compile(rb'(?s).*\n(?:\S[^\n]*)?(?<!"C" )\{[ \t\r]*\n')
_COMMENT_OR_STRING = re.compile(rb'/\*[^*]*\*+(?:[^*/][^*]*\*+)*/|//[^\n]*|"(?:[^"\\\n]|\\.)*"')
_MACRO = re.compile(r"#\s*define\s+(\w+)\(([^)]*)\)((?:[^\n\\]+|\\\r?\n?)*)")
_PASTED = re.compile(r"\b\w+(?:[\s\\]*##[\s\\]*\w+)+")
_FILES_IN_A_GROUP = 16
_OUTLINES_KEPT = 1500


class Texts:
    """What is derived from a file's content alone, shared by the base and the head."""

    def __init__(self, store: Cache) -> None:
        self._store = store
        self._words: dict[str, bytes] = {}
        self._outlines: dict[str, Outline] = {}

    def outline(self, tree: Snapshot, path: str) -> Outline:
        digest = tree.digest(path)
        if digest not in self._outlines:
            if len(self._outlines) >= _OUTLINES_KEPT:
                del self._outlines[next(iter(self._outlines))]
            self._outlines[digest] = Outline(decode(tree.read(path)))
        return self._outlines[digest]

    def words(self, tree: Snapshot, paths: Iterable[str]) -> dict[str, bytes]:
        """Each file's distinct words between spaces, with `<name` for each file that it includes
        and `=word` for each word that may lie outside braces.

        They are cached in groups that end at fixed names, so an edit spoils only its own group.
        """
        groups: list[list[str]] = [[]]
        for path in sorted(paths):
            groups[-1].append(path)
            if zlib.crc32(ascii(path).encode()) % _FILES_IN_A_GROUP == 0:
                groups.append([])
        for group in groups:
            self._load(tree, group)
        return {path: self._words[tree.digest(path)] for group in groups for path in group}

    def _load(self, tree: Snapshot, group: list[str]) -> None:
        digests = [tree.digest(path) for path in group]
        if all(digest in self._words for digest in digests):
            return
        key = fingerprint("words", digests)
        if (stored := self._store.get(key)) is not None:
            self._words.update(zip(digests, stored.split(b"\n"), strict=True))
            return
        for path, digest in zip(group, digests, strict=True):
            if digest not in self._words:
                self._words[digest] = _words_of(source_bytes(tree.read(path)))
        self._store.put(key, b"\n".join(self._words[digest] for digest in digests))


def _words_of(data: bytes) -> bytes:
    words = set(data.translate(_ONLY_WORDS).split())
    words.update(b"<" + name.lower() for name in _INCLUDE.findall(data))
    words.update(mark for mark in (b"##", b"/*$") if mark in data)
    words.update(b"=" + word for word in set(_outer_text(data).translate(_ONLY_WORDS).split()))
    return b" %b " % b" ".join(words)


def _outer_text(data: bytes) -> bytes:
    """Drops what lies between two braces that are both on unindented lines."""
    pieces = ((_BEFORE_BODY.match(piece) or [piece])[0] for piece in data.split(b"\n}"))
    return b" ".join(_COMMENT_OR_STRING.sub(b" ", piece) for piece in pieces)


class Search:
    """`files` are the program's own; the tree may hold more that can be included."""

    def __init__(self, tree: Snapshot, texts: Texts, adopt: bool = False) -> None:
        """With `adopt`, what the tree's own files include belongs to the program too."""
        self.tree, self._texts = tree, texts
        self.files: Collection[str] = set(self.included(tree.own)) if adopt else tree.own
        self.with_word = cache(self._with_word)
        self.includers = cache(self._includers)
        self.pastes = cache(self._pastes)

    def outline(self, path: str) -> Outline:
        return self._texts.outline(self.tree, path)

    @cached_property
    def _words(self) -> dict[str, bytes]:
        return self._texts.words(self.tree, self.files)

    def _with_word(self, word: str) -> tuple[str, ...]:
        """The files that hold it, if only in a comment."""
        wanted = b" %b " % word.encode(errors="surrogateescape")
        return tuple(path for path, words in self._words.items() if wanted in words)

    def has_code(self, code: str) -> bool:
        """Whether some file has it, whatever the spacing, the comments and the literals' text."""
        wanted = Outline(code).code
        paths = set(self.files).intersection(*map(self.with_word, re.findall(r"[\w$]+", wanted)))
        wanted = "".join(wanted.split())
        return any(wanted in "".join(self.outline(path).code.split()) for path in sorted(paths))

    def size(self, path: str) -> int:
        """A rough measure that needs no reading."""
        return len(self._words[path])

    def declaring(self, name: str) -> tuple[str, ...]:
        """The files that may have it at their top level."""
        return self.with_word(f"={name}")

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

    def naming(self, path: str) -> tuple[str, ...]:
        """The files that include one of this name."""
        return self.with_word(f"<{_name(path)}")

    @cached_property
    def _by_name(self) -> dict[str, list[str]]:
        table: dict[str, list[str]] = {}
        for path in sorted(self.tree.paths()):
            table.setdefault(_name(path), []).append(path)
        return table

    def namesakes(self, path: str) -> list[str]:
        return self._by_name.get(_name(path), [])

    def targets(self, path: str, include: Item) -> list[str]:
        """The files that an `#include` in `path` may mean."""
        beside = posixpath.normpath(posixpath.join(posixpath.dirname(path), include.target))
        found = self.namesakes(include.target)
        if beside in found and '"' in include.text:
            return [beside]
        tail = "/" + posixpath.normpath(include.target).rpartition("../")[2]
        return [other for other in found if f"/{other}".endswith(tail)]

    def inclusions(self, path: str) -> Iterator[tuple[str, Item]]:
        """Each `#include` that may mean the file, and where it is."""
        for other in self.naming(path):
            for item in self.outline(other).directives:
                if item.kind == "include" and _name(item.target) == _name(path):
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

    def included(self, paths: Iterable[str]) -> list[str]:
        """These files and all that they may include."""
        queue = list(paths)
        seen = set(queue)
        for path in queue:
            for item in self.outline(path).directives:
                found = self.targets(path, item) if item.kind == "include" else []
                queue += [other for other in found if other not in seen]
                seen.update(found)
        return queue


def _name(path: str) -> str:
    return path.replace("\\", "/").rpartition("/")[2].encode(errors="replace").lower().decode()


def is_source(path: str) -> bool:
    return path.endswith(".c")


def closeness(path: str, other: str) -> int:
    """Folders in common from the root, and one more for being in the same one."""
    ours, theirs = path.split("/")[:-1], other.split("/")[:-1]
    pairs = enumerate(zip(ours, theirs, strict=False))
    common = next((n for n, (a, b) in pairs if a != b), min(len(ours), len(theirs)))
    return common + (ours == theirs)
