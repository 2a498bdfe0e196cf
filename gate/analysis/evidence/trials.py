"""A trial is a second run of a function, for evidence alone.

A proof must cover every run, so it blurs a loop into an invariant and lets unknown code write all
that it may. That loses the facts that would show a fault. A trial follows the first passes of each
loop exactly, and lets unknown code change only globals and what it is handed.

    while (*s) { if (*s == '%') s++; log(out, *s); s++; }     the second pass reads past "%"

Its failures are ranked and confirmed like any other. Only errors count, and nothing is proved.
"""

from __future__ import annotations

from gate.analysis import limits
from gate.analysis.evidence.echoes import Judged
from gate.analysis.evidence.margins import (
    comes_in_blocks,
    driving,
    longest_step,
    overshoot,
    starts_over_in_turns,
)
from gate.analysis.evidence.messages import buffer_name
from gate.analysis.evidence.own_bounds.capacity import is_past_a_capacity
from gate.analysis.evidence.own_bounds.sizes import is_counted_short
from gate.analysis.evidence.suspicion import Suspicion
from gate.analysis.places import Place
from gate.analysis.run.decisions import Decisions
from gate.analysis.run.journal import Journal
from gate.analysis.run.obligation import Fault, Key, Obligation, Proved, Rule
from gate.analysis.values import Obj, Sizing, Storage
from gate.domains.linear import Origin, Role, sources

FAULTS = (
    Fault.ABOVE, Fault.BELOW, Fault.UNTERMINATED, Fault.PAST_THE_NUL, Fault.UNDERFLOW,
    Fault.FREED, Fault.UNSET, Fault.READ_ONLY,
)  # fmt: skip


def can_show(obligation: Obligation) -> bool:
    """A character that a pass copies may be the NUL, which only an invariant relates to it."""
    if obligation.fault != Fault.UNTERMINATED or obligation.origin == Origin.CONST:
        return obligation.fault in FAULTS
    obj = obligation.pointer.obj if obligation.pointer else None
    return obj is not None and obligation.origin == Origin.INPUT and not obj.has_copied_characters


def goals(journal: Journal, judged: list[Judged]) -> set[int]:
    """The sites of the analysed function at which a trial may show more than the proof has."""
    suspicions = (suspicion for _, suspicion, verdict, _ in judged if not verdict.is_error)
    own = (each for each in suspicions if not _is_the_callees_own(each))
    blurred = (each.obligation for each in own if _is_blurred(each, journal))
    return {(*obligation.calls, obligation.place)[0].site for obligation in blurred}


def _is_the_callees_own(suspicion: Suspicion) -> bool:
    """Nothing from before the call goes into the check, so the callee's own trial decides it."""
    since, obj = suspicion.obligation.since, suspicion.buffer
    if not since or obj is None:
        return False
    is_an_offset = suspicion.obligation.fault in (Fault.ABOVE, Fault.BELOW)
    is_own = obj.age > since or (obj.kind == Storage.GLOBAL and is_an_offset)
    return is_own and all(symbol.age > since for symbol in driving(suspicion))


def _is_blurred(suspicion: Suspicion, journal: Journal) -> bool:
    """A loop or unknown code bears on the check. Of a string, only a loop's scan can tell more."""
    fault, obj = suspicion.obligation.fault, suspicion.buffer
    if fault == Fault.UNSIZED:  # a cursor that unknown code may have moved
        return obj is not None and _is_a_lost_cursor(obj, journal)
    if fault not in FAULTS:
        return False
    if suspicion.sizing == Sizing.STRING and fault in (Fault.ABOVE, Fault.BELOW):
        is_read = suspicion.obligation.rule == Rule.OUT_OF_BOUNDS_READ
        return is_read and journal.has_looped and bool(journal.searched)
    if fault == Fault.UNTERMINATED and obj is not None and obj.kind == Storage.OUTSIDE:
        return obj in journal.written() and suspicion.data >= Origin.UNKNOWN
    is_moved = suspicion.depends.has(Role.COUNTER) or (
        journal.has_looped and bool(journal.searched)
    )
    is_chosen = suspicion.has_own_size and suspicion.path == Origin.UNKNOWN
    return suspicion.data >= Origin.UNKNOWN or is_moved or is_chosen


def _is_a_lost_cursor(obj: Obj, journal: Journal) -> bool:
    if obj.is_untracked and obj.textual:
        return True
    return journal.has_counted_fields and (obj.is_untracked or obj.kind == Storage.MERGED)


def long_runs(judged: list[Judged]) -> set[Place]:
    """Open accesses at a counter, to arrays that the first passes of its loop cannot fill."""
    suspicions = [suspicion for _, suspicion, verdict, _ in judged if not verdict.is_error]
    return {each.obligation.place for each in suspicions if _needs_many_passes(each)}


def unbounded(judged: list[Judged]) -> set[Place]:
    """Writes that may pass the capacity of a caller's buffer by any amount."""
    suspicions = (suspicion for _, suspicion, _, _ in judged if is_past_a_capacity(suspicion))
    return {s.obligation.place for s in suspicions if overshoot(s) > limits.LONGEST_FIELD}


def measured(judged: list[Judged]) -> set[Place]:
    """The calls that are asked for a size which was counted over a caller's strings."""
    blocks = (suspicion.buffer for _, suspicion, _, _ in judged if _is_counted_over_text(suspicion))
    return {block.place for block in blocks if block and block.place}


def _is_counted_over_text(suspicion: Suspicion) -> bool:
    """Those are the same for a second loop, whatever unknown code has run."""
    room = suspicion.obligation.room
    lengths = [each for count in (room.symbols if room else ()) for each in count.tallies or ()]
    is_given = all(length.is_whole_length and not length.age for length in lengths)
    return suspicion.sizing == Sizing.ASKED and bool(lengths) and is_given


def _needs_many_passes(suspicion: Suspicion) -> bool:
    obligation, room = suspicion.obligation, suspicion.obligation.room
    if obligation.fault != Fault.ABOVE or suspicion.sizing != Sizing.EXACT or room is None:
        return False
    if suspicion.is_measured_before():  # a trial's first passes have counted only a few
        return False
    is_counted = any(symbol.role == Role.COUNTER for symbol in suspicion.fact.symbols)
    if not room.terms and 2 * longest_step(suspicion) >= room.const > limits.OVERSHOOT:
        return False
    return is_counted and all(symbol.role in (Role.SIZE, Role.COUNTER) for symbol in room.symbols)


def apart(obligation: Obligation, entries: list[Obligation | Proved]) -> Decisions:
    """The decisions that may keep a real run from failing.

    Where the buffer's size is not fixed, a choice counts only if its other way gets here too, in
    the same pass. So that a loop goes round is no excuse. Nor is a choice that was made before the
    buffer and the failing values were there, nor one whose other way was given up, if every run
    that gets here is short by the same amount.
    """
    since = _birth(obligation)
    doubts = (each for each in obligation.decisions if not each.ways and each.level > Origin.PARAM)
    own = frozenset(each for each in obligation.decisions if each.time > since).union(doubts)
    alike = [each.decisions for each in entries if each.passes == obligation.passes]
    left_out = frozenset() if _is_always_short(obligation, entries) else obligation.left_out
    contested = {decision.time for decision in left_out.union(*alike) - own}
    deciding = frozenset(each for each in own if each.time in contested or not each.ways)
    if obligation.room is not None and obligation.room.terms:
        return deciding
    return deciding | (own - own.intersection(*[each.decisions for each in entries]))


def _is_always_short(obligation: Obligation, entries: list[Obligation | Proved]) -> bool:
    if obligation.fact.terms or obligation.fault != Fault.ABOVE or any(obligation.passes):
        return False
    return all(isinstance(each, Obligation) and each.fact == obligation.fact for each in entries)


def _birth(obligation: Obligation) -> int:
    """Of the oldest thing that goes into the check."""
    obj, room = obligation.pointer.obj if obligation.pointer else None, obligation.room
    if obj is None or room is None:
        return 0
    symbols = sources((*obligation.fact.symbols, *room.symbols))
    return min([obj.age, *[symbol.age for symbol in symbols]])


def _is_excused(proof: Suspicion) -> bool:
    """Where an unknown allocator runs between a count and a fill, the data is read anew."""
    is_read_anew = proof.sizing == Sizing.ASKED and proof.is_measured_before()
    is_read_anew = is_read_anew and not _is_counted_over_text(proof)
    is_a_list = proof.sizing == Sizing.STRING and bool(proof.buffer and proof.buffer.is_a_list)
    return is_read_anew or is_a_list or comes_in_blocks(proof) or starts_over_in_turns(proof)


def new_errors(proof: list[Judged], trial: list[Judged]) -> dict[Key, Judged]:
    """If the proof has an error that the trial lacks, others in that buffer may be its echoes."""
    known = {key: verdict for key, _, verdict, _ in proof}
    errors = {each[0]: each for each in trial if each[2].is_error}
    taken = {
        buffer_name(suspicion.obligation)
        for key, suspicion, verdict, _ in proof
        if verdict.is_error and key not in errors
    }
    excused = {key for key, suspicion, _, _ in proof if _is_excused(suspicion)}
    return {
        key: each
        for key, each in errors.items()
        if key not in excused or is_counted_short(each[1])
        if key not in known or known[key].weight < each[2].weight
        if buffer_name(each[1].obligation) not in taken
    }
