"""Adds an item to a list in someone's YAML file, and leaves every other byte as it is.

The parser says where things are, and the item goes in as text, in the style of its neighbours. The
result is parsed again, and must hold just what the file held and the item.
"""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import yaml

from gate.errors import GateError

Data = str | list["Data"] | dict[str, "Data"]


class YamlFile:
    def __init__(self, name: str, text: str) -> None:
        self._name, self._text = name, text
        self._newline = "\r\n" if "\r\n" in text else "\n"
        self._root = self._parsed(text)

    def _parsed(self, text: str) -> yaml.MappingNode | None:
        """The last document, since GitLab allows a header before it."""
        try:
            documents = list(yaml.compose_all(text, Loader=yaml.SafeLoader))
        except (yaml.YAMLError, RecursionError) as error:
            mark = getattr(error, "problem_mark", None)
            cause = getattr(error, "problem", None) or "it cannot be read"
            line = mark.line + 1 if mark else 1
            raise GateError(f"{self._name}:{line}: not valid YAML: {cause}") from None
        root = documents[-1] if documents and not _is_empty(documents[-1]) else None
        if root is not None and not isinstance(root, yaml.MappingNode):
            raise GateError(f"{self._name} must hold `key: value` pairs")
        return root

    @property
    def is_empty(self) -> bool:
        return self._root is None

    def words(self, key: str) -> set[str]:
        """All the text under a key."""
        _, value = _pair(self._root, key)
        return set(_scalars(value, set())) if value else set()

    def with_item(self, key: str, item: dict[str, Data]) -> str:
        """A key that holds one thing, and no list, becomes a list."""
        text = self._edited(key, item)
        added = _items(self._parsed(json.dumps({key: [item]})), key)
        wanted = [*_items(self._root, key), *added], _others(self._root, key)
        with suppress(GateError):
            root = self._parsed(text)
            if (_items(root, key), _others(root, key)) == wanted:
                return text
        cure = f"add this to its `{key}`:\n" + "\n".join(_block([item], 0))
        raise GateError(f"{self._name} has a layout that cannot be added to safely; {cure}")

    def _edited(self, key: str, item: dict[str, Data]) -> str:
        text, (name, value) = self._text, _pair(self._root, key)
        if name is None or value is None:
            indent = self._root.start_mark.column if self._root else 0
            return self._after_line(
                len(text), [" " * indent + f"{key}:", *_block([item], indent + 2)]
            )
        start, end, indent = value.start_mark.index, _end(value), name.start_mark.column
        is_flow = getattr(value, "flow_style", True)
        is_list = isinstance(value, yaml.SequenceNode)
        if _is_empty(value) or (is_list and not value.value):
            emptied = YamlFile(self._name, text[:start].rstrip(" ") + text[end:])
            return emptied._after_line(name.end_mark.index, _block([item], indent + 2))
        if is_list and is_flow:
            last = _end(value.value[-1])
            return f"{text[:last]}, {json.dumps(item)}{text[last:]}"
        if is_list:
            return self._after_line(end, _block([item], value.start_mark.column))
        if is_flow:
            return f"{text[:start]}[{text[start:end]}, {json.dumps(item)}]{text[end:]}"
        first = f"- {text[start:end]}".replace("\n", "\n  ")
        listed = YamlFile(self._name, text[:start] + first + text[end:])
        return listed._after_line(start + len(first), _block([item], value.start_mark.column))

    def _after_line(self, index: int, lines: list[str]) -> str:
        text = self._text
        cut = index if text[index - 1 : index] == "\n" else text.find("\n", index) + 1 or len(text)
        before = text[:cut] + self._newline * (not text[:cut].endswith("\n") and bool(cut))
        return before + "".join(line + self._newline for line in lines) + text[cut:]


def _items(root: yaml.MappingNode | None, key: str) -> list[object]:
    _, value = _pair(root, key)
    if value is None or _is_empty(value):
        return []
    nodes = value.value if isinstance(value, yaml.SequenceNode) else [value]
    return [list(_scalars(node, set())) for node in nodes]


def _others(root: yaml.MappingNode | None, key: str) -> list[object]:
    pairs = root.value if root else []
    return [(name.value, *_scalars(value, set())) for name, value in pairs if name.value != key]


def document(data: dict[str, Data]) -> str:
    return "".join(line + "\n" for line in _block(data, 0))


class _Indented(yaml.SafeDumper):
    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, False)


def _block(data: Data, indent: int) -> list[str]:
    text = yaml.dump(data, Dumper=_Indented, sort_keys=False, width=1 << 20, allow_unicode=True)
    return [" " * indent + line for line in text.splitlines()]


def _pair(root: yaml.MappingNode | None, key: str) -> tuple[yaml.Node | None, yaml.Node | None]:
    pairs = root.value if root else []
    return next(((name, value) for name, value in pairs if name.value == key), (None, None))


def _is_empty(node: yaml.Node) -> bool:
    return node.tag.endswith(":null")


def _children(node: yaml.Node) -> list[Any]:
    if isinstance(node, yaml.MappingNode):
        return [each for pair in node.value for each in pair]
    return list(node.value) if isinstance(node, yaml.SequenceNode) else []


def _scalars(node: yaml.Node, seen: set[int]) -> Iterator[str]:
    """An alias is followed once, so no file can make this take long."""
    if isinstance(node, yaml.ScalarNode):
        yield node.value
    elif id(node) not in seen:
        seen.add(id(node))
        for child in _children(node):
            yield from _scalars(child, seen)


def _end(node: yaml.Node) -> int:
    """A block's own end lies behind the comments that follow it, which belong to what is next."""
    while not getattr(node, "flow_style", True) and (children := _children(node)):
        last = children[-1]
        if last.start_mark.index <= node.start_mark.index or last is node:  # an alias
            break
        node = last
    return int(node.end_mark.index)
