"""Files that users of the first release keep. Never edit `v1/`: every release must match it."""

import shutil
from pathlib import Path

import pytest

from gate.findings.baseline import parse_baseline
from tests.support import BASELINE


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
