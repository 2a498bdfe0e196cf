"""Whether input can put syntax in a format or a shell command."""

from __future__ import annotations

from collections.abc import Sequence

from gate.analysis import limits
from gate.analysis.memory import reads
from gate.analysis.memory.state import State
from gate.analysis.run.obligation import NEVER, Fault, Obligation, Rule
from gate.analysis.semantics import strings
from gate.analysis.semantics.checks import Use
from gate.analysis.values import Ptr, Storage, Value
from gate.domains import segments
from gate.domains.characters import mask_of
from gate.domains.linear import Lin, Origin
from gate.ir.nodes import Type

FORMAT = mask_of(b"%")
SHELL = mask_of(b";|&$`<>()\n")


def check(state: State, pointer: Ptr, length: Lin, unit: int, syntax: int, use: Use) -> None:
    """Text that the program wrote itself may hold anything."""
    rule = Rule.FORMAT_STRING if syntax == FORMAT else Rule.COMMAND_INJECTION
    obj, facts = pointer.obj, state.facts
    if obj is None:
        return
    whole = None if obj.constant else strings.contents(state, pointer, length, unit)
    if whole is None or not whole.free & syntax:
        state.passed(rule)
        return
    known, end = state.content(obj).segments, pointer.offset + length * unit
    origin, fact = max(whole.origin, Origin.TEXT), NEVER
    for segment in known:
        if segment.origin != Origin.INPUT or not segment.free & syntax:
            continue
        for part in segments.within(facts, (segment,), pointer.offset, end):
            start, _ = segments.reach(facts, known, part.lo, unit, part.hi, ~syntax)
            seen = segments.profile(facts, known, start, part.hi, unit)
            if seen and seen.free & syntax:
                origin, fact = Origin.INPUT, start - part.hi
    state.owe(Obligation(rule, Fault.TAINTED, fact, *use, pointer, length, origin=origin))


def check_command(state: State, pointer: Ptr, use: Use) -> None:
    """Wide text counts as such: it is meant for a platform whose `system` takes it."""
    if pointer.obj is not None:
        unit = segments.unit_of(state.content(pointer.obj).segments)
        check(state, pointer, strings.measure(state, pointer, unit, None), unit, SHELL, use)


def check_arguments(state: State, args: Sequence[tuple[Value, str]], actor: str) -> None:
    """The argument after `-c` is a command."""
    previous: tuple[int, ...] | None = None
    for value, written in args:
        if not isinstance(value, Ptr) or value.obj is None:
            return
        unit = segments.unit_of(state.content(value.obj).segments)
        length = strings.measure(state, value, unit, None)
        if previous == tuple(b"-c"):
            check(state, value, length, unit, SHELL, Use(written, actor))
        previous = strings.text(state, value, length, unit)


def check_vector(state: State, vector: Ptr, actor: str) -> None:
    if vector.obj is None or vector.obj.kind not in (Storage.STACK, Storage.HEAP, Storage.GLOBAL):
        return
    kind = Type("pointer", state.answers.platform.pointer, False, "char", 1)
    size = state.content(vector.obj).size
    count = min(size.const // kind.size, limits.VECTOR_ARGUMENTS) if size and not size.terms else 0
    loaded = [
        reads.load(state, vector.obj, vector.offset + index * kind.size, kind, False, "")
        for index in range(count)
    ]
    check_arguments(state, [(outcomes[0][1], "") for outcomes in loaded], actor)
