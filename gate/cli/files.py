"""Reading and writing the user's files.

The repository may be a stranger's. A path inside it must stay inside it, wherever its symbolic
links point. A path outside it can only have come from the command line, and is taken as given.
"""

from __future__ import annotations

import os
import stat
from contextlib import suppress
from pathlib import Path

from gate.errors import GateError

CONFIG = ".strgate.yaml"
BASELINE = "baselines/strgate.yaml"
DATABASES = ("compile_commands.json", "build/compile_commands.json")

MEGABYTE = 1 << 20


def inside(root: Path, path: Path) -> str | None:
    """The path from the root, which is a real path. Links are followed only up to the root."""
    path = Path(os.path.abspath(path))
    for ancestor in (*reversed(path.parents), path):
        if (real := Path(os.path.realpath(ancestor))).is_relative_to(root):
            return (real / path.relative_to(ancestor)).relative_to(root).as_posix()
    return None


def confined(root: Path, path: Path) -> Path:
    """Where the path really leads."""
    real = Path(os.path.realpath(path))
    if (name := inside(root, path)) and not real.is_relative_to(root):
        raise GateError(f"{name} is a symbolic link that leaves the repository; remove the link")
    if name and ".git" in real.relative_to(root).parts and ".git" not in name.split("/"):
        raise GateError(f"{name} is a symbolic link into .git; remove the link")
    return real


def read_file(root: Path, path: Path, limit: int) -> bytes | None:
    """None if there is no such file."""
    name = inside(root, path) or str(path)
    try:
        descriptor = os.open(confined(root, path), _read_flags())
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise GateError(f"cannot read {name}: {error.strerror}") from None
    try:
        status = os.fstat(descriptor)
        if not stat.S_ISREG(status.st_mode):
            raise GateError(f"cannot read {name}: it is not a regular file")
        check_size(name, status.st_size, limit)
        with open(descriptor, "rb", closefd=False) as file:
            return file.read()
    finally:
        os.close(descriptor)


def _read_flags() -> int:
    """Opening a pipe must not wait. Windows has none in its folders, but translates line ends."""
    return os.O_RDONLY | getattr(os, "O_NONBLOCK", 0) | getattr(os, "O_BINARY", 0)


def check_size(name: str, size: int, limit: int) -> None:
    if size > limit:
        raise GateError(f"{name} is larger than the limit of {limit // MEGABYTE} MB")


def check_writable(root: Path, path: Path) -> None:
    if (name := inside(root, path)) and path.is_symlink():
        raise GateError(f"cannot write {name}: it is a symbolic link; name the file itself")
    confined(root, path)


def write_file(root: Path, path: Path, text: str) -> None:
    write_bytes(root, path, text.encode())


def write_bytes(root: Path, path: Path, data: bytes) -> None:
    """Afterwards the file is whole: the old one or the new one."""
    name = inside(root, path)
    check_writable(root, path)
    try:
        if name is None and _is_stream(path):
            with path.open("ab") as stream:
                stream.write(data)
        else:
            _replace(confined(root, path), data)
    except OSError as error:
        raise GateError(f"cannot write {name or path}: {error.strerror}") from None


def _is_stream(path: Path) -> bool:
    """Such as /dev/stdout, which a rename would destroy."""
    named = path.as_posix().startswith(("/dev/std", "/dev/fd/"))
    return named or path.is_char_device() or path.is_fifo()


def _replace(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f".strgate-{os.urandom(6).hex()}.tmp")
    try:
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(FileNotFoundError):
            temporary.chmod(stat.S_IMODE(path.stat().st_mode))
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)
