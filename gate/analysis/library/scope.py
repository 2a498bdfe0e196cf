"""One application of a contract: its names, and the value of its terms."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, NamedTuple

from gate.analysis.library import printf
from gate.analysis.limits import MAX_OBJECT
from gate.analysis.memory import addresses, inputs, integers, reads, statics
from gate.analysis.memory.state import State
from gate.analysis.semantics import arithmetic, strings
from gate.analysis.semantics.checks import Use
from gate.analysis.semantics.expressions import as_pointer, convert
from gate.analysis.values import Content, Obj, Ptr, Sizing, Storage, Value
from gate.contracts import syntax as c
from gate.domains.linear import ZERO, Lin, Origin, Role, Sym, constant, summed
from gate.ir.nodes import Global, Platform, Target, Type

_LIMITS = {"EOF": -1, "RAND_MAX": (1 << 31) - 1, "PATH_MAX": 4096}
_LIMITED = {
    "CHAR": ("char", None), "SCHAR": ("char", True), "UCHAR": ("char", False),
    "SHRT": ("short", True), "USHRT": ("short", False), "INT": ("int", True),
    "UINT": ("int", False), "LONG": ("long", True), "ULONG": ("long", False),
    "LLONG": ("long long", True), "ULLONG": ("long long", False), "SIZE": ("pointer", False),
    "SSIZE": ("pointer", True), "PTRDIFF": ("pointer", True), "WCHAR": ("wchar", True),
}  # fmt: skip


@cache
def machine_type(ctype: c.CType, platform: Platform) -> Type:
    sizes = {
        "void": 0, "other": 0, "char": 1, "short": 2, "int": platform.int, "long": platform.long,
        "long long": 8, "pointer": platform.pointer, "wchar": platform.wchar, "float": 8,
    }  # fmt: skip
    size = sizes[ctype.base]
    if ctype.stars > 1:
        text = ctype.stars == 2 and ctype.base == "char"
        return Type(
            "pointer", platform.pointer, False, "text" if text else "other", platform.pointer
        )
    if ctype.stars:
        targets: dict[str, Target] = {"void": "void", "wchar": "wide", "char": "char"}
        target = (
            "byte" if size == 1 and ctype.signed is not None else targets.get(ctype.base, "other")
        )
        return Type("pointer", platform.pointer, False, target, size, ctype.const)
    if ctype.base == "float" or not size:
        return Type("float" if size else "opaque", 8, True)
    return Type("int", size, platform.char_signed if ctype.signed is None else ctype.signed)


class Typed(NamedTuple):
    value: Value
    ctype: c.CType
    unit: int = 1  # bytes in an element, for a pointer
    written: str = ""  # the argument, in the caller's words


_INTEGER = c.CType("long long", True)


class Scope:
    def __init__(self, state: State, contract: c.Contract, result: Type) -> None:
        self.state, self.contract, self.result = state, contract, result
        self.names: dict[str, Typed] = {}
        self.extra: list[Typed] = []  # the arguments after the named ones
        self.before: dict[Obj, Content] = {}  # what objects held before they were assigned
        self.assigned: list[tuple[Obj, Lin, Lin]] = []
        self.inputs: set[Obj] = set()  # what is assigned to these is input
        self.made: set[Obj] = set()
        self.string_ends: tuple[tuple[Obj, Lin], ...] = ()  # of the arguments that were measured
        self.memo: dict[Any, Any] = {}
        self.start = state.fresh.once("start", state.fresh.symbols.now)
        self.level: Origin = Origin.CONST  # of the data that chose the case
        self.approximated = 0  # the level of what else selects this path of a summary

    def copy(self) -> Scope:
        other = Scope(self.state.copy(), self.contract, self.result)
        other.names, other.extra, other.before = dict(self.names), self.extra, dict(self.before)
        other.assigned, other.inputs = list(self.assigned), set(self.inputs)
        other.made, other.memo, other.level = set(self.made), dict(self.memo), self.level
        other.approximated, other.string_ends = self.approximated, self.string_ends
        return other

    @property
    def compares(self) -> bool:
        """Whether the result says something of the arguments, rather than of the system."""
        return any(s[0] == "assumes" for case in self.contract.cases for s in case.statements)

    def type_of(self, ctype: c.CType) -> Type:
        return machine_type(ctype, self.state.answers.platform)

    def typed(self, value: Value, ctype: c.CType, written: str = "") -> Typed:
        return Typed(value, ctype, max(self.type_of(ctype).target_size, 1), written)

    def use(self, term: c.Term) -> Use:
        """The term in the caller's words, as far as they are known."""
        while not isinstance(term, c.Name) and len(term) > 1 and not isinstance(term, c.GlobalName):
            term = next((part for part in term if isinstance(part, c.Term)), c.Name(""))
        known = self.names.get(term.name) if isinstance(term, c.Name) else None
        return Use(known.written if known else "", self.contract.name)

    @contextmanager
    def earlier(self, obj: Obj | None) -> Iterator[None]:
        """Look at the object as it was before the call."""
        if obj not in self.before or obj is None:
            yield
            return
        now, self.state.memory[obj] = self.state.content(obj), self.before[obj]
        try:
            yield
        finally:
            self.before[obj], self.state.memory[obj] = self.state.memory[obj], now

    def number(self, term: c.Term) -> Lin:
        total = self._sum(term) if type(term) is c.Arithmetic else None
        return total or addresses.as_number(self.state, self.evaluate(term).value)

    def _sum(self, term: c.Term) -> Lin | None:
        """`2 + 3 * a + 4 * b` over numbers, the form of all that a summary says, or None."""
        total: dict[Sym, int] = {}
        const = 0
        while type(term) is c.Arithmetic and term.op == "+" and type(term.right) is c.Arithmetic:
            op, times, name = term.right
            known = self.names.get(name.name) if type(name) is c.Name else None
            if (
                op != "*"
                or type(times) is not c.Number
                or not known
                or type(known.value) is not Lin
            ):
                return None
            for symbol, coefficient in known.value[0]:
                total[symbol] = total.get(symbol, 0) + coefficient * times.value
            const, term = const + known.value[1] * times.value, term.left
        return summed(total, const + term.value) if type(term) is c.Number else None

    def pointer(self, term: c.Term) -> tuple[Ptr, int]:
        """The pointer, and the size of its elements."""
        typed = self.evaluate(term)
        return as_pointer(self.state, typed.value), typed.unit

    def evaluate(self, term: c.Term) -> Typed:
        match term:
            case c.Name(name):
                return self.names.get(name) or self._unbound(name)
            case c.Number(number):
                return Typed(constant(number), _INTEGER)
            case c.Element() | c.GlobalName():
                return self._read(term)
            case c.Arithmetic():
                return self._arithmetic(term)
            case c.Convert(ctype, operand):
                value = convert(self.state, self.evaluate(operand).value, self.type_of(ctype))
                return self.typed(value, ctype)
            case c.Apply("base", (operand,)):
                typed = self.evaluate(operand)
                start = as_pointer(self.state, typed.value)._replace(offset=ZERO, window=None)
                return typed._replace(value=start)
        assert isinstance(term, c.Apply)
        return Typed(self._apply(term), _INTEGER)

    def _unbound(self, name: str) -> Typed:
        if name == "return":
            key = ("return", id(self.memo.get("case")))
            value = self.state.fresh.once(
                key, lambda: inputs.arbitrary(self.state.fresh, self.result, Origin.UNKNOWN)
            )
            is_status = self.contract.source == "libc" and not self.compares
            if is_status and isinstance(value, Lin) and value.symbols[0].role == Role.NONE:
                value.symbols[0].role = Role.STATUS
            self.names[name] = self.typed(value, self.contract.result)
            return self.names[name]
        stem, _, end = name.rpartition("_")
        if stem in _LIMITED:
            type_range = integers.type_range(self.type_of(c.CType(*_LIMITED[stem])))  # type: ignore[arg-type]
            return Typed(constant(type_range[end == "MAX"]), _INTEGER)
        return Typed(constant(_LIMITS[name]), _INTEGER)

    def location(self, term: c.Element | c.GlobalName) -> tuple[Ptr, c.CType, Type]:
        """Where it is stored, and its type."""
        if isinstance(term, c.GlobalName):
            kind = self.type_of(term.ctype)
            use = Global(term.name, kind.size, Type("pointer", self.state.answers.platform.pointer))
            return (
                Ptr(
                    statics.variable(self.state.answers, use, self.state.stack.frame.function.unit)
                ),
                term.ctype,
                kind,
            )
        base = self.evaluate(term.base)
        ctype = base.ctype._replace(stars=max(base.ctype.stars - 1, 0))
        if ctype.base == "void" and not ctype.stars:
            ctype = c.CType("char", False)
        kind = self.type_of(ctype)
        if kind.kind == "opaque":
            kind = Type("opaque", base.unit)
        start = as_pointer(self.state, base.value)
        return start.moved(self.number(term.index) * base.unit), ctype, kind

    def _read(self, term: c.Element | c.GlobalName) -> Typed:
        at, ctype, kind = self.location(term)
        if at.obj is None or kind.kind == "float":
            return self.typed(inputs.arbitrary(self.state.fresh, kind, Origin.LOST), ctype)
        with self.earlier(None if term.primed else at.obj):
            offset = self.state.facts.simplify(at.offset)
            outcomes = reads.load(self.state, at.obj, offset, kind, is_text(ctype), "")
        if len(outcomes) > 1:
            return self.typed(inputs.arbitrary(self.state.fresh, kind, Origin.LOST), ctype)
        return self.typed(outcomes[0][1], ctype, "*" + self.use(term).subject.removeprefix("&"))

    def _arithmetic(self, term: c.Arithmetic) -> Typed:
        facts, left = self.state.facts, self.evaluate(term.left)
        right = self.evaluate(term.right)
        if isinstance(right.value, Ptr) and term.op == "+":
            left, right = right, left
        a, b = left.value, right.value
        if isinstance(a, Ptr) and isinstance(b, Lin) and term.op in "+-":
            step = facts.simplify(b) * (left.unit if term.op == "+" else -left.unit)
            return left._replace(value=a.moved(step))
        if isinstance(a, Ptr) and isinstance(b, Ptr) and a.obj is b.obj:
            return Typed(
                arithmetic.divide(facts, a.offset - b.offset, constant(left.unit)), _INTEGER
            )
        a, b = addresses.as_number(self.state, a), addresses.as_number(self.state, b)
        if term.op in "+-":
            return Typed(a + b if term.op == "+" else a - b, _INTEGER)
        operation = {"*": arithmetic.product, "/": arithmetic.divide, "%": arithmetic.remainder}
        return Typed(operation[term.op](facts, a, b), _INTEGER)

    def _apply(self, term: c.Apply) -> Lin:
        facts, args = self.state.facts, term.args
        if term.function in ("min", "max"):
            pick = facts.least if term.function == "min" else facts.greatest
            return pick(self.number(args[0]), self.number(args[1]))
        if term.function == "printed":
            return printf.total(self.output(args[0], check=False))
        if term.function in ("strlen", "strnlen"):
            return self.length(args[0], args[1] if len(args) > 1 else None, check=False)
        pointer, unit = self.pointer(args[0])
        if term.function != "size":
            return constant(unit) if term.function == "sizeof" else pointer.offset
        obj = pointer.obj
        size = self.state.content(obj).size if obj and obj.sizing == Sizing.EXACT else None
        if size is None:
            # libc asks only where a search must end, which limits no counted buffer.
            is_data = obj is not None and obj.is_counted and self.contract.source == "libc"
            origin = Origin.TEXT if is_data else Origin.LOST
            size = self.memo.setdefault(obj, self.state.fresh.unknown(0, MAX_OBJECT, origin))
        return size

    def length(self, term: c.Term, limit: c.Term | None, check: bool) -> Lin:
        """Of the string as it was before the call, or of one that the call made."""
        pointer, unit = self.pointer(term)
        most = None if limit is None else self.number(limit)
        key = (pointer.obj, pointer.offset, most)
        if check or key not in self.memo:
            with self.earlier(None if pointer.obj in self.made else pointer.obj):
                use = self.use(term) if check else None
                self.memo[key] = strings.measure(self.state, pointer, unit, use, most)
            if pointer.obj and not pointer.obj.constant and most is None and unit == 1:
                self.string_ends += ((pointer.obj, pointer.offset + self.memo[key]),)
        return self.memo[key]  # type: ignore[no-any-return]

    def arguments(self) -> list[Typed] | None:
        """What follows a format: the variable arguments, or those that a `va_list` holds."""
        if self.contract.variadic:
            return self.extra
        last = self.names[self.contract.params[-1][0]].value
        if not isinstance(last, Ptr) or last.obj is None or last.obj.kind != Storage.ARGUMENTS:
            return None
        if last.offset.terms or last.obj not in self.state.memory:
            return None
        given = list(self.state.content(last.obj).cells.values())[last.offset.const :]
        return [Typed(cell.value, _INTEGER) for cell in given]

    def output(self, term: c.Term, check: bool) -> list[printf.Piece]:
        """What the format prints."""
        if check or "output" not in self.memo:
            pointer, unit = self.pointer(term)
            length = self.length(term, None, check)
            given = self.arguments()
            values = None if given is None else [(a.value, a.written) for a in given]
            use = self.use(term) if check else None
            self.memo["output"] = printf.render(self.state, pointer, length, unit, values, use)
        return self.memo["output"]  # type: ignore[no-any-return]


def is_text(ctype: c.CType) -> bool:
    return ctype.base in ("char", "wchar") and not ctype.stars
