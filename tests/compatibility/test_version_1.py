"""Files that users of the first release keep. Never edit `v1*/`: every release must match."""

import shutil
from pathlib import Path

import pytest

from gate.findings.baseline import parse_baseline
from tests.support import BASELINE, ROOT


@pytest.fixture
def kept(project):
    shutil.copytree(Path(__file__).with_name("v1"), project.path, dirs_exist_ok=True)
    return project


def test_the_baseline_config_contract_and_ignore_still_hold(kept):
    run = kept.strgate("scan", "--strict")
    assert run.status == 0 and "No findings (6 suppressed)" in run.out and not run.err


def test_the_ids_are_the_same(kept):
    recorded = [entry.id for entry in parse_baseline(kept.read(BASELINE), BASELINE)]
    assert sorted(kept.strgate("scan", "--no-baseline").ids) == sorted(recorded)


def test_pruning_changes_nothing(kept):
    before = kept.read(BASELINE)
    assert kept.strgate("baseline", "prune").status == 0 and kept.read(BASELINE) == before


def test_every_entry_of_a_baseline_over_all_the_cases_still_matches(project):
    """The first release made it in `tests/cases`, with `strgate baseline create -DBUG=1`."""
    shutil.copytree(ROOT / "tests/cases", project.path, dirs_exist_ok=True)
    text = Path(__file__).with_name("v1-cases").joinpath("strgate.yaml").read_text()
    project.write({BASELINE: text})
    run = project.strgate("scan", "-DBUG=1")
    assert f"({len(parse_baseline(text, BASELINE))} suppressed)" in run.out
