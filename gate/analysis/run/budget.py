"""How much work one analysis may do. It counts steps, so every machine gives the same result."""

from __future__ import annotations

from gate.analysis import limits
from gate.analysis.places import Place
from gate.analysis.run.stack import CallStack

Calls = set[tuple[Place, ...]]  # each as the places that lead to it


class OverBudget(Exception):
    """The function needs more steps than one function may take."""


class TooLong(OverBudget):
    """A callee needs more steps than the call is worth.

    A summary has no steps of its own. Where one is being applied, its caller has run out.
    """


class Budget:
    """Each new instruction earns some steps. The more is overspent, the coarser the work."""

    def __init__(self, stack: CallStack) -> None:
        self._stack = stack
        self._visited: set[int] = set()
        self.steps = 0
        self.effort = [0]  # steps of elimination, which the states' facts count here
        self.overspent = 0
        self.overspent_in_callees = 0
        self.retrying = False  # the last pass of a loop is being run again
        self.hurried: list[int] = []  # a site in each loop that took too long to settle
        self.is_hurrying = False  # inside such a loop
        self.is_rough = False  # it is for a summary, and has passed over a callee that it needs
        self.given_up: Calls = set()  # whose bodies took too long
        self._forwards = 0  # that the current call may still follow
        self._forwards_until = 0

    def spend(self, steps: int) -> None:
        """Work on inequalities counts too, so that steps are in proportion to time."""
        frame = self._stack.frame
        steps += self.effort[0] // limits.ELIMINATIONS_PER_STEP
        self.effort[0] %= limits.ELIMINATIONS_PER_STEP
        self.steps += steps
        self.overspent += steps
        if frame.calls:
            self.overspent_in_callees += steps
        if self.is_rough and self.steps > limits.ROUGH_STEPS:
            self.overspent = self.overspent_in_callees = limits.CAREFUL_STEPS
        if self.steps > frame.deadline:
            raise TooLong if frame.calls else OverBudget

    def progress(self, block: int, size: int) -> None:
        """What was spent on one part of the function does not starve the rest."""
        if self._stack.frame.calls or block in self._visited:
            return
        self._visited.add(block)
        earned = limits.STEPS_PER_INSTRUCTION * size
        self.overspent = _less(self.overspent, earned)
        self.overspent_in_callees = _less(self.overspent_in_callees, earned // 2)

    def allow_forwards(self) -> None:
        """For one call of the analysed function, whatever its other calls have taken."""
        self._forwards = limits.FORWARDED_CALLS
        self._forwards_until = self.steps + limits.FORWARDED_STEPS

    def take_forward(self) -> bool:
        self._forwards -= 1
        return self._forwards >= 0 and self.steps < self._forwards_until

    def refresh(self) -> None:
        """Forget what was spent so far."""
        self.overspent = self.overspent_in_callees = 0

    @property
    def thorough(self) -> bool:
        return self.overspent < limits.THOROUGH_STEPS and not self.is_hurrying

    @property
    def careful(self) -> bool:
        return self.overspent < limits.CAREFUL_STEPS and not self.is_hurrying

    @property
    def width(self) -> int:
        """How many states are kept apart where paths meet."""
        if self.steps < limits.FREE_STEPS:
            return limits.FULL_WIDTH
        lavish = self.overspent < limits.LAVISH_STEPS
        return 1 + lavish + self.thorough + self.careful


def _less(overspent: int, earned: int) -> int:
    return max(min(overspent, limits.CAREFUL_STEPS) - earned, 0)
