"""`strgate fix`, and the same patch in the reports."""

import subprocess
import sys

import pytest

from gate.cli import patching
from gate.patches.proof import Patcher
from tests.support import FAULTY, SAFE, copier, execute

OUT_BY_ONE = copier(guard=">")
HOPELESS = "#include <stdlib.h>\nvoid pick(void) { char b[8]; b[rand()] = 0; }\n"


def test_it_prints_what_git_applies_and_writes_nothing(project):
    project.commit({"src/a b.c": OUT_BY_ONE, "é.c": copier("other", guard=">")})
    run = project.strgate("fix")
    assert run.status == 0 and project.git("status", "--porcelain") == ""
    assert execute(project.path, "git", "apply", input=run.out).status == 0
    assert project.read("src/a b.c") == SAFE
    assert project.strgate("scan").status == 0


@pytest.mark.parametrize(
    ("files", "status"),
    [({"a.c": SAFE}, 0), ({"a.c": HOPELESS}, 1), ({"a.c": HOPELESS, "b.c": FAULTY}, 0)],
)
def test_the_status_says_whether_any_error_had_a_patch(project, files, status):
    project.commit(files)
    assert project.strgate("fix").status == status


def test_ids_pick_the_findings_and_accepted_ones_are_left_otherwise(project):
    project.commit({"a.c": OUT_BY_ONE, "b.c": copier("other", guard=">")})
    first, _ = project.strgate("scan").ids
    project.strgate("baseline", "accept", first, "--reason", "known")
    assert "a/a.c" not in project.strgate("fix").out
    assert project.strgate("fix", "--apply", first).status == 0
    assert (project.read("a.c"), project.read("b.c")) == (SAFE, copier("other", guard=">"))
    run = project.strgate("fix", "0123456789ab")
    assert run.status == 2 and "no finding in the working tree has the id" in run.err


def test_patches_in_one_file_add_up(project):
    both = FAULTY + copier("other", guard=">").partition("\n\n")[2]
    project.commit({"a.c": both})
    assert project.strgate("fix", "--apply").status == 0
    assert project.strgate("scan", "--show=note").out.startswith("No findings")


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: b"\xef\xbb\xbf" + text.encode(),
        lambda text: text.replace("if (", "/* é \x1b */ if (").encode("latin-1"),
        lambda text: text.replace("    ", "\t").rstrip().encode(),
        lambda text: (
            text.partition("\n\n")[0].encode() + b"\n" + b" ".join(text.encode().split(b"\n")[4:])
        ),
    ],
    ids=["CRLF", "BOM", "Latin-1", "tabs", "one last line"],
)
def test_every_other_byte_stays(project, saved):
    project.commit({"a.c": saved(OUT_BY_ONE)})
    (project.path / "a.c").chmod(0o755)
    command = [sys.executable, "-m", "gate", "fix"]
    patch = subprocess.run(command, cwd=project.path, capture_output=True, check=True).stdout
    subprocess.run(["git", "apply", "--check"], cwd=project.path, input=patch, check=True)
    assert project.strgate("fix", "--apply").status == 0
    assert (project.path / "a.c").read_bytes() == saved(SAFE)
    assert (project.path / "a.c").stat().st_mode & 0o111


def test_a_file_in_utf_16_gets_no_patch(project):
    project.commit({"a.c": OUT_BY_ONE.encode("utf-16")})
    assert project.strgate("fix", "--apply").status == 1
    assert project.git("status", "--porcelain") == ""


def test_a_file_that_changed_meanwhile_is_not_written_nor_is_any_other(project, monkeypatch):
    project.commit({"a.c": OUT_BY_ONE, "b.c": copier("other", guard=">")})
    usual, edited = Patcher.patch, copier("other", guard=">") + "/* new */\n"
    monkeypatch.setattr(Patcher, "patch", lambda *a: (usual(*a), project.write({"b.c": edited}))[0])
    run = project.strgate("fix", "--apply")
    assert run.status == 2 and "b.c changed during the analysis" in run.err
    assert (project.read("a.c"), project.read("b.c")) == (OUT_BY_ONE, edited)


def test_nothing_is_written_through_a_link_that_leaves(project, tmp_path, monkeypatch):
    project.commit({"src/a.c": OUT_BY_ONE})
    usual = Patcher.patch

    def move_away(*args):
        (project.path / "src").rename(tmp_path / "outside")
        (project.path / "src").symlink_to(tmp_path / "outside")
        return usual(*args)

    monkeypatch.setattr(Patcher, "patch", move_away)
    run = project.strgate("fix", "--apply")
    assert run.status == 2 and "leaves the repository" in run.err
    assert (tmp_path / "outside/a.c").read_text() == OUT_BY_ONE


def test_the_reports_hold_the_same_patch(project):
    project.commit({"a.c": SAFE})
    text = project.check({"a.c": OUT_BY_ONE}).out
    assert "    +     if (text == NULL || strlen(text) >= sizeof buffer)\n" in text
    assert "  apply: strgate fix " in text
    [result] = project.strgate("check", "--base=HEAD^", "--format=sarif").results
    [change] = result["fixes"][0]["artifactChanges"]
    [replacement] = change["replacements"]
    lines, region = OUT_BY_ONE.splitlines(keepends=True), replacement["deletedRegion"]
    assert (region["startColumn"], region["endColumn"]) == (1, 1)
    lines[region["startLine"] - 1 : region["endLine"] - 1] = replacement["insertedContent"]["text"]
    assert (change["artifactLocation"]["uri"], "".join(lines)) == ("a.c", SAFE)


def test_a_report_that_runs_out_of_allowance_still_has_its_verdict(project, monkeypatch):
    monkeypatch.setattr(patching, "_ALLOWANCE", 1)
    project.commit({"a.c": OUT_BY_ONE})
    run = project.strgate("scan")
    assert run.status == 1 and "patch:" not in run.out
    assert project.strgate("fix").out
