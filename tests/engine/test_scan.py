"""Who owns a finding, what is skipped, and that the way of running changes nothing."""

import os
import signal

import pytest

from gate.analysis import function as analysis
from gate.analysis import limits
from gate.analysis.interface import Result
from gate.analysis.places import Place
from gate.changes.trees import FolderTree
from gate.engine.api import Settings, find_function, scan
from gate.errors import GateError
from gate.sources import Flags
from tests.support import Repo, copier

COPY = "#include <string.h>\nvoid copy(const char *s) { char b[8]; strcpy(b, s); PAD }\n"
SAFE_CALL = 'void run(void) { copy("a"); }\n'
MANY = {f"f{n}.c": copier(f"greet{n}") for n in range(9)}


@pytest.fixture
def scanned(tmp_path):
    def write_and_scan(files, paths=None, **settings):
        Repo(tmp_path / "tree").write(files)
        return scan(FolderTree((tmp_path / "tree").resolve()), paths, Settings(**settings))

    return write_and_scan


def owners(outcome):
    return [(finding.function, finding.level) for finding in outcome.findings]


def test_an_entry_point_answers_for_its_parameters(scanned):
    [finding] = scanned({"a.c": COPY.replace("PAD", "")}).findings
    assert (finding.function, finding.level, finding.entry_only) == ("copy", "error", True)


def test_a_called_function_leaves_them_to_its_callers(scanned):
    assert not scanned({"a.c": COPY.replace("PAD", "") + SAFE_CALL}).findings


def test_a_heavy_function_leaves_them_to_its_callers_too(scanned):
    assert not scanned({"a.c": COPY.replace("PAD", ";" * 5000) + SAFE_CALL}).findings


def test_a_function_too_long_to_summarise_warns_for_itself(scanned, monkeypatch):
    monkeypatch.setattr(limits, "SUMMARY_STEPS", 1)
    found = scanned({"a.c": COPY.replace("PAD", ";" * 5000) + SAFE_CALL})
    assert owners(found) == [("copy", "warning")]


def test_a_fault_is_reported_once_however_many_callers_reach_it(scanned):
    text = "void f(void) { char b[1]; b[1] = 0; }\nvoid g(void) { f(); }\nvoid h(void) { g(); }"
    assert owners(scanned({"a.c": text})) == [("f", "error")]


def test_a_call_that_was_not_followed_is_not_proved(scanned, monkeypatch):
    analyse = analysis.analyse

    def stopping_short(function, program, on_summary):
        result = analyse(function, program, on_summary)
        if function.name != "run":
            return result
        call = (Place(function.unit, "run", len(function.sites) - 1),)
        return Result((), ((call, "copy"),), (), 0, 0)

    monkeypatch.setattr(analysis, "analyse", stopping_short)
    outcome = scanned({"a.c": COPY.replace("PAD", "") + SAFE_CALL}, notes=True)
    assert ("run", "note") in owners(outcome)
    assert outcome.proved < outcome.checks


@pytest.mark.parametrize("error", [KeyError("x"), RecursionError()])
def test_a_crash_costs_one_function_and_is_named(scanned, monkeypatch, error):
    analyse = analysis.analyse

    def failing(function, program, on_summary):
        if function.name == "greet0":
            raise error
        return analyse(function, program, on_summary)

    monkeypatch.setattr(analysis, "analyse", failing)
    outcome = scanned({"a.c": copier("greet0") + copier("greet1")})
    assert [skip.function for skip in outcome.skipped] == ["greet0"]
    assert owners(outcome) == [("greet1", "error")]


def test_a_killed_worker_is_no_pass(scanned, monkeypatch):
    parent = os.getpid()

    def dying(function, program, on_summary):
        assert os.getpid() != parent
        os.kill(os.getpid(), signal.SIGKILL)

    monkeypatch.setattr(analysis, "analyse", dying)
    with pytest.raises(GateError, match="worker was killed"):
        scanned(MANY, jobs=2)


def test_jobs_and_the_cache_change_nothing(scanned, tmp_path):
    plain = scanned(MANY)
    assert len(plain.findings) == len(MANY)
    assert [scanned({}, jobs=2, cache_dir=tmp_path / "cache") for _ in range(2)] == [plain] * 2


def test_shards_add_up_to_the_whole(scanned):
    whole = scanned(MANY | {"use.c": "void greet0(void);\nvoid use(void) { greet0(); }"})
    shards = [scanned({}, shard=(part, 3)) for part in (1, 2, 3)]
    assert sorted(f for shard in shards for f in shard.findings) == sorted(whole.findings)
    assert sum(shard.checks for shard in shards) == whole.checks
    assert max(len(shard.analysed) for shard in shards) < len(whole.analysed)


def test_the_cache_sees_a_header_that_appears_and_a_macro_that_is_set(scanned, tmp_path):
    text = (
        '#include "size.h"\n#ifndef N\n#define N 8\n#endif\nvoid f(void) { char b[N]; b[5] = 0; }'
    )
    cache = tmp_path / "cache"
    first = scanned({"a.c": text}, cache_dir=cache)
    assert not first.findings and "size.h" in first.notices[0]
    assert scanned({}, cache_dir=cache, flags_for=lambda path: Flags(defines=("N=2",))).findings
    assert scanned({"size.h": "#define N 4\n"}, cache_dir=cache).findings


def test_a_branch_that_the_user_turned_off_is_not_skipped(scanned):
    text = "#if OLD\nvoid f(void) { char b[1]; b[1] = 0; }\n#endif\nvoid g(void) { }\n"
    outcome = scanned({"a.c": text}, flags_for=lambda path: Flags(defines=("OLD=0",)))
    assert (outcome.findings, outcome.skipped) == ((), ())


def test_named_files_bring_what_they_include_and_nothing_else(scanned):
    files = {"a.c": '#include "part.c"\n', "part.c": copier("part"), "other.c": copier("other")}
    assert owners(scanned(files, ["a.c"])) == [("part", "error")]


def test_a_neighbour_named_like_a_system_header_is_no_part_of_the_program(scanned):
    files = {"src/a.c": copier(), "other/stdio.h": "/*$ requires: ) */\nint puts(const char *s);"}
    assert owners(scanned(files, ["src"])) == [("greet", "error")]


def test_excluded_files_are_entered_and_not_reported(scanned):
    user = 'void copy(const char *);\nvoid run(void) { copy("far too long"); }'
    files = {"vendor.c": COPY.replace("PAD", "") + copier(), "a.c": user}
    assert owners(scanned(files, exclude=lambda path: path == "vendor.c")) == [("run", "error")]


def test_a_found_function_comes_with_a_program_that_still_answers(tmp_path):
    Repo(tmp_path).write(
        {"a.c": "int g(void);\nint f(void) { return g(); }", "b.c": "int g(void) { return 1; }"}
    )
    [(function, program)] = find_function(FolderTree(tmp_path.resolve()), None, "f", Settings())
    assert program.function("g", function.unit).path == "b.c"
