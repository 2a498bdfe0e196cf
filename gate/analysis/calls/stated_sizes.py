"""A buffer that is handed on with a size or an end must reach that far.

    size = packet[1];
    digest(context, packet + 2, size);     the callee is told that there are so many bytes,
    render(line, sizeof other, format);    or that there is so much room

The callee's extent says which argument that is. Where it has no body, the types do. Like any extent
this is only evidence, and where there is none it leaves no note.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from gate.analysis import limits
from gate.analysis.calls import unknown
from gate.analysis.calls.callee import Callee
from gate.analysis.memory.state import State
from gate.analysis.semantics import checks
from gate.analysis.semantics.checks import Use
from gate.analysis.values import Ptr, Sizing, Value
from gate.domains.linear import ZERO, Lin, Origin, Role, unwrapped
from gate.ir import nodes as ir


def check_slips(state: State, callee: Callee, args: Sequence[Value]) -> None:
    """For any call: a `sizeof` that is a little more than the array has no other meaning."""
    for position, start, use in _buffers(state, callee, args):
        size, excess = _overstated(state, callee, args, position)
        if 0 < excess <= limits.OVERSHOOT and 2 * excess < size.const:
            checks.stated(state, start, size, True, use)


def check(state: State, callee: Callee, args: Sequence[Value]) -> None:
    """For a call whose body is not run."""
    for position, start, use in _buffers(state, callee, args):
        size, excess = _overstated(state, callee, args, position)
        if excess > 0 and _is_the_only_size(state, callee, position + 1):
            checks.stated(state, start, size, True, use)
        for size, is_write in _chosen_sizes(state, callee, args, position):
            checks.stated(state, start, size, is_write, use)


def _buffers(state: State, callee: Callee, args: Sequence[Value]) -> Iterator[tuple[int, Ptr, Use]]:
    for position, start in enumerate(args):
        if not isinstance(start, Ptr) or start.obj is None or start.obj.constant:
            continue
        if _is_array(start) or start.obj.is_counted:
            written = state.stack.written()
            name = "".join(written.operands[position : position + 1])
            yield position, start, Use(name, callee.name or written.code.partition("(")[0])


def _is_array(start: Ptr) -> bool:
    return bool(start.window) or (start.obj is not None and start.obj.sizing == Sizing.EXACT)


def _overstated(
    state: State, callee: Callee, args: Sequence[Value], position: int
) -> tuple[Lin, int]:
    """A `sizeof` that follows bytes to write, and by how many it is certainly more than they."""
    given, written = callee.site.args, state.stack.written().operands
    declared = callee.signature.params if callee.signature else ()
    is_bytes = given[position].type.target in ir.BYTES and position in unknown.writable(callee)
    is_measured = "sizeof" in "".join(written[position + 1 : position + 2])
    if is_bytes and is_measured and position + 1 < len(declared or given):
        match args[position : position + 2]:
            case [Ptr() as start, Lin() as size] if _is_array(start):
                spare = checks.spare(state, start, size)
                return size, -spare.const if spare and not spare.terms else 0
    return ZERO, 0


def _is_the_only_size(state: State, callee: Callee, position: int) -> bool:
    word = ir.Type("int", state.answers.platform.pointer)
    return [at for at, arg in enumerate(callee.site.args) if arg.type == word] == [position]


def _chosen_sizes(
    state: State, callee: Callee, args: Sequence[Value], position: int
) -> Iterator[tuple[Lin, bool]]:
    """Those that data has a part in, in bytes, and whether so much may be written."""
    lengths = {at: _length(args[position], arg) for at, arg in enumerate(args) if at != position}
    chosen = {at: length for at, length in lengths.items() if length and _is_data(length)}
    if not chosen:
        return
    if callee.weight is None:
        kind = callee.site.args[position].type
        is_raw = kind.target in ("byte", "void")  # text may be a string that ends before its limit
        if is_raw and position + 1 in chosen and _is_the_only_size(state, callee, position + 1):
            yield chosen[position + 1], not kind.target_const
        return
    program = state.answers.program
    if program.may_stop(callee.name, callee.unit):  # as it may where the bytes run out
        return
    function = program.function(callee.name, callee.unit)
    for extent in state.answers.extents(function).of_inputs if function else ():
        is_its_own = extent.is_of_parameters and extent.pointer.holder == position
        length = chosen.get(int(extent.bound.holder)) if is_its_own else None
        if length and extent.is_believed and extent.is_read and extent.is_accessed:
            yield length * extent.unit, extent.sizing == Sizing.CAPACITY


def _length(start: Value, bound: Value) -> Lin | None:
    """That a count is too small for what is taken from it is for the callers to rule out."""
    if isinstance(bound, Lin):
        is_the_rest = all(symbol.role == Role.EXTENT for symbol in unwrapped(bound).symbols)
        return unwrapped(bound) if is_the_rest else bound
    is_an_end = isinstance(start, Ptr) and start.obj is bound.obj
    return bound.offset - start.offset if isinstance(start, Ptr) and is_an_end else None


def _is_data(length: Lin) -> bool:
    symbols = unwrapped(length).symbols
    is_decoded = any(symbol.definition[:2] == ("opaque", "swapped") for symbol in symbols)
    return is_decoded or (bool(symbols) and Origin.INPUT <= length.origin <= Origin.TEXT)
