"""Whether a function has the shape of a contract that only its name led to.

No standard reserves `compress` or `MD5`, so a program may mean another function by them. One with
other parameters is not the library's. Only pointers and numbers are told apart, because widths and
targets differ between a library's releases, and a type from a missing header fits anything.
"""

from __future__ import annotations

from collections.abc import Sequence

from gate.contracts.syntax import Contract, CType
from gate.ir.nodes import Const, Expr, Signature, String, Type, uncast


def fits_declaration(contract: Contract, signature: Signature) -> bool:
    """`int f();` says nothing of the parameters, so it leaves the matter to each call."""
    given = [param.type for param in signature.params]
    if not given:
        return True
    if signature.variadic != contract.variadic or len(given) != len(contract.params):
        return False
    return all(_fits(ctype, kind) for (_, ctype), kind in zip(contract.params, given, strict=True))


def fits_call(contract: Contract, args: Sequence[Expr]) -> bool:
    spare = len(args) - len(contract.params)
    if spare < 0 or (spare and not contract.variadic):
        return False
    pairs = zip(contract.params, args, strict=False)
    return all(_fits(ctype, arg.type) or _is_zero(arg) for (_, ctype), arg in pairs)


def is_another(contract: Contract, args: Sequence[Expr]) -> bool:
    """Even a name of libc's may be a program's own, as in `error("no %s", name)`."""
    pairs = zip(contract.params, map(uncast, args), strict=False)
    return any(isinstance(arg, String) and not _fits(ctype, arg.type) for (_, ctype), arg in pairs)


def _fits(ctype: CType, kind: Type) -> bool:
    if kind.kind == "opaque" or (ctype.base == "other" and not ctype.stars):
        return True
    return bool(ctype.stars) == (kind.kind == "pointer")


def _is_zero(arg: Expr) -> bool:
    """With no prototype, a null pointer may be written as a plain 0."""
    return isinstance(arg, Const) and arg.value == 0
