"""Named tuples as JSON. Decoding can build the listed classes and nothing else."""

from __future__ import annotations

import json
from typing import Any

from gate.analysis import inferred, interface
from gate.contracts import syntax
from gate.ir import nodes

_PLAIN = frozenset({str, int, bool, type(None)})


class Codec:
    """A tuple is a list that starts with the number of its class.

    Types are most of the IR, so they stand once in a table, and a float is an index into it.
    """

    def __init__(self, *more: type) -> None:
        known = [
            value
            for module in (nodes, interface, inferred, syntax)
            for value in vars(module).values()
        ]
        records = [
            value
            for value in dict.fromkeys(filter(callable, known))
            if isinstance(value, type) and issubclass(value, tuple)
        ]
        self._classes: list[Any] = [tuple, *records, *more]
        self._numbers = {cls: number for number, cls in enumerate(self._classes)}

    def encode(self, value: object) -> bytes:
        types: dict[nodes.Type, float] = {}
        numbers = self._numbers

        def flatten(node: Any) -> Any:
            kind = type(node)
            if kind is nodes.Type:
                return types.setdefault(node, float(len(types)))
            if kind is dict:
                return {key: flatten((item,))[1] for key, item in node.items()}
            if kind not in numbers:
                raise TypeError(f"{kind.__name__} is not plain data")
            return [numbers[kind], *[i if type(i) in _PLAIN else flatten(i) for i in node]]

        return json.dumps([flatten((value,)), list(types)], separators=(",", ":")).encode()

    def decode(self, data: bytes) -> Any:
        root, table = json.loads(data)
        types, classes = [nodes.Type(*fields) for fields in table], self._classes

        def build(node: Any) -> Any:
            if type(node) is float:
                return types[int(node)]
            if type(node) is dict:
                return dict(zip(node, build([0, *node.values()]), strict=True))
            fields = [item if type(item) in _PLAIN else build(item) for item in node[1:]]
            return tuple.__new__(classes[node[0]], fields)

        return build(root)[0]
