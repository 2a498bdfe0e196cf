import errno
import os

import pytest

from gate.cli.files import MEGABYTE, read_file, write_file
from gate.errors import GateError


@pytest.fixture
def root(tmp_path):
    (tmp_path / "root/.git").mkdir(parents=True)
    (tmp_path / "root/file").write_text("old")
    (tmp_path / "outside").write_text("outside")
    return tmp_path / "root"


@pytest.mark.parametrize(
    ("fault", "raised"),
    [(OSError(errno.ENOSPC, "No space left"), GateError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_failed_write_leaves_the_old_file_and_nothing_else(root, monkeypatch, fault, raised):
    def fail(descriptor):
        raise fault

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised):
        write_file(root, root / "file", "new")
    assert (root / "file").read_text() == "old"
    assert sorted(os.listdir(root)) == [".git", "file"]


def test_a_rewrite_keeps_the_mode(root):
    (root / "file").chmod(0o640)
    write_file(root, root / "file", "new")
    assert (root / "file").read_text() == "new" and (root / "file").stat().st_mode & 0o777 == 0o640


@pytest.mark.parametrize(
    ("target", "name"),
    [("../outside", "link"), ("file", "link"), ("..", "link/outside"), (".git", "link/config")],
)
def test_a_link_in_the_repository_redirects_no_write(root, target, name):
    (root / "link").symlink_to(target)
    with pytest.raises(GateError, match="symbolic link"):
        write_file(root, root / name, "new")
    assert (root.parent / "outside").read_text() == "outside"
    assert (root / "file").read_text() == "old" and not os.listdir(root / ".git")


def test_a_link_that_leaves_the_repository_is_not_read(root):
    (root / "link").symlink_to("../outside")
    with pytest.raises(GateError, match="leaves the repository"):
        read_file(root, root / "link", MEGABYTE)


def test_a_fifo_is_refused_without_waiting(root):
    os.mkfifo(root / "fifo")
    with pytest.raises(GateError, match="not a regular file"):
        read_file(root, root / "fifo", MEGABYTE)


def test_a_large_file_is_refused_with_its_limit(root):
    os.truncate(root / "file", MEGABYTE + 1)
    with pytest.raises(GateError, match="file is larger than the limit of 1 MB"):
        read_file(root, root / "file", MEGABYTE)
