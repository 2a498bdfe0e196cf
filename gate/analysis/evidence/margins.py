"""How far a failing access goes, and what the code has tested of its buffer."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, takewhile

from gate.analysis import limits
from gate.analysis.evidence.suspicion import TEXT, UNKNOWN, Suspicion
from gate.analysis.values import Obj
from gate.domains.characters import NUL
from gate.domains.inequalities import THOROUGH, Infeasible
from gate.domains.linear import ZERO, Lin, Role, Sym, of, sources, unwrapped
from gate.domains.path import Kind, Step, history

_OF_PARSING = (Role.POSITION, Role.COUNTER, Role.PRINTED)


def overshoot(suspicion: Suspicion) -> int:
    """By how many bytes it can fail, if no value wraps around."""
    fact, facts = suspicion.fact, suspicion.facts
    gaps = (unwrapped(fact - guard.value) for guard in suspicion.depends.guards)
    direct = [gap.const for gap in gaps if not gap.terms and gap.const < 0]
    return -max(facts.minimum(unwrapped(fact)), facts.minimum(fact), *direct)


def least_with_room(suspicion: Suspicion, value: Lin) -> int:
    """Its least value where the buffer's size, which may be of a signed type, is not negative."""
    facts = suspicion.facts.copy()
    with suppress(Infeasible):
        facts.assume(unwrapped(suspicion.obligation.room or ZERO))
    return facts.minimum(value)


def element(suspicion: Suspicion) -> int:
    amount = suspicion.obligation.amount
    return amount.const if not amount.terms and not suspicion.obligation.actor else 1


def margin(suspicion: Suspicion) -> int:
    """In bytes: a few, or one element."""
    room, index = suspicion.obligation.room, unwrapped(suspicion.fact)
    return max(limits.OVERSHOOT, element(suspicion), index.stride, room.stride if room else 0)


def fixed_end(suspicion: Suspicion) -> int:
    """The offset at which the access ends, if that is a constant; else 0."""
    pointer = suspicion.obligation.pointer
    end = pointer.offset + suspicion.obligation.amount if pointer else ZERO
    return 0 if end.terms else end.const


def may_have_a_spare_nul(obj: Obj) -> bool:
    """Text often has one behind its count."""
    return obj.plain or obj.is_text


def last_of_empty(suspicion: Suspicion) -> bool:
    """`s[strlen(s) - 1]` or a little further back, where nothing says that `s` is that long."""
    known = suspicion.obligation.content.segments if suspicion.obligation.content else ()
    ends = [
        symbol
        for part in known
        if part.lo == ZERO and not part.mask & NUL
        for symbol in part.hi.symbols
    ]
    firsts = {symbol: symbol.first for symbol in suspicion.depends.pinned}
    fact = unwrapped(suspicion.fact).substitute(firsts)
    if len(fact.terms) != 1 or suspicion.level > UNKNOWN:
        return False
    symbol, unit = fact.terms[0]
    is_near = -limits.OVERSHOOT * unit <= fact.const < 0
    return (symbol.role == Role.LENGTH or symbol in ends) and is_near


def comes_in_blocks(suspicion: Suspicion) -> bool:
    """Each pass takes a fixed number of bytes, and only a length that is no multiple fails."""
    return any(2 < stride <= limits.SMALL_STRUCT for stride in fixed_strides(suspicion))


def starts_over_in_turns(suspicion: Suspicion) -> bool:
    """Some pass takes its counter back, and a remainder of another says which, as `i % 16` does."""
    symbols = suspicion.fact.symbols
    for loop in (step.value for step in suspicion.depends.steps if step.kind == Kind.LOOP):
        if any(moves[s][0] < 0 for _, _, moves in loop.passes for s in symbols if s in moves):
            tested = sources(tuple([s for t in tests_in_passes(suspicion) for s in t.symbols]))
            remainders = (s for s in tested if s.definition[:1] in (("%",), ("mod",), ("&",)))
            return any(dep in loop.first for each in remainders for dep in each.deps)
    return False


def fixed_strides(suspicion: Suspicion) -> list[int]:
    """Of the counters in the check that every pass moves alike."""
    loops = [step.value for step in suspicion.depends.steps if step.kind == Kind.LOOP]
    strides = [
        {abs(move) for _, _, moves in loop.passes for move in moves.get(symbol, ())}
        for loop in loops
        for symbol in suspicion.fact.symbols
    ]
    return [max(each) for each in strides if len(each) == 1]


def longest_step(suspicion: Suspicion) -> int:
    """In bytes, by which one pass can move the access on."""
    loops = [step.value for step in suspicion.depends.steps if step.kind == Kind.LOOP]
    steps = (
        moves[symbol][1] * -times
        for loop in loops
        for _, _, moves in loop.passes
        for symbol, times in suspicion.fact.terms
        if symbol in moves
    )
    return max(steps, default=0)


def is_plain_count(suspicion: Suspicion) -> bool:
    """Its offset is a counter that every pass moves alike, and a loop's own test bounds it."""
    symbols, guards = suspicion.fact.symbols, suspicion.depends.guards
    if len(symbols) != 1 or not guards or guards[0].value.symbols != symbols:
        return False
    if any(step.kind == Kind.DOUBT for step in suspicion.depends.steps[: limits.NEAR_GUARD]):
        return False
    loops = (step.value for step in suspicion.depends.steps if step.kind == Kind.LOOP)
    loop = next((each for each in loops if symbols[0] in each.first), None)
    if loop is None or loop.first[symbols[0]].terms:
        return False
    return {move for _, _, moves in loop.passes for move in moves[symbols[0]]} == {1}


def size_is_tested(suspicion: Suspicion, on_the_way: bool = False) -> bool:
    """Before the access, or unless `on_the_way`, later in its loop.

    An invariant may name the size merely because the cursor is small.
    """
    size = set(suspicion.obligation.room.symbols) if suspicion.obligation.room else set()
    tests = chain(_tests(suspicion.depends.steps), () if on_the_way else tests_in_passes(suspicion))
    return any(not size.isdisjoint(_with_starts(test)) for test in tests)


def needs_a_wrap_below_zero(suspicion: Suspicion, wraps: list[Sym]) -> bool:
    """The check holds unless one of those differences wraps around."""
    facts = suspicion.facts.copy()
    try:
        for wrap in wraps:
            facts.assume_between(of(wrap), 0, 0)
    except Infeasible:
        return True
    return bool(wraps) and facts.proves(suspicion.obligation.fact, THOROUGH)


def is_made_again(suspicion: Suspicion, test: Step) -> bool:
    """A later pass of a trial has made the same test, so this one says nothing of the access."""
    later = takewhile(lambda step: step is not test, suspicion.depends.steps)
    is_again = (step.kind == Kind.GUARD and step.place == test.place for step in later)
    return suspicion.is_tried and test.kind == Kind.GUARD and any(is_again)


def is_examined(suspicion: Suspicion) -> bool:
    """The function limits, measures or parses the text, and so does not know what it holds."""
    depends = suspicion.depends
    is_cut = any(symbol.definition[:1] == ("min",) for symbol in depends.symbols)
    is_parsed = any(map(_comes_from_parsing, depends.symbols))
    is_measured = any(
        symbol.role == Role.LENGTH for guard in depends.guards for symbol in guard.value.symbols
    )
    return is_cut or is_parsed or is_measured


def _comes_from_parsing(symbol: Sym) -> bool:
    is_part = symbol.role == Role.LENGTH and not symbol.is_whole_length and symbol.origin == TEXT
    return is_part or symbol.role in _OF_PARSING or bool(symbol.character or symbol.numeral)


def driving(suspicion: Suspicion) -> list[Sym]:
    """All that it depends on, with what drives its loops."""
    tested = (symbol for test in tests_in_passes(suspicion) for symbol in test.symbols)
    spelling = (length for symbol in suspicion.depends.symbols for length in symbol.numeral)
    return sources((*suspicion.depends.symbols, *tested, *spelling))


def tests_in_passes(suspicion: Suspicion) -> Iterator[Lin]:
    """Of the loops whose counters it depends on."""
    for step in suspicion.depends.steps:
        if step.kind == Kind.LOOP and step.value.first.keys() & suspicion.depends.symbols:
            for path, _, _ in step.value.passes:
                yield from _tests(history(path, step))


def _tests(steps: Iterable[Step]) -> Iterator[Lin]:
    return (step.value for step in steps if step.kind in (Kind.GUARD, Kind.NONZERO))


def _with_starts(value: Lin) -> list[Sym]:
    """A count that a loop runs down stands for the one that it started from."""
    symbols = list(value.symbols)
    for symbol in symbols:
        symbols += symbol.first.symbols if symbol.first else ()
    return symbols
