"""The fallbacks for Windows, each reached by taking a feature of this system away."""

import ntpath
import os
import sys
from types import SimpleNamespace

import pytest

from gate.engine.pool import run_tasks
from gate.frontend import limits
from gate.frontend.errors import UnitError
from gate.frontend.preprocessor import compiler, headers, preprocess, process
from tests.frontend.sources import MemoryTree, unit_of
from tests.support import FAULTY, SAFE, execute

WINDOWS = SimpleNamespace(sep="\\", path=ntpath, environ=os.environ)


@pytest.fixture
def bare(monkeypatch, tmp_path):
    monkeypatch.setattr(process, "_SHELL", str(tmp_path / "absent"))
    monkeypatch.delattr(os, "killpg")
    monkeypatch.delattr(os, "setsid")


def python(code):
    return process.run_capped([sys.executable, "-c", code], None, os.environ)


def script(path, text):
    path.parent.mkdir(exist_ok=True)
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)


def test_the_gate_needs_no_shell_or_process_group(bare, project):
    project.commit({"a.c": SAFE})
    assert project.check({"a.c": FAULTY}, "--no-cache").status == 1


def test_nor_a_fork(project):
    project.commit({"a.c": FAULTY})
    code = (
        "import os, random, threading, logging, concurrent.futures.thread\n"  # they test for `fork`
        "del os.fork, os.register_at_fork\n"
        "from gate.cli.main import main\nraise SystemExit(main(['scan', '--jobs=2']))"
    )
    run = execute(project.path, sys.executable, "-c", code)
    assert run.status == 1 and "out-of-bounds-write" in run.out, run.err


def test_tasks_then_run_in_this_process(monkeypatch):
    monkeypatch.delattr(os, "fork")
    session = SimpleNamespace(settings=SimpleNamespace(jobs=2, progress=None))
    assert run_tasks(session, lambda _: os.getpid(), [1, 2], large=True) == [os.getpid()] * 2


def test_time_is_still_capped(bare, monkeypatch):
    monkeypatch.setattr(limits, "COMPILER_SECONDS", 0.1)
    with pytest.raises(UnitError, match=r"limit of 0\.1 seconds"):
        python("import time; time.sleep(60)")


def test_output_is_still_capped(bare, monkeypatch):
    monkeypatch.setattr(limits, "OUTPUT_BYTES", limits.MIB)
    with pytest.raises(UnitError, match="limit of 1 MiB"):
        python("import time; print('x' * (2 << 20), flush=True); time.sleep(60)")


def test_taskkill_is_asked_to_end_the_children(bare, monkeypatch, tmp_path):
    script(tmp_path / "System32/taskkill.exe", f'echo "$@" > {tmp_path}/asked')
    monkeypatch.setenv("SYSTEMROOT", str(tmp_path))
    monkeypatch.setattr(limits, "COMPILER_SECONDS", 0.1)
    with pytest.raises(UnitError):
        python("import time; time.sleep(60)")
    assert (tmp_path / "asked").read_text().startswith("/F /T /PID ")


def test_output_with_windows_line_ends():
    assert python(r"print('a\r\nb', end='')").text == "a\nb"


def test_a_program_is_found_with_its_suffix_and_only_on_the_path(monkeypatch, tmp_path):
    script(tmp_path / "bin/gcc.exe", "")
    script(tmp_path / "cc.exe", "")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    assert process.find_program("gcc") == str(tmp_path / "bin/gcc.exe")
    assert process.find_program("cc") is None


def test_cc_may_hold_backslashes(monkeypatch):
    monkeypatch.setattr(compiler, "os", WINDOWS)
    monkeypatch.setenv("CC", r"C:\mingw\gcc.exe -m32")
    assert compiler.Compiler().words == ["C:/mingw/gcc.exe", "-m32"]


def test_a_folder_with_a_drive_is_outside_the_tree(monkeypatch, tmp_path):
    (tmp_path / "C:/sdk").mkdir(parents=True)
    (tmp_path / "C:/sdk/sdk.h").touch()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os.path, "isabs", ntpath.isabs)
    found = headers.Headers(MemoryTree({}), ()).find("<sdk.h>", "a.c", ["C:/sdk"])
    assert found.where == "system"


def test_files_with_windows_paths_are_still_confined(monkeypatch):
    monkeypatch.setattr(preprocess, "os", WINDOWS)
    expanded = preprocess.Expanded(r'# 1 "c:\\MinGW\\include\\stdio.h" 1' + "\nint a;")
    preprocess._check_files(expanded, [r"C:\mingw\include"])
    with pytest.raises(UnitError, match="outside the repository"):
        preprocess._check_files(expanded, [r"C:\other"])


def test_a_copy_that_another_thread_holds_open(monkeypatch):
    def refuse(draft, target):
        os.rename(draft, target)
        raise PermissionError

    monkeypatch.setattr(os, "replace", refuse)
    with unit_of("char a[3];") as unit:
        assert unit.variable("a").size == 3
