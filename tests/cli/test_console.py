import io
import os
import pty
import subprocess
import sys

import pytest

from gate.cli import console
from tests.support import BIN, FAULTY


def on_a_terminal(folder, **env):
    ours, theirs = pty.openpty()
    env = {**os.environ, "TERM": "xterm", **env}
    subprocess.run([BIN / "strgate", "scan"], cwd=folder, env=env, stdout=theirs, check=False)
    text = os.read(ours, 1 << 16).decode()
    os.close(ours)
    os.close(theirs)
    return text


def test_colour_is_only_for_a_terminal_that_wants_it(project):
    project.write({"[bold]a.c": FAULTY})
    coloured = on_a_terminal(project.path)
    assert "\x1b[1;31merror" in coloured and "[bold]a.c" in coloured
    for text in on_a_terminal(project.path, NO_COLOR="1"), project.strgate("scan").out:
        assert text.startswith("[bold]a.c:11:5: error") and "\x1b" not in text


def test_a_closed_pipe_keeps_the_verdict(project):
    project.write({"a.c": FAULTY})
    reading, writing = os.pipe()
    os.close(reading)
    command = [BIN / "strgate", "scan"]
    done = subprocess.run(command, cwd=project.path, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (1, b"")


@pytest.mark.parametrize(("terminal", "shown"), [(True, "Analysing"), (False, "3 of 4 done")])
def test_progress_shows_only_on_long_work(monkeypatch, terminal, shown):
    stream, now = io.StringIO(), [0.0]
    stream.isatty = lambda: terminal
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(console, "monotonic", lambda: now[0])
    with console.progress() as update:
        update(1, 4)
        assert stream.getvalue() == ""
        now[0] = 60.0
        update(3, 4)
    assert shown in stream.getvalue()
