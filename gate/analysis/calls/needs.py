"""Decides a callee's needs in its caller's state: each is proved, or raised as an obligation."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from gate.analysis import inferred
from gate.analysis.calls.callee import Prepared
from gate.analysis.inferred import Need, Summary
from gate.analysis.library import apply, taint
from gate.analysis.library.scope import Scope
from gate.analysis.memory import havoc, inputs, statics
from gate.analysis.memory.state import State, decide
from gate.analysis.run.obligation import Fault, Obligation, Rule
from gate.analysis.run.stack import Frame
from gate.analysis.semantics import checks, strings
from gate.analysis.semantics.checks import Use
from gate.analysis.values import Content, Obj, Ptr, Storage, Value, Window
from gate.domains.inequalities import THOROUGH, Infeasible
from gate.domains.linear import ONE, ZERO, Origin
from gate.ir import nodes as ir

OnForward = Callable[[Prepared, inferred.Forward, ir.Call], None]


def check(summary: Summary, prepared: Prepared, site: ir.Call, on_forward: OnForward) -> None:
    """Each need gets a copy of the state, which is itself left as it was."""
    state, args = prepared
    buffers: dict[object, Obj] = {}
    since = state.stack.frame.since or state.fresh.symbols.now()
    for need in summary.needs:
        state.budget.spend(2)
        state.fresh.shared = {}
        start = apply.bind(state.copy(), summary.contract, args, site)
        for scope in apply.execute([start], need.steps):
            other = scope.state.copy()
            decide([scope.state, other], scope.approximated)
            with _inside(state, need, since), suppress(Infeasible):
                _Checker(scope, need, buffers).run(on_forward)
                if need.is_partial and isinstance(need.check, inferred.Bound):
                    other.passed(Rule(need.check.rule))
    state.fresh.shared = {}


@contextmanager
def _inside(state: State, need: Need, since: int) -> Iterator[None]:
    """Puts a stand-in for the callee on the stack, so that obligations get its place."""
    stack, place, forward = state.stack, need.place, need.check
    outer, site = stack.frame, stack.site
    has_signature = isinstance(forward, inferred.Forward) and forward.signature
    function = stack.root._replace(
        name=place.function,
        unit=place.unit,
        sites=(need.site,) * (place.site + 1),
        callees={forward.name: forward.signature} if has_signature else {},  # type: ignore[union-attr, dict-item]
    )
    frame = Frame(function, (*outer.calls, stack.place, *need.calls), since)
    frame.is_stand_in, frame.deadline, frame.told = True, outer.deadline, outer.told
    stack.quoted[place] = need.site
    depth = len(stack.frames)
    stack.frames.append(frame)
    stack.frame, stack.site = frame, place.site
    try:
        yield
    finally:
        del stack.frames[depth:]
        stack.frame, stack.site = outer, site


class _Checker:
    def __init__(self, scope: Scope, need: Need, buffers: dict[object, Obj]) -> None:
        self.scope, self.state, self.need, self._buffers = scope, scope.state, need, buffers
        self.use = Use(need.subject, need.actor)

    def run(self, on_forward: OnForward) -> None:
        scope, state = self.scope, self.state
        match self.need.check:
            case inferred.Access(pointer, size, is_write):
                target = scope.pointer(pointer)[0]
                amount = state.facts.simplify(scope.number(size))
                is_field = not self.need.is_about_data
                checks.access(state, target, amount, is_write, self.use, is_field)
            case inferred.Terminated(pointer, unit):
                strings.measure(
                    state, scope.pointer(pointer)[0]._replace(valid=ONE), unit, self.use
                )
            case inferred.Harmless(pointer, unit, syntax):
                text = scope.pointer(pointer)[0]
                length = strings.measure(state, text, unit, None)
                taint.check(state, text, length, unit, syntax, self.use)
            case inferred.Bound() as bound:
                self._bound(bound)
            case inferred.Forward() as forward:
                written = tuple([ir.Opaque("", passed.type) for passed in forward.arguments])
                target_type = ir.Type("pointer", state.answers.platform.pointer, target="function")
                callee = ir.FunctionRef(forward.name, target_type)
                site = ir.Call(None, callee, written, self.need.place.site)
                on_forward((state, list(map(self._passed, forward.arguments))), forward, site)

    def _bound(self, bound: inferred.Bound) -> None:
        scope, state, facts = self.scope, self.state, self.state.facts
        rule, fault, fact = Rule(bound.rule), Fault[bound.fault], scope.number(bound.fact)
        if facts.nonzero(fact) if fault == Fault.ZERO else facts.proves(fact, THOROUGH):
            state.passed(rule)
            return
        pointer = room = None
        if bound.buffer:
            pointer = Ptr(self._buffer(bound.buffer), scope.number(bound.offset))
            room = scope.number(bound.buffer.size)
            if nominal := bound.buffer.nominal:
                window = Window(ZERO, room.const, bound.buffer.label, None, nominal=nominal)
                pointer = pointer._replace(window=window)
        amount, origin = scope.number(bound.amount), Origin(bound.origin)
        state.owe(
            Obligation(rule, fault, fact, *self.use, pointer, amount, room, origin, bound.detail)
        )

    def _buffer(self, buffer: inferred.Buffer) -> Obj:
        """Only its size is known, and not what it holds."""
        fresh = self.state.fresh
        content = Content(self.scope.number(buffer.size), fresh.fill(Origin.UNKNOWN))
        key = buffer.label, buffer.place
        if key not in self._buffers:
            age = fresh.symbols.now()
            self._buffers[key] = Obj(Storage.STACK, buffer.label, content, age, buffer.place)
        self.state.memory[self._buffers[key]] = content
        return self._buffers[key]

    def _passed(self, passed: inferred.Passed) -> Value:
        if passed.literal:
            return Ptr(statics.literal(self.state.answers, passed.literal))
        if passed.value is None:
            return inputs.arbitrary(self.state.fresh, passed.type, Origin.UNKNOWN)
        if passed.buffer:
            return Ptr(self._buffer(passed.buffer), self.scope.number(passed.value))
        value = self.scope.evaluate(passed.value).value
        if passed.is_rewritten:
            havoc.hand_over(self.state, value, keeps=False)
        return value
