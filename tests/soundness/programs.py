"""A program's files, and how its definitions are laid out in them."""

import re
from pathlib import Path
from typing import NamedTuple

LIBC = Path(__file__).with_name("libc.h")
OWN_NAME = re.compile(r"\b(?:main|[fgs]\d+_\w+)\b")  # those of file scope
SYSTEM_HEADERS = {"assert(": "assert.h", "va_list": "stdarg.h"}


class Program(NamedTuple):
    number: int
    files: tuple[tuple[str, str], ...]  # paths and texts; any header is first, and `main` is last
    subjects: frozenset[str] = frozenset()

    @property
    def paths(self):
        return [path for path, _ in self.files]

    @property
    def main(self):
        """The text of the file that holds `main`."""
        return self.files[-1][1]

    def with_main(self, text):
        return self._replace(files=(*self.files[:-1], (self.paths[-1], text)))

    def listing(self):
        lines = []
        for path, text in self.files:
            lines.append(f"{path}:")
            lines += [f"{number:4} {line}" for number, line in enumerate(text.splitlines(), 1)]
        return "\n".join(lines)


class Definition(NamedTuple):
    """A struct, or a function or a variable that is written as static."""

    home: str  # the end of its file's name; empty for the file of `main`
    lines: list[str]

    @property
    def is_type(self):
        return self.lines[0].startswith("struct")

    @property
    def name(self):
        return OWN_NAME.search(re.sub(r"struct \w+", "", self.lines[0]))[0]

    @property
    def declaration(self):
        head = self.lines[0].removeprefix("static ")
        if head.endswith(" {"):
            return head.removesuffix(" {") + ";"
        return "extern " + head.partition(" = ")[0].removesuffix(";") + ";"


def laid_out(number, definitions):
    """The files. What another file mentions is not static, and is declared in the header."""
    types = [line for each in definitions if each.is_type for line in each.lines]
    definitions = [each for each in definitions if not each.is_type]
    declarations, sources = [], {}
    for each in definitions:
        first, *rest = each.lines
        others = " ".join(line for d in definitions if d.home != each.home for line in d.lines)
        if each.name in OWN_NAME.findall(others):
            declarations.append(each.declaration)
            first = first.removeprefix("static ")
        sources.setdefault(each.home, []).extend([first, *rest])
    if len(sources) == 1:
        return ((f"p{number}.c", _text(LIBC.name, types + sources[""])),)
    header = f"p{number}.h"
    return (
        (header, _text(LIBC.name, types + declarations)),
        *((f"p{number}{home}.c", _text(header, sources[home])) for home in sorted(sources)[::-1]),
    )


def write_tree(folder, programs):
    folder.mkdir(exist_ok=True)
    (folder / LIBC.name).write_bytes(LIBC.read_bytes())
    for program in programs:
        for path, text in program.files:
            (folder / path).write_text(text)


def _text(header, lines):
    needed = [name for use, name in SYSTEM_HEADERS.items() if any(use in line for line in lines)]
    text = "".join(f"#include <{name}>\n" for name in needed) + f'#include "{header}"\n'
    depth = hanging = 0
    for line in lines:
        depth -= line.startswith("}")
        text += "    " * (depth + hanging) + line + "\n"
        depth += line.endswith("{")
        hanging = hanging + 1 if line.endswith(")") else 0
    return text
