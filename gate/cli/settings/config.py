"""`.strgate.yaml`. It may be a stranger's, so it names no program, flag or outside path."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Callable
from typing import NamedTuple

from gate.cli.options import LEVELS, MACRO_DEFINITION, THRESHOLDS
from gate.findings.document import Node, load
from gate.findings.rules import rule_ids

KEYS = ("version", "include-dirs", "defines", "exclude", "contracts", "fail-on", "rules")
MAX_ITEMS = 1000
MAX_ITEM_LENGTH = 4096


class Config(NamedTuple):
    include_dirs: tuple[str, ...] = ()
    defines: tuple[str, ...] = ()
    exclude: tuple[str, ...] = ()
    contracts: tuple[str, ...] = ()
    fail_on: str = "error"
    rules: tuple[tuple[str, str], ...] = ()  # a rule and its cap
    lines: tuple[tuple[str, int], ...] = ()  # each key and where it was read

    def settings(self) -> list[tuple[str, str]]:
        """Each key with each of its values, as a reviewer would name them."""
        lists = zip(KEYS[1:5], self[:4], strict=True)
        pairs = [(key, value) for key, values in lists for value in values]
        pairs += [("fail-on", self.fail_on)] if self.fail_on != "error" else []
        return pairs + [("rules", f"{rule}: {cap}") for rule, cap in self.rules]


def parse_config(text: str, file: str) -> Config:
    fields = load(text, file).fields("the configuration", KEYS)
    absent = Node(file, 1, None)

    def listed(key: str, read: Callable[[Node, str], str]) -> tuple[str, ...]:
        items = fields.get(key, absent).items(f"`{key}`")
        if len(items) > MAX_ITEMS:
            fields[key].fail(f"`{key}` has more than the limit of {MAX_ITEMS} items")
        return tuple(read(item, _item(item, key)) for item in items)

    caps = fields.get("rules", absent).fields("`rules`", rule_ids(), "rule")
    return Config(
        include_dirs=listed("include-dirs", lambda *item: posixpath.normpath(_path(*item))),
        defines=listed("defines", _define),
        exclude=listed("exclude", _pattern),
        contracts=listed("contracts", _pattern),
        fail_on=fields["fail-on"].choice("level", THRESHOLDS) if "fail-on" in fields else "error",
        rules=tuple((rule, cap.choice("level", (*LEVELS, "off"))) for rule, cap in caps.items()),
        lines=tuple((key, node.line) for key, node in fields.items()),
    )


def _item(node: Node, key: str) -> str:
    text = node.text(f"each item of `{key}`")
    if len(text) > MAX_ITEM_LENGTH:
        node.fail(f"an item of `{key}` is longer than the limit of {MAX_ITEM_LENGTH} characters")
    if not text.isprintable():
        node.fail(f"an item of `{key}` holds a control character")
    return text


def _define(node: Node, text: str) -> str:
    if not re.fullmatch(MACRO_DEFINITION, text):
        node.fail(f"`{text}` is not NAME or NAME=VALUE")
    return text


def _path(node: Node, text: str) -> str:
    path = text.replace("\\", "/")
    if re.match(r"/|~|[A-Za-z]:/", path) or posixpath.normpath(path).split("/")[0] == "..":
        node.fail(f"`{text}` is not a path from the repository's root; only -I may leave it")
    return path


def _pattern(node: Node, text: str) -> str:
    pattern = text.replace("\\", "/")
    if pattern.startswith("!") or ".." in pattern.split("/"):
        node.fail(f"`{text}`: a pattern starts at the repository's root, and has no `!` or `..`")
    return pattern
