"""A function's inferred contract, and the states of its analysis, as text."""

from __future__ import annotations

from collections.abc import Iterator

from gate.analysis import memory, messages
from gate.analysis.arithmetic import unwrapped
from gate.analysis.interface import Program
from gate.analysis.judge import Judge
from gate.analysis.merge import reduce
from gate.analysis.run import execute
from gate.analysis.state import OverBudget, Run, State
from gate.analysis.values import NULL, Obj, Ptr, Value
from gate.domains import characters
from gate.domains.linear import ONE, ZERO, Lin, Origin, Sym, of
from gate.domains.segments import Segment
from gate.ir.nodes import Function

MAX_CASES = 4


def describe(function: Function, program: Program) -> str:
    """What the function needs of its callers, and what each kind of return gives them."""
    run = Run(function, program)
    try:
        returned = reduce(execute(run), MAX_CASES)
    except OverBudget:
        return f"{function.name}: too large to analyse"
    params = ", ".join(param.name for param in function.signature.params)
    lines = [f"{function.name}({params})"]
    lines += [f"  requires: {need}" for need in dict.fromkeys(_requirements(run))]
    for number, state in enumerate(returned, 1):
        indent = "    " if len(returned) > 1 else "  "
        lines += [f"  case {number}:"] * (len(returned) > 1)
        lines += [indent + line for line in _outcome(state)] or [f"{indent}returns"]
    return "\n".join(lines if returned else [*lines, "  does not return"])


def _requirements(run: Run) -> Iterator[str]:
    judge = Judge(run)
    judge.alarms()
    for key, entries in judge.checks.items():
        failure = next((entry.failure for entry in entries if entry.failure), None)
        if failure is None or key not in judge.open:
            continue
        demand, site = failure.demand, run.written(key[2])
        pointer, name = demand.pointer, messages.buffer_name(demand)
        needed = messages.condition(unwrapped(demand.fact))
        if pointer and pointer.obj and demand.fault in ("above", "unsized") and not pointer.window:
            end = pointer.offset + demand.amount
            if pointer.obj.kind == "outside" and all(symbol.name for symbol in end.symbols):
                needed = f"{name} has at least {end!r} byte(s)"
        yield f"{needed or f'no {demand.rule}'}, for `{site.code}` on line {site.line}"


def _outcome(state: State) -> Iterator[str]:
    result = state.registers.get("return")
    shown: list[Lin] = []
    if isinstance(result, Lin):
        result = _exactly(state, result)
        shown.append(result)
    elif result is not None and state.facts.proves(-result.valid):
        result = NULL
    elif result is not None:
        result = result._replace(
            offset=_exactly(state, result.offset), valid=state.facts.simplify(result.valid)
        )
        shown.append(result.offset)
        if result.obj is not None and not result.obj.name:
            result.obj.name = "a new block" if result.obj.kind == "heap" else "a block"
    own = result.symbol if isinstance(result, Lin) else None
    if own is not None and own.age:  # callers know it by no other name
        own.name = "return"
    elif result is not None:
        yield f"ensures: return == {result!r}"
    for obj in list(state.memory):
        returned = isinstance(result, Ptr) and result.obj is obj
        written = any(each is obj and write for each, _, _, write in state.run.touched)
        if returned or (
            obj.kind in ("outside", "global") and (written or state.content(obj).live != ONE)
        ):
            yield from [f"ensures: {line}" for line in _object(state, obj)]
            shown += [segment.hi for segment in state.content(obj).segments]
    visible = {s for value in shown for s in value.symbols}
    yield from [f"ensures: {fact}" for fact in _facts(state, visible)]


def _exactly(state: State, value: Lin) -> Lin:
    """The value in terms of the inputs, where it equals one of them."""
    value = state.facts.simplify(value)
    given = [s for terms in state.facts.rows for s, _ in terms if s.age == 0 and s.name]
    return next((of(s) for s in given if state.facts.equal(value, of(s))), value)


def _facts(state: State, visible: set[Sym] | None = None) -> Iterator[str]:
    """With `visible`, only the facts on those symbols and on the inputs."""

    def wanted(symbol: Sym) -> bool:
        return visible is None or symbol in visible or (symbol.age == 0 and bool(symbol.name))

    for symbol, (lo, hi) in sorted(state.facts.bounds.items()):
        if wanted(symbol):
            if lo == hi:
                yield f"{symbol!r} == {lo}"
            elif lo > symbol.lo and hi < 1 << 20:
                yield f"{symbol!r} in [{lo}, {hi}]"
            elif hi < 1 << 20:
                yield f"{symbol!r} <= {hi}"
            elif lo > symbol.lo:
                yield f"{symbol!r} >= {lo}"
    for terms, const in state.facts.rows.items():
        if all(wanted(symbol) for symbol, _ in terms):
            fact = Lin(terms, const)
            yield messages.condition(fact) or f"{fact!r} >= 0"


def _segment(name: str, segment: Segment) -> str:
    if segment.text is not None:
        held = '"' + "".join(chr(v) if 32 <= v < 127 else f"\\x{v:02x}" for v in segment.text) + '"'
    else:
        held = "NUL" if segment.mask == characters.NUL else characters.describe(segment.mask)
    source = ", from input" if segment.free and segment.origin == Origin.INPUT else ""
    return f"{name}[{segment.lo!r}, {segment.hi!r}) is {held}{source}"


def _object(state: State, obj: Obj) -> Iterator[str]:
    known, content = memory.settled(state, obj), state.content(obj)
    if content.live != ONE:
        yield f"{obj!r} {'is' if content.live == ZERO else 'may be'} freed"
    if content.size is not None and obj.sizing == "exact" and obj.kind != "literal":
        yield f"size({obj!r}) == {content.size!r}"
    yield from [_segment(repr(obj), segment) for segment in known]
    for at, cell in content.cells.items():
        if cell.written and not cell.textual:
            yield f"{obj!r} at byte {at!r} holds {cell.value!r}"


def dump_states(function: Function, program: Program) -> str:
    """The states at the start of each block, in the last pass that reached it."""
    seen: dict[int, list[State]] = {}

    def observe(block: int, states: list[State]) -> None:
        seen[block] = [state.copy() for state in states]

    execute(Run(function, program), observe)
    lines = []
    for block, states in sorted(seen.items()):
        for state in states:
            lines.append(f"block {block}:")
            registers: dict[str | int, Value] = state.registers
            lines += [f"  {name} = {value!r}" for name, value in registers.items()]
            lines += [f"  {line}" for obj in list(state.memory) for line in _object(state, obj)]
            lines += [f"  {fact}" for fact in _facts(state)]
    return "\n".join(lines)
