"""One revision as a program, and the view of it that the analysis of one function gets."""

from __future__ import annotations

from functools import cache

from gate.contracts.attributes import attribute_contract
from gate.contracts.loader import libc_contract
from gate.contracts.syntax import Contract
from gate.frontend.preprocessor.configurations import Configuration
from gate.ir.nodes import Function, Variable
from gate.program.cache import fingerprint
from gate.program.exits import ends_the_path, may_return
from gate.program.linker import Body, Linker
from gate.program.search import Search
from gate.program.units import Units
from gate.program.usage import Usage
from gate.program.written import WrittenContracts

Query = tuple[str, str, str]  # the method of `Program`, the name and the unit

_WRAPPERS_DEEP = 3  # around `exit`


class Codebase:
    def __init__(self, search: Search, units: Units, contracts: WrittenContracts) -> None:
        self.search, self.units, self.contracts = search, units, contracts
        self.linker = Linker(search, units)
        self.usage = Usage(search, self.linker)
        self.contract = cache(self._contract)
        self.never_returns = cache(self._never_returns)
        self.range_of = cache(self._range_of)
        self.stamp = cache(self._stamp)

    def view(self, root: Body) -> View:
        return View(self, root)

    def user_contract(self, name: str, unit: str, configuration: Configuration) -> Contract | None:
        if name not in self.contracts.by_name:
            return None
        contents = self.units.contents(unit, configuration)
        static = name in contents.functions and contents.functions[name].static
        return self.contracts.find(name, unit, contents.inputs, static)

    def _contract(self, name: str, unit: str, configuration: Configuration) -> Contract | None:
        """The user's, else libc's, else what the attributes of a bare declaration say."""
        if written := self.user_contract(name, unit, configuration):
            return written
        if libc := libc_contract(name):
            return None if self._replaces_libc(name, unit, configuration) else libc
        if self.linker.defining_file(name, unit, configuration):
            return None
        signature = self.units.signature(unit, configuration, name)
        return attribute_contract(name, signature) if signature else None

    def _replaces_libc(self, name: str, unit: str, configuration: Configuration) -> bool:
        """A fallback under `#if`, or a test program's stand-in, does so only for its own unit."""
        if body := self.linker.local(name, unit, configuration):
            return body.path in self.search.files
        if (path := self.linker.foreign(name, unit)) is None:
            return False
        outline = self.search.outline(path)
        is_fallback = all(item.conditions for item in outline.functions(name))
        is_other_program = outline.functions("main") and len(self.linker.definers("main")) > 1
        return not (is_fallback or is_other_program)

    def weight(self, name: str, unit: str, configuration: Configuration) -> int | None:
        if body := self.linker.local(name, unit, configuration):
            return self.linker.weight(body)
        if (path := self.linker.foreign(name, unit)) is None:
            return None
        return max(item.weight for item in self.search.outline(path).functions(name))

    def is_local(self, name: str, unit: str, configuration: Configuration) -> bool:
        return self.linker.local(name, unit, configuration) is not None

    def function(self, name: str, unit: str, configuration: Configuration) -> Function | None:
        body = self.linker.function(name, unit, configuration)
        function = self.linker.lower(body) if body else None
        return function if isinstance(function, Function) else None

    def _never_returns(
        self, name: str, unit: str, configuration: Configuration, depth: int = _WRAPPERS_DEEP
    ) -> bool:
        if contract := self.contract(name, unit, configuration):
            return ends_the_path(contract)
        path = self.linker.defining_file(name, unit, configuration) if depth else None
        written = self.search.outline(path).functions(name) if path else []
        last = written[0].last_call if len(written) == 1 else ""
        if not last or not self.never_returns(last, unit, configuration, depth - 1):
            return False
        function = self.function(name, unit, configuration)
        if function is None or may_return(function, last):
            return False
        own = configuration if function.unit == unit else ()
        return self.never_returns(last, function.unit, own, depth - 1)

    def variable(self, name: str, unit: str, configuration: Configuration) -> Variable | None:
        return self.linker.variable(name, unit, configuration)

    def is_shared_state(self, name: str, unit: str, configuration: Configuration) -> bool:
        own = "." in name or name in self.units.contents(unit, configuration).variables
        return not own and self.usage.is_plainly_written(name)

    def is_constant(self, name: str, unit: str, configuration: Configuration) -> bool:
        return self.usage.is_constant(self.variable(name, unit, configuration))

    def kept_range(
        self, name: str, unit: str, configuration: Configuration
    ) -> tuple[int, int] | None:
        variable = self.variable(name, unit, configuration)
        return self.range_of(variable) if variable else None

    def _range_of(self, variable: Variable) -> tuple[int, int] | None:
        kind, bodies = self.usage.writers(variable) or (None, [])
        functions = [(self.linker.lower(body), self.view(body)) for body in bodies]
        writers = [(f, view) for f, view in functions if isinstance(f, Function)]
        if kind is None or any(function.name == "main" for function, _ in writers):
            return None
        from gate.analysis.extents.static_ranges import kept_range

        return kept_range(variable, kind, writers)

    def _stamp(self, query: Query, configuration: Configuration) -> str:
        """Equal for equal answers."""
        kind, name, unit = query
        if unit not in self.search.tree.paths():  # asked of another revision
            return ""
        answer = getattr(self, kind)(name, unit, configuration)
        if isinstance(answer, Function):
            return function_stamp(answer)
        if isinstance(answer, Contract):
            return "libc" if answer.source == "libc" else fingerprint(answer._replace(line=0))
        if isinstance(answer, Variable):
            return fingerprint(answer._replace(site=answer.site._replace(line=0)))
        return fingerprint(answer)


def function_stamp(function: Function) -> str:
    """Messages quote the code of the sites. A result holds no line, so it survives a move."""
    quoted = [(site.code, site.operands) for site in function.sites]
    return fingerprint(function.digest, function.unit, quoted)


class View:
    """An `analysis.interface.Program`. The root's own unit keeps the root's configuration."""

    def __init__(self, code: Codebase, root: Body) -> None:
        self._code, self._root = code, root
        self.asked: dict[Query, None] = {}

    def configuration(self, unit: str) -> Configuration:
        return self._root.configuration if unit == self._root.unit else ()

    def stamp(self, query: Query) -> str:
        return self._code.stamp(query, self.configuration(query[2]))

    def body(self, name: str, unit: str) -> Body | None:
        return self._code.linker.function(name, unit, self.configuration(unit))

    def _ask(self, kind: str, name: str, unit: str) -> tuple[str, str, Configuration]:
        self.asked[kind, name, unit] = None
        return name, unit, self.configuration(unit)

    def contract(self, name: str, unit: str) -> Contract | None:
        return self._code.contract(*self._ask("contract", name, unit))

    def weight(self, name: str, unit: str) -> int | None:
        return self._code.weight(*self._ask("weight", name, unit))

    def is_local(self, name: str, unit: str) -> bool:
        return self._code.is_local(*self._ask("is_local", name, unit))

    def function(self, name: str, unit: str) -> Function | None:
        return self._code.function(*self._ask("function", name, unit))

    def never_returns(self, name: str, unit: str) -> bool:
        return self._code.never_returns(*self._ask("never_returns", name, unit))

    def variable(self, name: str, unit: str) -> Variable | None:
        return self._code.variable(*self._ask("variable", name, unit))

    def is_shared_state(self, name: str, unit: str) -> bool:
        return self._code.is_shared_state(*self._ask("is_shared_state", name, unit))

    def kept_range(self, name: str, unit: str) -> tuple[int, int] | None:
        return self._code.kept_range(*self._ask("kept_range", name, unit))

    def is_constant(self, name: str, unit: str) -> bool:
        return self._code.is_constant(*self._ask("is_constant", name, unit))
