import shutil

import pytest

from tests.support import ROOT, Repo

SHIPPED = ("pyproject.toml", "README.md", "action.yml", ".pre-commit-hooks.yaml")


@pytest.fixture(scope="session")
def release(tmp_path_factory):
    """strgate as a user fetches it: a repository of its own, with this checkout's code."""
    repo = Repo.create(tmp_path_factory.mktemp("release") / "strgate")
    for folder in "gate", "rules", "templates":
        shutil.copytree(ROOT / folder, repo.path / folder, ignore=lambda *_: ["__pycache__"])
    repo.commit({name: (ROOT / name).read_bytes() for name in SHIPPED})
    return repo
