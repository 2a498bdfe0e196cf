"""What holds in a state, as lines of text."""

from __future__ import annotations

from collections.abc import Iterator

from gate.analysis.evidence import messages
from gate.analysis.memory import cells
from gate.analysis.memory.state import State
from gate.analysis.values import NULL, Obj, Ptr, Sizing, Storage
from gate.domains import characters
from gate.domains.linear import ONE, ZERO, Lin, Origin, Sym, of
from gate.domains.segments import Segment


def outcome(state: State) -> Iterator[str]:
    """What a return in this state gives the caller."""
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
            result.obj.name = "a new block" if result.obj.kind == Storage.HEAP else "a block"
    own = result.symbol if isinstance(result, Lin) else None
    if own is not None and own.age:  # callers know it by no other name
        own.name = "return"
    elif result is not None:
        yield f"ensures: return == {result!r}"
    written = {obj for obj, _, _, write in state.journal.touched if write}
    for obj in list(state.memory):
        returned = isinstance(result, Ptr) and result.obj is obj
        changed = obj in written or state.content(obj).live != ONE
        if returned or (changed and obj.kind in (Storage.OUTSIDE, Storage.GLOBAL)):
            yield from [f"ensures: {line}" for line in contents(state, obj)]
            shown += [segment.hi for segment in state.content(obj).segments]
    visible = {s for value in shown for s in value.symbols}
    yield from [f"ensures: {fact}" for fact in facts_of(state, visible)]


def _exactly(state: State, value: Lin) -> Lin:
    """The value in terms of the inputs, where it equals one of them."""
    value = state.facts.simplify(value)
    given = [s for terms in state.facts.rows for s, _ in terms if s.age == 0 and s.name]
    return next((of(s) for s in given if state.facts.equal(value, of(s))), value)


def facts_of(state: State, visible: set[Sym] | None = None) -> Iterator[str]:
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


def contents(state: State, obj: Obj) -> Iterator[str]:
    known, content = cells.settled(state, obj), state.content(obj)
    if content.live != ONE:
        yield f"{obj!r} {'is' if content.live == ZERO else 'may be'} freed"
    if content.size is not None and obj.sizing == Sizing.EXACT and obj.kind != Storage.LITERAL:
        yield f"size({obj!r}) == {content.size!r}"
    yield from [_segment(repr(obj), segment) for segment in known]
    for at, cell in content.cells.items():
        if cell.written and not cell.textual:
            yield f"{obj!r} at byte {at!r} holds {cell.value!r}"
