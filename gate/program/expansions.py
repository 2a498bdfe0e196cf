"""Preprocessed text, kept so that one more function of a unit costs no run of the compiler.

Most of a unit is headers. So its text is stored in parts that are named by their content, and
each of those stands once for all the units and revisions that have it.
"""

from __future__ import annotations

import json

from gate.frontend.preprocessor.preprocess import Expanded
from gate.program.cache import Cache, text_fingerprint


class Expansions:
    def __init__(self, store: Cache) -> None:
        self._store = store

    def recall(self, key: str) -> Expanded | None:
        """None if the cache lacks any of it."""
        stored = self._store.get(f"{key} text")
        if stored is None:
            return None
        names, rest = json.loads(stored)
        parts = []
        for name in names:
            if (part := self._store.get(name)) is None:
                return None
            parts.append(part.decode("utf-8", "surrogatepass"))
        return Expanded.put_together(parts, rest)

    def keep(self, key: str, expanded: Expanded) -> None:
        if not self._store.enabled:
            return
        parts, rest = expanded.taken_apart()
        names = list(map(text_fingerprint, parts))
        for name, part in zip(names, parts, strict=True):
            if not self._store.has(name):
                self._store.put(name, part.encode("utf-8", "surrogatepass"))
        self._store.put(f"{key} text", json.dumps((names, rest), separators=(",", ":")).encode())
