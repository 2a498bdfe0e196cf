"""Which files hold a word. A few words are searched for, and many are worth an index."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping

_SEARCHES_WORTH_AN_INDEX = 24  # that take as long as making one


class WordIndex:
    def __init__(self, words: Mapping[str, bytes]) -> None:
        """By path, each between spaces. Answers keep the order of the paths."""
        self._words = words
        self._searches = 0
        self._paths: dict[bytes, list[str]] = defaultdict(list)

    def holding(self, word: str) -> tuple[str, ...]:
        wanted = word.encode(errors="replace")
        self._searches += 1
        if self._searches < _SEARCHES_WORTH_AN_INDEX:
            return self._search(wanted)
        if self._searches == _SEARCHES_WORTH_AN_INDEX:
            self._fill()
        return tuple(self._paths.get(wanted, ()))

    def _search(self, word: bytes) -> tuple[str, ...]:
        """A search for bytes skips ahead by the last one, so one that ends in a space is slow."""
        start, whole = b" " + word, b" %b " % word
        return tuple([path for path, own in self._words.items() if start in own and whole in own])

    def _fill(self) -> None:
        paths = self._paths
        for path, words in self._words.items():
            for word in words.split():
                paths[word].append(path)
