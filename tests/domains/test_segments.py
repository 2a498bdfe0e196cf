"""Each operation on segments against a concrete array that they describe."""

import pytest

from gate.domains import segments
from gate.domains.characters import ANY, NONZERO, NUL, mask_of
from gate.domains.linear import Origin, constant
from gate.domains.segments import MAX_SEGMENTS, Profile, Segment
from tests.domains.worlds import CELLS, LETTERS, World

SEEDS = 600


@pytest.fixture(params=(1, 4), ids=("char", "wchar_t"))
def worlds(request):
    """Pairs of a run and segments that are true of it. No operation may rule the run out."""

    def generate():
        for seed in range(SEEDS):
            world = World(seed, request.param)
            yield world, world.segments()
            assert world.is_possible(), seed

    return generate()


def test_the_descriptions_are_true(worlds):
    for world, known in worlds:
        assert all(map(world.satisfies, known))


def test_profile_has_every_character_of_the_range(worlds):
    narrow = 0
    for world, known in worlds:
        lo, hi = world.span()
        if seen := segments.profile(world.facts, known, lo, hi, world.unit):
            assert not mask_of(world.read(lo, hi), world.unit) & ~seen.mask
            narrow += 0 != seen.mask != ANY
    assert narrow > SEEDS // 20


def test_reach_passes_only_allowed_characters(worlds):
    moved = 0
    for world, known in worlds:
        start = world.rng.choice(known).lo
        end, seen = segments.reach(world.facts, known, start, world.unit, allowed=NONZERO)
        assert not mask_of(world.read(start, end), world.unit) & ~(seen.mask & NONZERO)
        moved += world.value(end) > world.value(start)
    assert moved > SEEDS // 20


def test_a_claim_that_holds_is_true(worlds):
    accepted = 0
    for world, known in worlds:
        for _ in range(4):
            lo, hi = world.span()
            mask = world.rng.choice((NUL, NONZERO, mask_of(b"a"), mask_of(b"ab1")))
            claims = [Segment(lo, hi, mask, mask, Origin.INPUT, world.unit)]
            if world.value(lo) < (CELLS - 1) * world.unit:
                claims += segments.literal(lo, world.rng.choices(LETTERS, k=2), world.unit)
            for claim in claims:
                if segments.holds(world.facts, known, claim):
                    assert world.satisfies(claim), (known, claim)
                    accepted += bool(world.read(claim.lo, claim.hi))
    assert accepted > SEEDS // 20


def test_text_at_is_the_text(worlds):
    found = 0
    for world, known in worlds:
        lo = world.rng.choice(known).lo + world.rng.randint(0, 1) * world.unit
        hi = lo + world.rng.randint(1, 4) * world.unit
        if (text := segments.text_at(world.facts, known, lo, hi, world.unit)) is not None:
            assert text == world.read(lo, hi)
            found += 1
    assert found > SEEDS // 20


def test_terminators_are_nuls_from_the_start_on(worlds):
    for world, known in worlds:
        start = world.position()
        for run in segments.terminators(world.facts, known, start, world.unit):
            assert world.satisfies(run) and world.value(run.lo) >= world.value(start)


def test_what_remains_after_a_write_is_true(worlds):
    kept = 0
    for world, known in worlds:
        (lo, hi), value = world.span(), world.rng.choice(LETTERS)
        written = Profile(mask_of([value], world.unit), 0, Origin.CONST)
        left = segments.without(world.facts, known, lo, hi, world.rng.choice((None, written)))
        for index in world.indexes(lo, hi):
            world.cells[index] = value
        assert all(map(world.satisfies, left)), (known, lo, hi)
        kept += any(world.read(s.lo, s.hi) for s in left)
    assert kept > SEEDS // 2


def test_within_and_without_divide_the_described_cells(worlds):
    for world, known in worlds:
        lo, hi = world.span()

        def covered(found, world=world):
            return {index for s in found for index in world.indexes(s.lo, s.hi)}

        inside = segments.within(world.facts, known, lo, hi)
        outside = segments.without(world.facts, known, lo, hi)
        assert all(map(world.satisfies, inside))
        assert covered(inside) == covered(known) & set(world.indexes(lo, hi))
        assert covered(outside) == covered(known) - set(world.indexes(lo, hi))


def test_the_meet_is_true_and_capped(worlds):
    for world, known in worlds:
        both, _ = segments.added(known, world.segments() + world.segments())
        assert all(map(world.satisfies, both)), known
        assert len(both) <= MAX_SEGMENTS


def test_the_meet_is_idempotent_and_commutative(worlds):
    def allowed(world, found):
        masks = [ANY] * CELLS
        for segment in found:
            for at, index in enumerate(world.indexes(segment.lo, segment.hi)):
                masks[index] &= (
                    mask_of(segment.text[at : at + 1], world.unit) if segment.text else segment.mask
                )
        return masks

    for world, known in worlds:
        other = world.segments()
        assert segments.added(known[:MAX_SEGMENTS], known[:MAX_SEGMENTS]) == (
            known[:MAX_SEGMENTS],
            False,
        )
        expected = allowed(world, known + other)
        for both, dropped in (segments.added(known, other), segments.added(other, known)):
            assert dropped or allowed(world, both) == expected


def test_relate_keeps_the_run_and_learns_where_characters_lie(worlds):
    learnt = 0
    for world, known in worlds:
        lo, hi = world.span()
        hi = world.rng.choice((hi, lo + world.unit if world.read(lo, hi) else hi))
        mask = mask_of(world.read(lo, hi), world.unit) or world.rng.choice((NUL, NONZERO))
        before = world.facts.path
        segments.relate(world.facts, known, lo, hi, mask, world.unit)
        learnt += world.facts.path is not before
    assert learnt > SEEDS // 20


def test_text_with_many_nuls_stays_within_the_cap():
    text = (97, 0) * 40
    known = tuple(segments.literal(constant(0), text))
    assert len(known) <= MAX_SEGMENTS
    assert segments.text_at(World(0).facts, known, constant(0), constant(80)) == text
