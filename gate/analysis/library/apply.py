"""Applies a contract at a call: checks what it requires, and does what it ensures."""

from __future__ import annotations

from collections.abc import Sequence

from gate.analysis import inferred
from gate.analysis.joins.merge import merge
from gate.analysis.library import assumptions, floating, requirements, steps
from gate.analysis.library.scope import Scope, Typed, is_text, machine_type
from gate.analysis.library.traits import traits
from gate.analysis.memory import cells, havoc, inputs
from gate.analysis.memory.integers import type_range
from gate.analysis.memory.state import State, decide
from gate.analysis.run.decisions import FAILED
from gate.analysis.run.obligation import Fault, Obligation
from gate.analysis.semantics import checks, handover, lifetimes, terminators
from gate.analysis.semantics.expressions import convert
from gate.analysis.values import NULL, Content, Obj, Ptr, Sizing, Storage, Value
from gate.contracts import syntax as c
from gate.domains.inequalities import Infeasible
from gate.domains.linear import ONE, ZERO, Lin, Origin, Role, of
from gate.ir import nodes as ir

Outcome = tuple[State, Value | None]


def apply(
    contract: c.Contract, batch: Sequence[tuple[State, list[Value]]], site: ir.Call
) -> list[Outcome]:
    outcomes = []
    for state, args in batch:
        state.budget.spend(2 + len(contract.cases))
        try:
            scope = bind(state, contract, args, site)
        except Infeasible:
            continue
        scopes = []
        for before in execute([scope], contract.before):
            scopes += _cases(before, contract.cases) if contract.cases else [before]
        own = [_finish(each, site) for each in execute(scopes, contract.after)]
        outcomes += _one_for_allocation(own) if len(own) == 2 else own
    return outcomes


def bind(state: State, contract: c.Contract, args: list[Value], site: ir.Call) -> Scope:
    written = (*state.stack.written().operands, *[""] * len(args))
    declared = machine_type(contract.result, state.answers.platform)
    both = site.dest is not None and site.dest.type.kind != "opaque"
    scope = Scope(state, contract, site.dest.type if site.dest and both else declared)
    for index, (name, ctype) in enumerate(contract.params):
        kind = scope.type_of(ctype)
        if index >= len(args):
            scope.names[name] = scope.typed(NULL if ctype.stars else ZERO, ctype)
            continue
        typed = scope.typed(
            convert(state, args[index], kind._replace(target_size=0)), ctype, written[index]
        )
        if site.args[index].type.kind == "float" and isinstance(real := args[index], Lin):
            typed = typed._replace(value=floating.as_whole(state, real))
        if ctype.base == "other" and ctype.stars == 1:
            typed = typed._replace(unit=max(site.args[index].type.target_size, 1))
        scope.names[name] = typed
    for index in range(len(contract.params), len(args)):
        scope.extra.append(Typed(args[index], c.CType("other", None), 1, written[index]))
    return scope


def execute(scopes: list[Scope], statements: Sequence[inferred.Step]) -> list[Scope]:
    for statement in statements:
        after: list[Scope] = []
        for scope in scopes:
            try:
                after += _statement(scope, statement)
            except Infeasible:
                continue
        scopes = after
    return scopes


def _statement(scope: Scope, statement: inferred.Step) -> list[Scope]:
    if type(statement) in steps.KINDS:
        steps.run(scope, statement)
    elif isinstance(statement, c.Condition):
        if statement.kind != "requires":
            return assumptions.assume(scope, statement.formula, statement.kind == "ensures")
        requirements.demand(scope, statement.formula, statement.text)
    elif isinstance(statement, c.Assigns):
        _assigns(scope, statement)
    elif isinstance(statement, c.Let):
        _let(scope, statement)
    elif isinstance(statement, c.Alloc):
        _allocate(scope, statement)
    elif isinstance(statement, c.Free):
        obj = requirements.resource(scope, statement.target)
        if obj is not None and scope.contract.source == "summary":
            origin = Origin.LOST if scope.approximated > Origin.INPUT else Origin.CONST
            lifetimes.check_made(scope.state, obj, scope.use(statement.target), origin)
        if obj is not None:
            lifetimes.free(scope.state, obj)
    return [scope]


def _cases(scope: Scope, cases: Sequence[c.Case]) -> list[Scope]:
    """A case that nothing selects is a failure of the system, unless the call reads input."""
    if scope.contract.source == "summary":
        return _inferred_cases(scope, cases)
    outcomes: list[tuple[c.Case, Scope]] = []
    for case in cases:
        own = scope.copy()
        own.memo["case"] = case
        statements = _informative(own, case)
        mark = len(scope.state.journal.checks)
        outcomes += [(case, each) for each in execute([own], statements)]
        _excuse_nulls(scope, mark)
    if len(outcomes) > 1:
        level = max([each.level for _, each in outcomes])
        if not level and scope.compares and any(t.base == "char" for _, t in scope.contract.params):
            level = Origin.LOST  # known text decides it, in a way that was not worked out
        kinds = [traits(case) for case in cases]
        chosen = any(k.selected for k in kinds) and not any(k.allocates for k in kinds)
        normal = [outcomes[0][1].state]
        for case, each in outcomes[1:]:
            if chosen or traits(case).selected or traits(case).allocates:
                normal.append(each.state)
            else:
                each.state.mark(FAILED)
        decide(normal, level)
    return [each for _, each in outcomes]


def _excuse_nulls(scope: Scope, since: int) -> None:
    """That a case takes an argument for NULL is no test of it, so it stays as trusted as before."""
    raised, facts = scope.state.journal.checks, scope.state.facts
    args = (scope.names[name].value for name, _ in scope.contract.params)
    flags = [v.valid for v in args if isinstance(v, Ptr) and not facts.proves(-v.valid)]
    for index in reversed(range(since, len(raised))):
        check = raised[index]
        if isinstance(check, Obligation) and check.fault == Fault.NULL:
            roles = {s.role for flag in flags if check.facts.proves(-flag) for s in flag.symbols}
            if Role.GIVEN in roles:
                del raised[index]
            elif roles:
                raised[index] = check._replace(origin=Origin.PARAM)


def _inferred_cases(scope: Scope, cases: Sequence[c.Case]) -> list[Scope]:
    """Each says itself whose data selects it."""
    outcomes = [each for case in cases for each in execute([scope.copy()], case.statements)]
    normal = [each for each in outcomes if each.approximated != FAILED]
    decide([each.state for each in normal], max([each.approximated for each in normal], default=0))
    for each in outcomes if normal else ():
        if each.approximated == FAILED:
            each.state.mark(FAILED)
    return outcomes


def _informative(scope: Scope, case: c.Case) -> Sequence[c.Statement]:
    """Leave out what is said of a private local, unless it can have only one value."""
    kind = traits(case)
    if not kind.private or not scope.state.budget.thorough:
        return kind.without_private
    for trial in execute([scope.copy()], kind.bounding):
        least, most = trial.state.facts.interval(trial.number(c.Name(kind.private)))
        if least < most:
            return kind.without_private
    return case.statements


def _let(scope: Scope, let: c.Let) -> None:
    kind = scope.type_of(let.ctype)
    if let.value is not None:
        typed = scope.evaluate(let.value)
        value = convert(scope.state, typed.value, kind) if let.ctype.stars else typed.value
        scope.names[let.name] = scope.typed(value, let.ctype, typed.written)
        return

    def make() -> Value:
        if kind.kind == "pointer":
            return inputs.arbitrary(scope.state.fresh, kind, Origin.UNKNOWN)
        return scope.state.fresh.unknown(*type_range(kind), Origin.UNKNOWN, role=Role.LOCAL)

    scope.names[let.name] = scope.typed(scope.state.fresh.once(id(let), make), let.ctype)


def _allocate(scope: Scope, alloc: c.Alloc) -> None:
    kind = scope.type_of(alloc.ctype)

    def make() -> Obj:
        fill = scope.state.fresh.fill(Origin.CONST, bare=True)
        obj = Obj(
            Storage.HEAP,
            "",
            Content(None, scope.state.fresh.fill(Origin.LOST)),
            scope.state.fresh.symbols.now(),
            scope.state.stack.place,
        )
        obj.resource, obj.sizing = alloc.resource, Sizing.UNKNOWN
        obj.trusted = max(kind.target_size, scope.result.target_size)
        obj.plain, obj.unit = kind.target in ("char", "wide"), max(kind.target_size, 1)
        scope.state.fresh.shared["blank", obj] = Content(
            None,
            fill
            if alloc.resource in ("Memory", "Stack")
            else scope.state.fresh.fill(Origin.UNKNOWN),
        )
        return obj

    obj = scope.state.fresh.once(id(alloc), make)
    scope.state.memory[obj] = scope.state.fresh.shared["blank", obj]
    scope.made.add(obj)
    value: Value = Ptr(obj)
    if kind.kind != "pointer":
        value = scope.state.fresh.once(
            ("handle", obj),
            lambda: scope.state.fresh.unknown(*type_range(kind), Origin.UNKNOWN, role=Role.STATUS),
        )
        scope.state.answers.objects["descriptor", value] = obj
    scope.names[alloc.name] = scope.typed(value, alloc.ctype)


def _assigns(scope: Scope, assigns: c.Assigns) -> None:
    state, target = scope.state, assigns.target
    if assigns.low is None or assigns.high is None:
        if isinstance(target, c.GlobalName):
            _assign_one(scope, target)
        else:
            value = scope.evaluate(target).value
            if isinstance(value, Ptr):
                checks.writable(state, value, ONE, scope.use(target), Origin.LOST)
            if scope.contract.source == "summary":
                havoc.note_blank(state, value)
            havoc.hand_over(state, value, keeps=False)
        return
    pointer, unit = scope.pointer(target)
    low, high = scope.number(assigns.low), scope.number(assigns.high)
    obj, ctype = pointer.obj, scope.evaluate(target).ctype
    if obj is None:
        return
    scalar = ctype.stars > 1 or ctype.base not in ("char", "wchar", "void", "other")
    if scalar and high - low == ONE:
        _assign_one(scope, c.Element(target, assigns.low, True))
        return
    if obj not in scope.before:
        cells.settled(state, obj)
        scope.before[obj] = state.content(obj)
    start, size = pointer.moved(low * unit), state.facts.simplify(high - low) * unit
    start = start._replace(offset=state.facts.simplify(start.offset))
    if size != ZERO:
        checks.writable(state, start, size, scope.use(target))
        cells.overwrite(state, start, size)
        handover.note_fill(state, start, size)
        scope.assigned.append((obj, start.offset, start.offset + size))


def _assign_one(scope: Scope, term: c.Element | c.GlobalName) -> None:
    at, ctype, kind = scope.location(term)
    if at.obj is not None:
        checks.writable(scope.state, at, ONE, scope.use(term))
        scope.before.setdefault(at.obj, scope.state.content(at.obj))
        value = scope.state.fresh.once(
            ("assigned", term), lambda: inputs.arbitrary(scope.state.fresh, kind, Origin.UNKNOWN)
        )
        cells.store(scope.state, at, kind, value, is_text(ctype))


def _finish(scope: Scope, site: ir.Call) -> Outcome:
    state = scope.state
    for obj, lo, hi in scope.assigned:
        if (obj, lo) not in scope.memo:
            cells.cover(state, obj, lo, hi, Origin.INPUT if obj in scope.inputs else Origin.UNKNOWN)
    result = scope.names.get("return")
    if result is None or site.dest is None:
        return state, None
    if _is_search(scope):
        for obj, end in scope.string_ends[:1]:
            terminators.found(state, obj, end)
    value = result.value
    if site.dest.type.kind == "float" and isinstance(value, Lin):
        value = floating.from_whole(state, value, site.dest.type)
    if "output" in scope.memo and isinstance(value, Lin) and value.terms:
        value = _printed(state, value)
    return state, value


def _is_search(scope: Scope) -> bool:
    """It gives a place in a string, which may be at a delimiter or at the NUL."""
    contract = scope.contract
    gives_place = bool(contract.result.stars) or contract.result.signed is False
    return contract.source == "libc" and gives_place and scope.compares


def _printed(state: State, length: Lin) -> Lin:
    """A symbol of its own, so that a use of it as an offset can be recognised."""
    symbol = state.fresh.symbols.defined(("same", length), 0, (1 << 31) - 1, Role.PRINTED)
    symbol.place = symbol.place or state.stack.place
    state.facts.assume_zero(of(symbol) - length)
    return of(symbol)


def _one_for_allocation(outcomes: list[Outcome]) -> list[Outcome]:
    """A block or NULL is one state, so that allocations do not use up those kept apart."""
    (state, block), (other, nothing) = outcomes
    if not isinstance(block, Ptr) or block.obj is None or block.obj in other.memory:
        return outcomes
    if nothing not in (ZERO, NULL) or block.obj.resource in ("", "Static"):
        return outcomes
    if any(state.memory.get(obj) is not content for obj, content in other.memory.items()):
        return outcomes
    valid = state.fresh.once(
        ("valid", block.obj), lambda: state.fresh.unknown(0, 1, Origin.PARAM, role=Role.ALLOCATION)
    )
    if state.facts.path is other.facts.path:
        return [(state, block._replace(valid=valid))]
    state.facts.assume(valid - 1)
    other.facts.assume(-valid)
    state.registers["return"] = other.registers["return"] = block._replace(valid=valid)
    return [(each, each.registers.pop("return")) for each in merge([state, other])]
