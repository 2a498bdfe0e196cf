"""What the analysis of a caller may ask of a callee, as far as their text tells.

Each answer errs towards asking, since a wrong "no" would hide a finding.
"""

from __future__ import annotations

from functools import cache

from gate.analysis import limits, sizes
from gate.analysis.routine import routine_calls
from gate.engine.users import Users
from gate.ir.nodes import Call, Function, function_named
from gate.program.codebase import Codebase
from gate.program.linker import Body, Key

_WEIGHT_OF_A_FILE = 500  # tokens whose summaries take as long as reading the callers in one file


class Demand:
    def __init__(self, base: Codebase, head: Codebase, users: Users) -> None:
        self._revisions, self._head, self._users = (head, base), head, users
        self._routine = cache(self._routine_calls)

    def looks_into(self, caller: Body, callee: Key) -> bool:
        """Whether it may run the callee's body, or use its summary."""
        function = self._head.linker.lower(caller)
        if not isinstance(function, Function):
            return True
        calls = _calls(function, callee.name)
        asked = callee.name, caller.unit, caller.configuration
        is_near = self._head.is_local(*asked) or not all(function_named(c.target) for c in calls)
        is_run = is_near and self._weight(callee) <= limits.TINY_WEIGHT
        if is_run or self._head.frees(*asked) or self._frees(callee):
            return True
        return not self._routine(caller).issuperset(call.site for call in calls)

    def only_logs(self, caller: Body, name: str) -> bool:
        """Whether all its calls of that function are plain log calls, and it calls no pointer."""
        function = self._head.linker.lower(caller)
        if not isinstance(function, Function):
            return False
        signature, calls = function.callees.get(name), _calls(function, name)
        return all(function_named(c.target) and sizes.is_plain_log(signature, c) for c in calls)

    def may_forward(self, key: Key) -> bool:
        return any(sizes.takes_data(each.signature) for each in _functions(self._head, key))

    def wants_summary(self, key: Key) -> bool:
        """Whether any analysis may use it."""
        functions = (each for code in self._revisions for each in _functions(code, key))
        has_one = any(sizes.has_summary(each.signature) for each in functions) or self._frees(key)
        return has_one and key.name != "main" and self._is_looked_into(key)

    def _is_looked_into(self, key: Key) -> bool:
        """Also by way of its routine callers. It is presumed where telling would take longer."""
        affordable, files, queue = self._weight(key) // _WEIGHT_OF_A_FILE, set(), [key]
        for callee in queue:
            mentions = self._users.mentions(callee)
            files |= {mention.path for mention in mentions}
            if len(files) > affordable or not all(mention.is_call for mention in mentions):
                return True
            for caller, directly in self._users.of(callee):
                if not directly or self.looks_into(caller, callee):
                    return True
                hands_on = sizes.is_small(self._weight(caller.key)) or self.may_forward(caller.key)
                if hands_on and caller.key not in queue:
                    queue.append(caller.key)
        return False

    def _routine_calls(self, body: Body) -> frozenset[int]:
        function = self._head.linker.lower(body)
        assert isinstance(function, Function)
        return routine_calls(function, self._head.view(body))

    def _weight(self, key: Key) -> int:
        """The least that its text has in either revision."""
        files = (code.search for code in self._revisions if key.path in code.search.files)
        written = (search.outline(key.path).functions(key.name) for search in files)
        return min(max((item.weight for item in items), default=0) for items in written)

    def _frees(self, key: Key) -> bool:
        return any(
            code.frees(key.name, body.unit, ())
            for code in self._revisions
            for body in code.linker.variants(key)[:1]
        )


def _functions(code: Codebase, key: Key) -> list[Function]:
    lowered = map(code.linker.lower, code.linker.variants(key))
    return [each for each in lowered if isinstance(each, Function)]


def _calls(function: Function, name: str) -> list[Call]:
    """Those that may be of that function."""
    steps = (step for block in function.blocks for step in block.instructions)
    return [s for s in steps if isinstance(s, Call) and function_named(s.target) in (name, "")]
