"""Every report names each waiver, and under `--policy base` a change cannot grant itself one."""

import pytest

from gate.reports.formats import FORMATS
from tests.support import BASELINE, FAULTY, SAFE, copier

IGNORE = "  /* strgate: ignore out-of-bounds-write -- NAME is ours */"
IGNORED = copier(comment=IGNORE)
HARMLESS = (
    "/*$ assigns: to[0, 1); ensures: to[0] == 0; */\nchar *strcpy(char *to, const char *s);\n"
)
BOUNDED = "/*$\n * requires: n < 4;\n */\nvoid take(int n);\n"
WAIVERS = {
    "rule": {".strgate.yaml": "rules: {out-of-bounds-write: off}"},
    "level": {".strgate.yaml": "fail-on: never"},
    "exclude": {".strgate.yaml": "exclude: [a.c]"},
    "define": {".strgate.yaml": "defines: ['strcpy=unknown']"},
    "database": {
        "compile_commands.json": '[{"file": "a.c", "arguments": ["cc", "-Dstrcpy=unknown"]}]'
    },
    "ignore": {"a.c": IGNORED},
    "contract": {"a.c": FAULTY + HARMLESS},
    "contract file": {".strgate.yaml": "contracts: [c.h]", "c.h": HARMLESS},
}


def every_report(project, *options):
    reports = [f"--report={kind}:{project.path.parent / kind}" for kind in FORMATS]
    run = project.strgate("check", "--base=HEAD^", "--head=HEAD", *options, *reports)
    assert run.status == 0, run.out + run.err
    return [(project.path.parent / kind).read_text() for kind in FORMATS]


def lacking(words, reports):
    return [kind for kind, text in zip(FORMATS, reports, strict=True) if words not in text]


@pytest.mark.parametrize("options", [[], ["--complete"]])
@pytest.mark.parametrize("waiver", WAIVERS)
def test_under_the_base_s_policy_a_waiver_applies_only_once_it_is_merged(project, waiver, options):
    project.commit()
    assert project.check({"a.c": FAULTY, **WAIVERS[waiver]}, *options).status == 0
    assert project.strgate("check", "--base=HEAD^", "--policy=base", *options).status == 1
    edited = project.read("a.c").replace("puts(buffer)", "puts(text)")
    assert project.check({"a.c": edited}, "--policy=base", *options).status == 0


def test_under_the_base_s_policy_a_new_baseline_entry_does_not_apply(project):
    project.commit()
    project.write({"a.c": FAULTY})
    project.strgate("baseline", "create")
    assert project.check({}).status == 0
    assert project.strgate("check", "--base=HEAD^", "--policy=base").status == 1


def test_under_the_base_s_policy_an_ignore_moves_but_is_not_copied(project):
    project.commit({"a.c": IGNORED})
    assert project.check({"a.c": None, "b.c": "\n" + IGNORED}, "--policy=base").status == 0
    assert project.check({"c.c": copier("more", comment=IGNORE)}, "--policy=base").status == 1


def test_under_the_base_s_policy_a_faulty_config_can_be_mended_but_not_added(project):
    project.commit({".strgate.yaml": "exclude: ["})
    run = project.check({".strgate.yaml": "", "a.c": SAFE}, "--policy=base")
    assert run.status == 0 and "in the base, .strgate.yaml" in run.err
    assert project.check({".strgate.yaml": "exclude: ["}, "--policy=base").status == 2


@pytest.mark.parametrize("newline", ["\n", "\r", "\r\n"])
def test_an_added_ignore_is_in_every_report(project, newline):
    project.commit({"a.c": FAULTY.replace("\n", newline)})
    project.commit({"a.c": IGNORED.replace("\n", newline)})
    reports = every_report(project)
    assert lacking("ignores out-of-bounds-write", reports) == []
    assert lacking("passes only by", reports) == list(FORMATS)


@pytest.mark.parametrize("after", [None, "void take(int n);\n"], ids=["file", "comment"])
def test_a_deleted_contract_is_in_every_report(project, after):
    project.commit({"take.h": BOUNDED})
    project.commit({"take.h": after})
    assert lacking("removes the contract of take", every_report(project)) == []


def test_a_contract_that_moves_is_not_called_removed(project):
    project.commit({"take.h": BOUNDED})
    assert "removes" not in project.check({"take.h": None, "api.h": BOUNDED}).out


def test_a_fault_that_comes_back_under_its_stale_entry_is_in_every_report(project):
    project.commit({"a.c": FAULTY})
    project.strgate("baseline", "create")
    project.commit({"a.c": SAFE})
    project.commit({"a.c": FAULTY})
    words = f"in greet, which passes only by the entry at {BASELINE}"
    assert lacking(words, every_report(project)) == []
    assert "passes only" not in project.check({"a.c": FAULTY.replace("puts", "perror")}).out


@pytest.mark.parametrize(
    ("before", "after", "words"),
    [
        ({"a.c": copier(guard=">=", comment=IGNORE)}, IGNORED, "the ignore at a.c:11"),
        ({".strgate.yaml": "rules: {out-of-bounds-write: off}"}, FAULTY, "the setting"),
        ({".strgate.yaml": "rules: {out-of-bounds-write: note}"}, FAULTY, "the setting"),
    ],
)
def test_a_new_fault_under_an_old_waiver_is_in_every_report(project, before, after, words):
    project.commit(before)
    project.commit({"a.c": after})
    assert lacking(f"passes only by {words}", every_report(project)) == []
