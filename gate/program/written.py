"""The contracts that the user wrote, in comments and in the files that the config names."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import cached_property

from gate.contracts.loader import parse_contracts
from gate.contracts.syntax import Contract
from gate.errors import GateError
from gate.frontend.text import decode
from gate.program.search import Search, closeness

ContractFiles = Sequence[tuple[str, str]]  # path and text


class WrittenContracts:
    def __init__(
        self, search: Search, configured: ContractFiles, forgives: Callable[[str], bool]
    ) -> None:
        """A mistake is an error, except in the files that `forgives` picks."""
        self._search, self._configured, self._forgives = search, dict(configured), forgives

    @cached_property
    def by_name(self) -> dict[str, list[Contract]]:
        tree = self._search.tree
        texts = {path: decode(tree.read(path)) for path in self._search.with_word("/*$")}
        table: dict[str, list[Contract]] = {}
        for path, text in (texts | self._configured).items():
            try:
                for contract in parse_contracts(text, path):
                    table.setdefault(contract.name, []).append(contract)
            except GateError:
                if not self._forgives(path):
                    raise
        return table

    def find(self, name: str, unit: str, inputs: Collection[str], static: bool) -> Contract | None:
        """One that the unit reads, else a configured one, else the nearest."""
        known = self.by_name.get(name, [])
        if read := [contract for contract in known if contract.path in inputs]:
            return next((contract for contract in read if contract.path == unit), read[0])
        if configured := [contract for contract in known if contract.path in self._configured]:
            return configured[0]
        public = [] if static else [contract for contract in known if self._is_public(contract)]
        return max(public, key=lambda contract: closeness(contract.path, unit), default=None)

    def _is_public(self, contract: Contract) -> bool:
        found = self._search.outline(contract.path).occurrences(contract.name)
        return not any(item.static and contract.name in item.names for item, _ in found)
