"""The meaning of a contract on concrete values. It shares no code with the analysis.

A `local` without a value is found by trying each small number, and a block that the function
allocates by trying each pointer that it returned or stored.
"""

import ctypes
import operator
import re

from gate.contracts import syntax
from tests.contracts.machine import (
    OutsideError,
    Pointer,
    address,
    converted,
    read_now,
    usable_size,
    width,
)

SMALL_NUMBERS = range(48)
LIMITS = {
    "SIZE_MAX": ctypes.c_size_t(-1).value,
    "SSIZE_MAX": ctypes.c_size_t(-1).value // 2,
    "RAND_MAX": 2**31 - 1,
}
_OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class UnmetError(Exception):
    """A `requires` does not hold."""


def meets_requires(call):
    """Whether some case applies, and none that applies has an unmet `requires`."""
    try:
        return bool([name for name, run in _runs(call) for _ in _admit(run, Frame(call))])
    except (UnmetError, OutsideError):
        return False


def explaining_cases(call):
    """The cases whose `assumes`, `ensures` and `assigns` all agree with what the call did."""
    changed = set().union(*(block.changed() for block in call.blocks))
    frame = Frame(call).bind("return", call.result)
    return {
        name
        for name, run in _runs(call)
        if any(changed <= assigned for assigned in _explain(run, frame, frozenset()))
    }


def _runs(call):
    contract = call.contract
    for case in contract.cases or [syntax.Case("", ())]:
        yield case.name, (*contract.before, *case.statements, *contract.after)


def _admit(statements, frame):
    if not statements:
        yield frame
        return
    match statements[0]:
        case syntax.Condition("requires", formula) if not frame.holds(formula):
            raise UnmetError
        case syntax.Condition("assumes", formula) if not frame.holds(formula):
            return
        case syntax.Let() as local:
            for inner in frame.choices(local):
                yield from _admit(statements[1:], inner)
        case _:
            yield from _admit(statements[1:], frame)


def _explain(statements, frame, assigned):
    """For each way to satisfy the statements, the addresses that they allow to change."""
    if not statements:
        yield assigned
        return
    frames = [frame]
    try:
        match statements[0]:
            case syntax.Condition("assumes" | "ensures", formula) if not frame.holds(formula):
                return
            case syntax.Assigns() as assigns:
                assigned = assigned.union(frame.addresses(assigns))
            case syntax.Let() as local:
                frames = frame.choices(local)
            case syntax.Alloc() as alloc:
                frames = frame.allocations(alloc)
    except OutsideError:
        return
    for inner in frames:
        yield from _explain(statements[1:], inner, assigned)


class Frame:
    """A call, and the values of the names in scope."""

    def __init__(self, call, names=None, heap=()):
        self.call = call
        self.names = {**LIMITS, **call.args} if names is None else names
        self.heap = heap

    def bind(self, name, value):
        return Frame(self.call, {**self.names, name: value}, self.heap)

    def choices(self, local):
        if local.value is None:
            return [self.bind(local.name, number) for number in SMALL_NUMBERS]
        return [self.bind(local.name, converted(self.value(local.value), local.ctype))]

    def allocations(self, alloc):
        pointers = [value for value in self.call.args.values() if isinstance(value, Pointer)]
        stored = [read_now(p) for p in pointers if p.address and p.element.stars]
        frames = []
        for value in [self.call.result, *stored]:
            if isinstance(value, Pointer) and value.address and not self._is_argument(value):
                frame = self.bind(alloc.name, converted(value, alloc.ctype))
                if alloc.resource == "Memory":
                    frame.heap = (*self.heap, value.address)
                frames.append(frame)
        return frames

    def _is_argument(self, pointer):
        return any(block.start <= pointer.address <= block.end for block in self.call.blocks)

    def addresses(self, assigns):
        target = self.value(assigns.target)
        if not address(target):
            return ()
        if assigns.low is None:
            block = self.call.block(target)
            return range(block.start, block.end)
        low, high = self.value(assigns.low), self.value(assigns.high)
        return range(target.plus(low).address, target.plus(high).address)

    def value(self, term):
        match term:
            case syntax.Number(value):
                return value
            case syntax.Name(name):
                return self.names[name]
            case syntax.Element(base, index, primed):
                return self._read(self.value(base).plus(self.value(index)), primed)
            case syntax.Convert(ctype, operand):
                return converted(self.value(operand), ctype)
            case syntax.Arithmetic(op, left, right):
                a, b = self.value(left), self.value(right)
                if isinstance(a, Pointer):
                    return a.plus(_OPERATORS[op](0, b))
                return _OPERATORS[op](a, b)
            case syntax.Apply(function, args):
                return getattr(self, f"_{function}")(*map(self.value, args))
        raise NotImplementedError(term)

    def holds(self, formula):
        match formula:
            case syntax.Truth(value):
                return value
            case syntax.Not(operand):
                return not self.holds(operand)
            case syntax.And(operands):
                return all(map(self.holds, operands))
            case syntax.Or(operands):
                return any(map(self.holds, operands))
            case syntax.Relation("==", syntax.Apply("size", (block,)), size) if (
                self.value(block).address in self.heap
            ):
                return usable_size(self.value(block)) >= self.value(size)
            case syntax.Relation(op, left, right):
                return _OPERATORS[op](address(self.value(left)), address(self.value(right)))
            case syntax.InSet(term, ranges):
                return any(low <= self.value(term) <= high for low, high in ranges)
            case syntax.InString(term, string):
                return self.value(term) in self._text(self.value(string))
            case syntax.Quantified(kind, variable, low, high, body):
                numbers = range(self.value(low), self.value(high))
                answers = (self.bind(variable, number).holds(body) for number in numbers)
                return all(answers) if kind == "forall" else any(answers)
            case syntax.Test(predicate, args):
                return getattr(self, f"_{predicate}")(*map(self.value, args))
        raise NotImplementedError(formula)

    def _read(self, pointer, primed):
        """Memory that is no argument can only be read if the library gave it."""
        if self._is_argument(pointer):
            before = self.call.read_before(pointer)
            return read_now(pointer) if primed else before
        if self.call.result is None or not pointer.address:
            raise OutsideError
        return read_now(pointer)

    def _text(self, pointer, limit=None):
        text = []
        while len(text) != limit and (element := self._read(pointer.plus(len(text)), False)):
            text.append(element)
        return text

    _min = staticmethod(min)
    _max = staticmethod(max)

    def _size(self, pointer):
        block = self.call.block(pointer)
        return block.end - block.start

    def _offset(self, pointer):
        return pointer.address - self.call.block(pointer).start

    def _sizeof(self, pointer):
        return width(pointer.element)

    def _strlen(self, pointer):
        return len(self._text(pointer))

    def _strnlen(self, pointer, limit):
        return len(self._text(pointer, limit))

    def _printed(self, _format):
        return len(self.call.printed)

    def _valid_range(self, pointer, count):
        return self._is_argument(pointer) and count <= self.call.room(pointer)

    _readable = _valid_range

    def _valid_prefix(self, pointer, limit):
        self._text(pointer, limit)
        return pointer.address != 0

    def _valid_string(self, pointer):
        return self._valid_prefix(pointer, None)

    _printf_format = _valid_string

    def _disjoint(self, a, n, b, m):
        return a.plus(n).address <= b.address or b.plus(m).address <= a.address

    def _input(self, _value):
        return True

    def _formatted(self, pointer, count, _format):
        written = [self._read(pointer.plus(index), True) for index in range(count)]
        return written == list(map(ord, self.call.printed[:count]))

    def _contains(self, whole, part):
        whole, part = list(self._text(whole)), list(self._text(part))
        return any(whole[at : at + len(part)] == part for at in range(len(whole) + 1))

    def _compared(self, value, one, other):
        one, other = ([element % 256 for element in self._text(text)] for text in (one, other))
        return (value > 0, value < 0) == (one > other, one < other)

    def _numeral(self, value, pointer, radix=10):
        text = "".join(chr(element % 0x110000) for element in self._text(pointer))
        sign, digits = re.match(r"[ \t-\r]*([+-]?)([0-9]*)", text).groups()
        assert radix == 10
        number = int(f"{sign}0{digits}")
        return value == number or number != converted(number, self.call.contract.result)
