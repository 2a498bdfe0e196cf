"""Finds what a loop leaves true of each element of an array, as `memory.elements` keeps it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from gate.analysis.memory.elements import measure_of, position
from gate.analysis.memory.state import State
from gate.analysis.values import Blocks, Cell, Content, Obj, Ptr, Sizing, Storage, Vetted
from gate.domains.characters import NUL
from gate.domains.linear import ZERO, Lin, Origin, Role, Sym, of
from gate.domains.path import Kind, Step, history

Stored = dict[tuple[int, int], Blocks]

_NULL = Blocks(None, False, True)


def stored(
    obj: Obj, entry: State, head: State, backs: Sequence[State], is_old: Callable[[Lin], bool]
) -> Stored:
    """The positions at which the array holds only new blocks and NULLs, on entry and after a pass.

    That takes in what the head already says. A cell that the head keeps speaks for itself.
    """
    first, now = entry.content(obj), head.content(obj)
    afters = [back.content(obj) for back in backs]
    is_blank = first.fill.origin == Origin.CONST or (first.size and _is_zeroed(first, first.size))
    is_plain = all(a.fill is now.fill and all(s.mask == NUL for s in a.segments) for a in afters)
    cells = [
        (state, at, cell)
        for state in (entry, *backs)
        for at, cell in state.content(obj).cells.items()
        if cell.written and at not in now.cells
    ]
    strides = {at.stride for _, at, _ in cells if at.terms} | {key[0] for key in now.fill.blocks}
    if not (is_blank and is_plain) or len(strides) != 1:
        return {}
    stride = strides.pop()
    found: dict[int | None, list[Blocks | None]] = {k[1]: [v] for k, v in now.fill.blocks.items()}
    for state, at, cell in cells:
        found.setdefault(position(at, stride), []).append(_blocks(state, cell, is_old))
    joined = {(stride, at): _one(each) for at, each in found.items() if at is not None}
    return {at: blocks for at, blocks in joined.items() if blocks}


def _is_zeroed(content: Content, size: Lin) -> bool:
    return any(s.mask == NUL and s.lo == ZERO and s.hi == size for s in content.segments)


def _blocks(state: State, cell: Cell, is_old: Callable[[Lin], bool]) -> Blocks | None:
    pointer = cell.value
    if not isinstance(pointer, Ptr) or pointer.offset != ZERO:
        return None
    if pointer.obj is None:
        return _NULL
    if pointer.obj.kind != Storage.HEAP:
        return None
    size = state.content(pointer.obj).size if pointer.obj.sizing == Sizing.EXACT else None
    is_open = not state.facts.proves(pointer.valid - 1)
    is_allocation = any(symbol.role == Role.ALLOCATION for symbol in pointer.valid.symbols)
    return Blocks(size if size and is_old(size) else None, is_open and is_allocation, is_open)


def _one(found: list[Blocks | None]) -> Blocks | None:
    known = [each for each in found if each is not None]
    sizes = {each.size for each in known if each is not _NULL}
    if len(known) < len(found) or not sizes:
        return None
    may_have_failed = any(each.may_have_failed for each in known)
    may_be_null = any(each.may_be_null for each in known)
    return Blocks(sizes.pop() if len(sizes) == 1 else None, may_have_failed, may_be_null)


def vetted(
    backs: Sequence[State], start: Step | None, values: Sequence[dict[Sym, Lin]]
) -> Iterator[Vetted]:
    """`values` are those of the loop's symbols in each state that comes back to its head."""
    read = {
        (obj, at): measure
        for back in backs
        for obj, content in back.memory.items()
        for at, cell in content.cells.items()
        if not (cell.written or cell.textual) and any(s in values[0] for s in at.symbols)
        if (measure := measure_of(cell.value)) and measure.symbol
    }
    for (obj, at), measure in read.items():
        tests = [_upper_tests(back, start, measure) for back in backs]
        passing = [back for back, own in zip(backs, tests, strict=True) if own]
        if not passing or not _others_leave_a_mark(tests, values):
            continue
        least = min(back.facts.minimum(measure) for back in passing)
        most = max(back.facts.maximum(measure) for back in passing)
        is_constant = all(len(test.terms) == 1 for own in tests for test in own)
        yield Vetted(
            obj, at.stride, at.const % at.stride, *((least, most) if is_constant else (1, 0))
        )


def _upper_tests(back: State, start: Step | None, measure: Lin) -> list[Lin]:
    guards = (step.value for step in history(back.facts.path, start) if step.kind == Kind.GUARD)
    return [guard for guard in guards if dict(guard.terms).get(measure.symbols[0], 0) < 0]


def _others_leave_a_mark(tests: Sequence[list[Lin]], values: Sequence[dict[Sym, Lin]]) -> bool:
    """A pass that finds the element too large goes on only after it has set a flag or a count."""
    if all(tests):
        return True
    return any(
        all(
            bool(own) == (side[symbol] == of(symbol))
            for own, side in zip(tests, values, strict=True)
        )
        for symbol in values[0]
    )
