"""What is derived from a file's content alone, and so is shared by the base and the head."""

from __future__ import annotations

import re
import zlib
from collections.abc import Iterable
from string import ascii_letters, digits
from typing import NamedTuple

from gate.changes.trees import Snapshot
from gate.frontend.text import decode, source_bytes
from gate.program.cache import Cache, fingerprint
from gate.program.outline import Outline

_LETTERS = (ascii_letters + digits + "_$").encode()
_ONLY_WORDS = bytes(byte if byte in _LETTERS or byte > 127 else 32 for byte in range(256))
_INCLUDE = re.compile(rb"""include[ \t]*["<](?:[^">\n]*[/\\])?([^">\n/\\\0]+)[">]""")
_BEFORE_BODY = re.compile(rb'(?s).*\n(?:\S[^\n]*)?(?<!"C" )\{[ \t]*\n')
_COMMENT_OR_STRING = re.compile(rb'(?s)/\*.{0,4000}?\*/|//[^\n]*|"(?:[^"\\\n]|\\.)*+"')
_FILES_IN_A_GROUP = 16
_OUTLINES_KEPT = 1500


class Words(NamedTuple):
    """Distinct words, each between spaces. A byte search of them is quicker than making a set."""

    anywhere: bytes  # with `##` and `/*$`
    outer: bytes  # those that may lie outside braces
    includes: bytes  # file names in lower case, between slashes


class Texts:
    def __init__(self, store: Cache) -> None:
        self._store = store
        self._words: dict[str, Words] = {}
        self._outlines: dict[str, Outline] = {}

    def outline(self, tree: Snapshot, path: str) -> Outline:
        digest = tree.digest(path)
        if digest not in self._outlines:
            if len(self._outlines) >= _OUTLINES_KEPT:
                del self._outlines[next(iter(self._outlines))]
            self._outlines[digest] = Outline(decode(tree.read(path)))
        return self._outlines[digest]

    def words(self, tree: Snapshot, paths: Iterable[str]) -> dict[str, Words]:
        """They are cached in groups that end at fixed names, so an edit spoils only its own."""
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
            found = (Words(*line.split(b"\0")) for line in stored.split(b"\n"))
            self._words.update(zip(digests, found, strict=True))
            return
        for path, digest in zip(group, digests, strict=True):
            if digest not in self._words:
                self._words[digest] = _words_of(source_bytes(tree.read(path)))
        self._store.put(key, b"\n".join(b"\0".join(self._words[digest]) for digest in digests))


def _words_of(data: bytes) -> Words:
    marks = b"".join(mark for mark in (b"## ", b"/*$ ") if mark[:-1] in data)
    includes = b"/".join({name.lower() for name in _INCLUDE.findall(data)})
    return Words(_distinct(data) + marks, _distinct(_outer_text(data)), includes)


def _distinct(data: bytes) -> bytes:
    return b" %b " % b" ".join(set(data.translate(_ONLY_WORDS).split()))


def _outer_text(data: bytes) -> bytes:
    """Drops what lies between two braces that are both on unindented lines."""
    pieces = ((_BEFORE_BODY.match(piece) or [piece])[0] for piece in data.split(b"\n}"))
    return b" ".join(_COMMENT_OR_STRING.sub(b" ", piece) for piece in pieces)
