"""Checks a function's body against the contract that its callers rely on."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from gate.analysis.library import requirements
from gate.analysis.library.requirements import possible
from gate.analysis.library.scope import Scope, machine_type
from gate.analysis.memory.state import State
from gate.analysis.run.obligation import NEVER, Fault, Obligation, Rule
from gate.analysis.values import Content, Sizing, Storage
from gate.contracts import syntax as c
from gate.domains.linear import ONE, Origin


def against(
    contract: c.Contract, state: State, body: Callable[[list[State]], list[State]]
) -> list[State]:
    """Run the body where the requirements hold, then check each return."""
    signature = state.stack.frame.function.signature
    scope = Scope(state, contract, machine_type(contract.result, state.answers.platform))
    for (name, ctype), param in zip(contract.params, signature.params, strict=False):
        typed = scope.typed(state.registers[param.name], ctype, param.name)
        scope.names[name] = typed._replace(unit=max(param.type.target_size, 1))
    if len(scope.names) < len(contract.params):
        return body([state])
    scopes = [scope]
    for statement in contract.before:
        if isinstance(statement, c.Condition) and statement.kind != "ensures":
            scopes = [after for each in scopes for after in _grant(each, statement.formula)]
        elif isinstance(statement, c.Let) and statement.value is not None:
            for each in scopes:
                each.names[statement.name] = each.evaluate(statement.value)
    results = []
    for entry in scopes:
        objects = [entry.pointer(c.Name(name))[0].obj for name, t in contract.params if t.stars]
        entry.before = {obj: entry.state.content(obj) for obj in objects if obj}
        for returned in body([entry.state.copy()]):
            state.stack.site = 0
            _check_return(entry, returned.copy())
            results.append(returned)
        _check_writes(entry)
    return results


def _grant(scope: Scope, formula: c.Formula) -> list[Scope]:
    """A range that callers must provide becomes the size of the block."""
    if isinstance(formula, c.And):
        scopes = [scope]
        for operand in formula.operands:
            scopes = [after for each in scopes for after in _grant(each, operand)]
        return scopes
    if isinstance(formula, c.Or):
        excuse = c.Or(formula.operands[:-1])
        rest = [
            each for s in possible(scope, c.Not(excuse)) for each in _grant(s, formula.operands[-1])
        ]
        return [*possible(scope, excuse), *rest]
    if isinstance(formula, c.Test) and formula.predicate in ("valid_range", "readable"):
        pointer, unit = scope.pointer(formula.args[0])
        obj = pointer.obj
        if obj is not None and obj.kind == Storage.OUTSIDE:
            size = pointer.offset + scope.number(formula.args[1]) * unit
            obj.sizing, obj.stable = Sizing.EXACT, False
            obj.initial = Content(size, obj.initial.fill)
            scope.state.facts.assume(pointer.valid - ONE)
            for symbol in size.symbols:
                symbol.origin = Origin.INPUT  # the contract allows every value
        return [scope]
    return possible(scope, formula)


def _promises(statements: Sequence[c.Statement]) -> Iterator[c.Statement]:
    for statement in statements:
        if not isinstance(statement, c.Assigns) and statement[0] != "requires":
            yield statement


def _check_return(entry: Scope, state: State) -> None:
    """Some case must describe the return. It is an error only if none can."""
    contract = entry.contract
    scope = entry.copy()
    scope.state = state
    if "return" in state.registers:
        scope.names["return"] = scope.typed(state.registers["return"], contract.result)
    early = [s for s in contract.before if s[0] != "assumes" and not isinstance(s, c.Let)]
    lets = [s for s in contract.before if isinstance(s, c.Let) and s.value is None]
    ways = [
        list(_promises([*lets, *early, *case.statements, *contract.after]))
        for case in contract.cases or (c.Case("", ()),)
    ]
    if len(ways) == 1 and all(isinstance(statement, c.Condition) for statement in ways[0]):
        for statement in ways[0]:
            assert isinstance(statement, c.Condition)
            _check_formula(scope, statement.formula, statement.text)
        return
    outcomes = [_follows(scope.copy(), way) for way in ways]
    if True in outcomes:
        state.passed(Rule.CONTRACT_VIOLATION)
        return
    origin = Origin.LOST if None in outcomes else Origin.CONST
    detail = "no case describes this return"
    state.owe(
        Obligation(
            Rule.CONTRACT_VIOLATION,
            Fault.CONTRACT,
            NEVER,
            "",
            contract.name,
            origin=origin,
            detail=detail,
        )
    )


def _check_formula(scope: Scope, formula: c.Formula, text: str) -> None:
    if isinstance(formula, c.And):
        for operand in formula.operands:
            _check_formula(scope, operand, text)
    elif not (isinstance(formula, c.Test) and formula.predicate == "input"):
        requirements.general(scope, formula, text)


def _follows(scope: Scope, statements: Sequence[c.Statement]) -> bool | None:
    """True if the statements hold, False if they cannot, and None if that is not known."""
    outcome: bool | None = True
    for statement in statements:
        if isinstance(statement, c.Let) and statement.value is not None:
            scope.names[statement.name] = scope.evaluate(statement.value)
        elif not isinstance(statement, c.Condition):
            return None
        elif not possible(scope, statement.formula):
            return False
        elif not (isinstance(statement.formula, c.Test) and statement.formula.predicate == "input"):
            outcome = None if possible(scope, c.Not(statement.formula)) else outcome
    return outcome


def _check_writes(entry: Scope) -> None:
    """Callers keep what they know of an argument that the contract does not assign."""
    contract = entry.contract
    lists = [contract.before, contract.after, *[case.statements for case in contract.cases]]
    assigns = [s for statements in lists for s in statements if isinstance(s, c.Assigns)]
    named = {entry.use(statement.target).subject for statement in assigns}
    written = entry.state.journal.written()
    for obj in entry.before:
        if obj in written and obj.name not in named:
            entry.state.stack.site, detail = (
                0,
                f"it writes to `{obj.name}`, which it does not assign",
            )
            entry.state.owe(
                Obligation(
                    Rule.CONTRACT_VIOLATION, Fault.CONTRACT, NEVER, "", contract.name, detail=detail
                )
            )
