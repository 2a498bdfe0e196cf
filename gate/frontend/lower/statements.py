"""Statements."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise

from pycparser import c_ast

from gate.frontend.errors import LoweringError
from gate.frontend.lower import calls, conditions, declarations, expressions, places, specifiers
from gate.frontend.lower.context import Cases, Context, retirement
from gate.frontend.lower.values import Value, convert, opaque, promoted, wrap
from gate.frontend.syntax.parse import Node
from gate.frontend.types.ctype import VOID, Struct, Void
from gate.ir import nodes as ir


def statement(cx: Context, node: Node) -> None:
    _HANDLERS.get(type(node), expressions.effects)(cx, node)


def _block(cx: Context, node: Node) -> None:
    with cx.scope(retires=True):
        for item in node.block_items or ():
            statement(cx, item)


def block_value(cx: Context, node: Node) -> Value:
    """A statement expression."""
    if not node.block_items:
        return opaque(VOID)
    *items, last = node.block_items
    with cx.scope():
        for item in items:
            statement(cx, item)
        while type(last) is c_ast.Label:
            _place_label(cx, last)
            last = last.stmt
        if type(last) not in _HANDLERS:
            return expressions.value(cx, last)
        statement(cx, last)
    return opaque(VOID)


def _if(cx: Context, node: Node) -> None:
    code, after = cx.code, cx.code.block()
    while type(node) is c_ast.If:
        then, otherwise = code.block(), code.block()
        conditions.branch(cx, node.cond, then, otherwise)
        code.current = then
        statement(cx, node.iftrue)
        code.enter(after)
        code.current, node = otherwise, node.iffalse
    if node is not None:
        statement(cx, node)
    code.enter(after)


def _loop(cx: Context, node: Node) -> None:
    code, flow = cx.code, cx.flow
    test, body, step, after = (code.block() for _ in range(4))
    with cx.scope(retires=True):
        if getattr(node, "init", None) is not None:
            statement(cx, node.init)
        code.enter(body if type(node) is c_ast.DoWhile else test)
        code.current = test
        if node.cond is None:
            code.jump(body)
        else:
            conditions.branch(cx, node.cond, body, after)
        code.current = body
        flow.breaks.append(cx.exit(after))
        flow.continues.append(cx.exit(step))
        statement(cx, node.stmt)
        flow.breaks.pop()
        flow.continues.pop()
        code.enter(step)
        if getattr(node, "next", None) is not None:
            expressions.effects(cx, node.next)
        code.enter(test)
        code.current = after


def _switch(cx: Context, node: Node) -> None:
    code, flow = cx.code, cx.flow
    value = promoted(cx.model, expressions.value(cx, node.cond))
    if value.expr.type.kind != "int":
        value = convert(value, cx.model.numbers["long long"])
    head, after, site = code.current, code.block(), cx.site(node.cond)
    flow.switches.append(Cases(value.type, cx.here()))
    code.current = code.block()
    flow.breaks.append(cx.exit(after))
    statement(cx, node.stmt)
    flow.breaks.pop()
    cases = flow.switches.pop()
    code.enter(after)
    code.instructions[head] += cases.skipped.values()
    default = after if cases.default is None else cases.default
    known = [
        (low, high, block)
        for low, high, block in cases.ranges
        if low is not None and high is not None
    ]
    known.sort()
    if len(known) < len(cases.ranges) or any(a[1] >= b[0] for a, b in pairwise(known)):
        code.ends[head] = _any_of([block for _, _, block in cases.ranges], default, cx, site)
    else:
        code.ends[head] = ir.Switch(value.expr, tuple(known), default, site)


def _any_of(blocks: list[int], default: int, cx: Context, site: int) -> ir.Switch:
    cases = tuple((number, number, block) for number, block in enumerate(blocks))
    return ir.Switch(opaque(cx.model.int).expr, cases, default, site)


def _case(cx: Context, node: Node) -> None:
    if not cx.flow.switches:
        raise LoweringError(f"the label on line {node.coord.line} is outside any switch")
    cases = cx.flow.switches[-1]
    cases.skipped |= {d.name: d for d in cx.flow.declared[len(cases.head.declared) :]}
    cx.code.enter(cx.code.block())
    if type(node) is c_ast.Default:
        cases.default = cx.code.current
    else:
        expr = node.expr
        ends = (expr.left, expr.right) if getattr(expr, "op", "") == "..." else (expr,)
        numbers = [specifiers.integer(cx, end) for end in ends]
        wrapped = [None if n is None else wrap(n, cases.type.ir) for n in numbers]
        cases.ranges.append((wrapped[0], wrapped[-1], cx.code.current))
    for item in node.stmts or ():
        statement(cx, item)


def _leave(cx: Context, node: Node) -> None:
    exits = cx.flow.breaks if type(node) is c_ast.Break else cx.flow.continues
    if not exits:
        raise LoweringError(f"the jump on line {node.coord.line} is outside any loop")
    cx.clean_up(exits[-1].cleanups)
    cx.retire(exits[-1].scopes)
    cx.code.jump(exits[-1].block)


def _return(cx: Context, node: Node) -> None:
    code, expr = cx.code, node.expr
    if type(expr) is c_ast.UnaryOp and expr.op == "goto":
        expressions.effects(cx, expr.expr)
        cx.flow.computed_gotos.append(
            (code.current, cx.site_of(node, f"goto *{cx.spell(expr.expr)}"))
        )
        code.current = code.block()
        return
    site = cx.site_of(node, "return" if expr is None else f"return {cx.spell(expr)}")
    result = None
    if expr is not None and isinstance(cx.result, Void):
        expressions.effects(cx, expr)
    elif expr is not None and isinstance(cx.result, Struct):
        out = ir.Reg(calls.RESULT, cx.model.pointer(cx.result).ir)
        places.copy(cx, out, expressions.value(cx, expr), cx.result, site)
    elif expr is not None:
        value = expressions.value(cx, expr)
        result = convert(opaque() if isinstance(value.type, Struct) else value, cx.result).expr
    cx.clean_up(0)
    code.end(ir.Return(result, site))


def label_name(cx: Context, name: str) -> str:
    return next((s.labels[name] for s in reversed(cx.scopes) if name in s.labels), name)


def _place_label(cx: Context, node: Node) -> None:
    name = label_name(cx, node.name)
    if name in cx.flow.labels:
        raise LoweringError(f"the label `{node.name}` is defined twice")
    cx.code.enter(cx.code.block())
    cx.flow.labels[name] = cx.here()


def _label(cx: Context, node: Node) -> None:
    _place_label(cx, node)
    statement(cx, node.stmt)


def goto(cx: Context, label: str) -> None:
    cx.flow.gotos.append((label_name(cx, label), cx.here()))
    cx.code.current = cx.code.block()


def resolve_jumps(cx: Context) -> None:
    """Ends the blocks of the gotos, once every label is known."""
    code, flow = cx.code, cx.flow
    for name, source in flow.gotos:
        if name not in flow.labels:
            raise LoweringError(f"the label `{name}` is not defined")
        target, instructions = flow.labels[name], code.instructions[source.block]
        instructions += [call for call in source.cleanups[::-1] if call not in target.cleanups]
        entered = set(map(id, target.scopes))
        instructions += retirement(scope for scope in source.scopes if id(scope) not in entered)
        alive = {declaration.name for declaration in source.declared}
        instructions += [skipped for skipped in target.declared if skipped.name not in alive]
        cx.spend(len(instructions))
        code.ends[source.block] = ir.Jump(target.block)
    targets = [flow.labels[name].block for name in flow.taken_labels if name in flow.labels]
    if flow.computed_gotos and targets:
        # One shared dispatch keeps the edges linear in the size of an interpreter's loop.
        dispatch = code.block()
        code.ends[dispatch] = _any_of(targets[:-1], targets[-1], cx, flow.computed_gotos[0][1])
        for block, _ in flow.computed_gotos:
            code.ends[block] = ir.Jump(dispatch)


def _each_declaration(cx: Context, node: Node) -> None:
    for item in node.decls:
        statement(cx, item)


def _skip(cx: Context, node: Node) -> None:
    pass


_HANDLERS: dict[type, Callable[[Context, Node], None]] = {
    c_ast.Compound: _block,
    c_ast.Decl: lambda cx, node: declarations.declare(cx, node),
    c_ast.Typedef: lambda cx, node: declarations.declare(cx, node),
    c_ast.DeclList: _each_declaration,
    c_ast.If: _if,
    c_ast.While: _loop,
    c_ast.DoWhile: _loop,
    c_ast.For: _loop,
    c_ast.Switch: _switch,
    c_ast.Case: _case,
    c_ast.Default: _case,
    c_ast.Break: _leave,
    c_ast.Continue: _leave,
    c_ast.Return: _return,
    c_ast.Label: _label,
    c_ast.Goto: lambda cx, node: goto(cx, node.name),
    c_ast.EmptyStatement: _skip,
    c_ast.StaticAssert: _skip,
}
