"""The compiled wheel against the pure package. A fault of the compiler may show nowhere else."""

import json
import shutil
import sys
import sysconfig

import pytest

from tests.support import ROOT, execute

pytestmark = [pytest.mark.compiles, pytest.mark.installs]


def succeed(folder, *command):
    run = execute(folder, *command)
    assert run.status == 0, run.out + run.err
    return run.out


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    """The folder of commands of an environment that has it, and this one's dependencies."""
    folder = tmp_path_factory.mktemp("compiled")
    succeed(ROOT, "make", "compiled-wheel", f"DIST={folder}", f"PYTHON={sys.executable}")
    [wheel] = folder.glob("strgate-*.whl")
    succeed(folder, sys.executable, "-m", "venv", "--without-pip", "venv")
    install = ["--python", "venv/bin/python", "install", "--no-deps", wheel]
    succeed(folder, sys.executable, "-m", "pip", *install)
    [packages] = folder.glob("venv/lib/*/site-packages")
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    return folder / "venv/bin"


def test_the_core_is_compiled(compiled, tmp_path):
    where = "from gate.analysis.joins import merge; print(merge.__file__)"
    found = succeed(tmp_path, compiled / "python", "-c", where).strip()
    assert found.endswith(sysconfig.get_config_var("EXT_SUFFIX"))


@pytest.mark.parametrize("programs", ["tests/cases", "tests/analysis", "examples"])
def test_it_gives_the_same_findings_and_counts(compiled, tmp_path, programs):
    shutil.copytree(ROOT / programs, tmp_path / "c")
    options = ["scan", ".", "--show", "note", "--format", "sarif", "--no-cache"]
    reports = (
        execute(tmp_path / "c", each, *options) for each in ("strgate", compiled / "strgate")
    )
    expected, found = (json.loads(report.out)["runs"][0] for report in reports)
    assert any(result["level"] == "error" for result in expected["results"])
    assert found["results"] == expected["results"]
    assert found["properties"] == expected["properties"]
