"""Shell completion, as argcomplete's shell code asks for it."""

import pytest

from tests.support import execute


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("strgate ba", ["baseline"]),
        ("strgate check --format g", ["gitlab-sast", "gitlab-codequality", "github"]),
        ("strgate init gitl", ["gitlab"]),
        ("strgate explain double", ["double-free"]),
    ],
)
def test_commands_options_and_values_are_completed(tmp_path, typed, offered):
    env = {"_ARGCOMPLETE": "1", "COMP_LINE": typed, "COMP_POINT": str(len(typed))}
    execute(tmp_path, "strgate", env=env | {"_ARGCOMPLETE_STDOUT_FILENAME": str(tmp_path / "out")})
    assert (tmp_path / "out").read_text().split() == offered
