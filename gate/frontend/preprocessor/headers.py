"""Decides which file an `#include` means, with no build to say where the headers are."""

from __future__ import annotations

import os
import posixpath
import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import PurePosixPath
from typing import Literal, NamedTuple

from gate.sources import Tree

# A repository's file of such a name is a replacement for some other system, or is unrelated.
_STANDARD = re.compile(
    r"(?:assert|complex|ctype|errno|fenv|float|inttypes|limits|locale|math|setjmp|signal|std\w+"
    r"|strings?|threads|time|wchar|wctype|alloca|dirent|dlfcn|endian|err|fcntl|fnmatch|getopt|glob"
    r"|grp|libgen|malloc|memory|netdb|paths|poll|pthread|pwd|regex|sched|syslog|termios|unistd"
    r"|(?:sys|arpa|net|netinet)/\w+)\.h"
)
_GENERATED = ("config.h", "version.h")  # one from a far folder belongs to another program


class Header(NamedTuple):
    where: Literal["tree", "system", "missing"]
    name: str  # the path in the tree, or else as written


class Headers:
    def __init__(self, tree: Tree, system_dirs: Sequence[str]) -> None:
        self._paths = tree.paths()
        self._system_dirs = system_dirs

    def find(
        self, written: str, includer: str, include_dirs: Sequence[str], onward: bool = False
    ) -> Header:
        """`written` has its quotes or angle brackets. `onward` is for `#include_next`."""
        name = written[1:-1].replace("\\", "/")
        if not name or name.startswith("/") or "\0" in name:
            return Header("missing", name)
        folder = posixpath.dirname(includer)
        given = [folder] if written[0] == '"' and not onward else []
        if onward and folder in include_dirs:
            include_dirs = include_dirs[include_dirs.index(folder) + 1 :]
        for start in (*given, *include_dirs):
            if os.path.isabs(start):
                if _holds(start, name):
                    return Header("system", name)
            elif (path := _join(start, name)) in self._paths and not (onward and path == includer):
                return Header("tree", path)
        installed = any(_holds(start, name) for start in self._system_dirs)
        if not (onward or (installed and _STANDARD.fullmatch(name))):
            guess = next((p for p in self._nearby(name, folder) if p != includer), None)
            if guess is None and not (installed and written[0] == "<"):
                guess = self._anywhere(name, includer) or self._below_the_root(name)
            if guess:
                return Header("tree", guess)
        return Header("system" if installed else "missing", name)

    def _nearby(self, name: str, folder: str) -> Iterator[str]:
        while True:
            for usual in ("", "include", "inc", "src"):
                if (path := _join(folder, usual, name)) in self._paths:
                    yield path
            if not folder:
                return
            folder = posixpath.dirname(folder)

    def _anywhere(self, name: str, includer: str) -> str | None:
        """The file that ends in `name` and shares most folders with the includer."""
        if name in _GENERATED:
            return None
        tail = "/" + re.sub(r"^(\.\./)+", "", posixpath.normpath(name))
        named = self._by_name.get(posixpath.basename(tail).lower(), [])
        named = [path for path in named if path != includer]
        found = [path for path in named if f"/{path}".endswith(tail)]
        found = found or [path for path in named if f"/{path}".lower().endswith(tail.lower())]

        def distance(path: str) -> tuple[int, int, str]:
            shared = len(PurePosixPath(posixpath.commonpath([path, includer])).parts)
            return -shared, path.count("/"), path

        return min(found, key=distance, default=None)

    def _below_the_root(self, name: str) -> str | None:
        """As in `<project/src/core.h>`, whose first folder is the repository's own."""
        rest = name.partition("/")[2]
        return rest if "/" in rest and rest in self._paths else None

    @cached_property
    def _by_name(self) -> dict[str, list[str]]:
        index: dict[str, list[str]] = {}
        for path in self._paths:
            index.setdefault(path.rpartition("/")[2].lower(), []).append(path)
        return index


def _join(*parts: str) -> str:
    return posixpath.normpath(posixpath.join(*parts))


def _holds(folder: str, name: str) -> bool:
    plain = re.fullmatch(r"[\w+./ -]+", name, re.ASCII) and ".." not in name.split("/")
    return bool(plain) and os.path.isfile(os.path.join(folder, name))
