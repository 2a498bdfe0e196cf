"""`check` reports what a scan of the head has and a scan of the base lacks.

Set HISTORIES to try more than the usual few.
"""

import os
from collections import Counter

import pytest

from gate.analysis import function as analysis
from gate.changes.ranges import choose_range
from gate.changes.repository import Repository
from gate.engine.api import Settings, check, scan
from gate.findings.compare import mark_new
from tests.engine import sensitive
from tests.engine.histories import Program

SEEDS = range(int(os.environ.get("HISTORIES", "2")))
COMMITS = 5


def history(project, seed, settings):
    """Each commit's range, with scans of its base and its head."""
    program = Program.generate(seed)
    project.commit(program.files())
    before = None
    for _ in range(COMMITS):
        for _ in range(program.chance.randint(1, 3)):
            program.edit()
        project.commit(program.files())
        span = choose_range(Repository.discover(project.path), "HEAD^", "HEAD", False, {})
        before = before or scan(span.base.tree(), None, settings)
        after = scan(span.head.tree(), None, settings)
        assert after.analysed and not after.skipped
        yield span, before, after
        before = after


def new(head, base):
    """Twins are interchangeable, so findings are counted by what pairs them."""
    found = (finding for finding in mark_new(head, base) if finding.state == "new")
    return Counter((f.rule, f.level, "".join(f.access_code.split())) for f in found)


def apart_from(lost, findings):
    """A lost bound is a warning that only a check can give. It takes the place of a note."""
    return [f for f in findings if f.level == "error" or f.location not in lost]


@pytest.mark.parametrize("seed", SEEDS)
def test_check_equals_the_difference_of_two_scans(project, tmp_path, seed):
    plain = Settings(notes=seed % 2 == 1)
    cached = plain._replace(cache_dir=tmp_path / "cache")
    for span, before, after in history(project, seed, cached):
        outcome, older = check(span, plain, ())
        lost = {f.location for f in outcome.findings if f.evidence == "lost-proof"}
        found, scanned = (apart_from(lost, each.findings) for each in (outcome, after))
        assert new(found, older) == new(scanned, before.findings)
        assert set(found) <= set(scanned)
        assert check(span, cached, ()) == (outcome, older)
    assert scan(span.head.tree(), None, plain) == after


@pytest.mark.parametrize("seed", SEEDS)
def test_whatever_could_change_a_result_is_analysed_again(project, tmp_path, monkeypatch, seed):
    monkeypatch.setattr(analysis, "analyse", sensitive.analyse)
    cached = Settings(cache_dir=tmp_path / "cache")
    for span, before, after in history(project, -seed - 100, cached):
        old, now = (
            {(f.function, f.level, f.capacity) for f in o.findings} for o in (before, after)
        )
        outcome, _ = check(span, Settings(), ())
        assert {name for name, _, _ in now - old} <= {name for _, name, _ in outcome.analysed}
        assert set(outcome.findings) <= set(after.findings)
