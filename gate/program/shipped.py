"""Which of the contracts that strgate ships holds for a name in a unit.

libc's names are reserved, so only a real replacement sets their contracts aside. Another library's
name is anybody's to use, so any definition or declaration of the repository does. A name that a
macro gives to one of these takes over its contract.
"""

from __future__ import annotations

from functools import cache

from gate.contracts.fit import fits_declaration
from gate.contracts.loader import libc_contract, library_contract
from gate.contracts.syntax import Alloc, Contract, Free
from gate.frontend.preprocessor.configurations import Configuration
from gate.program.linker import Linker
from gate.program.renames import with_globals
from gate.program.search import Search
from gate.program.units import Units


class Shipped:
    def __init__(self, search: Search, units: Units, linker: Linker) -> None:
        self._search, self._units, self._linker = search, units, linker
        self.contract = cache(self._contract)

    def _contract(self, name: str, unit: str, configuration: Configuration) -> Contract | None:
        if found := libc_contract(name):
            found = None if self._replaces_libc(name, unit, configuration) else found
        elif found := library_contract(name):
            is_foreign = not self._is_own(name, unit, configuration)
            found = found if is_foreign and self._fits(found, name, unit, configuration) else None
        else:
            found = self._renamed(name, unit, configuration)
        renames = self._units.contents(unit, configuration).renames
        return with_globals(found, dict(renames)) if found and renames else found

    def _replaces_libc(self, name: str, unit: str, configuration: Configuration) -> bool:
        """A fallback under `#if`, or a test program's stand-in, does so only for its own unit."""
        if body := self._linker.local(name, unit, configuration):
            return body.path in self._search.files
        if (path := self._linker.foreign(name, unit)) is None:
            return False
        outline = self._search.outline(path)
        is_fallback = all(item.conditions for item in outline.functions(name))
        is_other_program = outline.functions("main") and len(self._linker.definers("main")) > 1
        return not (is_fallback or is_other_program)

    def _has_body(self, name: str, unit: str, configuration: Configuration) -> bool:
        return bool(self._linker.local(name, unit, configuration) or self._linker.definers(name))

    def _is_own(self, name: str, unit: str, configuration: Configuration) -> bool:
        if self._has_body(name, unit, configuration):
            return True
        return bool(self._units.declares(unit, configuration, name))

    def _fits(self, contract: Contract, name: str, unit: str, configuration: Configuration) -> bool:
        signature = self._units.signature(unit, configuration, name)
        return signature is None or fits_declaration(contract, signature)

    def _renamed(self, name: str, unit: str, configuration: Configuration) -> Contract | None:
        contents = self._units.contents(unit, configuration)
        originals = [old for old, new in contents.renames if new == name]
        if len(originals) != 1:  # one function that stands for several is none of them
            return None
        has_body = self._has_body(name, unit, configuration)
        if contract := libc_contract(originals[0]):
            # A missing header may be all that switched the macro on. Even so, a program's own
            # allocator is read, since its blocks need not be what `free` takes.
            holds = not has_body or (bool(contents.missing) and not _manages_memory(contract))
        else:
            contract = library_contract(originals[0])
            holds = not self._is_own(name, unit, configuration)
        if contract and holds and self._fits(contract, name, unit, configuration):
            return contract._replace(needs_fit=True)
        return None


def _manages_memory(contract: Contract) -> bool:
    in_cases = (statement for case in contract.cases for statement in case.statements)
    return any(
        isinstance(each, Free) or (isinstance(each, Alloc) and each.resource != "Static")
        for each in (*contract.before, *in_cases, *contract.after)
    )
