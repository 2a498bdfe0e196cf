"""A finding in the program's own words: what fails, with which values, where, and the cure."""

from __future__ import annotations

from collections.abc import Mapping

from gate.analysis import limits
from gate.analysis.evidence.own_bounds.sizes import is_scaled_twice
from gate.analysis.evidence.suspicion import Suspicion
from gate.analysis.interface import Remark
from gate.analysis.places import Place
from gate.analysis.run.obligation import Fault, Obligation, Rule
from gate.analysis.values import Obj, Sizing, Storage
from gate.domains.linear import Lin, Origin, Role, Sym, unwrapped
from gate.domains.path import Kind
from gate.findings.finding import Overflow

Model = Mapping[Sym, int]

_MESSAGES = {
    Fault.UNTERMINATED: "{actor} {can} read past the end of {buffer}, which {has} no NUL",
    Fault.PAST_THE_NUL: "{actor} {can} read past the NUL that ends {buffer}",
    Fault.LEFT_OPEN: "{actor} {can} give away {buffer} with no NUL after its text",
    Fault.UNDERFLOW: "the size given to {actor} {can} fall below 0 and wrap around{result}",
    Fault.OVERSTATED: "{subject} {can} be left larger than {buffer}{sizes}",
    Fault.BEYOND_A_LIMIT: "{subject} {can} be left {left}, but {detail}",
    Fault.NULL: "{subject} {can} be NULL when {actor} uses it",
    Fault.FREED: "{actor} {can} {use} {subject} after {ended}",
    Fault.OUTLIVED: "{actor} {can} leave a pointer to {local} behind, which ends with the function",
    Fault.READ_ONLY: "{actor} {can} write to {literal}, which is read-only",
    Fault.UNSET: "{actor} {can} be given {subject}, which {was} never set",
    Fault.FOREIGN: "{actor} {can} be given {subject}, which is not {kind}",
    Fault.INTERIOR: "{actor} {can} be given {subject}, which is not the start of its block",
    Fault.OVERLAP: "the source and destination of {actor} {can} overlap in {buffer}",
    Fault.UNRELATED: "{actor} {can} subtract pointers into different objects",
    Fault.OVERFLOW: "{actor} {can} overflow a {detail} integer{result}",
    Fault.NEGATIVE: "the array {subject} {can} have a negative size",
    Fault.WRAPPED: "the size given to {actor} {can} wrap around in {detail} arithmetic",
    Fault.ZERO: "{actor} {can} divide by zero",
    Fault.TAINTED: "input {can} put {syntax} {argument} of {actor}",
    Fault.CONTRACT: "{actor} {can} break its contract: {detail}",
}
_SYNTAX = {
    Rule.FORMAT_STRING: "a `%` in the format",
    Rule.COMMAND_INJECTION: "shell syntax in the command",
}
_OF_SIZES = (Fault.ABOVE, Fault.BELOW, Fault.UNTERMINATED, Fault.OVERSTATED, Fault.BEYOND_A_LIMIT)
_DEEDS = {Rule.OUT_OF_BOUNDS_WRITE: "write", Rule.OUT_OF_BOUNDS_READ: "read"}
_FIXES = {
    Fault.UNTERMINATED: "store a NUL after the last character, inside the array",
    Fault.PAST_THE_NUL: "test for the NUL before stepping over a character",
    Fault.LEFT_OPEN: "store a NUL after the last character",
    Fault.OVERSTATED: "store the size that the buffer has",
    Fault.NULL: "test it for NULL first",
    Fault.FREED: "use it before it is freed, or set it to NULL when it is",
    Fault.OUTLIVED: "allocate it, make it static, or have the caller pass the buffer",
    Fault.READ_ONLY: "copy the text into an array first",
    Fault.UNSET: "set it to NULL where it is declared or allocated",
    Fault.FOREIGN: "release it only with the function that matches how it was made",
    Fault.INTERIOR: "keep the pointer that the allocation returned, and free that",
    Fault.OVERLAP: "use memmove, or copy through a second buffer",
    Fault.UNRELATED: "subtract pointers into the same array",
    Fault.ZERO: "test the divisor first",
    Fault.WRAPPED: "test the operands before computing the size",
}
_ALTERNATIVES = {"strcpy": "snprintf", "strcat": "snprintf", "sprintf": "snprintf", "gets": "fgets"}
_CLASSES = {"Memory": "a block from malloc", "File": "an open stream"}


def _value(value: Lin | None, model: Model) -> int | None:
    if value is None or any(symbol not in model for symbol in value.symbols):
        return None
    return value.const + sum(model[symbol] * coefficient for symbol, coefficient in value.terms)


def buffer_name(obligation: Obligation) -> str:
    pointer = obligation.pointer
    if pointer and pointer.window:
        return pointer.window.name
    obj = pointer.obj if pointer else None
    if obj is None:
        return obligation.subject
    is_in_its_maker = bool(obj.place and obj.place.function == obligation.place.function)
    names = (obj.former_name, obj.name) if is_in_its_maker else (obj.name, obj.former_name)
    return names[0] or names[1] or obligation.subject


def is_array(obligation: Obligation) -> bool:
    """Whether `buffer_name` is that of an array."""
    pointer = obligation.pointer
    if pointer is None or pointer.obj is None:
        return False
    is_variable = pointer.obj.kind in (Storage.STACK, Storage.GLOBAL) and not pointer.obj.resource
    return pointer.window is not None or is_variable


def _quoted(name: str, otherwise: str) -> str:
    return f"`{name}`" if name else otherwise


def _bytes(count: int) -> str:
    return f"{count} byte{'' if count == 1 else 's'}"


def message(suspicion: Suspicion, code: str, model: Model, shown: bool) -> str:
    """`shown`: there is evidence, rather than only no proof."""
    obligation = suspicion.obligation
    actor = obligation.actor or f"`{code}`"
    if obligation.fault in (Fault.ABOVE, Fault.BELOW, Fault.UNSIZED):
        return _bounds(suspicion, actor, model) if shown else _unproved_bounds(suspicion, actor)
    obj = obligation.pointer.obj if obligation.pointer else None
    subject = _quoted(obligation.subject or buffer_name(obligation), "the pointer")
    result = _value(obligation.amount, model)
    left = _value(obligation.pointer.offset, model) if obligation.pointer else None
    return _MESSAGES[obligation.fault].format(
        actor=actor,
        can="can" if shown else "may",
        subject=subject,
        buffer=_quoted(buffer_name(obligation), subject),
        detail=obligation.detail,
        kind=_CLASSES.get(obligation.detail, f"a {obligation.detail}"),
        has="has" if suspicion.certain and shown else "may have",
        was="was" if shown else "perhaps was",
        use="release" if obligation.rule == Rule.DOUBLE_FREE else "use",
        ended=_end_of(obj),
        local=_quoted(buffer_name(obligation), "a local"),
        literal=f"the literal {obj.name}" if obj and obj.name[:1] == '"' else "a string literal",
        result="" if result is None else f", with the result {result}",
        left="too large" if left is None else f"at {left}",
        sizes=_excess(obligation, model),
        syntax=_SYNTAX.get(obligation.rule),
        argument=_quoted(obligation.subject, "argument"),
    )


def _end_of(obj: Obj | None) -> str:
    if obj is not None and obj.kind == Storage.STACK:
        return f"the block that declares {_quoted(obj.name, 'it')} has ended"
    return "it was closed" if obj and obj.resource not in ("", "Memory") else "it was freed"


def _excess(obligation: Obligation, model: Model) -> str:
    amount, room = _value(obligation.amount, model), _value(obligation.room, model)
    return "" if amount is None or room is None else f": {_bytes(amount)}, where it holds {room}"


def _unproved_bounds(suspicion: Suspicion, actor: str) -> str:
    deed, name = (
        _DEEDS.get(suspicion.obligation.rule, "stay"),
        _quoted(buffer_name(suspicion.obligation), "its block"),
    )
    unsized = ", whose size is not known here" if suspicion.sizing != Sizing.EXACT else ""
    return f"not proved that {actor} {deed}s inside {name}{unsized}"


def _bounds(suspicion: Suspicion, actor: str, model: Model) -> str:
    obligation, pointer = suspicion.obligation, suspicion.obligation.pointer
    assert pointer is not None
    name, deed = _quoted(buffer_name(obligation), "the block"), _DEEDS.get(obligation.rule, "point")
    start = _value(pointer.offset - (pointer.window.start if pointer.window else 0), model)
    amount, room = _value(obligation.amount, model), _value(obligation.room, model)
    can = f"{actor} can {deed}"
    if (nominal := _nominal(obligation)) and start is not None and room is not None:
        return f"{can} element {start // nominal} of {name}, which holds {room // nominal}"
    if obligation.fault == Fault.BELOW:
        return f"{can} {f'{_bytes(-start)} ' if start else ''}before the start of {name}"
    if suspicion.sizing == Sizing.STRING:
        return f"{can} past the NUL that ends {name}"
    if start is None or amount is None or room is None:
        return f"{can} past the end of {name}"
    holds = (
        f"which holds {room}"
        if suspicion.sizing == Sizing.EXACT
        else f"when `{obligation.room!r}` is {room}"
        if obligation.room and obligation.room.symbol and obligation.room.symbols[0].name
        else f"when that holds {room}"
    )
    if deed == "point":
        return f"{can} to byte {start} of {name}, {holds}"
    if obligation.actor:
        way = "into" if deed == "write" else "from"
        return f"{can} {_bytes(start + amount)} {way} {name}, {holds}"
    if amount == 1:
        return f"{can} byte {start} of {name}, {holds}"
    if (
        start % amount
        or room % amount
        or suspicion.sizing != Sizing.EXACT
        or (actor[-2] not in "])" and actor[1] != "*")
    ):
        return f"{can} {amount} bytes at offset {start} of {name}, {holds}"
    return f"{can} element {start // amount} of {name}, which holds {room // amount}"


def _nominal(obligation: Obligation) -> int:
    """For an array whose elements have no known size. No count of its bytes is a true one."""
    window = obligation.pointer.window if obligation.pointer else None
    return window.nominal if window else 0


def overflow(suspicion: Suspicion, model: Model) -> Overflow | None:
    """The bytes of an access that leaves its buffer, with the failing values."""
    obligation, pointer = suspicion.obligation, suspicion.obligation.pointer
    if obligation.fault not in (Fault.ABOVE, Fault.BELOW) or obligation.rule not in _DEEDS:
        return None
    assert pointer is not None
    start = _value(pointer.offset - (pointer.window.start if pointer.window else 0), model)
    amount, room = _value(obligation.amount, model), _value(obligation.room, model)
    if start is None or amount is None or room is None or amount <= 0 or room < 0:
        return None
    is_inside = start >= 0 and start + amount <= room
    return None if is_inside or _nominal(obligation) else Overflow(room, start, amount)


def named(suspicion: Suspicion) -> list[Sym]:
    """The symbols that a reader would recognise, those of the check itself first.

    What only selects the path is left out where input itself makes the check fail.
    """
    found: dict[str, Sym] = {}
    tests = [
        step
        for step in suspicion.depends.steps[: limits.NEAR_STEPS]
        if step.kind in (Kind.GUARD, Kind.NONZERO, Kind.INVARIANT)
    ]
    chosen = [
        s
        for step in tests
        for s in step.value.symbols
        if s.origin == Origin.INPUT and not (s.deps or s.character or s.first)
    ]
    needed = (*suspicion.fact.symbols, *suspicion.depends.symbols)
    is_told = any(symbol.name and symbol.origin == Origin.INPUT for symbol in needed)
    for symbol in needed if is_told and not suspicion.certain else (*needed, *chosen):
        for each in (symbol, *symbol.deps[:2]) if symbol.role == Role.WIDTH else (symbol,):
            if each.name and each.holder is None:
                found.setdefault(each.name, each)
    return list(found.values())[: limits.SHOWN_VALUES]


def witness(suspicion: Suspicion, model: Model) -> str:
    return ", ".join(f"{s.name} = {model[s]}" for s in sorted(named(suspicion)) if s in model)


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


def fix(suspicion: Suspicion) -> str:
    obligation = suspicion.obligation
    if obligation.fault == Fault.TAINTED:
        if obligation.rule == Rule.FORMAT_STRING:
            return 'pass it as an argument of the format "%s"'
        return "run the program without a shell, or allow only harmless characters"
    if (
        obligation.fault == Fault.FREED
        and suspicion.buffer
        and suspicion.buffer.kind == Storage.STACK
    ):
        return "declare it where it lives as long as the pointer is used"
    if is_scaled_twice(suspicion):
        return "leave out the `sizeof`, since an offset counts elements and not bytes"
    if obligation.fault in _FIXES:
        return _FIXES[obligation.fault]
    if suspicion.sizing == Sizing.STRING and obligation.fault == Fault.ABOVE:
        return "test for the NUL before stepping over a character"
    needed = condition(unwrapped(suspicion.fact))
    cure = f"require {needed}" if needed else ""
    if not cure and obligation.fault == Fault.ABOVE:
        cure = f"keep the access within the size of {_quoted(buffer_name(obligation), 'the block')}"
    other = (
        _ALTERNATIVES.get(obligation.actor) if obligation.rule == Rule.OUT_OF_BOUNDS_WRITE else None
    )
    return f"{cure}, or use {other}" if cure and other else cure


def remarks(suspicion: Suspicion) -> list[Remark]:
    """Where the data came from, the buffer, the guard that lets it through, and the release."""
    obligation, found = suspicion.obligation, []
    pointer, content = obligation.pointer, suspicion.obligation.content
    symbols = sorted([*suspicion.depends.symbols, *obligation.amount.symbols])
    source = next(
        (
            s
            for s in symbols
            if s.origin == Origin.INPUT and s.place and not s.deps and s.role != Role.POSITION
        ),
        None,
    )
    if source is not None:
        found.append(
            Remark("source", source.place, f"input chooses {_quoted(source.name, 'this')}")
        )
    if (
        pointer
        and pointer.obj
        and pointer.obj.place
        and pointer.obj.kind in (Storage.STACK, Storage.HEAP)
    ):
        size = content.size if content else None
        held = f" holds {_bytes(size.const)}" if size and not size.terms else " is made here"
        found.append(
            Remark("buffer", pointer.obj.place, _quoted(pointer.obj.name, "the block") + held)
        )
    belief = pointer.obj.belief if pointer and pointer.obj and not pointer.window else None
    if belief and obligation.fault in _OF_SIZES:
        found.append(Remark("buffer", belief.place, belief.words))
    if content and content.freed_at and obligation.fault == Fault.FREED:
        found.append(Remark("free", content.freed_at, "it is released here"))
    if obligation.fault in (Fault.ABOVE, Fault.BELOW) and suspicion.depends.guards:
        place: Place = suspicion.depends.guards[0].place
        over = -suspicion.facts.minimum(unwrapped(suspicion.fact))
        text = (
            f"this check lets {_bytes(over)} too many through"
            if 0 < over <= limits.SHOWN_EXCESS and not _nominal(obligation)
            else "this check does not keep it inside"
        )
        found.append(Remark("guard", place, text))
    found += [
        Remark("guard", place, "this write can go too far as well") for place in suspicion.also
    ]
    return found
