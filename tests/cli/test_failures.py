"""What cannot be done exits 2 with its cause, and leaves no report that looks like a verdict."""

import os
import resource
import signal

import pytest

from tests.support import BASELINE, FAULTY, SAFE, copier, execute, strgate


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("", "required: COMMAND"),
        ("check --base nowhere", "`nowhere` is not a commit"),
        ("check --staged --head HEAD", "not allowed with"),
        ("check --config absent.yaml", "absent.yaml: no such file"),
        ("check --baseline absent.yaml", "absent.yaml: no such file"),
        ("scan --compile-commands absent.json", "absent.json: no such file"),
        ("scan absent.c", "absent.c: no such file"),
        ("scan notes", "no C files"),
        ("scan --report pdf:out", "is not F:FILE"),
        ("scan --report text:a.c/out", "cannot write a.c/out"),
        ("scan --shard 3/2", "is not K/N"),
        ("scan --stri", "unrecognized"),
        ("baseline prune", "no such file"),
    ],
)
def test_a_mistake_on_the_command_line(project, command, cause):
    project.commit({"a.c": SAFE, "notes/todo.txt": ""})
    run = project.strgate(*command.split())
    assert run.status == 2 and cause in run.err


def test_check_outside_a_repository(tmp_path):
    run = strgate(tmp_path, "check")
    assert run.status == 2 and "`strgate scan` needs none" in run.err


def test_no_preprocessor(project):
    project.write({"a.c": SAFE})
    run = execute(project.path, "strgate", "scan", env={"CC": str(project.path / "absent-cc")})
    assert run.status == 2 and "absent-cc" in run.err and "Traceback" not in run.err


@pytest.mark.parametrize("name", [".strgate.yaml", BASELINE, "compile_commands.json"])
@pytest.mark.parametrize("command", ["scan", "check --base HEAD^ --head HEAD"])
def test_a_committed_link_quotes_no_file_outside(project, tmp_path, name, command):
    (tmp_path / "private").write_text("private: words")
    project.commit({"baselines/keep": ""})
    (project.path / name).symlink_to(tmp_path / "private")
    project.commit({"a.c": SAFE})
    run = project.strgate(*command.split())
    assert run.status == 2 and "symbolic link" in run.err and "private" not in run.err


def crash(*_):
    raise ZeroDivisionError


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (lambda *_: signal.raise_signal(signal.SIGINT), "interrupted"),
        (lambda *_: signal.raise_signal(signal.SIGTERM), "interrupted"),
        (crash, "a bug in strgate"),
    ],
    ids=["SIGINT", "SIGTERM", "crash"],
)
def test_a_run_that_is_cut_short_gives_no_verdict(project, monkeypatch, capsys, fault, cause):
    from gate.cli.main import main

    project.write({"a.c": SAFE})
    monkeypatch.chdir(project.path)
    monkeypatch.setattr("gate.cli.commands.scan.scan", fault)
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    try:
        assert main(["scan", "--report=sarif:out.sarif"]) == 2
    finally:
        signal.signal(signal.SIGINT, usual)
    out, err = capsys.readouterr()
    assert not out and cause in err and not (project.path / "out.sarif").exists()


def test_a_full_disk_leaves_the_baseline_whole(project):
    project.write({"a.c": FAULTY, "b.c": copier("b")})
    first, second = project.strgate("scan").ids
    project.strgate("baseline", "accept", first, "--reason=read")
    before = project.read(BASELINE)
    run = execute(
        project.path,
        *("strgate", "baseline", "accept", second, "--reason", "long " * 20_000),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (90_000, 90_000)),
    )
    assert run.status == 2 and f"cannot write {BASELINE}" in run.err
    assert project.read(BASELINE) == before and len(os.listdir(project.path / "baselines")) == 1


def test_a_committed_cache_is_not_used(project):
    project.commit({"a.c": FAULTY, "cache/anything": ""})
    run = project.strgate("scan", "--cache-dir=cache")
    assert run.status == 1 and "no cache is used" in run.err
    assert os.listdir(project.path / "cache") == ["anything"]


def test_a_cache_that_cannot_be_written_changes_no_verdict(project, tmp_path):
    project.write({"a.c": FAULTY})
    (tmp_path / "file").touch()
    assert project.strgate("scan", "--cache-dir", tmp_path / "file/cache").status == 1
