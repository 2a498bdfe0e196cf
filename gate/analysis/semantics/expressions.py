"""The value of an expression in a state."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any, TypeVar

from gate.analysis.memory import addresses, buffers, inputs, integers, statics
from gate.analysis.memory.state import State
from gate.analysis.run.obligation import Rule
from gate.analysis.semantics import arithmetic, checks, conditions, fields
from gate.analysis.semantics.checks import Use
from gate.analysis.values import Content, Obj, Ptr, Sizing, Storage, Value
from gate.domains.linear import ONE, ZERO, Lin, Origin, constant, unwrapped
from gate.ir import nodes as ir

T = TypeVar("T")
_ERRNO = ("*__errno_location()", "*__error()", "*__errno()", "*_errno()")
_POINTER = ir.Type("pointer", 8, target="void")
_TIMES_SIZEOF = re.compile(r"^sizeof\b|\* sizeof\b")


def evaluate(state: State, expr: ir.Expr) -> Value:
    return _EVALUATORS[type(expr)](state, expr)


def number(state: State, expr: ir.Expr) -> Lin:
    return addresses.as_number(state, _EVALUATORS[type(expr)](state, expr))


def pointer(state: State, expr: ir.Expr) -> Ptr:
    return as_pointer(state, _EVALUATORS[type(expr)](state, expr), expr.type)


def as_pointer(state: State, value: Value, kind: ir.Type = _POINTER) -> Ptr:
    if isinstance(value, Ptr):
        return value
    return addresses.pointer_from(state, value, kind if kind.kind == "pointer" else _POINTER)


def convert(state: State, value: Value, kind: ir.Type) -> Value:
    if kind.kind == "opaque":
        return value
    if kind.kind == "pointer":
        target = as_pointer(state, value, kind)
        window = target.window
        if window and kind.target == "other":
            before = state.facts.proves(window.start - target.offset - 1)
            if before or kind.target_size > window.size:
                return target._replace(window=None)
        return target
    if kind.kind == "bool":
        return _truth(state, value if isinstance(value, Lin) else value.valid)
    if isinstance(value, Ptr):
        value = addresses.address(state, value)
    return value if kind.kind == "float" else integers.fit(state, value, kind)


def _truth(state: State, value: Lin) -> Lin:
    least, most = state.facts.interval(value)
    if least >= 0 and most <= 1:
        return value
    return ONE if state.facts.nonzero(value) else integers.opaque(state, 0, 1, value)


def _constant(state: State, expr: ir.Const) -> Value:
    value = constant(expr.value)
    return addresses.pointer_from(state, value, expr.type) if expr.type.kind == "pointer" else value


def _register(state: State, expr: ir.Reg) -> Value:
    value = state.registers.get(expr.name)
    if value is None:
        is_variable = (
            expr.name[0] not in "%." and expr not in state.stack.frame.function.signature.params
        )
        make = inputs.unset if is_variable else inputs.arbitrary
        value = make(state.fresh, expr.type, Origin.CONST if is_variable else Origin.LOST)
        state.registers[expr.name] = value
    return value


def _local(state: State, expr: ir.Local) -> Value:
    obj = state.stack.frame.locals.get(expr.name)
    if obj is None:  # a jump went past its declaration
        obj = Obj(
            Storage.STACK,
            expr.name,
            Content(None, state.fresh.fill(Origin.LOST)),
            state.fresh.symbols.now(),
        )
        obj.sizing = Sizing.UNKNOWN
        state.stack.frame.locals[expr.name] = obj
    return Ptr(obj)


def _member(state: State, expr: ir.Member) -> Value:
    address = statics.member(pointer(state, expr.pointer), expr)
    if expr.is_open:
        buffers.bound_array(state, address, expr)
        fields.note(state, address, expr, expr.type)
    return address


def _opaque(state: State, expr: ir.Opaque) -> Value:
    if not expr.name:
        return state.fresh.once(
            id(expr), lambda: inputs.arbitrary(state.fresh, expr.type, Origin.UNKNOWN)
        )
    if expr not in state.answers.memo:
        state.answers.memo[expr] = inputs.arbitrary(
            state.fresh, expr.type, Origin.LOST, expr.name, 0
        )
    return state.answers.memo[expr]  # type: ignore[no-any-return]


def _argument(state: State, expr: ir.Argument) -> Value:
    """Those of a function that nothing calls are as free as its parameters."""
    at, stack = pointer(state, expr.list), state.stack
    is_known = at.obj is not None and at.obj.kind == Storage.ARGUMENTS
    cell = state.content(at.obj).cells.get(at.offset) if at.obj and is_known else None
    if cell is not None and (cell.kind.kind == "float") == (expr.type.kind == "float"):
        return convert(state, cell.value, expr.type)
    stack.frame.reads_arguments |= expr.type.kind == "pointer"
    is_open = not (stack.frame.calls or state.answers.is_summarising) and expr.type.target == "char"
    is_open = is_open and stack.root.signature.variadic
    is_open = is_open and not state.answers.program.is_called(stack.root.name, stack.root.unit)
    origin = Origin.PARAM if is_open else Origin.UNKNOWN
    return state.fresh.once(id(expr), lambda: inputs.arbitrary(state.fresh, expr.type, origin))


def _unary(state: State, expr: ir.Unary) -> Value:
    value = number(state, expr.operand)
    if expr.op == "~":
        return -value - 1 if expr.type.signed else -value + integers.type_range(expr.type)[1]
    if expr.type.kind == "float":
        return -value
    if value.symbol is not None and value.symbol.name in _ERRNO:
        state.facts.assume(value - 1)  # only that of a failure is negated
    return _at(state, expr.site, lambda: arithmetic.binary(state, "-", ZERO, value, expr.type))


def _at(state: State, site: int, action: Callable[[], T]) -> T:
    outer, state.stack.site = state.stack.site, site
    try:
        return action()
    finally:
        state.stack.site = outer


def _binary(state: State, expr: ir.Binary) -> Value:
    left, right = number(state, expr.left), number(state, expr.right)
    if expr.op in "/%" and right.const and not (right.terms or isinstance(expr.right, ir.Const)):
        _at(state, expr.site, lambda: state.passed(Rule.DIVISION_BY_ZERO))  # other paths may fail
    return _at(state, expr.site, lambda: arithmetic.binary(state, expr.op, left, right, expr.type))


def _compare(state: State, expr: ir.Compare) -> Value:
    """The state was split on it beforehand, unless there were too many states."""
    outcome = state.registers.get(id(expr))
    if outcome is not None:
        return outcome
    left, right = evaluate(state, expr.left), evaluate(state, expr.right)
    if expr.left.type.kind == "float":
        yes, no = conditions.compare_floats(state.copy(), expr, left, right)
    else:
        yes, no = conditions.compare(state.copy(), expr.op, left, right)
    if yes and no:
        return integers.opaque(state, 0, 1, conditions.difference(state, left, right, False))
    return ONE if yes else ZERO


def _cast(state: State, expr: ir.Cast) -> Value:
    value = evaluate(state, expr.operand)
    if "float" in (expr.operand.type.kind, expr.type.kind) and isinstance(value, Lin):
        return arithmetic.converted(state, value, expr.operand.type, expr.type)
    return convert(state, value, expr.type)


def _offset(state: State, expr: ir.Offset) -> Value:
    base, index = pointer(state, expr.pointer), number(state, expr.index)
    modulus = 1 << 8 * state.answers.platform.pointer
    distance = state.facts.simplify(unwrapped(index, modulus)) * expr.scale
    if abs(distance.const) >= modulus // 2:
        distance = Lin(distance.terms, (distance.const + modulus // 2) % modulus - modulus // 2)
    cast = isinstance(expr.pointer, (ir.Const, ir.Cast))  # as in an old `offsetof`
    if expr.site is not None and not cast and state.facts.nonzero(distance):
        _at(state, expr.site, lambda: checks.not_null(state, base, Use(subject(state))))
    elif expr.site is not None and not isinstance(expr.index, ir.Const):
        _at(state, expr.site, lambda: state.passed(Rule.NULL_DEREFERENCE))
    result = base.moved(distance)
    if expr.scale > 1 and index.terms and _is_in_bytes(state, expr):
        state.journal.scaled_twice.add((result.obj, result.offset))
    if expr.site is not None and distance != ZERO:
        _at(state, expr.site, lambda: checks.formed(state, result, Use(subject(state))))
    return result


def _is_in_bytes(state: State, expr: ir.Offset) -> bool:
    """Its index is written as a product with the `sizeof` of an element."""
    match ir.uncast(expr.index):
        case ir.Binary("*", ir.Const(size), _, _, site) | ir.Binary(
            "*", _, ir.Const(size), _, site
        ):
            code = state.stack.frame.function.sites[site].code
            return size == expr.scale and bool(_TIMES_SIZEOF.search(code))
    return False


def subject(state: State) -> str:
    """The pointer or array that the current site starts from."""
    site = state.stack.written()
    return site.operands[0] if site.operands else site.code


def _distance(state: State, expr: ir.Distance) -> Value:
    left, right = pointer(state, expr.left), pointer(state, expr.right)
    _at(state, expr.site, lambda: checks.related(state, left, right, Use(subject(state))))
    if left.obj is None or right.obj is None:
        gap = addresses.address(state, left) - addresses.address(state, right)
    else:
        gap = conditions.difference(state, left, right, True)
    return arithmetic.divide(state.facts, gap, constant(max(expr.scale, 1)))


_EVALUATORS: dict[type, Callable[[State, Any], Value]] = {
    ir.Const: _constant,
    ir.Reg: _register,
    ir.Local: _local,
    ir.Global: lambda s, e: Ptr(statics.variable(s.answers, e, s.stack.frame.function.unit)),
    ir.String: lambda s, e: Ptr(statics.literal(s.answers, e)),
    ir.FunctionRef: lambda s, e: Ptr(
        statics.function(s.answers, e.name, s.stack.frame.function.unit)
    ),
    ir.Opaque: _opaque,
    ir.Argument: _argument,
    ir.Unary: _unary,
    ir.Binary: _binary,
    ir.Compare: _compare,
    ir.Cast: _cast,
    ir.Offset: _offset,
    ir.Member: _member,
    ir.Distance: _distance,
}
