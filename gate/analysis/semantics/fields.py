"""A count that a function leaves in a struct, which is more than the buffer beside it holds.

    b->data = malloc(n);
    b->size = n + 1;           and some reader has `fwrite(b->data, 1, b->size, f)`

The writer breaks what the reader needs. Such an obligation is only evidence, and leaves no note.
"""

from __future__ import annotations

from collections.abc import Iterator

from gate.analysis.extents.extent import DECLARED
from gate.analysis.inferred import Shown
from gate.analysis.memory.state import State
from gate.analysis.run.journal import Used
from gate.analysis.run.obligation import Fault, Obligation, Rule
from gate.analysis.values import Belief, Content, Obj, Ptr, Sizing, Storage
from gate.domains.linear import ONE, ZERO, Lin, unwrapped
from gate.ir import nodes as ir


def note(state: State, address: Ptr, member: ir.Member, kind: ir.Type) -> None:
    if address.obj and member.field and not state.stack.frame.calls:
        used = state.journal.fields.setdefault(address.obj, {})
        used[address.offset] = Used(member, kind, state.stack.site)


def check(state: State) -> None:
    """As the analysed function returns. Its own variables end there."""
    site = state.stack.site
    for obj, used in state.journal.fields.items():
        if obj.kind == Storage.STACK or obj not in state.memory or state.memory[obj].live != ONE:
            continue
        for at, buffer in used.items():
            room = _room(state, obj, at, buffer)
            for counter, count in _counts(state, obj, at, buffer) if room is not None else ():
                assert room is not None
                state.stack.site = counter.site
                _compare(state, buffer, room, counter, count)
    state.stack.site = site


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
