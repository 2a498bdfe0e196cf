"""One revision as a program, and the view of it that the analysis of one function gets."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from gate.analysis import limits, sizes
from gate.analysis.inferred import Effects, Limit, Shown, Summary
from gate.contracts.attributes import attribute_contract
from gate.contracts.loader import libc_contract, library_contract
from gate.contracts.syntax import Contract
from gate.frontend.preprocessor.configurations import Configuration
from gate.ir.nodes import Function, Variable
from gate.program import effects, exits
from gate.program.cache import fingerprint
from gate.program.callbacks import Callbacks, Target
from gate.program.fields import Fields
from gate.program.linker import Body, Linker
from gate.program.outline import Item
from gate.program.search import Search
from gate.program.shipped import Shipped
from gate.program.units import Units
from gate.program.usage import Usage
from gate.program.written import WrittenContracts

Query = tuple[str, str, str]  # the method of `Program`, the name and the unit


class Codebase:
    def __init__(self, search: Search, units: Units, contracts: WrittenContracts) -> None:
        self.search, self.units, self.contracts = search, units, contracts
        self.linker = Linker(search, units)
        self.shipped = Shipped(search, units, self.linker)
        self.usage = Usage(search, self.linker)
        self.callbacks = Callbacks(search, self.linker, self.usage)
        self.contract = cache(self._contract)
        self.fields = Fields(search, self.linker, self.usage, self.view)
        self.never_returns = cache(self._never_returns)
        self.may_stop = cache(self._may_stop)
        self.frees = cache(self._frees)
        self.frees_from = cache(self._frees_from)
        self.effects = cache(self._effects)
        self.is_called = cache(self._is_called)
        self.summary_of: Callable[[Body], Summary | None] = lambda body: None  # the engine sets it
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
        """The user's, else a shipped one, else what the attributes of a bare declaration say."""
        if written := self.user_contract(name, unit, configuration):
            return written
        if shipped := self.shipped.contract(name, unit, configuration):
            return shipped
        if libc_contract(name) or self.linker.defining_file(name, unit, configuration):
            return None
        signature = self.units.signature(unit, configuration, name)
        return attribute_contract(name, signature) if signature else None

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

    def _written(self, name: str, unit: str, configuration: Configuration) -> list[Item]:
        """The text of its definitions. No other unit is read."""
        path = self.linker.defining_file(name, unit, configuration)
        return (
            self.search.outline(path).functions(name) if path and path in self.search.files else []
        )

    def _never_returns(
        self, name: str, unit: str, configuration: Configuration, depth: int = limits.WRAPPERS_DEEP
    ) -> bool:
        if contract := self.contract(name, unit, configuration):
            return exits.ends_the_path(contract)
        written = self._written(name, unit, configuration) if depth else []
        last = exits.final_calls(written[0]) if len(written) == 1 else []
        if not any(self._is_stopper(each, unit, configuration, depth - 1) for each in last):
            return False
        function = self.function(name, unit, configuration)
        if function is None:
            return False
        own = configuration if function.unit == unit else ()
        return not exits.may_return(
            function, lambda callee: self._is_stopper(callee, function.unit, own, depth - 1)
        )

    def _is_stopper(self, name: str, unit: str, configuration: Configuration, depth: int) -> bool:
        written = self._written(name, unit, configuration)
        heads = (item.file.code[item.start : item.body] for item in written)
        is_declared = any("noreturn" in head.lower() for head in heads)
        return is_declared or self.never_returns(name, unit, configuration, depth)

    def _may_stop(self, name: str, unit: str, configuration: Configuration) -> bool:
        small = [i for i in self._written(name, unit, configuration) if sizes.is_small(i.weight)]
        called = [callee for item in small for callee in exits.called(item)]
        depth = limits.WRAPPERS_DEEP - 1
        return any(self._is_stopper(callee, unit, configuration, depth) for callee in called)

    def gives_null(self, name: str, unit: str, configuration: Configuration) -> bool:
        return any(map(exits.returns_null, self._written(name, unit, configuration)))

    def _frees(
        self,
        name: str,
        unit: str,
        configuration: Configuration,
        depth: int = limits.WRAPPERS_DEEP - 1,
    ) -> tuple[int, ...]:
        contract = self.user_contract(name, unit, configuration) or libc_contract(name)
        contract = contract or self.shipped.contract(name, unit, configuration)
        if contract is not None:
            return tuple(sorted(exits.freed_by(contract)))
        written = self._written(name, unit, configuration) if depth else []
        found = {
            parameter
            for item in written
            for parameter, callee, position in exits.handed_on(item)
            if position in self.frees_from(item, callee, unit, configuration, depth - 1)
        }
        return tuple(sorted(found))

    def _frees_from(
        self, caller: Item, name: str, unit: str, configuration: Configuration, depth: int
    ) -> tuple[int, ...]:
        """A static function of the caller's own file is not known in the unit that asks."""
        beside = caller.file.functions(name) if depth else []
        if not beside:
            return self.frees(name, unit, configuration, depth)
        return tuple(
            parameter
            for parameter, callee, position in exits.handed_on(beside[0])
            if position in self.frees_from(beside[0], callee, unit, configuration, depth - 1)
        )

    def _effects(
        self, name: str, unit: str, configuration: Configuration, depth: int = limits.EFFECTS_DEEP
    ) -> Effects | None:
        function = self.function(name, unit, configuration) if depth >= 0 else None
        if function is None:
            return None
        there = function.unit, configuration if function.unit == unit else ()
        own = effects.own_effects(
            function,
            lambda callee: self.contract(callee, *there),
            lambda callee: self.linker.defining_file(callee, *there) is not None,
        )
        if own is None or len({callee for callee, _ in own.calls}) > depth + 1:
            return None
        return effects.with_callees(own, lambda callee: self.effects(callee, *there, depth - 1))

    def summary(self, name: str, unit: str, configuration: Configuration) -> Summary | None:
        body = self.linker.function(name, unit, configuration)
        return self.summary_of(body) if body else None

    def _is_called(self, name: str, unit: str, configuration: Configuration) -> bool:
        body = self.linker.local(name, unit, configuration)
        if body is None:
            return False
        found = self.usage.of_function(body.key, self.linker.is_static(body))
        return any(
            m.is_call and m.item.kind == "function" and name not in m.item.names for m in found
        )

    def targets(self, name: str, unit: str, configuration: Configuration) -> tuple[Target, ...]:
        return self.callbacks.targets(name)

    def shown(self, name: str, unit: str, configuration: Configuration) -> Shown | None:
        return self.fields.shown(name)

    def limit(self, name: str, unit: str, configuration: Configuration) -> Limit | None:
        return self.fields.limit(name)

    def has_constructors(self, name: str, unit: str, configuration: Configuration) -> bool:
        return self.usage.has_constructors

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
        from gate.analysis.invariants.static_ranges import kept_range

        return kept_range(variable, kind, writers)

    def _stamp(self, query: Query, configuration: Configuration) -> str:
        """Equal for answers that the analysis cannot tell apart."""
        kind, name, unit = query
        if unit not in self.search.tree.paths():  # asked of another revision
            return ""
        answer = getattr(self, kind)(name, unit, configuration)
        if kind == "weight" and answer is not None:
            return fingerprint(sizes.weight_class(answer))
        if isinstance(answer, Function):
            return function_stamp(answer)
        if isinstance(answer, Contract):
            is_plain = answer is libc_contract(name) or answer is library_contract(name)
            return "libc" if is_plain else fingerprint(answer._replace(line=0))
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

    def may_stop(self, name: str, unit: str) -> bool:
        return self._code.may_stop(*self._ask("may_stop", name, unit))

    def gives_null(self, name: str, unit: str) -> bool:
        return self._code.gives_null(*self._ask("gives_null", name, unit))

    def frees(self, name: str, unit: str) -> tuple[int, ...]:
        return self._code.frees(*self._ask("frees", name, unit))

    def effects(self, name: str, unit: str) -> Effects | None:
        return self._code.effects(*self._ask("effects", name, unit))

    def summary(self, name: str, unit: str) -> Summary | None:
        return self._code.summary(*self._ask("summary", name, unit))

    def is_called(self, name: str, unit: str) -> bool:
        return self._code.is_called(*self._ask("is_called", name, unit))

    def targets(self, name: str, unit: str) -> tuple[Target, ...]:
        return self._code.targets(*self._ask("targets", name, unit))

    def shown(self, name: str, unit: str) -> Shown | None:
        return self._code.shown(*self._ask("shown", name, unit))

    def limit(self, name: str, unit: str) -> Limit | None:
        return self._code.limit(*self._ask("limit", name, unit))

    def has_constructors(self, name: str, unit: str) -> bool:
        return self._code.has_constructors(*self._ask("has_constructors", name, unit))

    def variable(self, name: str, unit: str) -> Variable | None:
        return self._code.variable(*self._ask("variable", name, unit))

    def is_shared_state(self, name: str, unit: str) -> bool:
        return self._code.is_shared_state(*self._ask("is_shared_state", name, unit))

    def kept_range(self, name: str, unit: str) -> tuple[int, int] | None:
        return self._code.kept_range(*self._ask("kept_range", name, unit))

    def is_constant(self, name: str, unit: str) -> bool:
        return self._code.is_constant(*self._ask("is_constant", name, unit))
