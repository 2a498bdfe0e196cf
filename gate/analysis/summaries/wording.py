"""A summary as text, in the words of the contract language where it has them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from gate.analysis import inferred
from gate.analysis.inferred import Effects, Need, Step, Summary
from gate.contracts import syntax as c
from gate.domains import characters
from gate.domains.linear import Origin


def lines(summary: Summary) -> Iterator[str]:
    yield from dict.fromkeys(map(_need, summary.needs))
    if not summary.is_complete:
        yield "requires: more, which a caller gets as a note"
    cases = summary.contract.cases
    for number, case in enumerate(cases, 1):
        told = list(_Words(case.statements).case())
        if len(cases) > 1:
            yield f"case {number}:"
        yield from [f"{'  ' * (len(cases) > 1)}{line}" for line in told or ["returns"]]
    if not cases:
        yield "does not return"


def effects_line(effects: Effects | None, params: Sequence[str]) -> str:
    if effects is None:
        return "effects: may write anything"
    targets = (write.target for write in effects.writes)
    names = {f"*{params[at]}" if isinstance(at, int) else at.use.name for at in targets}
    library = ", and calls a library" if effects.calls_library else ""
    return f"effects: writes {', '.join(sorted(names)) or 'nothing'}{library}"


def _need(need: Need) -> str:
    words = _Words(need.steps)
    guards = " and ".join(words.guards(tested_only=True))
    where = f", where {guards}" if guards else ""
    return f"requires: {words.check(need.check)}{where}, for `{need.site.code}`"


class _Words:
    def __init__(self, steps: Sequence[Step]) -> None:
        self._steps = steps
        self._labels: dict[str, str] = {}
        for step in steps:
            if isinstance(step, inferred.Given | inferred.Local):
                self._labels[step.name] = step.label or f"t{step.name[1:]}"

    def _parts(self, term: c.Term) -> tuple[dict[str, int], int]:
        """A sum, as its words with their factors, and a constant."""
        match term:
            case c.Number(value):
                return {}, value
            case c.Arithmetic("*", c.Number(times), factor):
                return {self.term(factor): times}, 0
            case c.Arithmetic("+", left, right):
                (one, first), (other, second) = self._parts(left), self._parts(right)
                return one | other, first + second
            case c.Name(name):
                return {self._labels.get(name, name): 1}, 0
            case c.Apply(function, (operand,)):
                return {f"{function}({self.term(operand)})": 1}, 0
            case c.Element(c.Convert(_, address), _, _):
                return {f"(*({self.term(address)}))'": 1}, 0
            case c.Element(base, index, _):
                return {f"{self.term(base)}[{self.term(index)}]'": 1}, 0
        return {"?": 1}, 0

    def term(self, term: c.Term) -> str:
        return _sum(*self._parts(term))

    def _comparison(self, term: c.Term, is_nonzero: bool) -> str:
        parts, const = self._parts(term)
        more = {word: times for word, times in parts.items() if times > 0}
        less = {word: -times for word, times in parts.items() if times < 0}
        if not less:
            return f"{_sum(more, 0)} {'!=' if is_nonzero else '>='} {-const}"
        return f"{_sum(less, 0)} {'!=' if is_nonzero else '<='} {_sum(more, const)}"

    def guards(self, tested_only: bool) -> Iterator[str]:
        for step in self._steps:
            if isinstance(step, inferred.Guard) and (step.place or not tested_only):
                yield self._comparison(step.term, step.is_nonzero)

    def check(self, check: inferred.Check) -> str:
        match check:
            case inferred.Access(pointer, size, is_write):
                deed = "written" if is_write else "read"
                amount = "1 byte" if size == c.Number(1) else f"{self.term(size)} bytes"
                return f"{amount} can be {deed} at {self.term(pointer)}"
            case inferred.Terminated(pointer):
                return f"{self.term(pointer)} is a string"
            case inferred.Harmless(pointer, _, syntax):
                return f"input puts none of {characters.describe(syntax)} in {self.term(pointer)}"
            case inferred.Bound():
                return self._comparison(check.fact, check.fault == "ZERO")
        given = (self.term(each.value) if each.value else "_" for each in check.arguments)
        return f"all that {check.name}({', '.join(given)}) requires"

    def case(self) -> Iterator[str]:
        yield from (f"assumes: {guard}" for guard in self.guards(tested_only=False))
        for step in self._steps:
            match step:
                case inferred.Chosen(level, choosers, _) if choosers or level > Origin.PARAM:
                    yield "assumes: more, which is not described"
                case inferred.Unknown(runs, handed):
                    yield from (f"assigns: {self._labels[name]}[..]" for name in handed)
                    yield from ["assigns: all that unknown code can reach"] * runs
                case inferred.MayFree(name):
                    yield f"may free: {self._labels[name]}"
                case inferred.Dangles():
                    yield "may free: a block that memory still points to"
                case c.Free(target):
                    yield f"free: {self.term(target)}"
                case c.Alloc(name):
                    yield f"alloc: {name}"
                case c.Assigns(target):
                    yield f"assigns: {self.term(target)}[..]"
                case c.Condition("ensures", c.Relation(op, left, right)):
                    yield f"ensures: {self.term(left)} {op} {self.term(right)}"
                case c.Condition("ensures", c.Quantified(_, _, _, end, c.InSet(c.Element(base)))):
                    yield f"ensures: {self.term(base)}[0, {self.term(end)})' holds no NUL"


def _sum(parts: dict[str, int], const: int) -> str:
    words = [word if abs(n) == 1 else f"{abs(n)} * {word}" for word, n in parts.items()]
    signs = [n < 0 for n in parts.values()]
    if const or not words:
        words.append(str(abs(const)))
        signs.append(const < 0)
    text = "".join(f" {'-' if minus else '+'} {w}" for minus, w in zip(signs, words, strict=True))
    return text[3:] if text[1] == "+" else f"-{text[3:]}"
