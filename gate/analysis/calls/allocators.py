"""A project's own allocator: any call that turns one size into untyped memory.

    char *s = pool_alloc(pool, n);     `s` is taken to have room for `n` bytes

Like any extent this proves nothing, and a function that only looks something up fits it too.
"""

from __future__ import annotations

from collections.abc import Sequence

from gate.analysis.memory.state import State
from gate.analysis.values import Belief, Content, Obj, Ptr, Sizing, Storage, Value
from gate.domains.linear import Lin, Origin
from gate.ir import nodes as ir

_ASKED = "%size"  # the register that keeps the size while the call is made


def ask(state: State, site: ir.Call, args: Sequence[Value]) -> None:
    """Before a call."""
    kind = site.dest.type if site.dest else None
    has_callback = any(arg.type.target == "function" for arg in site.args)
    if kind is None or kind.target != "void" or kind.target_const or has_callback:
        return
    if not _tells_the_size(state, site) and (size := _size(state, site, args)) is not None:
        state.registers[_ASKED] = size


def _tells_the_size(state: State, site: ir.Call) -> bool:
    """It is given a variable for how much it really gives, which may be more."""
    variables = (arg for arg in map(ir.uncast, site.args) if isinstance(arg, ir.Local))
    return any(arg.type.target_size == state.answers.platform.pointer for arg in variables)


def sized(state: State, result: Value, since: int) -> Value:
    """The result of a call that was made at the time `since`, with a size if it asked for one."""
    size = state.registers.pop(_ASKED, None)
    if not isinstance(size, Lin) or not isinstance(result, Ptr):
        return result
    if not (_is_anonymous(result, since) or _is_rounded(state, result, since)):
        return result
    fresh, place, call = state.fresh, state.stack.place, state.stack.written().code

    def make() -> Obj:
        content = Content(size, fresh.fill(Origin.UNKNOWN))
        obj = Obj(Storage.OUTSIDE, "", content, fresh.symbols.now(), place)
        obj.sizing = Sizing.EXACT if place in state.journal.measured else Sizing.ASKED
        obj.belief = Belief(f"`{call}` is taken to give a block of that size", place)
        return obj

    for symbol in result.valid.symbols:  # a test for NULL is no test of the size
        symbol.deps = tuple([each for each in symbol.deps if each not in size.symbols])
    return Ptr(fresh.once(("asked", size), make), valid=result.valid)


def _is_anonymous(result: Ptr, since: int) -> bool:
    """It is new memory of which nothing is known, or some piece of a static arena."""
    obj = result.obj
    if obj is None:
        return False
    if obj.kind == Storage.GLOBAL:
        return any(not symbol.age for symbol in result.offset.symbols) and not result.window
    return obj.kind in (Storage.OUTSIDE, Storage.MERGED) and not obj.is_sized and obj.age > since


def _is_rounded(state: State, result: Ptr, since: int) -> bool:
    """It is a new block of a size that the allocator chose. Only a trial may forget the rest."""
    is_new = result.obj is not None and result.obj.age > since and state.answers.is_trial
    size = state.content(result.obj).size if result.obj and is_new else None
    return size is not None and any(s.age > since and s.level > Origin.PARAM for s in size.symbols)


def _size(state: State, site: ir.Call, args: Sequence[Value]) -> Lin | None:
    """Its one size, the product of two if one is constant, or an unsigned number that is alone."""
    word = ir.Type("int", state.answers.platform.pointer)
    numbers = [(e.type, v) for e, v in zip(site.args, args, strict=True) if isinstance(v, Lin)]
    sizes = [state.facts.simplify(value) for kind, value in numbers if kind == word]
    match sizes:
        case [size]:
            return size
        case [one, other] if len(args) == 2 and not (one.terms and other.terms):
            return one.times(other.const) if one.terms else other.times(one.const)
    is_alone = len(args) == len(numbers) == 1 and numbers[0][0].kind == "int"
    return numbers[0][1] if is_alone and not numbers[0][0].signed else None
