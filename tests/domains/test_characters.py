"""Sets of characters, and their product with the linear facts, against concrete characters."""

import random
import re

import pytest

from gate.domains.characters import (
    ANY,
    SIGNED,
    UNSIGNED,
    Character,
    describe,
    mask_between,
    mask_of,
    members,
    runs,
)
from gate.domains.facts import Facts
from gate.domains.linear import Origin, Symbols, of

LOWER = tuple(bytes(range(256)).lower())
IS_DIGIT = tuple(int(48 <= value <= 57) for value in range(256))
POINTS = (-200, -128, -23, -1, 0, 1, 47, 48, 57, 65, 97, 127, 128, 233, 255, 256)
BYTES = (0, 1, 47, 48, 57, 65, 97, 127, 128, 233, 255)


def character(symbols, root=SIGNED):
    """A character with a symbol for each table."""
    made = Character(symbols.fresh(min(root), max(root), Origin.INPUT), 1, None, ANY)
    for table in (SIGNED, UNSIGNED, LOWER, IS_DIGIT):
        if table is not root:
            made.attach(symbols.fresh(min(table), max(table), Origin.INPUT), table)
    return made


def observe(rng, facts, made, byte):
    """Assume the outcome of some comparison, for that value of the character."""
    symbol, point = rng.choice(list(made.tables)), rng.choice(POINTS)
    gap, actual = of(symbol) - point, made.tables[symbol][byte] - point
    kind = rng.choice("<=x")
    if kind == "<":
        facts.assume(gap if actual >= 0 else -gap - 1)
    elif kind == "=":
        (facts.assume_nonzero if actual else facts.assume_zero)(gap)
    elif 0 <= actual <= 9:
        facts.assume_between(of(symbol), point, point + 9)
    else:
        facts.exclude(of(symbol), point, point + 9)


def allows(facts, made, byte):
    return facts.masks.get(made, ANY) >> byte & 1 and all(
        facts.range(symbol)[0] <= table[byte] <= facts.range(symbol)[1]
        and facts.mask(of(symbol)) >> (table[byte] & 255) & 1
        and facts.mask(of(symbol) * 2 - 48) >> (table[byte] * 2 - 48 & 255) & 1
        for symbol, table in made.tables.items()
    )


@pytest.mark.parametrize("unit", (1, 4))
def test_the_set_of_an_interval_is_that_of_its_values(unit):
    for lo in POINTS:
        for hi in POINTS:
            assert mask_between(lo, hi, unit) == mask_of(range(lo, hi + 1), unit), (lo, hi)


def test_members_runs_and_the_description_are_the_same_set():
    for seed in range(200):
        rng = random.Random(seed)
        values = sorted(rng.sample(range(256), rng.choice((1, 5, 100, 200, 250))))
        mask = mask_of(values)
        assert list(members(mask)) == values
        assert [v for lo, hi in runs(values) for v in range(lo, hi + 1)] == values
        assert re.findall(describe(mask).encode(), bytes(range(256))) == [b"%c" % v for v in values]


def test_intervals_and_sets_convert_exactly():
    made = character(Symbols())
    for seed in range(200):
        rng = random.Random(seed)
        chosen, (lo, hi) = rng.sample(BYTES, rng.randint(1, 4)), sorted(rng.sample(POINTS, 2))
        for symbol, table in made.tables.items():
            values = [table[byte] for byte in chosen]
            assert made.interval(symbol, mask_of(chosen)) == (min(values), max(values))
            inside = [byte for byte in range(256) if lo <= table[byte] <= hi]
            assert made.mask_where(symbol, lo, hi) == mask_of(inside)


def test_comparisons_never_rule_out_the_real_characters():
    narrowed = 0
    for seed in range(500):
        rng, facts = random.Random(seed), Facts(Symbols())
        byte = rng.choice(BYTES)
        actual = {
            character(facts.symbols, rng.choice((SIGNED, UNSIGNED))): value
            for value in (byte, rng.choice((byte, LOWER[byte], rng.choice(BYTES))))
        }
        for _ in range(5):
            observe(rng, facts, *rng.choice(list(actual.items())))
        left, right = (rng.choice(list(made.tables)) for made in actual)
        if len({s.character.tables[s][actual[s.character]] for s in (left, right)}) == 1:
            facts.assume_zero(of(left) - of(right))
        assert all(allows(facts, *each) for each in actual.items()), seed
        narrowed += any(mask.bit_count() < 16 for mask in facts.masks.values())
    assert narrowed > 100


def test_join_is_the_union_of_the_sets():
    for seed in range(200):
        rng, symbols = random.Random(seed), Symbols()
        made, sides = character(symbols), [(Facts(symbols), b) for b in rng.sample(BYTES, 2)]
        union = 0
        for facts, byte in sides:
            for _ in range(3):
                observe(rng, facts, made, byte)
            union |= facts.masks.get(made, ANY)
        for (first, _), (second, _) in (sides, sides[::-1]):
            both = first.copy()
            both.join([second])
            assert both.masks.get(made, ANY) == union
            assert all(allows(both, made, byte) for _, byte in sides)
