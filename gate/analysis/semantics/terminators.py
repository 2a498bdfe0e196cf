"""Reads that follow a string's NUL. They need no size: what lies there is no part of the string.

    while (*p && *p != ' ') p++;     the scan stops at a blank or at the NUL
    *p++ = 0;                        and this steps over either,
    puts(p);                         so this may start behind the string

Such an obligation is only evidence. Where there is none, it leaves no note.
"""

from __future__ import annotations

from gate.analysis import limits
from gate.analysis.memory.state import State
from gate.analysis.run.obligation import Fault, Obligation, Rule
from gate.analysis.semantics.checks import Use
from gate.analysis.values import Obj, Ptr, Terminator
from gate.domains.characters import NUL
from gate.domains.linear import ONE, ZERO, Lin, Role

_CURSORS = (Role.COUNTER, Role.POSITION, Role.MERGED)


def found(state: State, obj: Obj, at: Lin) -> None:
    """A library function has searched the string that ends there. An earlier NUL is a cut in it."""
    is_cut = any(t.obj is obj and state.facts.at_most(at, t.at) for t in state.terminators)
    if at.terms and not is_cut and not obj.constant:
        state.terminators = (*state.terminators, Terminator(obj, at, None))[-limits.TERMINATORS :]


def under_a_nul(state: State, target: Ptr) -> tuple[Terminator, ...]:
    """Those that remain once a NUL is stored there, which hides what a scan had stopped at."""
    character = _scanned(state, target.obj, target.offset) if target.obj else None
    hidden = [Terminator(target.obj, target.offset, character)] if character and target.obj else []
    return (*state.terminators, *hidden)[-limits.TERMINATORS :]


def check_read(state: State, obj: Obj, offset: Lin, use: Use) -> None:
    """Of a character. At the head of a loop, the first pass stands for the others."""
    if obj.belief or obj.constant or not offset.terms:
        return
    newest = offset.symbols[-1]
    first = offset if newest.first is None else offset.substitute({newest: newest.first})
    own = [each for each in state.terminators if each.obj is obj]
    for at in dict.fromkeys((offset, first)):
        gaps = [each.character for each in own if each.character and each.at + 1 == at]
        gaps += filter(None, [_scanned(state, obj, at - 1)])
        if gaps:
            _require(state, gaps[0], bool(state.facts.mask(gaps[0]) & NUL), obj, offset, use)
            return
    for end in (each.at for each in own if each.character is None):
        gap = end + 1 - (first if newest > max(end.symbols) and newest.first else offset)
        is_exact = not any(symbol.role == Role.COUNTER for symbol in gap.symbols)
        _require(state, gap, is_exact and state.facts.minimum(gap, 1) == 0, obj, offset, use)


def _scanned(state: State, obj: Obj, at: Lin) -> Lin | None:
    """The character that was read there by a cursor."""
    cell = state.content(obj).cells.get(at)
    if cell is None or cell.written or not cell.textual or not isinstance(cell.value, Lin):
        return None
    return cell.value if any(symbol.role in _CURSORS for symbol in at.symbols) else None


def _require(state: State, gap: Lin, may_be_zero: bool, obj: Obj, offset: Lin, use: Use) -> None:
    if not may_be_zero:
        state.passed(Rule.PAST_THE_NUL)
        return
    pointer = Ptr(obj, offset, ONE)
    state.owe(Obligation(Rule.PAST_THE_NUL, Fault.PAST_THE_NUL, gap, *use, pointer, ZERO))
