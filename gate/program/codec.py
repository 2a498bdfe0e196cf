"""Named tuples as JSON. Decoding can build the listed classes and nothing else."""

from __future__ import annotations

import json
from typing import Any

from gate.analysis import interface
from gate.ir import nodes


class Codec:
    """A tuple is a list that starts with the number of its class."""

    def __init__(self, *more: type) -> None:
        known = [value for module in (nodes, interface) for value in vars(module).values()]
        records = [value for value in known if isinstance(value, type) and issubclass(value, tuple)]
        self._classes: list[Any] = [tuple, *records, *more]
        self._numbers = {cls: number for number, cls in enumerate(self._classes)}

    def encode(self, value: object) -> bytes:
        return json.dumps(self._flatten(value), separators=(",", ":")).encode()

    def decode(self, data: bytes) -> Any:
        return self._build([0, json.loads(data)])[0]

    def _flatten(self, value: Any) -> Any:
        if isinstance(value, tuple):
            return [self._numbers[type(value)], *map(self._flatten, value)]
        if isinstance(value, dict):
            return {key: self._flatten(item) for key, item in value.items()}
        if value is None or isinstance(value, str | int):
            return value
        raise TypeError(f"{type(value).__name__} is not plain data")

    def _build(self, value: Any) -> Any:
        build = self._build
        if type(value) is dict:
            return dict(zip(value, build([0, *value.values()]), strict=True))
        fields = [build(item) if type(item) in (list, dict) else item for item in value[1:]]
        return tuple.__new__(self._classes[value[0]], fields)
