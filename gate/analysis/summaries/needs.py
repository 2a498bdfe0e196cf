"""Lifts what a run assumed of its inputs, or could not prove without them, into needs."""

from __future__ import annotations

from collections.abc import Iterator

from gate.analysis import inferred, limits, sizes
from gate.analysis.inferred import Check, Need
from gate.analysis.library import taint
from gate.analysis.places import Place
from gate.analysis.run.journal import Journal
from gate.analysis.run.obligation import (
    ONLY_EVIDENCE,
    Call,
    Fault,
    Obligation,
    Premise,
    Proved,
    Rule,
    Usage,
)
from gate.analysis.run.stack import CallStack
from gate.analysis.summaries.inputs import Inputs
from gate.analysis.summaries.slices import Slice
from gate.analysis.values import Obj, Ptr, Sizing, Storage, Value
from gate.contracts import syntax as c
from gate.domains.dominators import Dominators
from gate.domains.linear import ZERO, Lin, Origin, constant, sources
from gate.ir import nodes as ir

_OF_NUMBERS = (Fault.ZERO, Fault.NEGATIVE, Fault.CONTRACT, Fault.OVERFLOW)
_OF_BUFFERS = (Fault.ABOVE, Fault.BELOW, Fault.UNTERMINATED)


class Lifter:
    def __init__(self, journal: Journal, stack: CallStack, dominators: Dominators) -> None:
        self._journal, self._stack = journal, stack
        self._inputs, self._dominators = Inputs(stack, for_needs=True), dominators
        self._passing = {
            (p.rule, p.calls, p.place) for p in journal.checks if isinstance(p, Proved)
        }
        self.is_complete = True

    def needs(self) -> tuple[Need, ...]:
        """The most telling ones, if there are too many."""
        candidates = sorted(self._candidates(), key=_priority)
        found: dict[str, Need] = {}
        for candidate in candidates[: limits.LIFTED_CANDIDATES]:
            need = self._lift(candidate)
            found.setdefault(repr((need.steps, need.check, need.calls, need.place)), need)
        self.is_complete &= len(candidates) <= limits.LIFTED_CANDIDATES
        self.is_complete &= len(found) <= limits.NEEDS
        return tuple(found.values())[: limits.NEEDS]

    def forwarded(self) -> Iterator[tuple[tuple[Place, ...], str]]:
        """The calls that it hands its inputs on to, with their callees."""
        for check in self._journal.checks:
            match check:
                case Premise(Call(name), at) if self._distinction(check):
                    yield (*at.calls, at.place), name

    def _candidates(self) -> Iterator[Obligation | Premise]:
        seen: set[object] = set()
        for check in self._journal.checks:
            if self._is_of_one_target(check):
                self.is_complete = False
            elif isinstance(check, Premise):
                key = self._distinction(check)
                if isinstance(check.usage, Call) and key is None:
                    self.is_complete = False
                if key is not None and key not in seen:
                    seen.add(key)
                    yield check
            elif isinstance(check, Obligation) and not self._is_covered(check):
                if self._is_liftable(check):
                    yield check
                else:
                    self.is_complete = False

    def _is_of_one_target(self, check: Obligation | Premise | Proved) -> bool:
        """Of several that a field holds. A caller may know which one it has put there."""
        at = check.at if isinstance(check, Premise) else check
        is_inside = not self._journal.dispatched.isdisjoint((*at.calls, at.place))
        return is_inside and not isinstance(check, Proved)

    def _distinction(self, premise: Premise) -> object:
        """Equal for premises that one need stands for. None if it needs none."""
        usage, at = premise.usage, premise.at
        if isinstance(usage, Call):
            takes_data = sizes.takes_data(self._stack.root.signature)
            given = takes_data and any(map(self._carries_data, usage.args))
            return (at.calls, at.place, usage.args, at.facts.path) if given else None
        assert at.pointer is not None
        obj, offset = at.pointer.obj, at.pointer.offset
        if obj is None or obj not in self._inputs.objects:
            return None
        if usage in (Usage.STRING, Usage.WITHIN_STRING):
            return (Usage.STRING, obj) if self._inputs.is_data(obj) else None
        is_field = not (offset.terms or at.amount.terms) and not obj.is_sized and obj.trusted
        if is_field or at.pointer.window or not self._inputs.is_data(obj):
            return obj if obj.is_parameter else None
        is_first_character = (
            offset == ZERO and usage == Usage.READ and at.amount == constant(obj.unit)
        )
        if is_first_character:
            return obj
        return usage, obj, offset, at.amount, at.calls, at.place, at.facts.path

    def _carries_data(self, value: Value) -> bool:
        if isinstance(value, Lin):
            return self._depends_on_data(value)
        return self._inputs.is_data(value.obj)

    def _depends_on_data(self, *values: Lin) -> bool:
        return any(self._inputs.is_data(s) for value in values for s in sources(value.symbols, 2))

    def _is_covered(self, obligation: Obligation) -> bool:
        """The premise of the same access says it, in the caller's terms."""
        pointer = obligation.pointer
        if obligation.rule in ONLY_EVIDENCE:
            return True
        if pointer is None or pointer.window or not self._inputs.is_data(pointer.obj):
            return False
        if obligation.fault == Fault.NULL:  # unless the function has put a NULL in its place
            return all(symbol in self._inputs.symbols for symbol in pointer.valid.symbols)
        return obligation.fault in (Fault.ABOVE, Fault.BELOW, Fault.UNSIZED)

    def _is_liftable(self, obligation: Obligation) -> bool:
        if obligation.fault == Fault.TAINTED:
            return self._tainting(obligation) is not None
        pointer = obligation.pointer
        is_sized = (
            pointer and pointer.obj and (pointer.window or pointer.obj.sizing == Sizing.EXACT)
        )
        has_buffer = obligation.fault in _OF_BUFFERS and is_sized and obligation.room is not None
        if not (has_buffer or obligation.fault in _OF_NUMBERS):
            return False
        if obligation.fault == Fault.OVERFLOW:
            return self._depends_on_data(obligation.fact)
        return self._depends_on_data(obligation.fact) or self._is_guarded_by_data(obligation)

    def _is_guarded_by_data(self, obligation: Obligation) -> bool:
        facts, own = obligation.facts, obligation.fact.symbols
        rows = [Lin(terms, 0) for terms in facts.rows if any(symbol in own for symbol, _ in terms)]
        bounded = any(map(self._inputs.is_data, facts.bounds)) and obligation.certain
        return bounded or self._depends_on_data(*rows)

    def _tainting(self, obligation: Obligation) -> Ptr | None:
        """The input string that is the text, or that was copied into it whole."""
        assert obligation.pointer is not None and obligation.content is not None
        if self._inputs.is_data(obligation.pointer.obj):
            is_written = obligation.pointer.obj in self._journal.written()
            return None if is_written else obligation.pointer
        for segment in obligation.content.segments:
            if segment.origin != Origin.TEXT or not segment.free & _syntax(obligation.rule):
                continue
            for symbol in sources((segment.hi - segment.lo).symbols, 2):
                found = self._inputs.symbols.get(symbol)
                if found and found.is_data and isinstance(found.source, inferred.Length):
                    return Ptr(found.parent)
        return None

    def _lift(self, candidate: Obligation | Premise) -> Need:
        at = candidate.at if isinstance(candidate, Premise) else candidate
        part = Slice(self._inputs, self._dominators, at.facts, may_convict=True)
        if isinstance(candidate, Premise):
            check, is_about_data = self._of_premise(candidate, part)
        else:
            check, is_about_data = self._of_obligation(candidate, part), True
        lost = at.lost
        site = self._stack.written(at.place)._replace(path="", line=0)
        is_partial = (at.rule, at.calls, at.place) in self._passing
        steps = part.steps(at.decisions, lost)
        return Need(
            steps, check, is_partial, is_about_data, at.actor, at.subject, at.calls, at.place, site
        )

    def _of_premise(self, premise: Premise, part: Slice) -> tuple[Check, bool]:
        usage, at = premise.usage, premise.at
        if isinstance(usage, Call):
            given = zip(usage.args, usage.site.args, strict=True)
            arguments = [self._passed(value, expr.type, premise, part) for value, expr in given]
            return inferred.Forward(usage.name, usage.unit, usage.signature, tuple(arguments)), True
        assert at.pointer is not None and at.pointer.obj is not None
        obj = at.pointer.obj
        if usage in (Usage.STRING, Usage.WITHIN_STRING):
            start = Ptr(obj) if obj.sizing == Sizing.STRING else at.pointer
            return inferred.Terminated(part.pointer(start), obj.unit), True
        if self._distinction(premise) is obj:  # only that the pointer is valid
            size = min(at.amount.const, obj.trusted or obj.unit) if not at.amount.terms else 0
            return inferred.Access(part.pointer(Ptr(obj)), c.Number(size), False), obj.is_sized
        return inferred.Access(
            part.pointer(at.pointer), part.number(at.amount), usage == Usage.WRITE
        ), True

    def _passed(
        self, value: Value, kind: ir.Type, premise: Premise, part: Slice
    ) -> inferred.Passed:
        if isinstance(value, Lin):
            return inferred.Passed(kind, part.number(value))
        obj, content = value.obj, premise.contents.get(value.obj) if value.obj else None
        if obj is None or content is None:
            return inferred.Passed(kind)
        if self._inputs.is_data(obj) and not value.window:
            is_as_given = content.fill is obj.initial.fill and obj not in premise.written
            if is_as_given:
                return inferred.Passed(kind, part.pointer(value))
            if obj.is_sized:  # the same block, with other contents
                return inferred.Passed(kind, part.pointer(value), is_rewritten=True)
        if obj.kind == Storage.LITERAL and value.offset == ZERO and content.segments[0].text:
            return inferred.Passed(
                kind, literal=ir.String(content.segments[0].text, obj.unit, kind)
            )
        size = constant(value.window.size) if value.window else content.size
        if size is None or not (value.window or obj.sizing == Sizing.EXACT):
            return inferred.Passed(kind)
        return inferred.Passed(kind, part.number(_offset(value)), _buffer(value, obj, size, part))

    def _of_obligation(self, obligation: Obligation, part: Slice) -> Check:
        if obligation.fault == Fault.TAINTED:
            text = self._tainting(obligation)
            assert text is not None and text.obj is not None
            return inferred.Harmless(part.pointer(text), text.obj.unit, _syntax(obligation.rule))
        pointer, room, buffer, offset = obligation.pointer, obligation.room, None, ZERO
        fact, amount = part.number(obligation.fact), part.number(obligation.amount)
        if pointer and pointer.obj and room is not None:
            buffer, offset = _buffer(pointer, pointer.obj, room, part), _offset(pointer)
        origin = obligation.origin if obligation.origin <= Origin.INPUT else Origin.LOST
        return inferred.Bound(
            obligation.rule.value, obligation.fault.name, fact, amount, origin.value,
            obligation.detail, buffer, part.number(offset),
        )  # fmt: skip


def _syntax(rule: Rule) -> int:
    return taint.FORMAT if rule == Rule.FORMAT_STRING else taint.SHELL


def _offset(pointer: Ptr) -> Lin:
    return pointer.offset - pointer.window.start if pointer.window else pointer.offset


def _buffer(pointer: Ptr, obj: Obj, size: Lin, part: Slice) -> inferred.Buffer:
    if pointer.window:
        return inferred.Buffer(part.number(size), pointer.window.name, None, pointer.window.nominal)
    is_made_here = obj.kind in (Storage.STACK, Storage.HEAP)
    return inferred.Buffer(part.number(size), obj.name, obj.place if is_made_here else None)


def _priority(candidate: Obligation | Premise) -> int:
    """Writes and the callee's own buffers first, and arithmetic last."""
    if isinstance(candidate, Obligation):
        return 3 if candidate.fault == Fault.OVERFLOW else 0
    if isinstance(candidate.usage, Call):
        return 1
    return 0 if candidate.usage in (Usage.WRITE, Usage.STRING, Usage.WITHIN_STRING) else 2
