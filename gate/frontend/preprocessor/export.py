"""Copies a file and all that it may include into a private folder, for the preprocessor to read.

Each copy is named by a hash, and its `#include` lines are rewritten to name other copies or
system headers. So the preprocessor never follows a path that the repository chose.
"""

from __future__ import annotations

import hashlib
import os
import threading
from collections.abc import Mapping
from typing import NamedTuple

from gate.errors import GateError
from gate.frontend import limits
from gate.frontend.errors import UnitError
from gate.frontend.preprocessor import directives
from gate.frontend.preprocessor.annotations import spelled_out
from gate.frontend.preprocessor.compiler import Compiler
from gate.frontend.preprocessor.conditionals import decided
from gate.frontend.preprocessor.directives import Include
from gate.frontend.preprocessor.headers import Headers
from gate.frontend.text import replace_separators, source_bytes
from gate.sources import Tree

COMPUTED = "__strgate_computed"

_CTYPE = "alnum alpha ascii blank cntrl digit graph lower print punct space upper xdigit"
_MASKS = {
    "ctype.h": [*(f"is{kind}" for kind in _CTYPE.split()), "tolower", "toupper"],
    "": ["FD_SET", "FD_CLR", "FD_ISSET", "FD_ZERO", "htons", "htonl", "ntohs", "ntohl"],
}
# A derived configuration may pose as another system, which this one's headers must not see.
_SYSTEMS = (
    "__linux__ __APPLE__ __FreeBSD__ __NetBSD__ __OpenBSD__ __DragonFly__ __sun __CYGWIN__ _AIX "
    "__ANDROID__ __MINGW32__ _WIN32 _WIN64 _MSC_VER"
)
# The system's `assert` quotes its argument, whose spacing would then reach the digest.
# Lowering knows this one by its empty text.
_ASSERT = """
#ifndef NDEBUG
#undef assert
#define assert(...) ((__VA_ARGS__) ? (void)0 : __assert_fail("", "", 0, ""))
#endif
"""


class Computed(NamedTuple):
    """An `#include MACRO`. Until a run has expanded it, it prints its operand instead."""

    includer: str
    onward: bool


class Export:
    """The copies for one compiler and list of include folders. Idempotent writes need no lock."""

    def __init__(
        self, tree: Tree, compiler: Compiler, folder: str, include_dirs: tuple[str, ...]
    ) -> None:
        self._tree, self._compiler = tree, compiler
        self._headers = Headers(tree, compiler.system_dirs)
        self._folder, self._include_dirs = folder, include_dirs
        self._includes: dict[str, list[str]] = {}
        self._written: set[str] = set()
        self.paths: dict[str, str] = {}  # by the name of the copy
        self.notes: dict[str, tuple[str, str]] = {}  # `missing` or `refused`, and the detail
        self.computed: dict[str, Computed] = {}

    def closure(self, path: str, outcomes: Mapping[str, bool] | None = None) -> str:
        """Exports what is still lacking, and names the file's copy, with these tests decided."""
        seen, pending = {path}, [path]
        while pending:
            current = pending.pop()
            if current not in self._includes:
                self._includes[current] = self._copy(current)
            fresh = set(self._includes[current]) - seen
            seen |= fresh
            pending += fresh
        if outcomes:
            self._copy(path, outcomes)
        return self._name("file", path, outcomes)

    def resolve(self, key: str, operand: str) -> str:
        """The directive that a computed include stands for."""
        includer, onward = self.computed[key]
        if operand[:1] + operand[-1:] not in ('""', "<>"):
            return self._note("missing", operand)
        found: list[str] = []
        directive = self._directive(Include(operand, onward), includer, found)
        for path in found:
            self.closure(path)
        return directive

    def stand_in(self, name: str) -> str:
        """A folder in which the header is empty, for one that an outside header lacks."""
        folder = self._name("absent", name)[:-2]
        os.makedirs(os.path.join(self._folder, folder, os.path.dirname(name)), exist_ok=True)
        self.notes[self._write(f"{folder}/{name}", "")] = ("missing", name)
        return folder

    def _write(self, name: str, text: str) -> str:
        if name not in self._written:
            target = os.path.join(self._folder, name)
            try:
                if not os.path.exists(target):
                    draft = f"{target}.{os.getpid()}.{threading.get_ident()}"
                    with open(draft, "wb") as file:
                        file.write(text.encode("utf-8", "surrogateescape") + b"\n\n")
                    os.replace(draft, target)
            except OSError as error:
                # Windows replaces no open file, and another thread has then written the same.
                if not os.path.exists(target):
                    raise GateError(f"cannot write to {self._folder}: {error.strerror}") from None
            self._written.add(name)
        return name

    def _copy(self, path: str, outcomes: Mapping[str, bool] | None = None) -> list[str]:
        found: list[str] = []
        try:
            text = read_source(self._tree, path).decode("utf-8", "surrogateescape")
            text = directives.rewrite(
                spelled_out(replace_separators(decided(text, outcomes) if outcomes else text)),
                lambda include: self._directive(include, path, found),
                lambda include: self._exists(include, path),
            )
        except UnitError as error:  # it matters only if the file is really included
            text = self._note("refused", str(error))
        name = self._name("file", path, outcomes)
        self.paths[name] = path
        self._write(name, text)
        return found

    def _exists(self, include: Include, includer: str) -> bool:
        header = self._headers.find(include.operand, includer, self._include_dirs, include.onward)
        return header.where != "missing"

    def _directive(self, include: Include, includer: str, found: list[str]) -> str:
        operand, onward = include
        if operand[:1] + operand[-1:] not in ('""', "<>"):
            key = self._name("computed", f"{includer}\0{include}")[:-2]
            self.computed[key] = Computed(includer, onward)
            body = f"#ifdef {key}\n#include {key}\n#else\n{COMPUTED} _{key} {operand}\n#endif"
            return f'#include "{self._write(f"{key}.h", body)}"'
        where, name = self._headers.find(operand, includer, self._include_dirs, onward)
        if where == "tree":
            found.append(name)
            return f'#include "{self._name("file", name)}"'
        if where == "system":
            text = _system_include(name, self._compiler.macros)
            return f'#include "{self._write(self._name("system", name), text)}"'
        return self._note("missing", name)

    def _note(self, kind: str, detail: str) -> str:
        """An empty header, whose name in the output shows that the directive was active."""
        name = self._name(kind, detail)
        self.notes[name] = (kind, detail)
        return f'#include "{self._write(name, "")}"'

    def _name(self, kind: str, subject: str, variant: object = None) -> str:
        """The folder's random name keeps a source from spelling these."""
        owner = (self._folder, self._include_dirs, self._compiler.identity)
        key = ascii((owner, subject, variant or None)).encode()
        return f"{kind}_{hashlib.sha256(key).hexdigest()[:24]}.h"


def read_source(tree: Tree, path: str) -> bytes:
    data = tree.read(path)
    if len(data) > limits.FILE_BYTES:
        raise UnitError(f"{path} is larger than the limit of {limits.FILE_BYTES // limits.MIB} MiB")
    return source_bytes(data)


def _system_include(name: str, predefined: Mapping[str, str]) -> str:
    """Includes a system header, and undoes the macros that would hide a call to libc."""
    lines = []
    for macro in _SYSTEMS.split():
        lines += [f'#pragma push_macro("{macro}")', f"#undef {macro}"]
        lines += [f"#define {macro} {predefined[macro]}"] if macro in predefined else []
    lines.append(f"#include <{name}>")
    lines += [f'#pragma pop_macro("{macro}")' for macro in _SYSTEMS.split()]
    for macro in _MASKS[""] + _MASKS.get(name, []):
        lines += [f"#ifdef {macro}", f"#undef {macro}", f"#define {macro} {macro}", "#endif"]
    return "\n".join(lines) + (_ASSERT if name == "assert.h" else "")
