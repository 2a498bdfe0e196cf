"""A pure call that is made again with the same arguments gives the same result.

    if (getenv("HOME")) puts(getenv("HOME"));     the second is not NULL either

Where the first result is lost, or memory may have changed since, the second is no evidence.
"""

from __future__ import annotations

from collections.abc import Sequence

from gate.analysis import limits
from gate.analysis.calls.callee import Prepared, Uses
from gate.analysis.memory.state import State
from gate.analysis.semantics import conditions
from gate.analysis.values import Obj, Ptr, Recalled, Storage, Value
from gate.domains.linear import Lin, sources

# Their contracts make a new result at each call, but each looks up what seldom changes.
_LOOKUPS = frozenset({
    "getenv", "secure_getenv", "_wgetenv", "g_getenv", "getlogin", "ttyname", "nl_langinfo",
    "getpwnam", "getpwuid", "getgrnam", "getgrgid", "strerror", "getpid", "getuid", "geteuid",
})  # fmt: skip
_INTEGERS = frozenset({"atoi", "atol", "atoll", "strtol", "strtoul", "strtoll", "strtoull"})
_NUMERALS = _INTEGERS | {"atof", "strtod"}
_CHANGERS = frozenset({"setenv", "unsetenv", "putenv", "clearenv", "_putenv", "fork", "setuid"})


def forget_after(name: str, batch: Sequence[Prepared]) -> None:
    for state, _ in batch if name in _CHANGERS else ():
        state.recalled = tuple([each._replace(result=None) for each in state.recalled])


def is_worth_keeping(state: State, name: str, unit: str, uses: Uses) -> bool:
    """The contract of any other library function says all that two calls have in common."""
    if name in _LOOKUPS or not (name and uses.is_repeated):
        return name in _LOOKUPS
    return name in _NUMERALS or state.answers.program.contract(name, unit) is None


def earlier(state: State, name: str, unit: str, args: Sequence[Value]) -> Recalled | None:
    found = next((each for each in state.recalled if each[:2] == (name, tuple(args))), None)
    if name in _NUMERALS:  # unless it stores where the number ends
        return found if not any(isinstance(arg, Ptr) and arg.obj for arg in args[1:]) else None
    return found if found and (name in _LOOKUPS or _is_pure(state, name, unit)) else None


def _is_pure(state: State, name: str, unit: str) -> bool:
    signature = state.stack.frame.function.callees.get(name)
    if signature and any(each.name in ("pure", "const") for each in signature.attributes):
        return True
    program = state.answers.program
    effects = program.effects(name, unit) if program.weight(name, unit) is not None else None
    return effects is not None and effects.is_pure


def still_holds(state: State, call: Recalled) -> bool:
    """Only a library function is sure to depend on no memory but its arguments."""
    if call.result is None or call.epoch != state.epoch:
        return False
    written = {touch.obj for touch in state.journal.touched[call.touched :] if touch.is_write}
    if call.callee in _LOOKUPS | _NUMERALS:
        return written.isdisjoint(arg.obj for arg in call.args if isinstance(arg, Ptr))
    given = {arg.obj for arg in call.args if isinstance(arg, Ptr)}
    return all(_is_out_of_reach(state, obj) and obj not in given for obj in written)


def _is_out_of_reach(state: State, obj: Obj) -> bool:
    held = (cell.value for content in state.memory.values() for cell in content.cells.values())
    is_held = any(isinstance(value, Ptr) and value.obj is obj for value in held)
    is_own = obj.kind in (Storage.STACK, Storage.HEAP) and not obj.aliases
    return is_own and not is_held and not state.content(obj).escaped


def keep(state: State, name: str, args: Sequence[Value], result: Value, is_again: bool) -> None:
    if is_again:
        state.lost = state.lost.union(sources(conditions.described_by(state, result)))
    if name in _INTEGERS and isinstance(result, Lin) and result.symbol:
        result.symbols[0].name = state.stack.written().code
    call = Recalled(name, tuple(args), result, state.epoch, len(state.journal.touched))
    others = [each for each in state.recalled if each[:2] != call[:2]]
    state.recalled = (*others, call)[-limits.RECALLED_CALLS :]
