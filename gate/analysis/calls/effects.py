"""A call of which only the effects matter: what it may write, and whether it comes back.

Effects are asked for only where the state holds a fault in waiting, which unknown code would erase.

    free(c->buffer);
    log_message("closing");    writes neither `c` nor anything that leads to it
    c->buffer[0] = 0;          so this is a use after free
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from gate.analysis.calls import unknown
from gate.analysis.calls.callee import Callee
from gate.analysis.inferred import Effects, Static, Write
from gate.analysis.memory import cells, havoc, inputs, statics
from gate.analysis.memory.state import State
from gate.analysis.values import NULL, Cell, Content, Obj, Ptr, Storage, Value
from gate.domains.characters import ANY, NUL
from gate.domains.linear import ZERO, Lin, Origin, Role, constant
from gate.domains.segments import Segment


def call(state: State, callee: Callee, args: list[Value]) -> Value | None:
    seen = unknown.seen_by(state, callee, args)
    for position in () if callee.weight is None else unknown.writable(callee):
        havoc.note_blank(state, args[position] if position < len(args) else NULL)
    effects = _effects(state, callee, args)
    if effects is None:
        return unknown.call(state, callee, args)
    for position in effects.kept:
        if position < len(args):
            cells.escape(state, args[position])
    for write in effects.writes:
        _write(state, write, args)
    if effects.calls_library:
        _run_library(state, callee, args)
    return unknown.result(state, callee, seen)


def _effects(state: State, callee: Callee, args: Sequence[Value]) -> Effects | None:
    for position in unknown.writable(callee) if callee.is_foreign and _is_blind(callee) else ():
        cells.escape(state, args[position])
    if not callee.name or not any(_waiting_faults(state, callee)):
        return None
    if callee.is_foreign:
        changed = unknown.writable(callee)
        written = [] if _is_blind(callee) else changed
        return Effects(tuple(map(Write, written)), tuple(changed), True)
    return state.answers.program.effects(callee.name, callee.unit)


def _is_blind(callee: Callee) -> bool:
    """It takes a `void *`, and no size or callback that would tell it what is there."""
    kinds = [param.type for param in callee.signature.params] if callee.signature else []
    is_listed = bool(kinds) and len(kinds) == len(callee.site.args)
    is_text = [kind.target == "char" and kind.target_const for kind in kinds]
    return is_listed and all(
        text or k.target == "void" for k, text in zip(kinds, is_text, strict=True)
    )


def _is_exposed(obj: Obj, content: Content) -> bool:
    return not obj.stable and (content.escaped or obj.kind in (Storage.OUTSIDE, Storage.GLOBAL))


def _waiting_faults(state: State, callee: Callee) -> Iterator[Obj]:
    """Those with a freed pointer, a NULL that is read again, or text that may lack its NUL."""
    for obj, content in state.memory.items():
        if not _is_exposed(obj, content):
            continue
        loads, name = callee.uses.loads, obj.declared[0].name if obj.declared else None
        nulls = [at for at, cell in content.cells.items() if _is_null(cell)]
        has_null = any(name in loads or at.const in loads for at in nulls)
        has_freed = any(_is_freed(state, cell) for cell in content.cells.values())
        if has_null or has_freed or _open_texts(state, content):
            yield obj


def _is_null(cell: Cell) -> bool:
    return cell.written and cell.value == NULL


def _is_freed(state: State, cell: Cell) -> bool:
    obj = cell.value.obj if isinstance(cell.value, Ptr) else None
    return obj is not None and obj in state.memory and state.memory[obj].live == ZERO


def _open_texts(state: State, content: Content) -> list[Segment]:
    """Characters that were put there, with no NUL known to follow them."""
    facts = state.facts
    ends = [s for s in content.segments if s.mask == NUL and facts.at_most(s.lo + 1, s.hi)]
    texts = [s for s in content.segments if s.mask != NUL and s.origin <= Origin.TEXT]
    return [s for s in texts if not any(facts.at_most(s.lo, end.lo) for end in ends)]


def _write(state: State, write: Write, args: Sequence[Value]) -> None:
    if isinstance(write.target, Static):
        target: Value = Ptr(statics.variable(state.answers, *write.target))
    else:
        target = args[write.target] if write.target < len(args) else NULL
    if not isinstance(target, Ptr) or target.obj is None or target.obj.constant:
        return
    if write.size is None:
        havoc.hand_over(state, target, keeps=False)
        return
    start = target.offset + write.offset
    cells.overwrite(state, Ptr(target.obj, start), constant(write.size))
    cells.cover(state, target.obj, start, start + write.size, Origin.UNKNOWN)


def _run_library(state: State, callee: Callee, args: Sequence[Value]) -> None:
    """It can reach the program's memory only through a callback, which few calls make.

    So all is forgotten, as for any unknown code, but the faults in waiting stay possible.
    """
    before = {obj: state.content(obj) for obj in _waiting_faults(state, callee)}
    freed = {id(c) for each in before.values() for c in each.cells.values() if _is_freed(state, c)}
    texts = {obj: _open_texts(state, content) for obj, content in before.items()}
    changed = unknown.writable(callee) if _is_blind(callee) else []
    for position, arg in enumerate(args if callee.is_foreign else ()):
        havoc.hand_over(state, arg, writable=position in changed)
    havoc.run_unknown_code(state)
    if any(isinstance(arg, Ptr) and arg.obj and arg.obj.targets for arg in args):
        return
    for obj, content in before.items():
        raw = [s for s in texts[obj] if havoc.is_raw(s)]
        if raw and not any(segment.mask == NUL for segment in content.segments):
            cells.describe(state, obj, [Segment(s.lo, s.hi, ANY, ANY, Origin.INPUT) for s in raw])
        elif obj.kind == Storage.GLOBAL:
            cells.describe(state, obj, _with_padding(content, texts[obj]))
        for at, cell in content.cells.items():
            if id(cell) in freed:
                cells.keep(state, obj, at, cell.kind, cell.value)
            elif _is_null(cell):
                _perhaps_null(state, obj, at, cell)


def _with_padding(content: Content, texts: list[Segment]) -> list[Segment]:
    """Those that NULs follow only if they are short enough, as after `strncpy`, with the NULs."""
    pads = [s for s in content.segments if s.mask == NUL and any(s.lo == t.hi for t in texts)]
    return [*[text for text in texts if any(pad.lo == text.hi for pad in pads)], *pads]


def _perhaps_null(state: State, obj: Obj, at: Lin, cell: Cell) -> None:
    """Like the result of an allocation: a use with no test is a warning."""
    fresh = state.fresh

    def make() -> Value:
        held = inputs.outside(fresh, cell.kind, Origin.UNKNOWN, "", fresh.symbols.now())
        return Ptr(held, ZERO, fresh.unknown(0, 1, Origin.PARAM, role=Role.ALLOCATION))

    cells.keep(state, obj, at, cell.kind, fresh.once((obj, at), make))
