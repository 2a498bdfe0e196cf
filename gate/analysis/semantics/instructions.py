"""The effect of each instruction other than a call."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from gate.analysis.memory import buffers, cells, elements, havoc, inputs, reads, statics
from gate.analysis.memory.integers import type_range
from gate.analysis.memory.state import State
from gate.analysis.run.obligation import NEVER, Fault, Obligation, Rule
from gate.analysis.semantics import (
    asserts,
    checks,
    fields,
    handover,
    lifetimes,
    outlived,
    strings,
    terminators,
)
from gate.analysis.semantics.checks import Use
from gate.analysis.semantics.expressions import evaluate, number, pointer, subject
from gate.analysis.values import NULL, Content, Obj, Ptr, Sizing, Storage, Value
from gate.domains.linear import ZERO, Lin, Origin, Role, constant
from gate.ir import nodes as ir


def assign(state: State, dest: ir.Reg, value: Value) -> None:
    """What has no name yet takes the variable's, for the messages."""
    state.registers[dest.name] = value
    if dest.name[0] == "%" or dest.type.kind == "float":
        return
    named = value.obj if isinstance(value, Ptr) else value.symbol
    if named is not None and not named.name:
        named.name = dest.name.partition("#")[0]
        if isinstance(named, Obj) and (known := state.content(named).segments):
            length = known[0].hi.symbol
            if length and length.role == Role.LENGTH and not length.name:
                length.name = f"strlen({named.name})"


def _assign(state: State, instruction: ir.Assign) -> list[State]:
    value = evaluate(state, instruction.value)
    if isinstance(value, Ptr) and value.offset.terms:
        buffers.mark_end(state, instruction.dest.name, value)
    assign(state, instruction.dest, value)
    return [state]


def _is_character(address: ir.Expr, kind: ir.Type) -> bool:
    """Whether the access is to an element of text rather than to a variable or a field."""
    if kind.kind != "int" or not (kind.size == 1 or address.type.target == "wide"):
        return False
    return not isinstance(address, ir.Member) or address.extent is not None


def _access(state: State, address: ir.Expr, target: Ptr, size: Lin, write: bool) -> Obj:
    """A field of a struct that no header declared is as valid as the pointer to the struct."""
    use = Use(subject(state))
    if isinstance(address, ir.Offset) and isinstance(address.index, ir.Opaque):
        obj = checks.not_null(state, target, use)
        checks.alive(state, target, use)
        return obj
    field = isinstance(address, (ir.Member, ir.Global))
    return checks.access(state, target, size, write, use, field)


def _load(state: State, load: ir.Load) -> list[State]:
    kind = load.dest.type
    source = pointer(state, load.address)
    size = constant((load.bits + 7) // 8 if load.bits else kind.size)
    if source.obj and load.address.type.target == "char" and _is_character(load.address, kind):
        terminators.check_read(state, source.obj, source.offset, Use(subject(state)))
    obj = _access(state, load.address, source, size, False)
    name = state.stack.written().code
    if load.bits:
        outcomes: list[tuple[State, Value]] = [(state, _bits(state, obj, source.offset, load))]
    elif load.volatile and obj.kind != Storage.STACK:
        outcomes = [(state, inputs.arbitrary(state.fresh, kind, Origin.UNKNOWN, name))]
    else:
        textual = _is_character(load.address, kind) and not _is_variable(state, obj, kind)
        if isinstance(load.address, ir.Member):
            buffers.bound_fields(state, obj, source.offset, load.address)
        outcomes = reads.load(state, obj, source.offset, kind, textual, name)
    if obj.constant and outcomes[0][1] == NULL and _is_named(load.address):
        unknown = partial(inputs.arbitrary, state.fresh, kind, Origin.UNKNOWN)
        outcomes = [(state, state.fresh.once(load, unknown))]
    for side, read in outcomes:
        result = lifetimes.read_anew(side, source, kind, read) if side.journal.has_freed else read
        if kind.target == "function" and isinstance(result, Ptr) and result.obj:
            result.obj.field = result.obj.field or ir.field_at(load.address)
        if side.vetted:
            elements.trust_vetted(side, obj, source.offset, result)
        if side.journal.is_alone:
            fields.note_read(side, source, ir.field_at(load.address), result)
        if kind.target == "byte":
            buffers.mark_string(side, ir.field_at(load.address), result)
        assign(side, load.dest, result)
    return [side for side, _ in outcomes]


def _bits(state: State, obj: Obj, offset: Lin, load: ir.Load) -> Lin:
    """They are kept in no cell. In memory from outside, they are the same until it is written."""
    kind, content, name = load.dest.type, state.content(obj), state.stack.written().code
    top = 1 << load.bits - kind.signed
    lo, hi = type_range(kind) if kind.kind == "opaque" else (-top * kind.signed, top - 1)
    is_outside = Origin.PARAM <= content.fill.origin <= Origin.UNKNOWN and not content.segments
    if load.volatile or not is_outside or any(cell.written for cell in content.cells.values()):
        origin = Origin.UNKNOWN if kind.kind == "opaque" else Origin.LOST
        return state.fresh.unknown(lo, hi, origin, name)
    member = load.address.name if isinstance(load.address, ir.Member) else ""
    key, memo = (content.fill, offset, member), state.answers.memo
    if key not in memo:
        age = max([content.fill.age, *[symbol.age for symbol in offset.symbols]])
        memo[key] = inputs.number(state.fresh, lo, hi, Origin.UNKNOWN, name, age)
    value: Lin = memo[key]
    return value


def _is_named(address: ir.Expr) -> bool:
    """A global or its field. If that is NULL for good, the code that sets it is not in view."""
    return isinstance(address.pointer if isinstance(address, ir.Member) else address, ir.Global)


def _is_variable(state: State, obj: Obj, kind: ir.Type) -> bool:
    return obj.kind == Storage.GLOBAL and state.content(obj).size == constant(kind.size)


def _store(state: State, store: ir.Store) -> list[State]:
    kind = store.value.type
    value, target = evaluate(state, store.value), pointer(state, store.address)
    obj = _access(state, store.address, target, constant(kind.size), True)
    if isinstance(value, Ptr) and value.obj and not value.obj.name:
        value.obj.name = state.stack.written().code.partition("=")[0].strip()
    if isinstance(store.address, ir.Member):
        fields.note(state, target, store.address, kind, store.arrays)
        fields.note_store(state, target, value)
    if obj.kind in (Storage.OUTSIDE, Storage.GLOBAL):
        handover.note(state, value, kind.target)
        lifetimes.note_link(state, value)
        outlived.note_store(state, target, value, isinstance(store.address, ir.Member))
    textual = _is_character(store.address, kind) and not _is_variable(state, obj, kind)
    if obj.source and obj.source[0] == state.journal.watched:
        state.owe(
            Obligation(
                Rule.CONTRACT_VIOLATION, Fault.STORED, NEVER, amount=number(state, store.value)
            )
        )
    textual = textual and isinstance(value, Lin)
    obj.has_copied_characters |= textual and bool(value[0])
    states = strings.around_the_nul(state, target) if textual and kind.size == 1 else [state]
    for side in states:
        kept = terminators.under_a_nul(side, target) if textual and value == ZERO else None
        cells.store(side, target, kind, value, textual)
        side.terminators = side.terminators if kept is None else kept
    return states


def _copy(state: State, copy: ir.Copy) -> list[State]:
    target, source = pointer(state, copy.dest), pointer(state, copy.source)
    size, use = constant(copy.size), Use(subject(state))
    origin = checks.access(state, source, size, False, use, True)
    obj = checks.access(state, target, size, True, use, True)
    cells.settled(state, origin)
    before = state.content(origin)
    cells.overwrite(state, target, size)
    cells.transfer(state, obj, target.offset, before, source.offset, size)
    return [state]


def _declare(state: State, declare: ir.Declare) -> list[State]:
    size = number(state, declare.size)
    known = not isinstance(declare.size, ir.Opaque) or bool(declare.size.name)
    known = known and size != ZERO  # its length is likely to be a setting that the build gives
    obj = state.stack.frame.locals.get(declare.name)
    if obj is None:
        fixed = size if known and not size.terms else None
        blank = Content(fixed, state.fresh.fill(Origin.LOST), live=ZERO)
        obj = Obj(
            Storage.STACK,
            declare.name.partition("#")[0],
            blank,
            state.fresh.symbols.now(),
            state.stack.place,
        )
        obj.sizing = Sizing.EXACT if known else Sizing.UNKNOWN
        state.stack.frame.locals[declare.name] = obj
    if size.origin < Origin.LOST and not state.facts.proves(size):
        state.owe(Obligation(Rule.INTEGER_OVERFLOW, Fault.NEGATIVE, size, obj.name, amount=size))

    def make() -> Content:
        if declare.image is None or size.terms:
            return Content(size if known else None, state.fresh.fill(Origin.CONST, bare=True))
        unit = state.stack.frame.function.unit
        return statics.initialised(declare.image, size.const, unit, state.fresh.symbols.now())

    state.memory[obj] = state.fresh.once(size, make)
    state.forget_terminators(obj)
    state.copies = tuple([copy for copy in state.copies if obj not in (copy.target, copy.source)])
    return [state]


def _retire(state: State, retire: ir.Retire) -> list[State]:
    for obj in filter(None, map(state.stack.frame.locals.get, retire.names)):
        lifetimes.retire(state, obj)
    return [state]


def _clobber(state: State, clobber: ir.Clobber) -> list[State]:
    for expr in clobber.pointers:
        havoc.hand_over(state, evaluate(state, expr))
    havoc.run_unknown_code(state)
    return [state]


EXECUTORS: dict[type, Callable[[State, Any], list[State]]] = {
    ir.Assign: _assign,
    ir.Load: _load,
    ir.Store: _store,
    ir.Copy: _copy,
    ir.Declare: _declare,
    ir.Retire: _retire,
    ir.FailedAssert: lambda state, _: asserts.go_past(state),
    ir.Clobber: _clobber,
}
