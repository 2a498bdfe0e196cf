"""Turns the GCC attributes of a declaration into a contract.

Attributes say only part of what a function does, so the contract lets it write through every
pointer that they leave undescribed. An attribute that does not fit the declaration is ignored.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from gate.contracts.loader import parse_contracts
from gate.contracts.syntax import Contract
from gate.ir.nodes import Signature, Type

_TARGETS = {
    "void": "void",
    "char": "char",
    "byte": "unsigned char",
    "wide": "wchar_t",
    "text": "char *",
}


def attribute_contract(name: str, signature: Signature) -> Contract | None:
    """None if no attribute says anything about a call."""
    function = _Declared(signature)
    requires = [*function.not_null(), *function.accesses(), *function.formats()]
    outcome = list(function.outcome())
    if not requires and not outcome:
        return None
    lines = "".join(f" * {line}\n" for line in [*requires, *function.writes(), *outcome])
    (contract,) = parse_contracts(f"/*$\n{lines} */\n{function.prototype('f')}", "")
    text = f"/*$\n{lines} */\n{function.prototype(name)}"
    return contract._replace(name=name, source="attributes", text=text)


def _spell(type_: Type | None) -> str:
    """Ready for a name to follow. `T` is a type that contracts do not tell apart."""
    if type_ is None:
        return "void "
    if type_.kind == "pointer":
        return f"{'const ' * type_.target_const}{_TARGETS.get(type_.target, 'T')} *"
    if type_.kind == "int" and type_.size <= 8:
        return f"{'' if type_.signed else 'u'}int{type_.size * 8}_t "
    return "T "


class _Declared:
    """Parameters are called `arg1`, `arg2` and so on, as attributes number them."""

    def __init__(self, signature: Signature) -> None:
        self._signature = signature
        self._types = {f"arg{n}": param.type for n, param in enumerate(signature.params, 1)}

    def prototype(self, name: str) -> str:
        params = [_spell(type_) + param for param, type_ in self._types.items()]
        params += ["..."] * self._signature.variadic
        return f"{_spell(self._signature.result)}{name}({', '.join(params) or 'void'});"

    def _uses(self, attribute: str) -> list[tuple[str, ...]]:
        return [found.args for found in self._signature.attributes if found.name == attribute]

    def _named(self, numbers: Sequence[str], kind: str) -> list[str]:
        names = [f"arg{number}" for number in numbers]
        return [name for name in names if name in self._types and self._types[name].kind == kind]

    def _pointers(self) -> list[str]:
        return [name for name, type_ in self._types.items() if type_.kind == "pointer"]

    def not_null(self) -> Iterator[str]:
        lists = [
            self._named(args, "pointer") if args else self._pointers()
            for args in self._uses("nonnull")
        ]
        for name in self._pointers():
            if any(name in names for names in lists):
                yield f"requires: {name} != NULL;"

    def _ranges(self) -> dict[str, tuple[str, str]]:
        """For a pointer, how it is accessed and the parameter that counts it, if there is one."""
        return {
            name: (args[0].strip("_"), "".join(self._named(args[2:3], "int")))
            for args in self._uses("access")
            for name in self._named(args[1:2], "pointer")
        }

    def accesses(self) -> Iterator[str]:
        for name, (mode, count) in self._ranges().items():
            if mode != "none":
                test = "readable" if mode == "read_only" else "valid_range"
                unused = f"{count} == 0" if count else f"{name} == NULL"
                yield f"requires: {unused} or {test}({name}, {count or 1});"

    def formats(self) -> Iterator[str]:
        """The values must follow the format directly, as `...` or as one `va_list`."""
        for args in dict.fromkeys(self._uses("format")):
            family = "".join(args[:1]).strip("_").removeprefix("gnu_")
            place = len(self._types) - (not self._signature.variadic)
            if family in ("printf", "scanf") and args[1:2] == (str(place),):
                for name in self._named(args[1:2], "pointer"):
                    yield f"requires: {name} == NULL or {family}_format({name});"
                    if family == "scanf":
                        yield f"ensures: scanned({name});"

    def writes(self) -> Iterator[str]:
        ranges = self._ranges()
        for name in self._pointers():
            mode, count = ranges.get(name, ("", ""))
            if mode in ("write_only", "read_write") and count:
                yield f"assigns: {name}[0, {count});"
            elif mode not in ("read_only", "none") and not self._types[name].target_const:
                yield f"assigns: {name}[..];"

    def outcome(self) -> Iterator[str]:
        result = self._signature.result
        if self._uses("noreturn"):
            yield "ensures: false;"
        elif result and result.kind == "pointer":
            yield from self._returned_pointer()

    def _returned_pointer(self) -> Iterator[str]:
        never_null = self._uses("returns_nonnull")
        sizes = [args for args in self._uses("alloc_size") if 0 < len(args) <= 2]
        factors = self._named(sizes[0], "int") if sizes else []
        sized = bool(sizes) and len(factors) == len(sizes[0])
        if sized or self._uses("malloc"):
            yield 'case "allocated" {'
            yield "  alloc: void *block = new Memory;"
            if sized:
                yield f"  ensures: size(block) == {' * '.join(factors)};"
            yield "  assigns: block[..];"
            yield "  ensures: return == block;"
            yield "}"
            if not never_null:
                yield 'case "failed" { ensures: return == NULL; }'
        elif never_null:
            yield "ensures: return != NULL;"
