"""`check` reports what a scan of the head has and a scan of the base lacks."""

import os
from collections import Counter

import pytest

from gate.changes.ranges import choose_range
from gate.changes.repository import Repository
from gate.engine.api import Settings, check, scan
from gate.findings.compare import mark_new
from tests.engine.histories import Program

SEEDS = range(int(os.environ.get("HISTORIES", "4")))
COMMITS = 5


def new(head, base):
    """Twins are interchangeable, so findings are counted by what pairs them."""
    marked = mark_new(head, base)
    return Counter(
        (f.rule, f.level, "".join(f.access_code.split())) for f in marked if f.state == "new"
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_generated_histories(project, tmp_path, seed):
    program = Program.generate(seed)
    plain = Settings(notes=seed % 2 == 1)
    cached = plain._replace(cache_dir=tmp_path / "cache")
    project.commit(program.files())
    before = None
    for _ in range(COMMITS):
        for _ in range(program.chance.randint(1, 3)):
            program.edit()
        project.commit(program.files())
        span = choose_range(Repository.discover(project.path), "HEAD^", "HEAD", False, {})
        before = before or scan(span.base.tree(), None, plain)
        outcome, older = check(span, cached, ())
        after = scan(span.head.tree(), None, cached)
        assert new(outcome.findings, older) == new(after.findings, before.findings)
        assert set(outcome.findings) <= set(after.findings)
        assert check(span, plain, ()) == (outcome, older)
        before = after
    assert scan(span.head.tree(), None, plain) == after
    assert after.analysed and not after.skipped
