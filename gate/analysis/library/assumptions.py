"""Makes a contract's formula true in a state.

What the domains cannot express is left out, which is safe: it only assumes less.
"""

from __future__ import annotations

from contextlib import suppress

from gate.analysis.library import numerals, printf, quantifiers, relations, scanf
from gate.analysis.library.scope import Scope, is_text
from gate.analysis.memory import cells, inputs
from gate.analysis.run.obligation import Fault, Obligation, Rule
from gate.analysis.semantics import conditions, strings
from gate.analysis.semantics.expressions import as_pointer, convert
from gate.analysis.values import Obj, Ptr, Sizing
from gate.contracts import syntax as c
from gate.domains.characters import NONZERO, members, runs
from gate.domains.inequalities import Infeasible
from gate.domains.linear import ONE, ZERO, Lin, Origin, Role, of
from gate.domains.path import Kind

_OPPOSITE = {"==": "!=", "!=": "==", "<": ">=", "<=": ">", ">": "<=", ">=": "<"}


def assume(scope: Scope, formula: c.Formula, ensured: bool, truth: bool = True) -> list[Scope]:
    """The ways in which it holds. `ensured` formulas may also say what was stored or returned."""
    match formula:
        case c.Not(operand):
            return assume(scope, operand, ensured, not truth)
        case c.And(operands) | c.Or(operands):
            if isinstance(formula, c.And) == truth:
                return _all(scope, operands, ensured, truth)
            return _any(scope, operands, ensured, truth)
        case c.Truth(value):
            return [scope] if value == truth else []
        case c.Relation(op):
            if not (ensured and truth and op == "==" and _define(scope, formula)):
                _relate(scope, formula, op if truth else _OPPOSITE[op], ensured)
        case c.InSet(term, ranges):
            _among(scope, term, ranges, truth)
        case c.InString():
            _in_string(scope, formula, truth)
        case c.Quantified(kind):
            if (kind == "forall") == truth:
                quantifiers.for_all(scope, formula, truth)
            else:
                return _exists(scope, formula, ensured, truth)
        case c.Test("contains", (whole, part)):
            texts = _text(scope, whole), _text(scope, part)
            relations.assume_contains(scope.state, *texts, scope.pointer(whole)[1], truth)
        case c.Test("compared", (result, one, other)) if truth:
            texts, unit = (_text(scope, one), _text(scope, other)), scope.pointer(one)[1]
            relations.assume_order(scope.state, scope.number(result), *texts, unit)
        case c.Test() if truth and ensured:
            return _test(scope, formula)
    return [scope]


def _text(scope: Scope, term: c.Term) -> relations.Text:
    pointer, unit = scope.pointer(term)
    return pointer, scope.length(term, None, False) * unit


def _all(scope: Scope, operands: tuple[c.Formula, ...], ensured: bool, truth: bool) -> list[Scope]:
    scopes = [scope]
    for operand in operands:
        after: list[Scope] = []
        for each in scopes:
            with suppress(Infeasible):
                after += assume(each, operand, ensured, truth)
        scopes = after
    return scopes


def _any(scope: Scope, operands: tuple[c.Formula, ...], ensured: bool, truth: bool) -> list[Scope]:
    scopes: list[Scope] = []
    for operand in operands:
        with suppress(Infeasible):
            scopes += assume(scope.copy() if len(operands) > 1 else scope, operand, ensured, truth)
    return scopes


def _exists(scope: Scope, formula: c.Quantified, ensured: bool, truth: bool) -> list[Scope]:
    facts = scope.state.facts
    index = scope.state.fresh.unknown(-(1 << 64), 1 << 64, Origin.UNKNOWN)
    facts.restrict(index - scope.number(formula.low))
    facts.restrict(scope.number(formula.high) - index - 1)
    scope.names[formula.variable] = scope.typed(index, c.CType("long long", True))
    return assume(scope, formula.body, ensured, truth)


def _define(scope: Scope, equation: c.Relation) -> bool:
    """An equation that gives the result, a stored value, or a new block's size."""
    state, left = scope.state, equation.left
    if left == c.Name("return") and "return" not in scope.names:
        typed = scope.evaluate(equation.right)
        value = typed.value if isinstance(typed.value, Ptr) else state.facts.simplify(typed.value)
        if scope.result.kind == "pointer":
            value = as_pointer(state, value)
            value = value._replace(offset=state.facts.simplify(value.offset))
        scope.names["return"] = scope.typed(value, scope.contract.result)
        return True
    if isinstance(left, (c.Element, c.GlobalName)) and left.primed:
        value = scope.evaluate(equation.right).value
        at, ctype, kind = scope.location(left)
        if at.obj is not None:
            at = at._replace(offset=state.facts.simplify(at.offset))
            if isinstance(value, Ptr):
                value = value._replace(offset=state.facts.simplify(value.offset))
            cells.store(state, at, kind, convert(state, value, kind), is_text(ctype))
        return True
    if isinstance(left, c.Apply) and left.function == "size":
        obj = scope.pointer(left.args[0])[0].obj
        if obj in scope.made and obj is not None and state.content(obj).size is None:
            _give_size(scope, obj, state.facts.simplify(scope.number(equation.right)))
            return True
    return False


def _give_size(scope: Scope, obj: Obj, size: Lin) -> None:
    state = scope.state
    obj.sizing = Sizing.EXACT
    state.update(obj, size=size)
    state.journal.sizes.append(size)
    for symbol, coefficient in size.terms:
        if (
            symbol.role == Role.WRAP
            and symbol.origin == Origin.INPUT
            and state.facts.range(symbol)[0] < 0
        ):
            exact, bits = symbol.definition[1], f"{coefficient.bit_length() - 1}-bit"
            state.owe(
                Obligation(
                    Rule.INTEGER_OVERFLOW,
                    Fault.WRAPPED,
                    of(symbol),
                    "",
                    scope.contract.name,
                    amount=exact,
                    detail=bits,
                ),
            )
            state.facts.assume(of(symbol), Kind.CHECKED)


def _relate(scope: Scope, relation: c.Relation, op: str, ensured: bool) -> None:
    state, facts = scope.state, scope.state.facts
    for side in (relation.left, relation.right):
        if isinstance(side, c.Element) and not side.primed:
            quantifiers.trace_locals(scope, side)
    left, right = scope.evaluate(relation.left).value, scope.evaluate(relation.right).value
    if isinstance(left, Ptr) and right == ZERO:
        gap = left.valid
    else:
        gap = conditions.difference(state, left, right, op not in ("==", "!="))
    if not ensured and not isinstance(left, Ptr):
        _note(scope, gap)
    if op == "==":
        is_trusted = gap.symbol and gap.symbols[0].role == Role.GIVEN and facts.interval(gap)[1]
        if is_trusted and not ensured and scope.contract.source == "libc":
            state.mark(gap.level)  # a pointer from outside is not meant to be NULL
        facts.assume_zero(gap)
    elif op == "!=":
        if facts.equal(gap, ZERO):
            raise Infeasible
        facts.assume_nonzero(gap, kind=Kind.FACT)
    else:
        facts.restrict({">=": gap, ">": gap - 1, "<=": -gap, "<": -gap - 1}[op])


def _note(scope: Scope, tested: Lin) -> None:
    """Locals are left out: what they stand for is not known yet, and is noted when it is."""
    levels = [s.level for s in tested.symbols if s.role not in (Role.LOCAL, Role.STATUS)]
    scope.level = max([scope.level, *levels])


def _among(scope: Scope, term: c.Term, ranges: tuple[tuple[int, int], ...], truth: bool) -> None:
    if isinstance(term, c.Element):
        quantifiers.trace_locals(scope, term)
    facts, value = scope.state.facts, scope.state.facts.simplify(scope.number(term))
    _note(scope, value)
    symbol = value.symbol
    if symbol and symbol.character and symbol.character.unit == 1:
        mask = 0
        for lo, hi in ranges:
            mask |= symbol.character.mask_where(symbol, lo, hi)
        facts.narrow(symbol.character, mask if truth else ~mask)
    elif not truth:
        for lo, hi in sorted(ranges):
            facts.exclude(value, lo, hi, kind=Kind.FACT)
    else:
        least, most = facts.interval(value)
        inside = [(lo, hi) for lo, hi in ranges if lo <= most and hi >= least]
        if not inside:
            raise Infeasible
        facts.assume_between(value, min(inside)[0], max(hi for _, hi in inside))
        if len(inside) > 1:
            scope.state.lost = scope.state.lost.union(value.symbols)


def _in_string(scope: Scope, formula: c.InString, truth: bool) -> None:
    mask, exact = quantifiers.characters_of(scope, formula.string)
    if exact or (truth and mask != NONZERO):
        values = members(mask)
        ranges = runs([*values, *[value - 256 for value in values if value > 127]])
        _among(scope, formula.term, tuple(ranges), truth)
    elif truth:
        _among(scope, formula.term, ((0, 0),), False)


def _test(scope: Scope, test: c.Test) -> list[Scope]:
    state, args, name = scope.state, test.args, test.predicate
    if name == "scanned":
        return scanf.scanned(scope, args[0], args[1] if len(args) > 1 else None)
    if name == "numeral":
        source, unit = scope.pointer(args[1])
        radix = scope.number(args[2]) if len(args) > 2 else Lin((), 10)
        length = scope.length(args[1], None, False)
        if scope.evaluate(args[0]).ctype.base == "float":
            numerals.spell_real(state, scope.number(args[0]), source, length, unit)
        else:
            numerals.spell(state, scope.number(args[0]), source, length, unit, radix)
        return [scope]
    value = scope.evaluate(args[0]).value
    if isinstance(value, Lin):
        for symbol in value.symbols if name == "input" else ():
            symbol.origin, symbol.role = Origin.INPUT, Role.NONE
        return [scope]
    obj, unit = value.obj, scope.evaluate(args[0]).unit
    if obj is None:
        return [scope]
    if name == "input":
        _from_input(scope, obj)
    elif name == "formatted":
        pieces = scope.output(args[2], check=False)
        printf.place(state, obj, value.offset, scope.number(args[1]), pieces, unit)
    else:
        state.facts.assume(value.valid - ONE)
        if name == "valid_range":
            count = scope.number(args[1]) * unit
            obj.trusted = max(obj.trusted, 0 if count.terms else count.const)
        elif obj in scope.made and not state.content(obj).segments:
            _new_string(scope, obj, unit)
        elif obj in scope.before:
            strings.measure(state, value, unit, None)
    return [scope]


def _new_string(scope: Scope, obj: Obj, unit: int) -> None:
    state = scope.state
    origin = Origin.INPUT if obj in scope.inputs else Origin.UNKNOWN
    text = scope.state.fresh.once(
        ("text", obj), lambda: inputs.text_content(scope.state.fresh, "", origin, unit, obj.age)
    )
    size = state.content(obj).size
    if size is None:
        obj.sizing = Sizing.EXACT if origin == Origin.INPUT else Sizing.STRING
        state.memory[obj] = text
    else:
        state.facts.assume(size - text.segments[-1].hi)
        state.update(obj, segments=text.segments, fill=text.fill)


def _from_input(scope: Scope, obj: Obj) -> None:
    scope.inputs.add(obj)
    content = scope.state.content(obj)
    for target, _, _ in scope.assigned:
        if target is obj:
            known = tuple(
                [
                    s._replace(origin=Origin.INPUT) if s.origin == Origin.UNKNOWN else s
                    for s in content.segments
                ]
            )
            scope.state.update(obj, segments=known)
            return
    if obj.sizing == Sizing.STRING and content.size is not None and len(content.segments) == 2:
        for symbol in content.size.symbols:
            symbol.origin = Origin.INPUT
        run, end = content.segments
        obj.sizing = Sizing.EXACT
        scope.state.update(obj, segments=(run._replace(origin=Origin.INPUT), end))
    elif content.fill.origin == Origin.UNKNOWN and not content.segments:
        scope.state.update(obj, fill=scope.state.fresh.fill(Origin.INPUT, bare=True))
