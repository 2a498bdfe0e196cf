"""One fault gives one finding. The checks that fail only because of it become notes."""

from __future__ import annotations

from gate.analysis import limits
from gate.analysis.evidence.margins import overshoot
from gate.analysis.evidence.suspicion import Suspicion, Verdict
from gate.analysis.places import Place
from gate.analysis.run.obligation import Fault, Key, Rule
from gate.domains.linear import ONE, Sym

_BOUNDS = (Rule.OUT_OF_BOUNDS_WRITE, Rule.OUT_OF_BOUNDS_READ, Rule.UNTERMINATED_STRING)
Judged = tuple[Key, Suspicion, Verdict, dict[Sym, int]]


def with_stated_sizes(judged: list[Judged], stated: list[Judged]) -> list[Judged]:
    """An error that was found inside a callee tells more than the size that it was given."""

    def call_of(each: Judged) -> tuple[object, ...]:
        (_, calls, place), suspicion, _, _ = each
        return (*calls, place)[0], *_side(suspicion)

    inside = {call_of(each) for each in judged if each[2].is_error and each[2].if_called}
    stated = [each for each in stated if call_of(each) not in inside]
    replaced = {call_of(each) for each in stated}
    is_replaced = (each[2].is_shown and call_of(each) in replaced for each in judged)
    return [each for each, gone in zip(judged, is_replaced, strict=True) if not gone] + stated


def without_echoes(judged: list[Judged]) -> list[Judged]:
    """One call gives one note of each rule, and one finding for each buffer.

    Reads that follow from another finding are notes, and so are later uses of an unchecked
    result. Of the writes that one guard lets through, the last stands for all, since it needs the
    most room.
    """
    shown = [(k, suspicion) for k, suspicion, v, _ in judged if k[0] in _BOUNDS and v.is_shown]
    used = {_buffer(suspicion) for _, suspicion in shown}
    last = {
        _guard(suspicion): key for key, suspicion in shown if key[0] == Rule.OUT_OF_BOUNDS_WRITE
    }
    writes = [(s, v) for k, s, v, _ in judged if k[0] == Rule.OUT_OF_BOUNDS_WRITE and s.certain]
    faulty: list[tuple[Suspicion, Verdict]] = writes
    dead = {s.buffer for _, s, v, _ in judged if s.obligation.fault == Fault.FREED and v.is_error}
    noted: dict[tuple[Rule, Place, Verdict], Suspicion] = {}
    unchecked: set[object] = set()
    through: set[tuple[object, ...]] = set()
    kept: list[Judged] = []
    earlier_writes: dict[object, list[Place]] = {}
    for key, suspicion, verdict, model in judged:
        rule, calls, _ = key
        was_shown = verdict.is_shown
        if rule == Rule.INVALID_POINTER_ARITHMETIC and _buffer(suspicion) in used:
            continue
        if rule in _BOUNDS and suspicion.buffer in dead:
            verdict, model = suspicion.unproved(), {}
        if verdict.is_shown and rule in _BOUNDS:
            if rule == Rule.OUT_OF_BOUNDS_WRITE:
                echo = _guard(suspicion) is not None and last[_guard(suspicion)] != key
                suspicion.also = earlier_writes.setdefault(_guard(suspicion), [])
                suspicion.also += [key[2]] * echo
            else:
                echo = any(
                    _follows(suspicion, other) and earlier.weight >= verdict.weight
                    for other, earlier in faulty
                )
            if echo:
                verdict, model = suspicion.unproved(), {}
            else:
                faulty.append((suspicion, verdict))
        if (
            verdict.is_shown
            and not verdict.is_error
            and suspicion.obligation.fault == Fault.NULL
            and _buffer(suspicion)[0]
        ):
            if _buffer(suspicion)[0] in unchecked:
                verdict, model = suspicion.unproved(), {}
            unchecked.add(_buffer(suspicion)[0])
        if verdict.is_shown and rule in _BOUNDS and calls:
            if (fault := (rule, calls[0], verdict, *_side(suspicion))) in through:
                verdict, model = suspicion.unproved(), {}
            through.add(fault)
        suspicion.is_echo = was_shown and not verdict.is_shown
        if not verdict.is_shown and calls:
            first = noted.setdefault((rule, calls[0], verdict), suspicion)
            if first is not suspicion:
                first.stands_for_more = True
                continue
        kept.append((key, suspicion, verdict, model))
    return kept


def _follows(read: Suspicion, fault: Suspicion) -> bool:
    """Whether a read fails for the same reason: it takes the text, or goes to the same place."""
    if _side(read) != _side(fault):
        return False
    if read.obligation.fault == Fault.UNTERMINATED or read.fact == fault.fact:
        return True
    is_search = bool(read.obligation.actor) and read.obligation.amount == ONE
    if is_search and fault.certain and fault.obligation.rule == Rule.OUT_OF_BOUNDS_WRITE:
        return True
    if read.buffer is not None and read.buffer.is_counted:  # each guard is a fault of its own
        return read.depends.guards[:1] == fault.depends.guards[:1]
    return not read.depends.symbols.keys().isdisjoint(fault.depends.symbols)


def _guard(suspicion: Suspicion) -> tuple[object, ...] | None:
    """The buffer, and the guard that leaves it a few bytes short."""
    near = (
        suspicion.depends.guards
        and 0 < overshoot(suspicion) <= limits.OVERSHOOT
        and not suspicion.certain
    )
    return (
        (*_buffer(suspicion), suspicion.depends.guards[0].place, suspicion.level) if near else None
    )


def _side(suspicion: Suspicion) -> tuple[object, ...]:
    return (*_buffer(suspicion), suspicion.obligation.fault == Fault.BELOW)


def _buffer(suspicion: Suspicion) -> tuple[object, ...]:
    pointer = suspicion.obligation.pointer
    return (pointer.obj, pointer.window and pointer.window.name) if pointer else (None, None)
