"""Git, through its plumbing. Nothing here writes to the working tree or the index."""

from __future__ import annotations

import os
import subprocess
import threading
import weakref
from functools import cached_property
from pathlib import Path

from gate.errors import GateError
from gate.sources import MAX_FILE_BYTES

# Git sets these for its hooks, relative to the folder that the hook starts in.
_LOCATIONS = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR")
_PATHSPEC_MODES = ("GIT_GLOB_PATHSPECS", "GIT_NOGLOB_PATHSPECS", "GIT_ICASE_PATHSPECS")
_BLOBS_KEPT = 256
_LARGEST_KEPT = 1 << 18


class Repository:
    def __init__(self, root: Path, common_dir: Path, hash_name: str, env: dict[str, str]) -> None:
        self.root, self.common_dir, self.hash_name, self.env = root, common_dir, hash_name, env
        self._readers: dict[int, subprocess.Popen[bytes]] = {}
        self._reading = threading.Lock()
        self._recent: dict[str, bytes] = {}  # a header is read for each revision, and for its words

    @classmethod
    def discover(cls, start: Path) -> Repository | None:
        """The repository whose working tree holds the folder. None also where git is missing."""
        env = _environment(start)
        query = ["git", "rev-parse", "--show-object-format", "--git-common-dir", "--show-toplevel"]
        try:
            done = subprocess.run(query, cwd=start, env=env, capture_output=True, check=False)
        except FileNotFoundError:
            return None
        if done.returncode:
            if b"safe.directory" in done.stderr:
                raise GateError(f"git refuses this repository: {_message(done.stderr)}")
            return None
        hash_name, common, root = os.fsdecode(done.stdout).removesuffix("\n").split("\n", 2)
        return cls(Path(root).resolve(), (start / common).resolve(), hash_name, env)

    @classmethod
    def require(cls, start: Path) -> Repository:
        if repo := cls.discover(start):
            return repo
        import shutil

        if shutil.which("git") is None:
            raise GateError("git was not found; install it, or put it on the PATH")
        raise GateError(f"{start} is not in a git repository; `strgate scan` needs none")

    def _run(self, args: tuple[str, ...]) -> subprocess.CompletedProcess[bytes]:
        return subprocess.run(
            ["git", *args],
            cwd=self.root,
            env=self.env,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            check=False,
        )

    def git(self, *args: str) -> bytes:
        done = self._run(args)
        if done.returncode:
            raise GateError(f"git {args[0]} failed: {_message(done.stderr)}")
        return done.stdout

    def records(self, command: str, *args: str) -> list[str]:
        return os.fsdecode(self.git(command, "-z", *args)).split("\0")[:-1]

    def ask(self, *args: str) -> str | None:
        """For a command whose failure is an answer."""
        done = self._run(args)
        return None if done.returncode else os.fsdecode(done.stdout).strip()

    def commit(self, name: str) -> str | None:
        """The commit's id, if this clone has it."""
        return self.ask("rev-parse", "--verify", "-q", "--end-of-options", f"{name}^{{commit}}")

    def parents(self, commit: str) -> list[str]:
        """As the commit names them, even at the edge of a shallow clone."""
        header = self.git("cat-file", "commit", commit).split(b"\n\n")[0].split(b"\n")
        return [line[7:].decode() for line in header if line.startswith(b"parent ")]

    def is_shallow(self) -> bool:
        return (self.common_dir / "shallow").exists()

    @cached_property
    def ignored(self) -> list[str]:
        """Files, and whole folders with a final slash."""
        return self.records("ls-files", "-o", "--ignored", "--exclude-standard", "--directory")

    def is_tracked(self, path: str) -> bool:
        return bool(self.git("ls-files", "--", path))

    def blob(self, digest: str, path: str) -> bytes:
        """Cut off like a tree's files: a small commit can unpack to gigabytes."""
        with self._reading:
            if digest in self._recent:
                return self._recent[digest]
            data = self._blob(digest, path)
            if len(self._recent) >= _BLOBS_KEPT:
                del self._recent[next(iter(self._recent))]
            if len(data) <= _LARGEST_KEPT:
                self._recent[digest] = data
            return data

    def _blob(self, digest: str, path: str) -> bytes:
        reader = self._reader()
        assert reader.stdin and reader.stdout
        reader.stdin.write(f"{digest}\n".encode())
        reader.stdin.flush()
        header = reader.stdout.readline().split()
        size = int(header[2]) if len(header) == 3 else 0
        data = reader.stdout.read(min(size, MAX_FILE_BYTES) + 1) if len(header) == 3 else b""
        if len(data) > size:  # git ends it with a newline
            return data[:size]
        _stop(self._readers.pop(os.getpid()), os.getpid())
        if len(data) > MAX_FILE_BYTES:
            return data
        raise GateError(f"git cannot read {path} (object {digest}); fetch it, or run `git fsck`")

    def _reader(self) -> subprocess.Popen[bytes]:
        """One for each process: a forked worker must not share its parent's pipes."""
        if (pid := os.getpid()) not in self._readers:
            self._readers[pid] = reader = subprocess.Popen(
                ["git", "cat-file", "--batch"],
                cwd=self.root,
                env=self.env,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
            )
            weakref.finalize(self, _stop, reader, pid)
        return self._readers[pid]


def _environment(start: Path) -> dict[str, str]:
    """A hook's variables describe the repository around the current folder, and no other."""
    env = {k: v for k, v in os.environ.items() if k not in _LOCATIONS + _PATHSPEC_MODES}
    if start == Path.cwd():
        env |= {name: os.path.abspath(os.environ[name]) for name in _LOCATIONS if os.getenv(name)}
    return env | {"GIT_LITERAL_PATHSPECS": "1", "GIT_OPTIONAL_LOCKS": "0"}


def _message(stderr: bytes) -> str:
    return " ".join(stderr.decode(errors="replace").replace("fatal: ", "").split())


def _stop(reader: subprocess.Popen[bytes], owner: int) -> None:
    if os.getpid() == owner:
        with reader:
            reader.kill()
