"""What is derived from a file's content alone, and so is shared by the base and the head."""

from __future__ import annotations

import re
import zlib
from collections.abc import Iterable
from string import ascii_letters, digits
from typing import NamedTuple

from gate.changes.trees import Snapshot
from gate.errors import GateError
from gate.frontend.text import decode, source_bytes
from gate.program.cache import Cache, fingerprint
from gate.program.outline import Outline

_LETTERS = (ascii_letters + digits + "_$").encode()
_ONLY_WORDS = bytes(byte if byte in _LETTERS or byte > 127 else 32 for byte in range(256))
_INCLUDE = re.compile(rb"""include[ \t]*["<](?:[^">\n]*[/\\])?([^">\n/\\\0]+)[">]""")
_COMPUTED = re.compile(rb"#[ \t]*include[ \t]+[A-Za-z_]")
_BEFORE_BODY = re.compile(rb'(?s).*\n(?:\S[^\n]*)?(?<!"C" )\{[ \t]*\n')
_COMMENT_OR_STRING = re.compile(rb'(?s)/\*.{0,4000}?\*/|//[^\n]*|"(?:[^"\\\n]|\\.)*+"')
_FILES_IN_A_GROUP = 16
_OUTLINES_KEPT = 1500

COMPUTED_INCLUDE = b"*"  # among a file's includes: it has an `#include MACRO`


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

    def words(
        self, tree: Snapshot, paths: Iterable[str], unreadable: dict[str, str] | None = None
    ) -> dict[str, Words]:
        """They are cached in groups that end at fixed names, so an edit spoils only its own.

        A file that cannot be read is an error, unless `unreadable` is given to take its cause.
        """
        groups: list[list[str]] = [[]]
        for path in sorted(paths):
            groups[-1].append(path)
            if zlib.crc32(ascii(path).encode()) % _FILES_IN_A_GROUP == 0:
                groups.append([])
        found: dict[str, Words] = {}
        for group in groups:
            try:
                found |= self._load(tree, group)
            except GateError:
                if unreadable is None:
                    raise
                found |= self._load_each(tree, group, unreadable)
        return found

    def _load_each(
        self, tree: Snapshot, paths: list[str], unreadable: dict[str, str]
    ) -> dict[str, Words]:
        found: dict[str, Words] = {}
        for path in paths:
            try:
                found |= self._load(tree, [path])
            except GateError as error:
                unreadable[path] = str(error)
        return found

    def _load(self, tree: Snapshot, group: list[str]) -> dict[str, Words]:
        digests = {path: tree.digest(path) for path in group}
        if not all(digest in self._words for digest in digests.values()):
            self._recall_or_read(tree, digests)
        return {path: self._words[digest] for path, digest in digests.items()}

    def _recall_or_read(self, tree: Snapshot, digests: dict[str, str]) -> None:
        key = fingerprint("words", list(digests.values()))
        if (stored := self._store.get(key)) is not None:
            found = (Words(*line.split(b"\0")) for line in stored.split(b"\n"))
            self._words.update(zip(digests.values(), found, strict=True))
            return
        for path, digest in digests.items():
            if digest not in self._words:
                self._words[digest] = _words_of(source_bytes(tree.read(path)))
        self._store.put(key, b"\n".join(b"\0".join(self._words[d]) for d in digests.values()))


def file_name(path: str) -> bytes:
    """As `Words.includes` spells it."""
    return path.replace("\\", "/").rpartition("/")[2].encode(errors="replace").lower()


def _words_of(data: bytes) -> Words:
    marks = b"".join(mark for mark in (b"## ", b"/*$ ") if mark[:-1] in data)
    names = {name.lower() for name in _INCLUDE.findall(data)}
    if _COMPUTED.search(data):
        names.add(COMPUTED_INCLUDE)
    return Words(_distinct(data) + marks, _distinct(_outer_text(data)), b"/".join(names))


def _distinct(data: bytes) -> bytes:
    return b" %b " % b" ".join(set(data.translate(_ONLY_WORDS).split()))


def _outer_text(data: bytes) -> bytes:
    """Drops what lies between two braces that are both on unindented lines."""
    pieces = ((_BEFORE_BODY.match(piece) or [piece])[0] for piece in data.split(b"\n}"))
    return b" ".join(_COMMENT_OR_STRING.sub(b" ", piece) for piece in pieces)
