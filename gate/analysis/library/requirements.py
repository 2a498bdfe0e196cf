"""Checks what a contract requires."""

from __future__ import annotations

from contextlib import suppress

from gate.analysis.library import assumptions, scanf, taint
from gate.analysis.library.scope import Scope
from gate.analysis.run.obligation import NEVER, Fault, Obligation, Rule
from gate.analysis.semantics import checks, conditions
from gate.analysis.values import Obj, Ptr, Storage
from gate.contracts import syntax as c
from gate.domains.inequalities import Infeasible
from gate.domains.linear import Lin, Origin
from gate.domains.path import Kind


def demand(scope: Scope, formula: c.Formula, text: str) -> None:
    match formula:
        case c.And(operands):
            for operand in operands:
                demand(scope, operand, text)
        case c.Or(operands):
            _unless(scope, c.Or(operands[:-1]), operands[-1], text)
        case c.Test():
            _test(scope, formula)
        case c.InClass():
            _of_class(scope, formula, text)
        case c.Relation("!=", term, c.Number(0)) if isinstance(scope.evaluate(term).value, Ptr):
            checks.not_null(scope.state, scope.pointer(term)[0], scope.use(term))
        case c.Relation("==", c.Apply("offset", (term,)), c.Number(0)):
            _at_start(scope, term)
        case _:
            general(scope, formula, text)


def _unless(scope: Scope, excuse: c.Formula, formula: c.Formula, text: str) -> None:
    """The check is made where the excuse is false. The state is not split on it."""
    if not possible(scope, excuse):
        demand(scope, formula, text)
        return
    for rest in possible(scope, c.Not(excuse)):
        with suppress(Infeasible):
            demand(rest, formula, text)


def possible(scope: Scope, formula: c.Formula) -> list[Scope]:
    try:
        return assumptions.assume(scope.copy(), formula, False)
    except Infeasible:
        return []


def general(scope: Scope, formula: c.Formula, text: str) -> None:
    state = scope.state
    broken = possible(scope, c.Not(formula))
    if not broken:
        state.passed(Rule.CONTRACT_VIOLATION)
        return
    fact, origin = NEVER, Origin.LOST
    if isinstance(formula, c.Relation) and formula.op != "!=":
        left, right = scope.evaluate(formula.left).value, scope.evaluate(formula.right).value
        gap = conditions.difference(state, left, right, formula.op != "==")
        above = gap if state.facts.proves(-gap) else -gap
        fact = {">=": gap, ">": gap - 1, "<=": -gap, "<": -gap - 1, "==": above}[formula.op]
        origin = Origin.CONST
    elif not possible(scope, formula):
        origin = Origin.CONST
    elif not isinstance(formula, c.Quantified):
        state, origin = broken[0].state, broken[0].level
    state.owe(
        Obligation(
            Rule.CONTRACT_VIOLATION,
            Fault.CONTRACT,
            fact,
            "",
            scope.contract.name,
            origin=origin,
            detail=text,
        ),
    )
    if origin == Origin.CONST and not state.facts.refutes(fact):
        state.facts.assume(fact, Kind.CHECKED)


def _frees(contract: c.Contract) -> bool:
    lists = [contract.before, contract.after, *[case.statements for case in contract.cases]]
    return any(isinstance(statement, c.Free) for statements in lists for statement in statements)


def resource(scope: Scope, term: c.Term) -> Obj | None:
    """The block that a pointer is in, or what a descriptor stands for."""
    value = scope.evaluate(term).value
    return (
        value.obj
        if isinstance(value, Ptr)
        else scope.state.answers.objects.get(("descriptor", value))
    )


def _of_class(scope: Scope, formula: c.InClass, text: str) -> None:
    """A block from outside is trusted to be of the class."""
    state, obj = scope.state, resource(scope, formula.term)
    rule = Rule.INVALID_FREE if _frees(scope.contract) else Rule.CONTRACT_VIOLATION
    if obj is not None and obj.unset is not None and rule == Rule.INVALID_FREE:
        use = scope.use(formula.term)
        state.owe(Obligation(rule, Fault.UNSET, NEVER, *use, Ptr(obj), origin=obj.unset))
    elif (
        obj is None
        or obj.kind == Storage.OUTSIDE
        or obj.resource == formula.resource
        or (
            obj.kind == Storage.MERGED
            and all(
                a.kind in (Storage.OUTSIDE, Storage.MERGED) or a.resource == formula.resource
                for a in obj.aliases
            )
            and not obj.constant
        )
    ):
        state.passed(rule)
    else:
        origin = Origin.LOST if obj.kind == Storage.MERGED and not obj.constant else Origin.CONST
        use = scope.use(formula.term)
        state.owe(
            Obligation(
                rule, Fault.FOREIGN, NEVER, *use, Ptr(obj), origin=origin, detail=formula.resource
            ),
        )


def _at_start(scope: Scope, term: c.Term) -> None:
    state, (pointer, _) = scope.state, scope.pointer(term)
    obj, offset = pointer.obj, pointer.offset
    rule = Rule.INVALID_FREE if _frees(scope.contract) else Rule.CONTRACT_VIOLATION
    if (
        obj is None
        or obj.kind not in (Storage.HEAP, Storage.MERGED, Storage.OUTSIDE)
        or state.facts.equal(offset, Lin((), 0))
    ):
        state.passed(rule)
        return
    fact = offset if state.facts.proves(-offset) else -offset
    origin = Origin.CONST if obj.kind == Storage.HEAP else Origin.PARAM
    state.owe(Obligation(rule, Fault.INTERIOR, fact, *scope.use(term), pointer, origin=origin))


def _test(scope: Scope, test: c.Test) -> None:
    state, args, name = scope.state, test.args, test.predicate
    use = scope.use(args[0])
    if name == "alive":
        obj = resource(scope, args[0])
        if obj is not None and (obj in state.memory or obj.kind == Storage.OUTSIDE):
            rule = Rule.DOUBLE_FREE if _frees(scope.contract) else Rule.USE_AFTER_FREE
            checks.alive(state, Ptr(obj), use, rule)
        return
    pointer, unit = scope.pointer(args[0])
    if name in ("valid_range", "readable"):
        _range(scope, pointer, scope.number(args[1]) * unit, name == "valid_range", use)
    elif name in ("valid_string", "valid_prefix"):
        scope.length(args[0], args[1] if len(args) > 1 else None, check=True)
    elif name == "disjoint":
        other, width = scope.pointer(args[2])
        sizes = scope.number(args[1]) * unit, scope.number(args[3]) * width
        checks.disjoint(state, pointer, sizes[0], other, sizes[1], use)
    elif name == "printf_format":
        scope.output(args[0], check=True)
    elif name == "scanf_format":
        scanf.check_format(scope, args[0])
    elif name == "shell_command":
        taint.check_command(state, pointer, use)
    elif name == "shell_arguments":
        taint.check_arguments(state, [(a.value, a.written) for a in scope.extra], use.actor)
    else:
        taint.check_vector(state, scope.pointer(args[1])[0], use.actor)


def _range(scope: Scope, pointer: Ptr, size: Lin, write: bool, use: checks.Use) -> None:
    """With a size of 0 the pointer may be NULL."""
    state = scope.state
    size = state.facts.simplify(size)
    if state.facts.proves(-size):
        return
    if state.facts.proves(pointer.valid - 1) or state.facts.proves(size - 1):
        checks.access(state, pointer, size, write, use)
        return
    with suppress(Infeasible):
        trial = state.copy()
        trial.facts.assume(size - 1)
        checks.not_null(trial, pointer, use)
        checks.access(state, pointer._replace(valid=Lin((), 1)), size, write, use)
