"""The statements that a summary has beyond those of a written contract."""

from __future__ import annotations

from typing import get_args

from gate.analysis import inferred
from gate.analysis.library.scope import Scope, Typed
from gate.analysis.memory import havoc, inputs, reads, statics
from gate.analysis.memory.state import State
from gate.analysis.run.decisions import least_trusted
from gate.analysis.semantics import arithmetic, conditions, lifetimes, strings
from gate.analysis.semantics.checks import Use
from gate.analysis.semantics.expressions import as_pointer, convert
from gate.analysis.values import Ptr, Value
from gate.contracts import syntax as c
from gate.domains.characters import NONZERO
from gate.domains.facts import Facts
from gate.domains.inequalities import Infeasible
from gate.domains.linear import ZERO, Lin, Origin, Role, constant, of, sources
from gate.domains.path import Kind

KINDS = frozenset(get_args(inferred.Step)).difference(get_args(c.Statement))

_BYTES = c.CType("char", False, 1)  # a summary counts all offsets in bytes
_NUMBER = c.CType("long long", True)


def run(scope: Scope, step: inferred.Step) -> None:
    state = scope.state
    match step:
        case inferred.Guard():
            _guard(scope, step)
        case inferred.Given():
            _bind(scope, step.name, _input(scope, step.source))
        case inferred.Local():
            _bind(scope, step.name, _local(scope, step))
        case inferred.Chosen(level, choosers, limited):
            levels = [level, *[_freedom(state, scope.names[name].value) for name in choosers]]
            scope.approximated = least_trusted([scope.approximated, *levels])
            if max(levels) > Origin.INPUT:
                _lose(scope, limited)
        case inferred.Found(positions, searched):
            chooser = max(_freedom(state, scope.names[name].value) for name in searched)
            for name in positions:
                found = scope.number(c.Name(name)).symbols[0]
                found.origin = found.control = chooser
        case inferred.Lost(names, if_result_is_used):
            if scope.result.kind != "opaque" or not if_result_is_used:
                _lose(scope, names)
        case inferred.MayFree(name):
            if obj := _pointer(scope, name).obj:
                lifetimes.check_made(state, obj, Use("", scope.contract.name), Origin.LOST)
                lifetimes.may_free(state, obj)
        case inferred.Trusted(term):
            state.facts.record(Kind.TRUSTED, state.facts.simplify(scope.number(term)))
        case inferred.Dangles(size):
            lifetimes.dangle(state, size, [each.value for each in scope.extra])
        case inferred.Unknown(runs, handed):
            for name in handed:
                havoc.note_blank(state, scope.names[name].value)
                havoc.hand_over(state, scope.names[name].value)
            if runs:
                havoc.run_unknown_code(state)


def _bind(scope: Scope, name: str, value: Value) -> None:
    scope.names[name] = Typed(value, _BYTES if isinstance(value, Ptr) else _NUMBER)


def _input(scope: Scope, source: inferred.Source) -> Value:
    state = scope.state
    match source:
        case inferred.Argument(position, kind):
            if position >= len(scope.extra):
                return inputs.arbitrary(state.fresh, kind, Origin.LOST)
            return convert(state, scope.extra[position].value, kind._replace(target_size=0))
        case inferred.Static(use, unit):
            return Ptr(statics.variable(state.answers, use, unit))
        case inferred.Validity(name):
            return _pointer(scope, name).valid
        case inferred.Length(name, unit):
            return strings.measure(state, _pointer(scope, name), unit, None)
    holder = _pointer(scope, source.holder).moved(source.offset)
    if holder.obj is not None:
        found = reads.load(state, holder.obj, holder.offset, source.type, False, "")
        if len(found) == 1:
            return found[0][1]
    return inputs.arbitrary(state.fresh, source.type, Origin.LOST)


def _pointer(scope: Scope, name: str) -> Ptr:
    return as_pointer(scope.state, scope.names[name].value)


def _local(scope: Scope, local: inferred.Local) -> Lin:
    fresh, role = scope.state.fresh, Role[local.role]
    if local.definition:
        number, simplify = scope.number, scope.state.facts.simplify
        parts = [p if isinstance(p, str | int) else simplify(number(p)) for p in local.definition]
        known = _worked_out(scope.state.facts, parts)
        if known is not None:
            return known
        symbol = fresh.symbols.defined(tuple(parts), local.lo, local.hi, role)
        symbol.origin = max(symbol.origin, Origin(local.origin))
        return of(symbol)

    def make() -> Lin:
        value = fresh.unknown(local.lo, local.hi, Origin(local.origin), local.label, role)
        symbol = value.symbols[0]
        if role == Role.COUNTER:
            symbol.control = Origin.INPUT
        if role == Role.OPAQUE:  # a test of it is a test of the arguments
            given = (conditions.described_by(scope.state, each.value) for each in scope.extra)
            symbol.deps = tuple([each for symbols in given for each in symbols])
        return value

    return fresh.once(id(local), make)


def _worked_out(facts: Facts, definition: list[str | int | Lin]) -> Lin | None:
    """With the caller's operands, it may need no symbol."""
    match definition:
        case ["min", Lin() as one, Lin() as other]:
            return facts.least(one, other)
        case ["wrap", Lin() as value, int(lo), int(hi)]:
            least, most = ((end - lo) // (hi - lo + 1) for end in facts.interval(value))
            return constant(-least) if least == most else None
        case [str(op), Lin((), left), Lin((), right)] if op in "&|^":
            return constant(arithmetic.EXACT[op](left, right))
        case ["floor", Lin((), number), int(divisor)]:
            return constant(number // divisor)
        case ["mod", Lin((), number), int(lo), int(hi)]:
            return constant((number - lo) % (hi - lo + 1) + lo)
        case ["*", Lin() as one, Lin() as other]:
            return arithmetic.product(facts, one, other)
        case ["/", Lin() as one, Lin() as other] if facts.nonzero(other):
            return arithmetic.divide(facts, one, other)
        case ["%", Lin() as one, Lin() as other] if facts.nonzero(other):
            return arithmetic.remainder(facts, one, other)
    return None


def _guard(scope: Scope, guard: inferred.Guard) -> None:
    """A test that the caller's state does not decide is a choice, as it would be in the body."""
    state = scope.state
    value = state.facts.simplify(scope.number(guard.term))
    holds = state.facts.nonzero(value) if guard.is_nonzero else state.facts.proves(value)
    if not holds:
        given = [s for s in value.symbols if s.role != Role.OPAQUE or s.age < scope.start]
        levels = [Origin.LOST if s in state.lost else s.level for s in given]
        scope.approximated = least_trusted([scope.approximated, *levels])
    kind = Kind.GUARD if guard.place else Kind.FACT
    if not guard.is_nonzero:
        state.facts.restrict(value, kind, guard.place)
    elif state.facts.equal(value, ZERO):
        raise Infeasible
    else:
        state.facts.assume_nonzero(value, guard.place, kind)


def _lose(scope: Scope, names: tuple[str, ...]) -> None:
    state = scope.state
    for name in names:
        symbols = conditions.described_by(state, scope.names[name].value)
        state.lost = state.lost.union(sources(symbols))


def _freedom(state: State, value: Value) -> Origin:
    """Who chooses the number or the string, if it can be any at all. Otherwise LOST."""
    if isinstance(value, Lin):
        return _number_freedom(state, state.facts.simplify(value))
    if value.obj is None:
        return Origin.LOST
    trial, unit = state.copy(), value.obj.unit
    length = strings.measure(trial, value, unit, None)
    seen = strings.contents(trial, value, length, unit)
    is_any_text = seen.free | 1 << ord("\n") == NONZERO and trial.facts.minimum(length) <= 1
    if not is_any_text or not length.terms or not state.lost.isdisjoint(length.symbols):
        return Origin.LOST
    return max(seen.origin, Origin.INPUT)


def _number_freedom(state: State, value: Lin) -> Origin:
    symbols = [symbol for symbol in value.symbols if symbol.role != Role.WRAP]
    is_tested = any(
        symbol in state.lost or state.facts.range(symbol) != (symbol.lo, symbol.hi)
        for symbol in symbols
    )
    if len(symbols) != 1 or is_tested or symbols[0].definition:
        return Origin.LOST
    return max(symbols[0].level, Origin.INPUT)
