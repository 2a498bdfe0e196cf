"""Runs the preprocessor on an exported file, and maps its output back to the repository."""

from __future__ import annotations

import os
import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from gate.frontend import limits
from gate.frontend.errors import UnitError
from gate.frontend.preprocessor.compiler import Compiler
from gate.frontend.preprocessor.export import COMPUTED, Export
from gate.frontend.preprocessor.process import Output
from gate.frontend.text import QUOTED, RAW_STRING, replace_separators
from gate.sources import Flags

# No value may depend on where a function stands, or on the day.
_FIXED = (
    "-D__LINE__=1", '-D__FILE__="file.c"', '-D__FILE_NAME__="file.c"', '-D__BASE_FILE__="file.c"',
    '-D__DATE__="Jan  1 1970"', '-D__TIME__="00:00:00"',
    '-D__TIMESTAMP__="Thu Jan  1 00:00:00 1970"',
    "-U_FORTIFY_SOURCE", "-D_FORTIFY_SOURCE=0", "-U__OPTIMIZE__", "-U__BLOCKS__",
)  # fmt: skip
_MACRO = re.compile(r"[A-Za-z_]\w*(\([\w\s,.]*\))?(=[^\n\r\0]*)?", re.ASCII)
_MARKER = re.compile(r'\n#(?: (\d+) "(.*)"(.*)|(.*))')
_EXPANSION = re.compile(rf"{COMPUTED} _(\w+)((?:.|\n# \d.*\n)*)")
_PACK = re.compile(r"\s*pragma\s+pack\s*\((.*)\)")
_RARE_SPELLING = re.compile(rf"{RAW_STRING}|{QUOTED}|\\U(?P<code>000[0-9a-f]{{5}})|<<|<[%:]|[%:]>")
_RAW_START = re.compile(r'R"(?<![^\WuUL8]R")[^\s()\\"]{0,16}\(')
_LONG_STRETCH = 2000  # characters between two line markers
_DIGRAPHS = {"<%": "{", "%>": "}", "<:": "[", ":>": "]"}
_ABSENT = re.compile(
    r"fatal error: '?((?:[\w+-]{1,64}/){0,8}[\w+-]{1,64}\.\w{1,4})"
    r"(?:: No such file|' file not found)"
)
_BROKEN = re.compile(
    r"error: (unterminated (?:comment|#\w+|/\* comment|conditional|argument|func))"
)


class Origin(NamedTuple):
    path: str  # empty outside the repository
    line: int


class Expanded:
    """A unit's preprocessed text without directives, and where each part came from."""

    def __init__(self, output: str, export: Export | None = None) -> None:
        paths, notes = (export.paths, export.notes) if export else ({}, {})
        if any(mark in output for mark in ("\\U000", "%>", ":>")) or _RAW_START.search(output):
            output = _RARE_SPELLING.sub(_usual_spelling, output)
        fields = _MARKER.split("\n" + output)
        self._starts, self._origins = [0], [Origin("", 0)]
        self._packs: list[tuple[int, int]] = [(0, 0)]
        self._pushed: list[int] = []
        entered = []
        parts, size = [fields[0]], len(fields[0])
        for n in range(1, len(fields), 5):
            line, name, flags, other, text = fields[n : n + 5]
            if line is None:
                self._pragma(other, size)
                text = "\n" + text
            else:
                if flags[:2] == " 1" or n == 1:
                    entered.append(_bare(name))
                self._starts.append(size)  # at the newline that ended the marker
                self._origins.append(Origin(paths.get(_bare(name), ""), int(line) - 1))
            parts.append(text)
            size += len(text)
        self.text = "".join(parts)
        names = list(dict.fromkeys(entered))
        self.inputs = tuple(paths[name] for name in names if name in paths)
        self.notes = [notes[name] for name in names if name in notes]
        self.foreign = [name for name in names if "/" in name and name not in notes]
        self._last = (0, 0, 0)

    def taken_apart(self) -> tuple[list[str], Any]:
        """Its text, cut so that units with a header in common share parts, and the rest as JSON."""
        cuts = [start for start, end in pairwise(self._starts) if end - start > _LONG_STRETCH]
        parts = [self.text[start:end] for start, end in pairwise([0, *cuts, len(self.text)])]
        return parts, (self._starts, self._origins, self._packs, self.inputs, self.notes)

    @classmethod
    def put_together(cls, parts: Sequence[str], rest: Any) -> Expanded:
        whole = cls("")
        whole.text = "".join(parts)
        whole._starts, origins, packs, inputs, notes = rest
        whole._origins = list(map(Origin._make, origins))
        whole._packs = list(map(tuple, packs))
        whole.inputs, whole.notes = tuple(inputs), list(map(tuple, notes))
        return whole

    def own_spans(self, path: str = "") -> list[tuple[int, int]]:
        """Those of the text that come from the repository, or from one file of it."""
        ends = [*self._starts[1:], len(self.text)]
        spans = zip(self._starts, ends, self._origins, strict=True)
        return [(start, end) for start, end, (at, _) in spans if at and path in ("", at)]

    def is_one_file(self, start: int, end: int) -> bool:
        first, last = (bisect_right(self._starts, offset) - 1 for offset in (start, end - 1))
        return len({origin.path for origin in self._origins[first : last + 1]}) == 1

    def origin(self, offset: int) -> Origin:
        """Quick for offsets that rise."""
        index = bisect_right(self._starts, offset) - 1
        path, line = self._origins[index]
        start = self._starts[index]
        last_index, last_offset, last_line = self._last
        if index == last_index and start < last_offset <= offset:
            start, line = last_offset, last_line
        line += self.text.count("\n", start, offset)
        self._last = (index, offset, line)
        return Origin(path, line)

    def lines(self, start: int, end: int) -> Iterator[tuple[str, int, str]]:
        """The path, number and text of each line in the span that is not blank."""
        while start < end:
            index = bisect_right(self._starts, start)
            stop = min(end, self._starts[index]) if index < len(self._starts) else end
            path, first = self.origin(start)
            for line, text in enumerate(self.text[start:stop].split("\n"), first):
                if text and not text.isspace():
                    yield path, line, text
            start = stop

    def live_lines(self, path: str) -> set[int]:
        """The lines of one file that left something in the output."""
        return {line for span in self.own_spans(path) for _, line, _ in self.lines(*span)}

    def pack(self, offset: int) -> int:
        """The `#pragma pack` in force, or 0."""
        return self._packs[bisect_right(self._packs, offset, key=lambda pack: pack[0]) - 1][1]

    def _pragma(self, text: str, offset: int) -> None:
        if match := _PACK.match(text):
            words, value = match[1].replace(",", " ").split(), self._packs[-1][1]
            if "push" in words:
                self._pushed.append(value)
            elif "pop" in words:
                value = self._pushed.pop() if self._pushed else 0
            if not words or words[-1] in ("0", "1", "2", "4", "8", "16"):
                value = int(words[-1]) if words else 0
            self._packs.append((offset, value))


def _usual_spelling(match: re.Match[str]) -> str:
    """For digraphs, raw strings, and the escapes by which GCC spells a non-ASCII name."""
    if match["code"]:
        return chr(int(match["code"], 16))
    if (raw := match["raw"]) is None:
        return _DIGRAPHS.get(match[0], match[0])
    escaped = raw.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
    return f'"{escaped}"' + "\n" * raw.count("\n")


def _bare(name: str) -> str:
    """A line marker doubles each backslash of a Windows path."""
    if os.sep == "\\":
        name = name.replace("\\\\", "/")
    return name.removeprefix("./")


def preprocess(
    compiler: Compiler, export: Export, folder: str, name: str, flags: Flags
) -> Expanded:
    """`name` is a file of the export. Most files take one run."""
    outside = [path for path in flags.include_dirs if os.path.isabs(path)]
    # GNU dialects define these as 1, though a program built as ISO C may use them as names.
    names = [f"-D{word}={word}" for word in ("unix", "linux", "i386") if word in compiler.macros]
    arguments = [*_FIXED, *names, *_options(flags), *(f"-I{path}" for path in outside)]
    for _ in range(limits.PREPROCESSOR_RUNS):
        output = compiler.preprocess([*arguments, name], folder)
        if not (more := list(_follow_up(output, export))):
            break
        arguments += more
    else:
        runs = limits.PREPROCESSOR_RUNS
        raise UnitError(f"finding its includes passed the limit of {runs} preprocessor runs")
    if outside and replace_separators(output.text) != output.text:
        output = _as_c23(compiler, [*arguments, name], folder) or output
    if output.status:
        _check_failure(output)
    expanded = Expanded(output.text, export)
    _check_files(expanded, [*compiler.system_dirs, *map(os.path.realpath, outside)])
    return expanded


def _as_c23(compiler: Compiler, arguments: Sequence[str], folder: str) -> Output | None:
    """Headers outside the repository are not copied, so their digit separators are still there."""
    output = compiler.preprocess([*arguments, "-std=gnu2x"], folder)
    return None if output.status else output


def _follow_up(output: Output, export: Export) -> Iterator[str]:
    """Options for another run: what computed includes mean, and a header that was not there."""
    computed = _EXPANSION.findall(output.text) if COMPUTED in output.text else []
    for key, expansion in dict(reversed(computed)).items():
        if key in export.computed:
            directive = export.resolve(key, _MARKER.sub("", expansion).strip())
            yield f"-D{key}={directive.partition(' ')[2]}"
    if absent := _ABSENT.search(output.messages):
        yield f"-idirafter{export.stand_in(absent[1])}"


def _options(flags: Flags) -> Iterator[str]:
    """A strict dialect would hide POSIX declarations, and turn on trigraphs."""
    if flags.std and (version := re.fullmatch(r"(?:c|gnu)(89|90|99|11|17|18|2[3xy])", flags.std)):
        yield "-std=gnu" + re.sub("2.", "2x", version[1])
    for option, macros in (("-D", flags.defines), ("-U", flags.undefines)):
        for macro in macros:
            if not _MACRO.fullmatch(macro):
                raise UnitError(f"{macro!r} is not a macro setting")
            yield option + replace_separators(macro)


def _check_failure(output: Output) -> None:
    """Other errors, such as an `#if` on an unknown macro, leave the output whole.

    No message of the compiler is passed on, since it could quote any file.
    """
    messages = output.messages
    if "#include nested" in messages:
        raise UnitError(f"its includes nest past the limit of {limits.INCLUDE_DEPTH}")
    if re.search(r"out of memory|memory exhausted|bad_alloc|Cannot allocate", messages):
        size = limits.COMPILER_MEMORY // limits.MIB
        raise UnitError(f"expanding its macros passed the memory limit of {size} MiB")
    if "No space left" in messages:
        raise UnitError("the temporary folder is full")
    if _BROKEN.search(messages):
        raise UnitError("a comment, an `#if` or a macro's argument list is not closed")
    if output.status != 1 or re.search("fatal error|internal compiler|Stack dump", messages):
        raise UnitError(f"the preprocessor failed with status {output.status}")
    if not output.text:
        raise UnitError("the preprocessor refused its options")


def _check_files(expanded: Expanded, allowed: Sequence[str]) -> None:
    for kind, detail in expanded.notes:
        if kind == "refused":
            raise UnitError(detail)
    folders = tuple(map(_as_folder, allowed))
    for name in expanded.foreign:
        written = os.path.dirname(name)
        if _as_folder(written).startswith(folders):
            continue
        if not _as_folder(os.path.realpath(written)).startswith(folders):
            raise UnitError("it includes a file outside the repository and the system's headers")


def _as_folder(path: str) -> str:
    """In one spelling, and with a closing separator."""
    return os.path.normcase(os.path.join(os.path.normpath(path), ""))
