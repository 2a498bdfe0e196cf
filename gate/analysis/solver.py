"""Asks z3 whether a failure can happen on the exact paths that reach it, and for its values."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

from gate.analysis.log import Failure
from gate.domains.characters import SIGNED, UNSIGNED, members, runs
from gate.domains.linear import HUGE, Lin, Origin, Sym, of
from gate.domains.path import Iteration, Step

RESOURCE_LIMIT = 400_000
MAX_STEPS = 900
MAX_MOVE = 1 << 20
Tag = Iteration | None  # the loop whose previous pass is meant


class Answer(NamedTuple):
    """`doubtful`: possible only if the program goes on after a call that may end it, or if a
    caller's value wraps around."""

    outcome: Literal["possible", "doubtful", "impossible", "unknown"]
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

    def __init__(self, settled: frozenset[int]) -> None:
        self.declarations = ["(declare-const evidence Bool)"]
        self.assertions: list[str] = []
        self.names: dict[tuple[Sym, Tag], str] = {}
        self.nodes: dict[tuple[Step, Tag], str] = {}
        self.queue: list[tuple[Step, Tag]] = []
        self.settled = settled
        self.restricted = False

    def _declare(self, sort: str) -> str:
        name = f"v{len(self.declarations)}"
        self.declarations.append(f"(declare-const {name} {sort})")
        return name

    def symbol(self, symbol: Sym, tag: Tag) -> str:
        tag = tag if tag and symbol.age >= tag.start else None
        name = self.names.get((symbol, tag))
        if name is None:
            name = self.names[symbol, tag] = self._declare("Int")
            if symbol.lo > -HUGE and symbol.hi < HUGE and symbol.role != "width":
                self.assertions.append(f"(<= {_number(symbol.lo)} {name} {_number(symbol.hi)})")
            if symbol.definition:
                self.assertions.append(self._definition(symbol, name, tag))
        return name

    def term(self, value: Lin, tag: Tag) -> str:
        parts = [f"(* {_number(c)} {self.symbol(s, tag)})" for s, c in value.terms]
        return f"(+ 0 {' '.join(parts)} {_number(value.const)})"

    def _definition(self, symbol: Sym, name: str, tag: Tag) -> str:
        op, *operands = symbol.definition
        if op in ("opaque", "address", "same", "&", "|", "^"):
            return "true"
        a, *rest = [self.term(x, tag) if isinstance(x, Lin) else x for x in operands]
        if op == "wrap":
            lo, hi = rest
            if symbol.level >= Origin.PARAM and not any(s.role == "printed" for s in symbol.deps):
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
        if step is None:
            return "true"
        if (step, tag) not in self.nodes:
            if len(self.nodes) >= MAX_STEPS:
                return "true"
            self.nodes[step, tag] = self._declare("Bool")
            self.queue.append((step, tag))
        return self.nodes[step, tag]

    def text(self) -> str:
        for step, tag in self.queue:
            before = self.path(step.before, None if step.value is tag else tag)
            self.assertions.append(
                f"(=> {self.nodes[step, tag]} (and {before} {self._step(step, tag)}))"
            )
        return "\n".join([*self.declarations, *[f"(assert {a})" for a in self.assertions]])

    def _step(self, step: Step, tag: Tag) -> str:
        kind, value = step.kind, step.value
        if kind == "either":
            return f"(or {' '.join([self.path(side, tag) for side in value])})"
        if kind == "loop":
            return self._loop(value, tag)
        if kind == "doubt":
            self.restricted |= value not in self.settled
            return "true" if value in self.settled else "(not evidence)"
        if kind == "among":
            root, mask = value
            table = SIGNED if root.lo < 0 else UNSIGNED
            return _among(self.symbol(root, tag), [table[i] for i in members(mask)])
        relation = {"equal": "=", "nonzero": "distinct"}.get(kind, ">=")
        return f"({relation} {self.term(value, tag)} 0)"

    def _loop(self, loop: Iteration, tag: Tag) -> str:
        """The symbols moved as some number of passes allow, and are where the last one left them."""
        counts = [self._declare("Int") for _ in loop.passes]
        parts = [f"(>= {count} 0)" for count in counts]
        starts = {s: self.term(v, None if tag is loop else tag) for s, v in loop.first.items()}
        for symbol, start in starts.items():
            for side, relation in enumerate((">=", "<=")):
                moves = [moves[symbol][side] for _, _, moves in loop.passes]
                if all(abs(move) < MAX_MOVE for move in moves):
                    moved = " ".join(
                        f"(* {_number(m)} {n})" for m, n in zip(moves, counts, strict=True)
                    )
                    parts.append(f"({relation} {self.symbol(symbol, tag)} (+ 0 {start} {moved}))")
        if tag is None and loop.passes:
            ways = [_all([f"(= {self.symbol(s, None)} {start})" for s, start in starts.items()])]
            for path, values, _ in loop.passes:
                equal = [
                    f"(= {self.symbol(s, None)} {self.term(v, loop)})" for s, v in values.items()
                ]
                ways.append(_all([self.path(path, loop), *equal]))
            parts.append(f"(or {' '.join(ways)})")
        return _all(parts)


def _width(name: str, value: str, lo: int, hi: int, base: int = 0) -> str:
    """The characters of a printed number."""
    if not base:
        return f"(<= {lo} {name} {hi})"
    digits = [f"(ite (>= (abs {value}) {base**count}) 1 0)" for count in range(1, hi + 1)]
    return f"(= {name} (+ 1 (ite (< {value} 0) 1 0) {' '.join(digits)}))"


def _table(name: str, value: str, root: Sym, table: tuple[int, ...]) -> str:
    if table in (SIGNED, UNSIGNED):
        return f"(= (mod {name} 256) (mod {value} 256))"
    own = SIGNED if root.lo < 0 else UNSIGNED
    rows = [
        f"(and (= {name} {_number(result)}) {_among(value, [own[i] for i in range(256) if table[i] == result])})"
        for result in sorted(set(table))
    ]
    return f"(or {' '.join(rows)})"


def solve(
    failure: Failure, settled: frozenset[int], wanted: Sequence[Sym], pinned: Sequence[Sym]
) -> Answer:
    """`settled` are the doubts that every path here shares. The values fail by the least amount."""
    import z3  # slow to load, and most runs have nothing to ask

    script = _Script(settled)
    fact = script.term(failure.demand.fact, None)
    script.assertions += [
        f"(= {fact} 0)" if failure.demand.fault == "zero" else f"(< {fact} 0)",
        script.path(failure.facts.path, None),
    ]
    script.assertions += [f"(= {script.term(of(s) - s.first, None)} 0)" for s in pinned]
    names = {symbol: script.symbol(symbol, None) for symbol in wanted}
    small = " ".join(f"(<= (- 4096) {name} 4096)" for name in names.values())
    for flag, condition in (
        ("close", f"(>= {fact} (- 1))"),
        ("near", f"(>= {fact} (- 64))"),
        ("small", _all([small])),
    ):
        script.declarations.append(f"(declare-const {flag} Bool)")
        script.assertions.append(f"(=> {flag} {condition})")
    context = z3.Context()
    solver = z3.SimpleSolver(ctx=context)
    solver.set("rlimit", RESOURCE_LIMIT)
    solver.from_string(script.text())

    def holds(*flags: str) -> object:
        return solver.check(*[z3.Bool(flag, context) for flag in flags])

    outcome = holds("evidence")
    if outcome == z3.unsat:
        excluded = not script.restricted or holds() == z3.unsat
        return Answer("impossible" if excluded else "doubtful", {})
    if outcome != z3.sat:
        return Answer("unknown", {})
    model = solver.model()
    for flags in (("close", "small"), ("close",), ("near", "small"), ("small",)):
        if holds("evidence", *flags) == z3.sat:
            model = solver.model()
            break
    values = {s: model.eval(z3.Int(name, context), True).as_long() for s, name in names.items()}
    return Answer("possible", values)
