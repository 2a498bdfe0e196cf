"""`.strgate.yaml`. It may be a stranger's, so it names no program, flag or outside path."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Callable
from typing import NamedTuple

from gate.cli.options import LEVELS, MACRO_DEFINITION, THRESHOLDS
from gate.cli.settings.globs import Globs
from gate.findings.document import Node, load
from gate.findings.rules import rule_ids

KEYS = (
    "version", "include-dirs", "defines", "exclude", "contracts", "fail-on", "rules", "overrides",
)  # fmt: skip
MAX_ITEMS = 1000
MAX_ITEM_LENGTH = 4096


Caps = tuple[tuple[str, str], ...]  # each a rule, and its highest level


class Override(NamedTuple):
    paths: tuple[str, ...]
    rules: Caps


class Config(NamedTuple):
    include_dirs: tuple[str, ...] = ()
    defines: tuple[str, ...] = ()
    exclude: tuple[str, ...] = ()
    contracts: tuple[str, ...] = ()
    fail_on: str = "error"
    rules: Caps = ()
    overrides: tuple[Override, ...] = ()
    lines: tuple[tuple[str, int], ...] = ()  # each key and where it was read

    def settings(self) -> list[tuple[str, str]]:
        """Each key with each of its values, as a reviewer would name them."""
        lists = zip(KEYS[1:5], self[:4], strict=True)
        pairs = [(key, value) for key, values in lists for value in values]
        pairs += [("fail-on", self.fail_on)] if self.fail_on != "error" else []
        pairs += [("rules", f"{rule}: {cap}") for rule, cap in self.rules]
        return pairs + [
            ("overrides", f"{rule}: {cap} in {path}")
            for paths, rules in self.overrides
            for rule, cap in rules
            for path in paths
        ]

    def caps(self, path: str) -> dict[str, str]:
        """The highest level of each rule that has one in this file. Later overrides win."""
        caps = dict(self.rules)
        for override in self.overrides:
            if Globs(override.paths)(path):
                caps.update(override.rules)
        return caps


def parse_config(text: str, file: str) -> Config:
    fields = load(text, file).fields("the configuration", KEYS)
    absent = Node(file, 1, None)

    def listed(key: str, read: Callable[[Node, str], str]) -> tuple[str, ...]:
        return tuple(read(item, _item(item, key)) for item in _items(fields.get(key, absent), key))

    return Config(
        include_dirs=listed("include-dirs", lambda *item: posixpath.normpath(_path(*item))),
        defines=listed("defines", _define),
        exclude=listed("exclude", _pattern),
        contracts=listed("contracts", _pattern),
        fail_on=fields["fail-on"].choice("level", THRESHOLDS) if "fail-on" in fields else "error",
        rules=_caps(fields.get("rules", absent)),
        overrides=_overrides(fields.get("overrides", absent)),
        lines=tuple((key, node.line) for key, node in fields.items()),
    )


def _items(node: Node, key: str) -> list[Node]:
    items = node.items(f"`{key}`")
    if len(items) > MAX_ITEMS:
        node.fail(f"`{key}` has more than the limit of {MAX_ITEMS} items")
    return items


def _caps(node: Node) -> Caps:
    caps = node.fields("`rules`", rule_ids(), "rule")
    return tuple((rule, cap.choice("level", (*LEVELS, "off"))) for rule, cap in caps.items())


def _overrides(node: Node) -> tuple[Override, ...]:
    overrides = tuple(map(_override, _items(node, "overrides")))
    if sum(len(override.paths) for override in overrides) > MAX_ITEMS:
        node.fail(f"`overrides` has more than the limit of {MAX_ITEMS} paths")
    return overrides


def _override(node: Node) -> Override:
    fields = node.fields("each item of `overrides`", Override._fields)
    for key in Override._fields:
        if key not in fields or not fields[key].value:
            node.fail(f"each item of `overrides` needs `{key}`")
    paths = tuple(_pattern(item, _item(item, "paths")) for item in _items(fields["paths"], "paths"))
    return Override(paths, _caps(fields["rules"]))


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
