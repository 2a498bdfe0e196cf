"""No verdict depends on how a program spells its own names."""

import re
import shutil
import subprocess
from functools import cache

import pytest

from tests.analysis.marks import scan
from tests.analysis.test_cases import CASES

# Names are looked for outside comments, literals and includes. A contract is a comment.
TOKEN = re.compile(
    r"""//.*|/\*(?s:.*?)\*/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|#\s*include.*|\d\w*|(\w+)"""
)
LANGUAGE = """auto break case char const continue default do double else enum extern float for goto
if inline int long register restrict return short signed sizeof static struct switch typedef union
unsigned void volatile while define defined elif endif ifdef ifndef undef pragma once main BUG L"""


@cache
def library_words(includes):
    command = ["cc", "-E", "-dD", "-D_GNU_SOURCE", "-"]
    done = subprocess.run(command, input=includes, capture_output=True, text=True, check=True)
    return {*re.findall(r"\w+", done.stdout), *LANGUAGE.split()}


def rename(files):
    """Each new name is one that a guess from names would take for a check or an exit."""
    whole = "\n".join(file.read_text() for file in files)
    includes = "\n".join(sorted(set(re.findall(r"#include <.*>", whole))))
    contracts = " ".join(re.findall(r"/\*\$(?s:.*?)\*/|__attribute__.*", whole))
    kept = library_words(includes).union(re.findall(r"\w+", contracts))
    names = {}

    def new(token):
        if token[1] is None or token[1] in kept or token[1].startswith("_"):
            return token[0]
        return names.setdefault(token[1], f"check_or_die_error_{999 - len(names)}")

    for file in files:
        file.write_text(TOKEN.sub(new, file.read_text()))
    return names


@pytest.mark.parametrize("case", CASES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_other_names_give_the_same_verdicts(case, tmp_path):
    path = tmp_path / case.name
    (shutil.copytree if case.is_dir() else shutil.copy)(case, path)

    def verdicts():
        found = (scan(path, f"-DBUG={bug}") for bug in (0, 1))
        return [sorted((f.line, f.rule, f.level) for f in each) for each in found]

    before = verdicts()
    assert rename(sorted(path.iterdir()) if path.is_dir() else [path])
    assert verdicts() == before
