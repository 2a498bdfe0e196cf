"""A finding in the program's own words: what fails, with which values, where, and the cure."""

from __future__ import annotations

from collections.abc import Mapping

from gate.analysis.arithmetic import unwrapped
from gate.analysis.case import Case
from gate.analysis.interface import Place, Remark
from gate.analysis.log import Demand
from gate.analysis.state import Run
from gate.domains.linear import Lin, Origin, Sym

MAX_SHOWN = 4
Model = Mapping[Sym, int]

_MESSAGES = {
    "unterminated": "{actor} {can} read past the end of {buffer}, which {has} no NUL",
    "null": "{subject} {can} be NULL when {actor} uses it",
    "freed": "{actor} {can} {use} {subject} after it was {freed}",
    "foreign": "{actor} {can} be given {subject}, which is not {kind}",
    "interior": "{actor} {can} be given {subject}, which is not the start of its block",
    "overlap": "the source and destination of {actor} {can} overlap in {buffer}",
    "unrelated": "{actor} {can} subtract pointers into different objects",
    "overflow": "{actor} {can} overflow a {detail} integer{result}",
    "negative": "the array {subject} {can} have a negative size",
    "wrapped": "the size given to {actor} {can} wrap around in {detail} arithmetic",
    "zero": "{actor} {can} divide by zero",
    "tainted": "input {can} put {syntax} {argument} of {actor}",
    "contract": "{actor} {can} break its contract: {detail}",
}
_SYNTAX = {
    "format-string": "a `%` in the format",
    "command-injection": "shell syntax in the command",
}
_DEEDS = {"out-of-bounds-write": "write", "out-of-bounds-read": "read"}
_FIXES = {
    "unterminated": "store a NUL after the last character, inside the array",
    "null": "test it for NULL first",
    "freed": "use it before it is freed, or set it to NULL when it is",
    "foreign": "release it only with the function that matches how it was made",
    "interior": "keep the pointer that the allocation returned, and free that",
    "overlap": "use memmove, or copy through a second buffer",
    "unrelated": "subtract pointers into the same array",
    "zero": "test the divisor first",
    "wrapped": "test the operands before computing the size",
}
_ALTERNATIVES = {"strcpy": "snprintf", "strcat": "snprintf", "sprintf": "snprintf", "gets": "fgets"}
_CLASSES = {"Memory": "a block from malloc", "File": "an open stream"}


def _value(value: Lin | None, model: Model) -> int | None:
    if value is None or any(symbol not in model for symbol in value.symbols):
        return None
    return value.const + sum(model[symbol] * coefficient for symbol, coefficient in value.terms)


def buffer_name(demand: Demand) -> str:
    pointer = demand.pointer
    if pointer and pointer.window:
        return pointer.window.name
    return (pointer.obj.name if pointer and pointer.obj else "") or demand.subject


def _quoted(name: str, otherwise: str) -> str:
    return f"`{name}`" if name else otherwise


def _bytes(count: int) -> str:
    return f"{count} byte{'' if count == 1 else 's'}"


def message(case: Case, code: str, model: Model, shown: bool) -> str:
    """`shown`: there is evidence, rather than only no proof."""
    demand = case.demand
    actor = demand.actor or f"`{code}`"
    if demand.fault in ("above", "below", "unsized"):
        return _bounds(case, actor, model) if shown else _unproved_bounds(case, actor)
    obj = demand.pointer.obj if demand.pointer else None
    subject = _quoted(demand.subject or buffer_name(demand), "the pointer")
    result = _value(demand.amount, model)
    return _MESSAGES[demand.fault].format(
        actor=actor,
        can="can" if shown else "may",
        subject=subject,
        buffer=_quoted(buffer_name(demand), subject),
        detail=demand.detail,
        kind=_CLASSES.get(demand.detail, f"a {demand.detail}"),
        has="has" if case.certain and shown else "may have",
        use="release" if demand.rule == "double-free" else "use",
        freed="closed" if obj and obj.resource not in ("", "Memory") else "freed",
        result="" if result is None else f", with the result {result}",
        syntax=_SYNTAX.get(demand.rule),
        argument=_quoted(demand.subject, "argument"),
    )


def _unproved_bounds(case: Case, actor: str) -> str:
    deed, name = (
        _DEEDS.get(case.demand.rule, "stay"),
        _quoted(buffer_name(case.demand), "its block"),
    )
    unsized = ", whose size is not known here" if case.sizing != "exact" else ""
    return f"not proved that {actor} {deed}s inside {name}{unsized}"


def _bounds(case: Case, actor: str, model: Model) -> str:
    demand, pointer = case.demand, case.demand.pointer
    assert pointer is not None
    name, deed = _quoted(buffer_name(demand), "the block"), _DEEDS.get(demand.rule, "point")
    start = _value(pointer.offset - (pointer.window.start if pointer.window else 0), model)
    amount, room = _value(demand.amount, model), _value(demand.room, model)
    can = f"{actor} can {deed}"
    if demand.fault == "below":
        return f"{can} {f'{_bytes(-start)} ' if start else ''}before the start of {name}"
    if case.sizing == "string":
        return f"{can} past the NUL that ends {name}"
    if start is None or amount is None or room is None:
        return f"{can} past the end of {name}"
    holds = f"which holds {room}" if case.sizing == "exact" else f"when `{demand.room!r}` is {room}"
    if deed == "point":
        return f"{can} to byte {start} of {name}, {holds}"
    if demand.actor:
        way = "into" if deed == "write" else "from"
        return f"{can} {_bytes(start + amount)} {way} {name}, {holds}"
    if amount == 1:
        return f"{can} byte {start} of {name}, {holds}"
    if (
        start % amount
        or room % amount
        or case.sizing != "exact"
        or (actor[-2] not in "])" and actor[1] != "*")
    ):
        return f"{can} {amount} bytes at offset {start} of {name}, {holds}"
    return f"{can} element {start // amount} of {name}, which holds {room // amount}"


def named(case: Case) -> list[Sym]:
    """The symbols that a reader would recognise, those of the check itself first."""
    found: dict[str, Sym] = {}
    tests = [
        step for step in case.cone.steps[:40] if step.kind in ("guard", "nonzero", "invariant")
    ]
    chosen = [
        s
        for step in tests
        for s in step.value.symbols
        if s.origin == Origin.INPUT and not (s.deps or s.character or s.first)
    ]
    for symbol in (*case.fact.symbols, *case.cone.symbols, *chosen):
        for each in (symbol, *symbol.deps[:2]) if symbol.role == "width" else (symbol,):
            if each.name and each.holder is None:
                found.setdefault(each.name, each)
    return list(found.values())[:MAX_SHOWN]


def witness(case: Case, model: Model) -> str:
    return ", ".join(f"{s.name} = {model[s]}" for s in sorted(named(case)) if s in model)


def condition(fact: Lin) -> str:
    """`fact >= 0` as a comparison, or nothing if some of its symbols have no name."""
    if not fact.terms or not all(symbol.name for symbol in fact.symbols):
        return ""
    fact = fact.reduced()
    small = Lin(tuple([(s, -c) for s, c in fact.terms if c < 0]), 0)
    large = fact + small
    return (
        f"{small!r} <= {large!r}" if small.terms else f"{large - large.const!r} >= {-large.const}"
    )


def fix(case: Case) -> str:
    demand = case.demand
    if demand.fault == "tainted":
        if demand.rule == "format-string":
            return 'pass it as an argument of the format "%s"'
        return "run the program without a shell, or allow only harmless characters"
    if demand.fault in _FIXES:
        return _FIXES[demand.fault]
    if case.sizing == "string" and demand.fault == "above":
        return "test for the NUL before stepping over a character"
    needed = condition(unwrapped(case.fact))
    cure = f"require {needed}" if needed else ""
    if not cure and demand.fault == "above":
        cure = f"keep the access within the size of {_quoted(buffer_name(demand), 'the block')}"
    other = _ALTERNATIVES.get(demand.actor) if demand.rule == "out-of-bounds-write" else None
    return f"{cure}, or use {other}" if cure and other else cure


def remarks(run: Run, case: Case) -> list[Remark]:
    """Where the data came from, the buffer, the guard that lets it through, and the release."""
    demand, found = case.demand, []
    pointer, content = demand.pointer, case.failure.content
    symbols = sorted([*case.cone.symbols, *demand.amount.symbols])
    source = next(
        (
            s
            for s in symbols
            if s.origin == Origin.INPUT and s.place and not s.deps and s.role != "position"
        ),
        None,
    )
    if source is not None:
        found.append(
            Remark("source", source.place, f"input chooses {_quoted(source.name, 'this')}")
        )
    if pointer and pointer.obj and pointer.obj.place and pointer.obj.kind in ("stack", "heap"):
        size = content.size if content else None
        held = f" holds {_bytes(size.const)}" if size and not size.terms else " is made here"
        found.append(
            Remark("buffer", pointer.obj.place, _quoted(pointer.obj.name, "the block") + held)
        )
    if content and content.freed_at and demand.fault == "freed":
        found.append(Remark("free", content.freed_at, "it is released here"))
    if demand.fault in ("above", "below") and case.cone.guards:
        place: Place = case.cone.guards[0].place
        over = -case.facts.minimum(unwrapped(case.fact))
        text = (
            f"this check lets {_bytes(over)} too many through"
            if 0 < over <= 64
            else "this check does not keep it inside"
        )
        found.append(Remark("guard", place, text))
    found += [Remark("guard", place, "this write can go too far as well") for place in case.also]
    return [
        remark for remark in found if (remark.place.unit, remark.place.function) in run.functions
    ]
