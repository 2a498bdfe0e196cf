"""What the lowering of a function learns from the rest of its unit, as questions and answers.

A function with the same text gives the same IR in any unit that answers its questions alike. The
answers come from the unit's text alone, so they can be compared with no parser.

    size_t len(struct buf *b) { return b->used; }

asks whether `size_t` is a type, what declares it, and what defines the tag `buf`. It also asks
whatever the reading of those declarations asked.
"""

from __future__ import annotations

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from gate.frontend.preprocessor.preprocess import Expanded
from gate.frontend.split import Piece, Pieces

Question = str  # one of these marks, and a name

IS_TYPE, IS_DECLARED, SYMBOL, TAG = "t", "d", "s", "{"


class Questions:
    """Those that were put to one unit, by the declaration whose reading asked them."""

    def __init__(self, expanded: Expanded, pieces: Pieces) -> None:
        self._expanded, self._pieces = expanded, pieces
        self._by_start: dict[int, set[Question]] = defaultdict(set)
        self._asked: set[Question] = set()
        self._answers: dict[Question, str] = {}

    def ask(self, question: Question) -> None:
        self._asked.add(question)

    @contextmanager
    def of_declaration(self, piece: Piece) -> Iterator[None]:
        with self._into(self._by_start[piece.start]):
            yield

    @contextmanager
    def of_function(self) -> Iterator[set[Question]]:
        """Once it ends, the set has those of the declarations behind the function too."""
        asked: set[Question] = set()
        with self._into(asked):
            yield asked
        queue = list(asked)
        for question in queue:
            for piece in self._behind(question):
                fresh = self._by_start[piece.start] - asked
                asked |= fresh
                queue += fresh

    @contextmanager
    def _into(self, asked: set[Question]) -> Iterator[None]:
        outer, self._asked = self._asked, asked
        try:
            yield
        finally:
            self._asked = outer

    def answers(self, questions: Iterable[Question]) -> str:
        """A digest of the questions and their answers."""
        known = self._answers
        return _digest([known.get(each) or self._answer(each) for each in questions])

    def _answer(self, question: Question) -> str:
        mark, name = question[0], question[1:]
        found: object
        if mark == IS_TYPE:
            found = self._pieces.is_type(name)
        elif mark == IS_DECLARED:
            found = bool(self._pieces.declaring(name))
        else:
            found = _digest([self._as_declaration(piece) for piece in self._behind(question)])
        return self._answers.setdefault(question, f"{question} {found}")

    def _behind(self, question: Question) -> list[Piece]:
        mark, name = question[0], question[1:]
        if mark == SYMBOL:
            return self._pieces.declaring(name)
        return self._pieces.defining_tag(name) if mark == TAG else []

    def _as_declaration(self, piece: Piece) -> str:
        whole = self.text(piece) if piece.sized_by_initialiser else ""
        return f"{self._expanded.pack(piece.start)} {piece.function} {whole} {piece.outline}"

    def text(self, piece: Piece) -> str:
        """A digest of all of it. Lines count from its first, so that it may move."""
        first = self._expanded.origin(piece.start).line
        lines = self._expanded.lines(piece.start, piece.end)
        numbered = [f"{path} {line - first} {text}" for path, line, text in lines]
        return _digest([str(self._expanded.pack(piece.start)), piece.function, *numbered])


def _digest(texts: Iterable[str]) -> str:
    data = "\0".join(texts).encode("utf-8", "surrogatepass")
    return hashlib.blake2b(data, digest_size=16).hexdigest()
