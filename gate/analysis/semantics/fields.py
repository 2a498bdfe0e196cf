"""A count or an index that a function leaves in a struct, too large for the buffer beside it.

    b->data = malloc(n);
    b->size = n + 1;           and some reader has `fwrite(b->data, 1, b->size, f)`

The writer breaks what the reader needs. Such an obligation is only evidence, and leaves no note.
"""

from __future__ import annotations

from collections.abc import Iterator

from gate.analysis import limits
from gate.analysis.extents.extent import DECLARED
from gate.analysis.inferred import Shown
from gate.analysis.memory.integers import type_range
from gate.analysis.memory.state import State
from gate.analysis.run.journal import Read, Used
from gate.analysis.run.obligation import Fault, Obligation, Rule
from gate.analysis.values import Belief, Content, Obj, Ptr, Sizing, Storage, Value
from gate.domains.inequalities import THOROUGH
from gate.domains.linear import ONE, ZERO, Lin, Origin, Role, constant, unwrapped
from gate.domains.path import Kind, history
from gate.ir import nodes as ir


def note(
    state: State, address: Ptr, member: ir.Member, kind: ir.Type, arrays: tuple[str, ...] = ()
) -> None:
    if address.obj and member.field and not state.stack.frame.calls:
        used = state.journal.fields.setdefault(address.obj, {})
        used[address.offset] = Used(member, kind, state.stack.site, arrays)


def note_store(state: State, address: Ptr, value: Value) -> None:
    if address.obj and not state.stack.frame.calls:
        state.journal.stored_at[address.obj, address.offset, value] = state.stack.site


def note_read(state: State, address: Ptr, field: str, value: Value) -> None:
    symbol = value.symbol if isinstance(value, Lin) else None
    if field and address.obj and symbol and symbol.role == Role.NONE and not symbol.deps:
        state.journal.reads.setdefault(symbol, Read(field, address.obj, address.offset))


def check(state: State) -> None:
    """As the analysed function returns. Its own variables end there."""
    site = state.stack.site
    for obj, used in state.journal.fields.items():
        if obj.kind == Storage.STACK or obj not in state.memory or state.memory[obj].live != ONE:
            continue
        for at, buffer in used.items():
            if buffer.arrays and not state.journal.is_alone:
                _keep_limit(state, obj, at, buffer)
            room = _room(state, obj, at, buffer)
            for counter, count in _counts(state, obj, at, buffer) if room is not None else ():
                assert room is not None
                state.stack.site = counter.site
                _compare(state, buffer, room, counter, count)
    state.stack.site = site


def _keep_limit(state: State, holder: Obj, at: Lin, counter: Used) -> None:
    """Readers are looked for only if data chooses the number, or the function bounds it."""
    cell = state.content(holder).cells.get(at)
    value = cell.value if cell and cell.written else None
    if not isinstance(value, Lin) or state.answers.is_summarising:
        return
    most = state.facts.maximum(unwrapped(value))
    is_bounded = most < min(limits.LONGEST_FIELD, type_range(counter.kind)[1] - limits.OVERSHOOT)
    if most <= 1 or not (is_bounded or value.origin in (Origin.INPUT, Origin.TEXT)):
        return
    names = " ".join((counter.member.field, *counter.arrays))
    limit = state.answers.program.limit(names, state.stack.root.unit)
    if limit is None:
        return
    state.stack.site = state.journal.stored_at.get((holder, at, value), counter.site)
    room = constant(limit.most)
    rule = Rule.OVERSTATED_LENGTH if limit.is_read_only else Rule.OVERSTATED_CAPACITY
    if state.facts.proves(room - value, THOROUGH):
        state.passed(rule)
        return
    if state.stack.root.signature.result and _is_refused(state, value - room - 1):
        return
    stand_in = Obj(
        Storage.OUTSIDE, counter.member.name, Content(room, state.fresh.fill(Origin.LOST)), 0
    )
    stand_in.belief = Belief(limit.words, limit.place)
    state.owe(
        Obligation(
            rule, Fault.BEYOND_A_LIMIT, room - value, counter.member.name,
            pointer=Ptr(stand_in, value), room=room, detail=limit.words,
        )
    )  # fmt: skip


def _is_refused(state: State, excess: Lin) -> bool:
    """The function has found the number too large, and can say so to its caller."""
    tests = (step.value for step in history(state.facts.path) if step.kind == Kind.GUARD)
    gaps = (unwrapped(excess - test) for test in tests)
    return any(not gap.terms and gap.const >= 0 for gap in gaps)


def _room(state: State, holder: Obj, at: Lin, buffer: Used) -> Lin | None:
    """The bytes that the field has or points to, if that is known."""
    cell = state.content(holder).cells.get(at)
    start = Ptr(holder, at) if buffer.member.is_open else cell and cell.value
    if not isinstance(start, Ptr) or start.obj is None or start.window:
        return None
    content = state.content(start.obj)
    is_known = start.obj.sizing == Sizing.EXACT and content.live == ONE
    is_there = buffer.member.is_open or state.facts.interval(start.valid)[1]
    return content.size - start.offset if is_known and is_there and content.size else None


def _counts(state: State, holder: Obj, at: Lin, buffer: Used) -> Iterator[tuple[Used, Lin]]:
    """The numbers that were stored in the same struct."""
    for offset, other in state.journal.fields[holder].items():
        cell = state.content(holder).cells.get(offset)
        is_beside = offset - other.member.offset == at - buffer.member.offset
        if is_beside and other.kind.kind == "int" and cell and isinstance(cell.value, Lin):
            yield other, cell.value


def _compare(state: State, buffer: Used, room: Lin, counter: Used, count: Lin) -> None:
    """Readers are looked for only where the count is sure to be too large, which is seldom."""
    if not state.facts.refutes(unwrapped(room - count * max(buffer.kind.target_size, 1))):
        return
    if buffer.member.is_open and unwrapped(room + buffer.member.offset) == unwrapped(count):
        return  # it is the size of the whole struct
    shown = _shown(state, buffer, counter)
    if shown is None or not state.facts.refutes(unwrapped(room - count * shown.unit)):
        return
    content = Content(room, state.fresh.fill(count.origin))
    stand_in = Obj(Storage.OUTSIDE, buffer.member.name, content, 0)
    stand_in.belief = Belief(shown.words, shown.place)
    rule = Rule.OVERSTATED_LENGTH if shown.is_read_only else Rule.OVERSTATED_CAPACITY
    size = unwrapped(count * shown.unit)
    state.owe(
        Obligation(
            rule, Fault.OVERSTATED, unwrapped(room) - size, counter.member.name,
            pointer=Ptr(stand_in, ZERO), amount=size, room=unwrapped(room),
        )
    )  # fmt: skip


def _shown(state: State, buffer: Used, counter: Used) -> Shown | None:
    declared, name = buffer.member.counter, counter.member.field
    if declared is None:
        return state.answers.program.shown(f"{buffer.member.field} {name}", state.stack.root.unit)
    if declared.field.name != name.rpartition(".")[2]:
        return None
    words = f"`{buffer.member.name}` has room for `{counter.member.name}` elements, {DECLARED}"
    return Shown(declared.unit, False, words, state.stack.place._replace(site=buffer.site))
