"""Asks z3 whether a failure can happen on the exact paths that reach it, and for its values."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from enum import Enum, auto
from itertools import takewhile
from typing import Any, NamedTuple

from gate.analysis import limits
from gate.analysis.evidence.wraps import may_wrap
from gate.analysis.run.decisions import Decisions
from gate.analysis.run.obligation import Obligation
from gate.analysis.values import Obj, Sizing
from gate.domains.characters import NUL, SIGNED, UNSIGNED, Reading, members, runs
from gate.domains.linear import HUGE, Lin, Origin, Role, Sym, of, sources
from gate.domains.path import Iteration, Kind, Step, history

SMALL_STEPS = (0, 1)
Tag = tuple[tuple[Iteration, str], ...]  # which earlier pass of which loops, outermost first


class Question(NamedTuple):
    obligation: Obligation
    wanted: Sequence[Sym]  # whose values to give
    needed: frozenset[Sym]  # the failure depends on these
    pinned: Sequence[Sym]  # these have the value with which their loop starts
    settled: Decisions  # the doubts that every path here shares
    written: Container[Obj]
    horizon: Step | None  # nothing up to this step bears on it


class Outcome(Enum):
    """Whether the failure can happen."""

    POSSIBLE = auto()
    DOUBTFUL = auto()
    IMPOSSIBLE = auto()
    UNKNOWN = auto()


class Answer(NamedTuple):
    """DOUBTFUL: possible only if the program goes on after a call that may end it, if a
    caller's value wraps around, or by a run of a loop that was not found."""

    outcome: Outcome
    values: dict[Sym, int]


def _number(value: int) -> str:
    return str(value) if value >= 0 else f"(- {-value})"


def _all(parts: Sequence[str]) -> str:
    return f"(and true {' '.join(parts)})"


def _among(term: str, values: Sequence[int]) -> str:
    ranges = [f"(<= {_number(lo)} {term} {_number(hi)})" for lo, hi in runs(values)]
    return f"(or false {' '.join(ranges)})"


class _Script:
    """SMT-LIB text: building it is much quicker than calling z3 for each term."""

    def __init__(self, question: Question) -> None:
        self.declarations = ["(declare-const evidence Bool)"]
        self.assertions: list[str] = []
        self.names: dict[tuple[Sym, Tag], str] = {}
        self.nodes: dict[tuple[Step, Tag], str] = {}
        self.queue: list[tuple[Step, Tag]] = []
        self.question = question
        self._reads: dict[str, str] = {}  # for a character, a name for "the run has read it"
        self.texts: dict[object, str] = {}
        self.restricted = self.truncated = False
        self._is_about_a_string = any(s.role == Role.LENGTH or s.character for s in question.needed)

    def _declare(self, sort: str) -> str:
        name = f"v{len(self.declarations)}"
        self.declarations.append(f"(declare-const {name} {sort})")
        return name

    def symbol(self, symbol: Sym, tag: Tag) -> str:
        tag = tuple([part for part in tag if symbol.age >= part[0].start])
        name = self.names.get((symbol, tag))
        if name is None:
            name = self.names[symbol, tag] = self._declare("Int")
            if symbol.lo > -HUGE and symbol.hi < HUGE and symbol.role != Role.WIDTH:
                self.assertions.append(f"(<= {_number(symbol.lo)} {name} {_number(symbol.hi)})")
            if symbol.role == Role.EXTENT:  # it is the size of a real object
                self.restricted = True
                self.assertions.append(f"(=> evidence (<= 0 {name} {limits.MAX_STRING}))")
            if symbol.within is not None:
                self.restricted = True
                count = self.term(symbol.within, tag)
                self.assertions.append(f"(=> evidence (<= 0 {name} {count}))")
            if symbol.definition:
                self.assertions.append(self._definition(symbol, name, tag))
            elif symbol.character and symbol.character.reading and symbol.character.unit == 1:
                known = self._reading(symbol.character.reading, name, tag)
                self._reads[name] = flag = self._declare("Bool")
                self.assertions.append(f"(=> {flag} {_all(known)})")
        return name

    def doubts(self, value: Lin, tag: Tag) -> list[str]:
        """A test of a character that is not understood may well rule out the NUL on its path."""
        used = sources(value.symbols, 2) if self._is_about_a_string else []
        hidden = tuple([dep for each in used if each.role == Role.OPAQUE for dep in each.deps])
        characters = (each.character for each in sources(hidden, 2))
        found = []
        for root in (each.root for each in characters if each and each.reading):
            self.restricted = True
            is_text = _all([f"(distinct {self.symbol(root, tag)} 0)", self.were_read([root], tag)])
            found.append(f"(=> evidence {is_text})")
        return found

    def term(self, value: Lin, tag: Tag) -> str:
        parts = [f"(* {_number(c)} {self.symbol(s, tag)})" for s, c in value.terms]
        return f"(+ 0 {' '.join(parts)} {_number(value.const)})"

    def were_read(self, symbols: Iterable[Sym], tag: Tag) -> str:
        """What was known where a character was read need not hold on another path."""
        names = [self.symbol(each.character.root, tag) for each in symbols if each.character]
        return _all([self._reads[name] for name in names if name in self._reads])

    def _reading(self, reading: Reading, name: str, tag: Tag) -> list[str]:
        """A string holds NUL where its segments say, and one thing at each place until written."""
        text = reading.holder
        at = self.term(reading.offset, tag)
        found = []
        for part in reading.segments:
            if part.mask == NUL or (part.unit == 1 and not part.mask & NUL):
                inside = f"(<= {self.term(part.lo, tag)} {at} {self.term(part.hi - 1, tag)})"
                found.append(f"(=> {inside} ({'=' if part.mask == NUL else 'distinct'} {name} 0))")
        if text.sizing != Sizing.STRING:
            return found + self._as_before(reading, at, name)
        if text not in self.question.written and reading.segments[:2] == text.initial.segments:
            found.append(self._holds(text, at, name))
        return found

    def _as_before(self, reading: Reading, at: str, name: str) -> list[str]:
        """Any other text may have been written between two reads, but evidence may not need it."""
        text, first = reading.holder, next(iter(reading.segments), None)
        if text.is_counted and text not in self.question.written:
            key: object = text
        elif first and first.unit == 1 and first.mask != NUL and first.hi.terms:
            key = text, first
        else:
            return []
        self.restricted = True
        return [f"(=> evidence {self._holds(key, at, name)})"]

    def _holds(self, text: object, at: str, name: str) -> str:
        if text not in self.texts:
            self.texts[text] = self._declare("(Array Int Int)")
        return f"(= (select {self.texts[text]} {at}) (ite (< {name} 0) (+ {name} 256) {name}))"

    def _definition(self, symbol: Sym, name: str, tag: Tag) -> str:
        op, *operands = symbol.definition
        if op in ("opaque", "address", "same", "&", "|", "^"):
            return "true"
        parts: list[Any] = [self.term(x, tag) if isinstance(x, Lin) else x for x in operands]
        a, *rest = parts
        if op == "wrap":
            lo, hi = rest
            if not may_wrap(symbol, self.question.obligation):
                self.restricted = True
                self.assertions.append(f"(=> evidence (= {name} 0))")
            return f"(<= {_number(lo)} (+ {a} (* {hi - lo + 1} {name})) {_number(hi)})"
        if op == "mod":
            lo, hi = rest
            return f"(= {name} (+ {_number(lo)} (mod (- {a} {_number(lo)}) {hi - lo + 1})))"
        if op == "width":
            return _width(name, a, *rest)
        if op == "table":
            return _table(name, a, operands[0].symbols[0], rest[0])
        b = rest[0]
        quotient = f"(ite (>= {a} 0) (div {a} {b}) (- (div (- {a}) {b})))"
        value = {
            "min": f"(ite (<= {a} {b}) {a} {b})",
            "floor": f"(div {a} {b})",
            "*": f"(* {a} {b})",
            "/": quotient,
            "%": f"(ite (>= {a} 0) (mod {a} {b}) (- (mod (- {a}) {b})))",
        }[op]
        return f"(= {name} {value})"

    def path(self, step: Step | None, tag: Tag) -> str:
        """A name for "a run gets through this step". The oldest steps are left out."""
        if step is None or step is self.question.horizon:
            return "true"
        if (step, tag) not in self.nodes:
            if len(self.nodes) >= limits.SOLVER_STEPS:
                self.truncated = True
                return "true"
            self.nodes[step, tag] = self._declare("Bool")
            self.queue.append((step, tag))
        return self.nodes[step, tag]

    def text(self) -> str:
        for step, tag in self.queue:
            before = self.path(step.before, tag[:-1] if tag and step.value is tag[-1][0] else tag)
            self.assertions.append(
                f"(=> {self.nodes[step, tag]} (and {before} {self._step(step, tag)}))"
            )
        return "\n".join([*self.declarations, *[f"(assert {a})" for a in self.assertions]])

    def _step(self, step: Step, tag: Tag) -> str:
        kind, value = step.kind, step.value
        if kind == Kind.EITHER:
            return f"(or {' '.join([self.path(side, tag) for side in value])})"
        if kind == Kind.LOOP:
            return self._loop(value, tag)
        if kind == Kind.DOUBT:
            self.restricted |= value not in self.question.settled
            return "true" if value in self.question.settled else "(not evidence)"
        if kind == Kind.TRUSTED:
            self.restricted = True
            return f"(=> evidence (>= {self.term(value, tag)} 0))"
        if kind == Kind.AMONG:
            root, mask = value
            table = SIGNED if root.lo < 0 else UNSIGNED
            among = _among(self.symbol(root, tag), [table[i] for i in members(mask)])
            return _all([among, self.were_read([root], tag)])
        relation = {Kind.EQUAL: "=", Kind.NONZERO: "distinct"}.get(kind, ">=")
        holds = f"({relation} {self.term(value, tag)} 0)"
        is_test = kind in (Kind.GUARD, Kind.NONZERO) and any(s.character for s in value.symbols)
        parts = [self.were_read(value.symbols, tag)] if is_test else []
        parts += self.doubts(value, tag)
        return _all([holds, *parts]) if parts else holds

    def _loop(self, loop: Iteration, tag: Tag) -> str:
        """The symbols moved as some number of passes allow, and are where the last left them."""
        if not tag and any(symbol in loop.first for symbol in self.question.pinned):
            return self._at_entry(loop, tag)
        counts = [self._declare("Int") for _ in loop.passes]
        parts = [f"(>= {count} 0)" for count in counts]
        for symbol, first in loop.first.items():
            for side, relation in enumerate((">=", "<=")):
                moves = [moves[symbol][side] for _, _, moves in loop.passes]
                if all(abs(move) < limits.SOLVER_MOVE for move in moves):
                    pairs = zip(moves, counts, strict=True)
                    moved = " ".join(f"(* {_number(move)} {count})" for move, count in pairs)
                    start = self.term(first, tag)
                    parts.append(f"({relation} {self.symbol(symbol, tag)} (+ 0 {start} {moved}))")
        if (
            all(loop is not each for each, _ in tag)
            and len(tag) < limits.SOLVER_NESTING
            and loop.passes
        ):
            last: Tag = (*tag, (loop, "last"))
            passed = self._pass(loop, last, {s: self.symbol(s, tag) for s in loop.first})
            parts.append(f"(or {self._at_entry(loop, tag)} {passed})")
            if not self.question.needed.isdisjoint(loop.first):
                self.restricted = True
                run = f"(or {self._at_entry(loop, last)} {self._repeated(loop, tag, last)})"
                parts.append(f"(=> evidence (or {self._at_entry(loop, tag)} (and {passed} {run})))")
        return _all(parts)

    def _at_entry(self, loop: Iteration, tag: Tag) -> str:
        return _all([f"(= {self.term(of(s) - first, tag)} 0)" for s, first in loop.first.items()])

    def _pass(self, loop: Iteration, tag: Tag, results: Mapping[Sym, str]) -> str:
        """One pass, from the symbols under that tag to those results."""
        ways = [
            _all(
                [
                    self.path(path, tag),
                    *[f"(= {r} {self.term(values[s], tag)})" for s, r in results.items()],
                ]
            )
            for path, values, _ in loop.passes
        ]
        return f"(or {' '.join(ways)})"

    def _repeated(self, loop: Iteration, tag: Tag, last: Tag) -> str:
        """A run that reaches the last pass by repeating the steps of the first.

        An invariant may allow more than any run does, so evidence needs such a run.
        """
        first: Tag = (*tag, (loop, "first"))
        before: Tag = (*tag, (loop, "before"))
        count = self._declare("Int")
        parts = [f"(<= 1 {count} {limits.SOLVER_PASSES})", self._at_entry(loop, first)]
        after_first = {}
        for symbol in loop.first:
            lo = min(moves[symbol][0] for _, _, moves in loop.passes)
            hi = max(moves[symbol][1] for _, _, moves in loop.passes)
            if max(-lo, hi) >= limits.SOLVER_MOVE and symbol not in self.question.needed:
                continue
            step, start = self._declare("Int"), self.symbol(symbol, first)
            after_first[symbol] = f"(+ {start} {step})"
            steps = range(lo, hi + 1) if hi - lo <= limits.SOLVER_CHOICES else SMALL_STEPS
            total = f"(* {count} {step})" if hi - lo > limits.SOLVER_CHOICES else "0"
            for size in steps:
                total = f"(ite (= {step} {_number(size)}) (* {_number(size)} {count}) {total})"
            parts.append(f"(= {self.symbol(symbol, last)} (+ {start} {total}))")
            parts.append(
                f"(= {self.symbol(symbol, last)} (+ {self.symbol(symbol, before)} {step}))"
            )
        for gap, stride in _counted_down(loop):
            begin, end = self.term(gap, first), self.term(gap, before)
            parts.append(f"(=> (= (mod {begin} {stride}) 0) (= (> {begin} 0) (> {end} 0)))")
        parts.append(self._pass(loop, first, after_first))
        parts.append(self._pass(loop, before, {s: self.symbol(s, last) for s in loop.first}))
        return _all(parts)


def _counted_down(loop: Iteration) -> Iterator[tuple[Lin, int]]:
    """What every pass finds not to be 0, with its constant step. No run steps over that 0."""
    bodies = [takewhile(lambda s: s.value is not loop, history(path)) for path, _, _ in loop.passes]
    tested = [[step.value for step in body if step.kind == Kind.NONZERO] for body in bodies]
    for gap in tested[0]:
        own = [(symbol, times) for symbol, times in gap.terms if symbol in loop.first]
        fixed = all(symbol in loop.first or symbol.age < loop.start for symbol in gap.symbols)
        strides = {
            sum(times * moves[symbol][side] for symbol, times in own)
            for _, _, moves in loop.passes
            for side in (0, 1)
        }
        if fixed and len(strides) == 1 and all(gap in each for each in tested) and 0 not in strides:
            yield gap, abs(strides.pop())


def _width(name: str, value: str, lo: int, hi: int, base: int = 0) -> str:
    """The characters of a printed number."""
    if not base:
        return f"(<= {lo} {name} {hi})"
    digits = [f"(ite (>= (abs {value}) {base**count}) 1 0)" for count in range(1, hi + 1)]
    return f"(= {name} (+ 1 (ite (< {value} 0) 1 0) {' '.join(digits)}))"


def _table(name: str, value: str, root: Sym, table: tuple[int, ...]) -> str:
    if table in (SIGNED, UNSIGNED):
        return f"(= (mod {name} 256) (mod {value} 256))"
    sources: dict[int, list[int]] = {}
    for own, result in zip(SIGNED if root.lo < 0 else UNSIGNED, table, strict=True):
        sources.setdefault(result, []).append(own)
    rows = [f"(and (= {name} {_number(r)}) {_among(value, own)})" for r, own in sources.items()]
    return f"(or {' '.join(rows)})"


def _sizes(obligation: Obligation) -> list[Sym]:
    """The signed numbers of others that a block's size is made of. They are counts."""
    terms = obligation.room.terms if obligation.room else ()
    return [s for s, times in terms if times > 0 > s.lo and Origin.PARAM <= s.origin < Origin.LOST]


def solve(question: Question) -> Answer:
    """The values fail by the least amount."""
    import z3  # slow to load, and most runs have nothing to ask

    script, (obligation, wanted, _, pinned, *_) = _Script(question), question
    fact = script.term(obligation.fact, ())
    script.assertions += [
        f"(= {fact} 0)" if obligation.needs_nonzero else f"(< {fact} 0)",
        script.path(obligation.facts.path, ()),
        script.were_read(obligation.fact.symbols, ()),
        *script.doubts(obligation.fact, ()),
    ]
    script.assertions += [f"(= {script.term(of(s) - s.first, ())} 0)" for s in pinned]
    for size in _sizes(obligation):
        script.restricted = True
        script.assertions.append(f"(=> evidence (>= {script.symbol(size, ())} 0))")
    names = {symbol: script.symbol(symbol, ()) for symbol in wanted}
    small = " ".join(f"(<= (- 4096) {name} 4096)" for name in names.values())
    for flag, condition in (
        ("close", f"(>= {fact} (- 1))"),
        ("near", f"(>= {fact} (- 64))"),
        ("small", _all([small])),
        ("positive", _all([f"(>= {name} 0)" for name in names.values()])),
    ):
        script.declarations.append(f"(declare-const {flag} Bool)")
        script.assertions.append(f"(=> {flag} {condition})")
    context = z3.Context()
    solver = z3.SimpleSolver(ctx=context)
    solver.set("rlimit", limits.SOLVER_RESOURCES)
    solver.from_string(script.text())

    def holds(*flags: str) -> object:
        return solver.check(*[z3.Bool(flag, context) for flag in flags])

    outcome = holds("evidence")
    if outcome == z3.unsat:
        excluded = not script.restricted or holds() == z3.unsat
        return Answer(Outcome.IMPOSSIBLE if excluded else Outcome.DOUBTFUL, {})
    if outcome != z3.sat or (script.truncated and any(s.first for s in wanted)):
        return Answer(Outcome.UNKNOWN, {})
    model = solver.model()
    for flags in (
        ("close", "small", "positive"),
        ("close", "small"),
        ("close",),
        ("near", "small"),
        ("small",),
    ):
        if holds("evidence", *flags) == z3.sat:
            model = solver.model()
            break
    values = {s: model.eval(z3.Int(name, context), True).as_long() for s, name in names.items()}
    return Answer(Outcome.POSSIBLE, values)
