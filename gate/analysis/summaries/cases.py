"""Turns the states in which a function returns into the few cases of its summary.

The least and the greatest constant that it returns each get a case, since an index or a size fails
at an extreme. NULL gets one too. All else is merged, and says no more than a range.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from gate.analysis import inferred, limits
from gate.analysis.inferred import Step
from gate.analysis.joins.merge import merge
from gate.analysis.memory import cells, dangling
from gate.analysis.memory.state import State
from gate.analysis.run.decisions import FAILED
from gate.analysis.semantics import strings
from gate.analysis.summaries.inputs import Inputs
from gate.analysis.summaries.slices import Slice
from gate.analysis.values import Obj, Ptr, Sizing, Storage
from gate.contracts import syntax as c
from gate.domains.characters import NONZERO, members, runs
from gate.domains.dominators import Dominators
from gate.domains.inequalities import Infeasible
from gate.domains.linear import ONE, ZERO, Lin, Origin, Role, constant, sources
from gate.ir.nodes import Type

_BLOCK = c.CType("char", False, 1)
_RESULT = c.Name("return")


def cases(returned: Sequence[State], inputs: Inputs, dominators: Dominators) -> tuple[c.Case, ...]:
    groups = _grouped([part for state in returned for part in _at_extremes(state)], inputs)
    states = [state for group in groups for state in _merged(group)]
    return tuple(c.Case("", _Case(state, inputs, dominators).steps()) for state in states)  # type: ignore[arg-type]


def _merged(group: list[State]) -> list[State]:
    """A few at a time, since a merge compares each side with all the others."""
    while len(group) > limits.COMPARED_KINDS:
        few = merge(group[: limits.COMPARED_KINDS])
        if len(few) == limits.COMPARED_KINDS:
            break
        group = few + group[limits.COMPARED_KINDS :]
    return merge(group)


def _at_extremes(state: State) -> Iterator[State]:
    """A result that was merged from constants is split again at its least and its greatest."""
    result = state.registers.get("return")
    if isinstance(result, Ptr) and result.obj and not state.facts.proves(result.valid - 1):
        yield from _null_or_not(state, result)
        return
    if not isinstance(result, Lin):
        yield state
        return
    state.registers["return"] = result = state.facts.simplify(result)
    if not result.terms or not _is_one_of_constants(result):
        yield state
        return
    least, most = state.facts.minimum(result), state.facts.maximum(result)
    for lo, hi in ((least, least), (most, most), (least + 1, most - 1)):
        part = state.copy()
        with suppress(Infeasible):
            part.facts.assume_between(result, lo, hi)
            part.registers["return"] = constant(lo) if lo == hi else result
            if lo <= hi:
                _inherit_choice(part, result)
                yield part


def _is_one_of_constants(value: Lin) -> bool:
    merged = sources(value.symbols, limits.MERGES_DEEP)
    return all(symbol.role in (Role.MERGED, Role.CHOICE) for symbol in merged)


def _inherit_choice(state: State, value: Lin) -> None:
    """Whatever chose between the merged paths now chooses this part of them."""
    if value.level > Origin.INPUT:
        state.mark(value.level)


def _null_or_not(state: State, result: Ptr) -> Iterator[State]:
    roles = {symbol.role for symbol in result.valid.symbols}
    if Role.GIVEN in roles:  # not known to be NULL on any path
        yield state
        return
    for fact, value in (
        (result.valid - 1, result._replace(valid=ONE)),
        (-result.valid, Ptr(None, ZERO, ZERO)),
    ):
        part = state.copy()
        with suppress(Infeasible):
            part.facts.assume(fact)
            part.registers["return"] = value
            if Role.ALLOCATION not in roles:
                _inherit_choice(part, result.valid)
            elif value.obj is None:
                part.mark(FAILED)
            yield part


def _grouped(states: list[State], inputs: Inputs) -> list[list[State]]:
    results = [state.registers.get("return") for state in states]
    constants = [value.const for value in results if isinstance(value, Lin) and not value.terms]
    extremes = (min(constants), max(constants)) if constants else ()
    groups: dict[tuple[str, bool], list[State]] = {}
    for state, result in zip(states, results, strict=True):
        kind = "other"
        if isinstance(result, Lin) and not result.terms and result.const in extremes:
            kind = f"constant {extremes.index(result.const)}"
        elif isinstance(result, Ptr) and (result.obj is None or state.facts.proves(-result.valid)):
            kind = "zero"
        frees = any(state.content(obj).live != ONE for obj in inputs.objects)
        groups.setdefault((kind, frees), []).append(state)
    return [groups[key] for key in sorted(groups, key=lambda key: (key[0] == "zero", key))]


class _Case:
    def __init__(self, state: State, inputs: Inputs, dominators: Dominators) -> None:
        self.state, self._inputs, self._dominators = state, inputs, dominators
        self._part = Slice(inputs, dominators, state.facts, may_convict=False)
        self._part.may_stop = state.journal.has_stopped

    def steps(self) -> tuple[Step, ...]:
        state = self.state
        changed = [obj for obj in self._inputs.objects if self._is_changed(obj)]
        effects = [*self._frees(), *self._forgets(changed)]
        for obj in filter(self._inputs.is_data, changed):
            effects += self._contents(obj, c.Name(self._part.name(obj)))
        effects += self._result()
        return (*self._part.steps(state.decisions, state.lost), *effects)

    def _is_changed(self, obj: Obj) -> bool:
        state = self.state
        is_handed = obj in state.journal.handed or obj in state.journal.written()
        return is_handed or any(alias in state.journal.written() for alias in obj.aliases)

    def _frees(self) -> Iterator[Step]:
        """Where it may or may not, the caller's block may be freed too, which proves nothing."""
        for obj in self._inputs.objects:
            live = self.state.facts.simplify(self.state.content(obj).live)
            if live == ONE:
                continue
            name = c.Name(self._part.name(obj))
            if live != ZERO:
                yield inferred.MayFree(name.name)
                continue
            yield c.Condition("requires", c.Test("alive", (name,)), "")
            yield c.Free(name)
        for size in sorted({each.size for each in dangling.left_in(self.state)}):
            yield inferred.Dangles(size)

    def _forgets(self, changed: list[Obj]) -> Iterator[Step]:
        """The program's state is not described, so a write to it counts as unknown code."""
        state, inputs = self.state, self._inputs
        shared = (Storage.OUTSIDE, Storage.GLOBAL, Storage.MERGED)
        others = [o for o in state.journal.written() if o.kind in shared and not inputs.is_data(o)]
        runs_unknown = bool(state.epoch or others)
        unnamed = any(obj not in inputs.objects and obj.kind != Storage.GLOBAL for obj in others)
        handed = [
            obj
            for obj, found in inputs.objects.items()
            if (obj in changed and (found.is_data or found.parent is None))
            or (found.parent is None and not found.is_data and runs_unknown)
            or (found.parent is None and not obj.is_sized and unnamed)
        ]
        kept = [obj for obj in handed if obj in state.journal.handed or not inputs.is_data(obj)]
        for obj in handed:
            if obj not in kept:
                yield c.Assigns(c.Name(self._part.name(obj)), None, None)
        if runs_unknown or kept:
            yield inferred.Unknown(runs_unknown, tuple(map(self._part.name, kept)))

    def _contents(self, obj: Obj, base: c.Term) -> Iterator[Step]:
        """The numbers that it stored, and where its string ends."""
        state, part = self.state, self._part
        known = cells.settled(state, obj)
        for at, cell in state.content(obj).cells.items():
            if cell.written and not (at.terms or cell.textual) and cell.kind.kind == "int":
                assert isinstance(cell.value, Lin)
                place = _element(c.Arithmetic("+", base, c.Number(at.const)), cell.kind)
                yield _ensures(c.Relation("==", place, part.number(cell.value)))
        found = strings.outline(state.facts, known, ZERO, 1)
        if not found.terminated or any(segment.unit > 1 for segment in known):
            return
        end = part.number(found.nuls.lo)
        if found.exact and found.profile.mask:
            ranges = tuple(runs(members(found.profile.mask & NONZERO)))
            each = c.InSet(c.Element(base, c.Name("i"), True), ranges)
            yield _ensures(c.Quantified("forall", "i", c.Number(0), end, each))
        yield _ensures(c.Relation("==", c.Element(base, end, True), c.Number(0)))

    def _result(self) -> Iterator[Step]:
        state, part = self.state, self._part
        result = state.registers.get("return")
        kind = state.stack.root.signature.result
        if result is None or kind is None or kind.kind == "float":
            return
        if isinstance(result, Lin):
            yield _ensures(c.Relation("==", _RESULT, part.number(result)))
            return
        obj = result.obj
        if obj is None or state.facts.proves(-result.valid):
            yield _ensures(c.Relation("==", _RESULT, c.Number(0)))
        elif self._inputs.is_data(obj) and state.facts.proves(result.valid - 1):
            yield _ensures(c.Relation("==", _RESULT, part.pointer(result)))
        elif self._is_new_block(result, obj):
            yield from self._block(obj)
        elif obj.kind != Storage.STACK and state.facts.proves(result.valid - 1):
            yield from self._freed_block(obj)

    def _freed_block(self, obj: Obj) -> Iterator[Step]:
        content = self.state.content(obj)
        live, block = self.state.facts.simplify(content.live), c.Name("block")
        if live == ONE or not content.freed_at:
            return
        yield c.Alloc(block.name, _BLOCK, "Memory")
        yield c.Assigns(block, None, None)
        yield c.Free(block) if live == ZERO else inferred.MayFree(block.name)
        yield _ensures(c.Relation("==", _RESULT, block))

    def _is_new_block(self, result: Ptr, obj: Obj) -> bool:
        content = self.state.content(obj)
        is_whole = result.offset == ZERO and content.live == ONE and not content.escaped
        is_sized = obj.sizing == Sizing.EXACT and content.size is not None
        is_valid = self.state.facts.proves(result.valid - 1)
        return obj.resource == "Memory" and is_whole and is_sized and is_valid

    def _block(self, obj: Obj) -> Iterator[Step]:
        block, size = c.Name("block"), self.state.content(obj).size
        assert size is not None
        yield c.Alloc(block.name, _BLOCK, "Memory")
        yield _ensures(c.Relation("==", c.Apply("size", (block,)), self._part.number(size)))
        yield c.Assigns(block, None, None)
        yield from self._contents(obj, block)
        yield _ensures(c.Relation("==", _RESULT, block))


def _ensures(formula: c.Formula) -> c.Condition:
    return c.Condition("ensures", formula, "")


def _element(address: c.Term, kind: Type) -> c.Element:
    bases = {1: "char", 2: "short", 4: "int"}
    ctype = c.CType(bases.get(kind.size, "long long"), kind.signed, 1)  # type: ignore[arg-type]
    return c.Element(c.Convert(ctype, address), c.Number(0), True)
