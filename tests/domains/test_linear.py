"""The linear domain against z3. It may know less than z3, and never anything else."""

import random

import pytest
import z3

from gate.domains.facts import Facts
from gate.domains.inequalities import MAX_INEQUALITIES, THOROUGH, Infeasible
from gate.domains.linear import Lin, Origin, Symbols, constant, of

RANGES = ((0, 12), (-8, 8), (0, 255), (0, 1 << 32), (-(1 << 31), (1 << 31) - 1))
SEEDS = range(120)


class Space:
    """Symbols, and random facts about them."""

    def __init__(self, seed, count=4):
        self.rng, self.symbols = random.Random(seed), Symbols()
        self.names = [
            self.symbols.fresh(*self.rng.choice(RANGES), Origin.INPUT) for _ in range(count)
        ]

    def expression(self):
        rng = self.rng
        total = constant(rng.randint(-6, 12))
        for symbol in rng.sample(self.names, rng.choice((1, 2, 2, 3))):
            total += of(symbol) * rng.choice((1, 1, 1, -1, -1, -1, 2, -2, 3))
        return total

    def state(self, start=None):
        """Facts that were not found contradictory, and the formulas that went into them."""
        while True:
            facts, formulas = (start[0].copy(), [*start[1]]) if start else (Facts(self.symbols), [])
            try:
                for _ in range(self.rng.randint(1, 2 if start else 6)):
                    self.constrain(facts, formulas)
            except Infeasible:
                assert self.entails(formulas, "false"), formulas
                if start:
                    return start
            else:
                return facts, formulas

    def constrain(self, facts, formulas):
        value, kind = self.expression(), self.rng.choice(">>>>>>=!x")
        if kind == ">":
            formulas.append(holds(value))
            self.rng.choice((facts.assume, facts.restrict))(value)
        elif kind == "=":
            formulas.append(f"(= {term(value)} 0)")
            facts.assume_zero(value)
        elif kind == "!":
            formulas.append(f"(distinct {term(value)} 0)")
            facts.assume_nonzero(value)
        else:
            formulas.append(f"(not (<= 0 {term(value)} 3))")
            facts.exclude(value, 0, 3)

    def entails(self, formulas, *claims):
        ranges = [holds(fact) for s in self.names for fact in (of(s) - s.lo, -of(s) + s.hi)]
        solver = z3.SimpleSolver()
        solver.from_string(
            "".join(f"(declare-const s{int(s)} Int)" for s in self.names)
            + f"(assert (and {' '.join([*ranges, *formulas])} (not (and true {' '.join(claims)}))))"
        )
        return solver.check() == z3.unsat


def number(value):
    return str(value) if value >= 0 else f"(- {-value})"


def term(value):
    def symbol(s):
        if not s.definition:
            return f"s{int(s)}"
        left, right = map(term, s.definition[1:])
        return f"(ite (< {left} {right}) {left} {right})"

    products = [f"(* {number(c)} {symbol(s)})" for s, c in value.terms]
    return f"(+ 0 {' '.join(products)} {number(value.const)})"


def holds(fact):
    return f"(>= {term(fact)} 0)"


def inequalities(facts):
    bounds = [fact for s, (lo, hi) in facts.bounds.items() for fact in (of(s) - lo, -of(s) + hi)]
    return [*bounds, *(Lin(*row) for row in facts.rows.items())]


def meaning(facts):
    distinct = [f"(distinct {term(value)} 0)" for value in facts.distinct]
    return [*map(holds, inequalities(facts)), *distinct]


def joined(left, right):
    result = left.copy()
    result.join([right])
    return result


@pytest.fixture
def spaces():
    return map(Space, SEEDS)


def test_what_is_stored_follows_from_what_was_assumed(spaces):
    for space in spaces:
        facts, formulas = space.state()
        assert space.entails(formulas, *meaning(facts)), formulas
        assert not facts.contradictory() or space.entails(formulas, "false")


def test_every_answer_is_true(spaces):
    relational = 0
    for space in spaces:
        facts, formulas = space.state()
        rows = [Lin(*row) for row in facts.rows.items()] or [space.expression()]
        claims = []
        for _ in range(8):
            near = space.rng.choice(rows) + space.rng.choice(rows) + space.rng.randint(-2, 1)
            value = space.rng.choice((near, space.expression()))
            if facts.proves(value) or facts.proves(value, THOROUGH):
                claims.append(holds(value))
                relational += facts.interval(value)[0] < 0
            claims += [holds(-value - 1)] * facts.refutes(value)
            claims += [f"(distinct {term(value)} 0)"] * facts.nonzero(value)
            claims += [holds(value - facts.minimum(value)), holds(-value + facts.maximum(value))]
            claims.append(f"(= {term(value)} {term(facts.simplify(value))})")
        assert space.entails(formulas, *claims), formulas
    assert relational > len(SEEDS) // 2


def test_a_copy_does_not_share_what_it_learns(spaces):
    for space in spaces:
        facts, formulas = space.state()
        values = [space.expression() for _ in range(6)]
        for each in (facts, space.state((facts, formulas))[0], facts):
            claims = [holds(value - each.minimum(value)) for value in values]
            claims += [holds(value) for value in values if each.proves(value)]
        assert space.entails(formulas, *claims), formulas


def test_least_and_greatest_are_exact(spaces):
    for space in spaces:
        facts, formulas = space.state()
        left, right = space.expression(), space.expression()
        a, b = term(left), term(right)
        try:
            low, high = term(facts.least(left, right)), term(facts.greatest(left, right))
        except Infeasible:
            assert space.entails(formulas, "false")
            continue
        exact = f"(= {low} (ite (< {a} {b}) {a} {b}))", f"(= {high} (ite (< {a} {b}) {b} {a}))"
        assert space.entails(formulas, *exact, *meaning(facts)), formulas


def test_join_is_an_upper_bound_and_commutative(spaces):
    for space in spaces:
        common = space.state()
        (left, one), (right, other) = space.state(common), space.state(common)
        there, back = meaning(joined(left, right)), meaning(joined(right, left))
        assert space.entails(one, *there) and space.entails(other, *there)
        assert space.entails(there, *back) and space.entails(back, *there)


def test_join_is_idempotent(spaces):
    for space in spaces:
        facts, _ = space.state()
        before, after = meaning(facts), meaning(joined(facts, facts.copy()))
        assert space.entails(before, *after) and space.entails(after, *before)


def test_meet_is_exact_in_either_order_and_when_repeated(spaces):
    for space in spaces:
        given = [space.expression() for _ in range(4)]
        formulas = list(map(holds, given))
        for order in (given, given[::-1], given * 2):
            facts = Facts(space.symbols)
            try:
                for fact in order:
                    facts.add(fact)
                stored = meaning(facts)
            except Infeasible:
                stored = ["false"]
            assert space.entails(formulas, *stored) and space.entails(stored, *formulas)


def test_past_the_cap_facts_are_dropped_and_none_is_invented():
    for seed in range(10):
        space = Space(seed, 16)
        facts, formulas = Facts(space.symbols), []
        for _ in range(5 * MAX_INEQUALITIES):
            fact = space.expression()
            fact += 40 - fact.const  # true where all are 0
            facts.add(fact)
            formulas.append(holds(fact))
        assert len(facts.rows) <= MAX_INEQUALITIES
        assert space.entails(formulas, *meaning(facts))
