"""The demo, with strgate installed outside the checkout."""

import json
import os
import sys
import sysconfig
from pathlib import Path

import pytest

from tests.support import ROOT, execute, snippet


def demo(folder, **env):
    run = execute(folder, "sh", ROOT / "examples/demo.sh", "demo.sarif", env=env)
    assert run.status == 0, run.out + run.err
    [result] = json.loads((folder / "demo.sarif").read_text())["runs"][0]["results"]
    assert (result["ruleId"], result["level"]) == ("out-of-bounds-write", "error")
    return run.out


def pip(folder, *args):
    run = execute(folder, sys.executable, "-m", "pip", *args)
    assert run.status == 0, run.out + run.err


def test_the_readme_shows_what_the_demo_prints(tmp_path):
    assert snippet("README.md", "[out-of-bounds-write]") in demo(tmp_path)


@pytest.mark.installs
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_blocks_the_example(release, tmp_path, source):
    """It borrows this environment's dependencies. The hook's and the Action's tests fetch them."""
    package = f"git+{release.path.as_uri()}"
    if source == "wheel":
        pip(tmp_path, "wheel", "--no-deps", release.path)
        [package] = tmp_path.glob("strgate-*-py3-none-any.whl")
    venv = tmp_path / "venv"
    assert execute(tmp_path, sys.executable, "-m", "venv", "--without-pip", venv).status == 0
    pip(tmp_path, "--python", venv / "bin/python", "install", "--no-deps", package)
    [packages] = venv.glob("lib/*/site-packages")
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    where = "from gate.resources import RULES; print(RULES)"
    rules = execute(tmp_path, venv / "bin/python", "-c", where).out.strip()
    assert Path(rules) == packages / "gate/rules"
    demo(tmp_path, PATH=f"{venv / 'bin'}:{os.environ['PATH']}")
