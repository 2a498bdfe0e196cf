"""The files that a gate needs, as they are and as they will be."""

from __future__ import annotations

from pathlib import Path

from gate.cli.files import MEGABYTE, check_writable, read_file, write_bytes
from gate.errors import GateError
from gate.frontend.text import is_unicode

_MAX_BYTES = 4 * MEGABYTE


class Plan:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.lines: list[str] = []  # what the user is told
        self.next_steps: list[str] = []
        self.files: dict[str, str] = {}

    def read(self, name: str) -> str | None:
        data = read_file(self.root, self.root / name, _MAX_BYTES)
        if data is not None and (b"\0" in data or not is_unicode(data)):
            raise GateError(f"{name} is not UTF-8; save it as UTF-8 first")
        return None if data is None else data.decode()

    def write(self, name: str, text: str, what: str) -> None:
        check_writable(self.root, self.root / name)
        verb = "added to" if (self.root / name).exists() else "wrote"
        self.files[name] = text
        self.lines.append(f"{verb} {name}: {what}")

    def keep(self, name: str) -> None:
        self.lines.append(f"left {name} as it is: it has strgate already")

    def carry_out(self) -> None:
        for name, text in self.files.items():
            write_bytes(self.root, self.root / name, text.encode())
