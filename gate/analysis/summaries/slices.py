"""The part of one state that a need or a case must carry: some numbers, and what bounds them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import takewhile

from gate.analysis import inferred, limits
from gate.analysis.inferred import Step
from gate.analysis.places import Place
from gate.analysis.run.decisions import Decisions, least_trusted, still_open
from gate.analysis.summaries.inputs import Inputs
from gate.analysis.values import Obj, Ptr, Sizing
from gate.contracts import syntax as c
from gate.domains import path
from gate.domains.characters import NONZERO
from gate.domains.dominators import Dominators
from gate.domains.facts import Facts
from gate.domains.linear import Lin, Origin, Role, Sym, of, sources
from gate.domains.path import Iteration, Kind, history

_REDEFINED = ("wrap", "min", "floor", "*", "/", "%", "mod", "width", "&", "|", "^")
_TESTS = (Kind.GUARD, Kind.NONZERO)

Known = tuple[Lin, bool, Place | None]  # a fact, whether it says `!= 0`, and the place of its test


class Slice:
    """Ask for terms first. `steps` then gives all that they need, in the order of execution."""

    def __init__(
        self, inputs: Inputs, dominators: Dominators, facts: Facts, may_convict: bool
    ) -> None:
        self._inputs, self._facts, self._may_convict = inputs, facts, may_convict
        self._chain = list(dominators.chain(facts.path))
        self._dominators = dominators
        self._names: dict[Sym | Obj, str] = {}
        self._bindings: list[Step] = []
        self._counters = self._plain_counters() if may_convict else {}
        self._needed: dict[Sym, None] = {}
        self._of_inputs: dict[Sym, bool] = {}
        self.may_stop = False  # the function ends the program on some other path

    # Terms

    def number(self, value: Lin) -> c.Term:
        value = self._facts.simplify(value)
        self._needed |= dict.fromkeys(value.symbols)
        return self._term(value)

    def pointer(self, pointer: Ptr) -> c.Term:
        assert pointer.obj is not None
        return c.Arithmetic("+", c.Name(self.name(pointer.obj)), self.number(pointer.offset))

    def _term(self, value: Lin) -> c.Term:
        value = value.substitute(self._counters)
        total: c.Term = c.Number(value.const)
        for symbol, times in value.terms:
            part = c.Arithmetic("*", c.Number(times), c.Name(self.name(symbol)))
            total = c.Arithmetic("+", total, part)
        return total

    def name(self, subject: Sym | Obj) -> str:
        if subject not in self._names:
            binding = self._given(subject) if self._is_given(subject) else self._local(subject)
            self._names[subject] = name = f"%{len(self._names)}"
            self._bindings.append(binding._replace(name=name))
        return self._names[subject]

    def _is_given(self, subject: Sym | Obj) -> bool:
        return isinstance(subject, Obj) or self._inputs.is_data(subject)

    def _given(self, subject: Sym | Obj) -> inferred.Given:
        if isinstance(subject, Obj) and subject.declared:
            return inferred.Given("", inferred.Static(*subject.declared), subject.name)
        inputs = self._inputs
        source, parent, _ = (
            inputs.objects[subject] if isinstance(subject, Obj) else inputs.symbols[subject]
        )
        if parent is not None:
            source = type(source)(self.name(parent), *source[1:])  # type: ignore[arg-type]
        label = subject.name or (f"({parent.name} != NULL)" if parent else "")
        return inferred.Given("", source, label)

    def _local(self, symbol: Sym | Obj) -> inferred.Local:
        assert isinstance(symbol, Sym)
        lo, hi, role = symbol.lo, symbol.hi, symbol.role
        if self._is_redefined(symbol):
            parts = [self._term(p) if isinstance(p, Lin) else p for p in symbol.definition]
            origin = symbol.origin if symbol.origin >= Origin.UNKNOWN else Origin.CONST
            return inferred.Local("", lo, hi, origin.value, role.name, tuple(parts), "")
        if role == Role.COUNTER and symbol.first is None:  # the passes of a plain loop
            return inferred.Local("", lo, hi, 0, role.name, (), "")
        if self._is_raw_input(symbol):
            return inferred.Local("", lo, hi, Origin.INPUT.value, role.name, (), symbol.name)
        origin = Origin.LOST if self._may_convict else Origin.UNKNOWN
        role = role if self._is_position(symbol) else Role.OPAQUE
        return inferred.Local("", lo, hi, origin.value, role.name, (), symbol.name)

    def _is_position(self, symbol: Sym) -> bool:
        return self._may_convict and symbol.role == Role.POSITION and symbol.level == Origin.TEXT

    def _is_redefined(self, symbol: Sym) -> bool:
        return bool(symbol.definition) and symbol.definition[0] in _REDEFINED

    def _is_raw_input(self, symbol: Sym) -> bool:
        is_own = not (symbol.deps or symbol.character) and symbol.role in (Role.NONE, Role.LENGTH)
        return self._may_convict and is_own and symbol.level == Origin.INPUT

    # Loops

    def _loops(self) -> list[Iteration]:
        return [step.value for step in self._chain if step.kind == Kind.LOOP]

    def _plain_counters(self) -> dict[Sym, Lin]:
        """A symbol that every pass moves alike, in terms of the number of passes."""
        found: dict[Sym, Lin] = {}
        for loop in reversed(self._loops()):
            passes = self._facts.symbols.fresh(0, limits.MAX_OBJECT, Origin.CONST, "", Role.COUNTER)
            for symbol, first in loop.first.items():
                moves = {move for _, _, moves in loop.passes for move in moves[symbol]}
                if len(moves) == 1 and symbol.level <= Origin.PARAM:
                    found[symbol] = first.substitute(found) + of(passes) * moves.pop()
        return found

    def _tests_of_passes(self) -> Iterator[path.Step]:
        """What had to hold for the loops of the needed counters to go round."""
        for loop in self._loops():
            if not self._needed.keys().isdisjoint(loop.first):
                for last, _, _ in loop.passes:
                    yield from self._pass_chain(loop, last)

    def _tests_of_the_last_pass(self) -> Iterator[Lin]:
        """An invariant must also cover a loop that never went round, so it may allow one more."""
        for loop in self._loops():
            if not loop.passes or self._needed.keys().isdisjoint(
                loop.first.keys() & self._counters
            ):
                continue
            moves = loop.passes[0][2]
            before = {symbol: of(symbol) - moves[symbol][0] for symbol in loop.first}
            chains = [self._pass_chain(loop, last) for last, _, _ in loop.passes]
            for step in chains[0]:
                is_plain = step.kind == Kind.GUARD and all(map(self._is_plain, step.value.symbols))
                if is_plain and all(step in chain for chain in chains[1:]):
                    test = step.value.substitute(before)
                    yield from [test] if test != step.value and not self._facts.proves(test) else ()

    def _pass_chain(self, loop: Iteration, last: path.Step | None) -> list[path.Step]:
        return list(takewhile(lambda step: step.value is not loop, self._dominators.chain(last)))

    # Guards

    def steps(self, decisions: Decisions, lost: frozenset[Sym]) -> tuple[Step, ...]:
        known = list(self._known())
        self._spread([value for value, _, _ in known])
        guards = dict.fromkeys(each for each in known if self._is_carried(each[0]))
        tested = {(value, is_nonzero) for value, is_nonzero, place in guards if place}
        guards = {g: None for g in guards if g[2] or g[:2] not in tested}
        kept = self._most_telling(list(guards))
        tests = [inferred.Guard(self._term(v), nz, place) for v, nz, place in kept]
        passed = [inferred.Trusted(self._term(test)) for test in self._tests_of_the_last_pass()]
        approximation = list(self._approximation(decisions, kept, len(kept) < len(guards)))
        steps = [
            *self._found(known, kept),
            *approximation[:1],
            *tests,
            *passed,
            *approximation[1:],
        ]  # who is free is asked first
        told = self._needed.__contains__ if self._may_convict else self._inputs.is_data
        names = [self.name(s) for s in sorted(lost) if told(s) and s not in self._counters]
        if names:
            steps.append(inferred.Lost(tuple(names)))
        return (*self._bindings, *steps)

    def _most_telling(self, guards: list[Known]) -> list[Known]:
        """If there are too many: those on the callee's own numbers, and then the latest."""
        own = {symbol for symbol in self._needed if not self._is_of_inputs(symbol)}
        ranked = sorted(guards, key=lambda guard: not own.isdisjoint(guard[0].symbols))
        kept = set(ranked[-limits.SUMMARY_GUARDS :])
        return [guard for guard in guards if guard in kept]

    def _found(self, known: list[Known], kept: list[Known]) -> Iterator[Step]:
        """Positions stay lost unless all that bounds them is kept, and their strings are inputs."""
        positions = {symbol: None for symbol in self._needed if self._is_position(symbol)}
        if not positions:
            return
        carried = {value for value, _, _ in kept}
        tests = (step.value for step in history(self._facts.path) if step.kind in _TESTS)
        for value in {*tests, *[value for value, _, _ in known]} - carried:
            if not positions.keys().isdisjoint(sources(value.symbols)):
                return
        given = filter(None, map(self._inputs.symbols.get, self._needed))
        lengths = (each for each in given if isinstance(each.source, inferred.Length))
        strings = [self.name(each.parent) for each in lengths if each.is_data and each.parent]
        if strings:
            yield inferred.Found(tuple(map(self.name, positions)), tuple(strings))

    def _known(self) -> Iterator[Known]:
        """The tests come last."""
        facts = self._facts
        for symbol, (lo, hi) in sorted(facts.bounds.items()):
            if lo > symbol.lo:
                yield of(symbol) - lo, False, None
            if hi < symbol.hi:
                yield -of(symbol) + hi, False, None
        yield from ((Lin(*row), False, None) for row in facts.rows.items())
        for step in reversed(self._chain):
            if step.kind in (*_TESTS, Kind.INVARIANT) and step.value.terms:
                yield step.value, step.kind == Kind.NONZERO, step.place

    def _spread(self, known: list[Lin]) -> None:
        """A number of the callee's own brings in those that bound it."""
        queue = list(self._needed)
        for symbol in queue:
            if self._inputs.is_data(symbol):
                continue
            near = [s for value in known if symbol in value.symbols for s in value.symbols]
            if self._is_redefined(symbol):
                near = [*symbol.deps, *near]
            if symbol in self._counters:
                near = [*symbol.first.symbols, *near]
            for other in near:
                if other not in self._needed and len(queue) < limits.SUMMARY_NUMBERS:
                    self._needed[other] = None
                    queue.append(other)

    def _is_carried(self, value: Lin) -> bool:
        return all(s in self._needed or self._is_of_inputs(s) for s in value.symbols)

    def _is_of_inputs(self, symbol: Sym) -> bool:
        if not self._is_redefined(symbol):
            return self._inputs.is_data(symbol)
        if symbol not in self._of_inputs:
            self._of_inputs[symbol] = all(map(self._is_of_inputs, symbol.deps))
        return self._of_inputs[symbol]

    def _approximation(
        self, decisions: Decisions, kept: list[Known], is_cut: bool
    ) -> Iterator[Step]:
        """Says so if the path rests on more than the guards that are kept."""
        chosen = still_open(decisions)
        level = least_trusted([d.level for d in chosen if d.level > Origin.PARAM])
        carried = {value for value, _, _ in kept}
        on_all_paths = set(self._chain)
        steps = list(history(self._facts.path))
        every_test = [s for s in steps if s.kind in _TESTS and s.value.terms]
        tests = _without_nul_tests(every_test)
        dropped = [s for s in tests if s.value not in carried or s not in on_all_paths]
        stops = self._stops()
        limiting = [s for s in dropped if not self._needed.keys().isdisjoint(s.value.symbols)]
        is_tested = any(not self._needed.keys().isdisjoint(s.value.symbols) for s in tests)
        is_doubtful = is_tested and any(s.kind == Kind.DOUBT for s in steps)
        is_endless = not self._are_counters_bounded(kept) or self._wraps_below_zero(kept)
        is_lost = is_doubtful or is_endless or self._stops_at_a_zero()
        is_limited = bool(limiting or stops) or is_cut or is_lost
        by_inputs = {d.time for d in chosen if d.level <= Origin.PARAM}
        by_tests = {place for _, _, place in kept if place}
        by_tests |= {s.place for s in on_all_paths.intersection(every_test).difference(tests)}
        is_selected = len(by_inputs) > len(by_tests) or any(
            s in on_all_paths and self._reads_inputs(s) for s in dropped
        )
        choosers: list[str] = []
        if is_limited or is_selected:
            origin, _ = self._choosers([*stops, *(dropped if limiting else ())], False)
            none, choosers = self._choosers([*stops, *dropped], is_selected or is_cut)
            level = least_trusted([level, origin, Origin.CONST if choosers else none])
        if is_lost:
            level = Origin.LOST
        if level or choosers:
            limited = self._limited() if is_limited else ()
            yield inferred.Chosen(int(level), tuple(choosers), limited)
        if choosers and not self._may_convict:
            yield inferred.Lost(tuple(choosers), not self.may_stop)

    def _limited(self) -> tuple[str, ...]:
        values = [self._counters.get(symbol, of(symbol)) for symbol in self._needed]
        return tuple(dict.fromkeys(self.name(s) for value in values for s in value.symbols))

    def _stops(self) -> list[path.Step]:
        """The tests that can end a loop early: not of a counter against inputs, nor for a NUL."""
        passes = list(self._tests_of_passes())
        tests = _without_nul_tests([step for step in passes if step.kind in _TESTS])
        sets = [step for step in passes if step.kind == Kind.AMONG and step.value[1] != NONZERO]
        return sets + [step for step in tests if not all(map(self._is_plain, step.value.symbols))]

    def _stops_at_a_zero(self) -> bool:
        """In bytes that are not known to be a string, so that no length says where."""
        tests = [step for step in self._tests_of_passes() if step.kind in _TESTS]
        zeros = set(tests).difference(_without_nul_tests(tests))
        readings = (step.value.symbols[0].character.reading for step in zeros)
        return any(each and each.holder.sizing != Sizing.STRING for each in readings)

    def _is_from_a_pass(self, symbol: Sym) -> bool:
        return any(symbol.age >= loop.start for loop in self._loops())

    def _is_plain(self, symbol: Sym) -> bool:
        return symbol in self._counters or self._is_of_inputs(symbol)

    def _are_counters_bounded(self, kept: list[Known]) -> bool:
        """With no bound on the passes, any value would seem to be reached."""
        values = [v.substitute(self._counters) for v, is_nonzero, _ in kept if not is_nonzero]
        bounded = {
            symbol
            for value in values
            for symbol, times in value.terms
            if times < 0 and (len(value.terms) > 1 or value.const < limits.MAX_STRING)
        }
        used = (self._counters[s] for s in self._needed if s in self._counters)
        return all(s in bounded for value in used for s in value.symbols if s.role == Role.COUNTER)

    def _wraps_below_zero(self, kept: list[Known]) -> bool:
        """As `j < i - j` does for a large `j`, which no run reaches: it would have stopped."""
        wraps = (s for value, _, _ in kept for s in value.symbols if s.role == Role.WRAP)
        terms = (term for wrap in wraps for term in wrap.definition[1].terms)
        return self._may_convict and any(times < 0 and s in self._counters for s, times in terms)

    def _reads_inputs(self, step: path.Step) -> bool:
        is_loop_test = any(s in self._counters for s in step.value.symbols)
        return Origin.TEXT <= step.value.level <= Origin.PARAM and not is_loop_test

    def _choosers(self, tests: Iterable[path.Step], by_library: bool) -> tuple[int, list[str]]:
        """The origin of what else the tests read, and the inputs among it."""
        level: int = Origin.CONST
        found: dict[Sym | Obj, None] = {}
        for step in tests:
            read = (step.value[0],) if step.kind == Kind.AMONG else step.value.symbols
            for symbol in sources(tuple(read)):
                reading = symbol.character.reading if symbol.character else None
                entry = self._inputs.symbols.get(symbol)
                is_trusted = symbol.role == Role.GIVEN and not self._is_from_a_pass(symbol)
                if reading and self._inputs.is_data(reading.holder):
                    found[reading.holder] = None
                elif entry and entry.is_data and isinstance(entry.source, inferred.Length):
                    found[entry.parent or symbol] = None
                elif entry and entry.is_data and not isinstance(entry.source, inferred.Validity):
                    found[symbol] = None
                elif not symbol.deps and symbol.origin >= Origin.PARAM and not is_trusted:
                    level = max(level, symbol.origin, Origin.UNKNOWN)
        if by_library:  # a library function that looks at a string leaves no test
            found |= {
                obj: None
                for obj in self._inputs.objects
                if obj.textual and self._inputs.is_data(obj)
            }
        if not found and by_library:
            level = max(level, Origin.UNKNOWN)
        return level, [self.name(subject) for subject in found]


def _without_nul_tests(tests: list[path.Step]) -> list[path.Step]:
    """What those say of a string is in the facts about its length."""
    values = {step.value for step in tests}

    def is_nul_test(step: path.Step) -> bool:
        value = step.value
        is_character = len(value.terms) == 1 and not value.const and value.symbols[0].character
        return bool(is_character) and (step.kind == Kind.NONZERO or -value in values)

    return [step for step in tests if not is_nul_test(step)]
