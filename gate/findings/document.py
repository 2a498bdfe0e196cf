"""Reads the YAML files that users keep, with limits and with a line for every mistake.

The tree is built from the parser's events. No tag runs code, an alias is shared and never
expanded, and every scalar stays text: `off` is not a boolean, nor is an id of digits a number.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from typing import Any, NamedTuple, NoReturn

from gate.errors import GateError

VERSION = 1
MAX_DEPTH = 20
MAX_ALIASES = 1000

LINE_BREAK = "\r\n|[\r\n\x85\u2028\u2029]"  # as YAML counts lines
_NULLS = ("", "~", "null", "Null", "NULL")


class Node(NamedTuple):
    file: str
    line: int  # of the key, for a value in a mapping
    value: str | list[Node] | dict[str, Node] | None

    def fail(self, cause: str) -> NoReturn:
        raise GateError(f"{self.file}:{self.line}: {cause}")

    def text(self, what: str) -> str:
        return self.verbatim(what).strip()

    def verbatim(self, what: str) -> str:
        if not isinstance(self.value, str) or not self.value.strip():
            self.fail(f"{what} must be text, but is {self._kind()}")
        return self.value

    def number(self, what: str) -> int:
        if not isinstance(self.value, str) or not re.fullmatch(r"[0-9]{1,30}", self.value.strip()):
            self.fail(f"{what} must be a whole number, but is {self._kind()}")
        return int(self.value.strip())

    def choice(self, what: str, choices: Collection[str]) -> str:
        word = self.text(what)
        if word not in choices:
            self.fail(unknown(what, word, choices))
        return word

    def items(self, what: str) -> list[Node]:
        if self.value is not None and not isinstance(self.value, list):
            self.fail(f"{what} must be a list, such as [a, b], but is {self._kind()}")
        return self.value or []

    def fields(self, what: str, keys: Collection[str], noun: str = "key") -> dict[str, Node]:
        if self.value is not None and not isinstance(self.value, dict):
            self.fail(f"{what} must hold `{noun}: value` pairs, but is {self._kind()}")
        for name, node in (self.value or {}).items():
            if name not in keys:
                node.fail(unknown(noun, name, keys))
        return self.value or {}

    def _kind(self) -> str:
        if isinstance(self.value, str) and self.value.strip():
            return f"`{self.value[:60]}`"
        if isinstance(self.value, list | dict):
            return "a list" if isinstance(self.value, list) else "a mapping"
        return "empty"


def unknown(what: str, word: str, choices: Collection[str]) -> str:
    from difflib import get_close_matches

    near = get_close_matches(word[:60].lower(), choices, n=1)
    cure = f"did you mean `{near[0]}`?" if near else f"use one of {', '.join(choices)}"
    return f"unknown {what} `{word[:60]}`; {cure}"


def load(text: str, file: str) -> Node:
    """The one document in the text. A newer version is refused before any of its keys is."""
    if marker := re.search(r"^(<{7}|>{7})( |\r?$)", text, re.MULTILINE):
        line = text.count("\n", 0, marker.start()) + 1
        raise GateError(f"{file}:{line}: a merge conflict marker; finish the merge")
    root = _Builder(text, file).document()
    if isinstance(root.value, dict) and (version := root.value.get("version")):
        number = version.number("`version`")
        if number != VERSION:
            cure = "upgrade strgate" if number > VERSION else f"write `version: {VERSION}`"
            version.fail(f"version {number}, but this strgate reads version {VERSION}; {cure}")
    return root


def events(text: str, file: str) -> Iterator[Any]:
    import yaml

    try:
        yield from yaml.parse(text, Loader=getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line if error.problem_mark else 0
        cause = ", ".join(filter(None, (error.context, error.problem)))
        raise GateError(f"{file}:{line + 1}: not valid YAML: {cause}{_hint(text, line)}") from None
    except (yaml.YAMLError, UnicodeError):
        bad = re.search("[^\t\n\r -~\x85\xa0-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]", text)
        line = text.count("\n", 0, bad.start() if bad else 0) + 1
        cause = "a control character; remove it, or save the file as UTF-8"
        raise GateError(f"{file}:{line}: not valid YAML: {cause}") from None


def _hint(text: str, line: int) -> str:
    lines = re.split(LINE_BREAK, text)
    written = "".join(lines[line : line + 1])
    for number in range(max(line - 1, 0), min(line + 1, len(lines))):  # it is noticed a line late
        if re.search(r"^ *\xa0|[:-]\xa0", lines[number]):
            return f"; line {number + 1} has a no-break space where a space belongs"
    if written.startswith("```"):
        return "; remove the Markdown fence"
    if re.match(r" *\t", written):
        return "; indent with spaces, not tabs"
    if re.search(r"[ \[,]\*", written):
        return "; put a pattern that starts with * in quotes"
    return "; put text that holds a colon in quotes" if written.count(": ") > 1 else ""


class _Builder:
    def __init__(self, text: str, file: str) -> None:
        self._file = file
        self._events = events(text, file)
        self._anchors: dict[str, Node] = {}
        self._aliases = 0

    def document(self) -> Node:
        roots = [
            self._node(next(self._events), 0)
            for event in self._events
            if type(event).__name__ == "DocumentStartEvent"
        ]
        roots = [root for root in roots if root.value is not None]
        if len(roots) > 1:
            roots[1].fail("a second YAML document; remove the `---` above it")
        return roots[0] if roots else Node(self._file, 1, None)

    def _node(self, event: Any, depth: int) -> Node:
        node = Node(self._file, event.start_mark.line + 1, None)
        if depth > MAX_DEPTH:
            node.fail(f"nested deeper than the limit of {MAX_DEPTH} levels")
        match type(event).__name__:
            case "AliasEvent":
                return self._alias(node, event.anchor)
            case "SequenceStartEvent":
                node = node._replace(value=list(self._children(depth)))
            case "MappingStartEvent":
                node = node._replace(value=self._mapping(depth))
            case _ if event.style or event.value not in _NULLS:
                node = node._replace(value=event.value)
        if event.anchor:
            self._anchors[event.anchor] = node
        return node

    def _children(self, depth: int) -> Iterator[Node]:
        while not type(event := next(self._events)).__name__.endswith("EndEvent"):
            yield self._node(event, depth + 1)

    def _mapping(self, depth: int) -> dict[str, Node]:
        fields: dict[str, Node] = {}
        children = self._children(depth)
        for key in children:
            name = key.text("a key")
            if name in fields:
                key.fail(f"`{name[:60]}` is already set on line {fields[name].line}")
            fields[name] = next(children)._replace(line=key.line)
        return fields

    def _alias(self, node: Node, anchor: str) -> Node:
        self._aliases += 1
        if self._aliases > MAX_ALIASES:
            node.fail(f"more than the limit of {MAX_ALIASES} YAML aliases")
        if anchor not in self._anchors:
            node.fail(f"`*{anchor[:60]}` names no YAML anchor; put a pattern in quotes")
        return node._replace(value=self._anchors[anchor].value)
