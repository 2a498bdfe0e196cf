import re

import pytest

from gate.findings.baseline import ADOPTED, parse_baseline
from tests.support import BASELINE, FAULTY, SAFE, copier, execute, snippet, strgate

COPY = "    strcpy(buffer, text);\n"
TWICE = FAULTY.replace(
    "    puts(buffer);\n", '    if (!(text = getenv("B")))\n        return;\n' + COPY
)


@pytest.fixture
def adopted(project):
    project.write({"src/a.c": FAULTY})
    assert project.strgate("baseline", "create").status == 0
    project.commit()
    return project


def entries(repo):
    return [(e.path, e.function, e.reason) for e in parse_baseline(repo.read(BASELINE), "")]


def test_create_writes_in_the_root_and_never_overwrites(project):
    project.write({"src/a.c": FAULTY})
    assert strgate(project.path / "src", "baseline", "create").status == 0
    assert entries(project) == [("src/a.c", "greet", ADOPTED)]
    assert project.strgate("scan").status == 0
    assert project.strgate("scan", "--no-baseline").status == 1
    run = project.strgate("baseline", "create", "--reason=again")
    assert run.status == 2 and "exists" in run.err and entries(project)[0][2] == ADOPTED


def test_another_file_can_be_the_baseline(project):
    project.write({"a.c": FAULTY})
    project.strgate("baseline", "create", "--baseline=known.yaml")
    assert project.strgate("scan", "--baseline=known.yaml").status == 0
    assert project.strgate("scan").status == 1


def test_accept_adds_only_what_it_is_given_and_the_change_lists_it(adopted):
    run = adopted.check({"b.c": copier("b"), "c.c": copier("c")})
    assert adopted.strgate("baseline", "accept", run.ids[0], "--reason=It is ours.").status == 0
    adopted.commit()
    again = adopted.strgate("check", "--base=HEAD~2", "--head=HEAD")
    assert again.ids == run.ids[1:]
    assert re.search(r"strgate.yaml:\d+: accepts .* in b \(b.c\): It is ours.", again.out)
    assert ADOPTED not in again.out


@pytest.mark.parametrize("pushed", [False, True])
def test_accepting_a_branch_s_finding_needs_no_scan(adopted, monkeypatch, pushed):
    clone = adopted.clone("clone")
    clone.git("switch", "--quiet", "--create", "topic")
    [name] = clone.check({"b.c": copier("b")}).ids
    if pushed:
        clone.git("push", "--quiet", "--set-upstream", "origin", "topic")
    monkeypatch.delattr("gate.cli.worktree.scan")
    assert clone.strgate("baseline", "accept", name, "--reason=why").status == 0
    assert entries(clone) == [("b.c", "b", "why"), ("src/a.c", "greet", ADOPTED)]


@pytest.mark.parametrize("words", [[], ["--reason", "..."], ["0123456789ab", "--reason", "why"]])
def test_accept_needs_a_reason_and_known_ids(adopted, words):
    [name] = adopted.check({"b.c": copier("b")}).ids
    assert adopted.strgate("baseline", "accept", name, *words).status == 2
    assert len(entries(adopted)) == 1


@pytest.mark.parametrize(
    "files",
    [
        {"src/a.c": "\n\n" + FAULTY.replace("(buffer, text)", "(\n\tbuffer,/* to */text )")},
        {"src/a.c": None, "lib/b.c": FAULTY},
        {"src/a.c": copier("welcome")},
        {"src/a.c": copier(size=9)},
    ],
    ids=["reformatted", "moved", "renamed", "grown"],
)
def test_an_entry_still_matches(adopted, files):
    assert adopted.check(files).status == 0
    run = adopted.strgate("scan")
    assert run.status == 0 and "1 suppressed" in run.out and "prune" not in run.err


@pytest.mark.parametrize(
    "files",
    [{"src/a.c": TWICE}, {"b.c": copier("b")}, {"src/a.c": copier(size=7)}],
    ids=["twin", "copy", "shrunk"],
)
def test_a_copy_or_a_worse_fault_blocks_until_it_is_accepted(adopted, files):
    run = adopted.check(files)
    assert run.status == 1 and len(run.ids) == len(adopted.strgate("scan").ids) == 1
    adopted.strgate("baseline", "accept", *run.ids, "--reason=read")
    assert adopted.strgate("check", "--base=HEAD^").status == adopted.strgate("scan").status == 0


def test_a_stale_entry_only_informs(adopted):
    run = adopted.check({"src/a.c": SAFE}, "--strict")
    assert run.status == 0 and "`strgate baseline prune`" in run.err and len(entries(adopted)) == 1


def test_prune_removes_follows_and_keeps_but_never_adds(project):
    names = "fixed", "moved", "unreadable", "excluded"
    project.write({f"{name}.c": copier(name, size=9) for name in names})
    project.write({"fixed.c": copier("fixed").replace("buffer", "other")})
    project.strgate("baseline", "create", "--reason=why")
    project.write(
        {
            BASELINE: project.read(BASELINE).replace(
                "  - path: moved", "  # mine\n  - path: moved"
            ),
            "fixed.c": copier("fixed", guard=">="),
            "moved.c": None,
            "lib/moved.c": copier("renamed", size=9),
            "unreadable.c": copier("unreadable", comment=" 1 +* / 2;"),
            "new.c": copier("new").replace("buffer", "fresh"),
            ".strgate.yaml": "exclude: [excluded.c]",
        }
    )
    assert "removed 1, kept 3, followed 1 rename" in project.strgate("baseline", "prune").out
    assert [name for _, name, _ in entries(project)] == ["excluded", "renamed", "unreadable"]
    assert "  # mine\n  - path: lib/moved.c" in project.read(BASELINE)


@pytest.mark.parametrize(
    "command", ["check", "scan", "baseline prune", "baseline accept 0123456789ab --reason=why"]
)
def test_a_malformed_baseline_stops_each_command_and_is_left_alone(adopted, command):
    damaged = adopted.read(BASELINE) + "<<<<<<< HEAD\n"
    adopted.write({BASELINE: damaged})
    run = adopted.strgate(*command.split())
    assert run.status == 2 and f"{BASELINE}:12: a merge conflict marker" in run.err
    assert adopted.read(BASELINE) == damaged


def test_a_baseline_in_a_legacy_encoding_is_not_rewritten(adopted):
    saved = ("# проверено\n" + adopted.read(BASELINE)).encode("cp1251")
    adopted.write({BASELINE: saved, "src/a.c": SAFE})
    run = adopted.strgate("baseline", "prune")
    assert run.status == 2 and "save it as UTF-8" in run.err
    assert (adopted.path / BASELINE).read_bytes() == saved


def test_the_guide(project):
    guide = "docs/baselines.md"
    project.commit({"src/path.c": snippet(guide, "strgate: ignore").replace("strgate:", "")})
    [name] = project.strgate("scan").ids
    assert execute(project.path, "sh", "-ec", snippet(guide, "baseline create")).status == 0
    assert project.strgate("scan").status == 0 and not project.git("status", "--porcelain")
    project.write({BASELINE: snippet(guide, "findings:")})
    assert name in project.read(BASELINE) and project.strgate("scan").status == 0
    project.write({BASELINE: None, "src/path.c": snippet(guide, "strgate: ignore")})
    assert project.strgate("scan").status == 0


def test_list_says_which_entries_and_ignores_still_match(project):
    project.commit({"a.c": FAULTY, "b.c": copier("mended"), "c.c": copier("shrunk")})
    project.strgate("baseline", "create", "--reason", "known")
    ignore = " // strgate: ignore out-of-bounds-write -- capped"
    project.write(
        {
            "b.c": copier("mended", guard=">=", comment=ignore),
            "c.c": copier("shrunk", size=4),
            "d.c": copier("ignored", comment=ignore),
            "e.c": "// strgate: ignore out-of-bounds-write\n",
        }
    )
    before = project.read(BASELINE)
    run = project.strgate("baseline", "list")
    *rows, total = run.out.splitlines()
    assert [row.split(": ")[1] for row in rows] == [
        "matches", "stale", "milder than its finding", "stale", "matches", "malformed",
    ]  # fmt: skip
    assert rows[0].startswith(f"{BASELINE}:") and rows[0].endswith("in greet (a.c) -- known")
    assert rows[4] == "d.c:11: matches: ignore out-of-bounds-write -- capped"
    assert total.startswith("3 in the baseline and 3 inline ignores: 2 matching, 2 stale")
    assert run.status == 0 and project.read(BASELINE) == before
