"""Where the analysis is: in which function, through which calls, at which site."""

from __future__ import annotations

from gate.analysis import limits
from gate.analysis.places import Place
from gate.analysis.values import Obj, Value
from gate.ir.nodes import Function, Site, Type


class Frame:
    """One activation of a function."""

    def __init__(self, function: Function, calls: tuple[Place, ...], since: int) -> None:
        self.function, self.calls = function, calls
        self.depth = 0  # of bodies that are run one inside the other
        self.is_stand_in = False  # for a function whose summary is being applied
        self.is_in_log = False  # it was called, by whatever way, from a plain log call
        self.is_bound = False  # its result reaches a size or an offset in its caller
        self.since = since  # when the analysed function made the call that led here
        self.bounds: frozenset[str] = frozenset()  # in a trial: its sizes and offsets, by name
        self.wanted: set[int] | None = None  # in a trial: the blocks that lead to its goals
        self.places: dict[int, Place] = {}  # by their sites, since each is needed many times
        self.locals: dict[str, Obj] = {}
        self.arguments: list[Value] = []
        self.passed: list[Type] = []  # the types of the arguments
        self.deadline = limits.FUNCTION_STEPS
        self.told: dict[Obj, int] = {}  # of arrays that came with a size: the bytes to spare
        self.general = False  # it stands for all deeper calls of the function
        self.reads_arguments = (
            False  # it took a pointer from variable arguments that were not known
        )


class CallStack:
    def __init__(self, function: Function) -> None:
        self.root = function
        self.is_main = function.name == "main"
        self.frame = Frame(function, (), 0)
        self.frames = [self.frame]
        self.site = 0
        self.functions = {(function.unit, function.name): function}  # all that were ever on it
        self.quoted: dict[Place, Site] = {}  # the sites that summaries spoke of
        self.summarised: list[
            tuple[str, list[Value]]
        ] = []  # the calls whose needs are being decided

    @property
    def place(self) -> Place:
        frame, site = self.frame, self.site
        if site not in frame.places:
            frame.places[site] = Place(frame.function.unit, frame.function.name, site)
        return frame.places[site]

    def activations(self, name: str) -> list[Frame]:
        return [f for f in self.frames if f.function.name == name and not f.is_stand_in]

    def code_at(self, place: Place) -> str:
        """Empty for a place in a summary that no need has quoted."""
        function = self.functions.get((place.unit, place.function))
        is_known = place in self.quoted or (function and place.site < len(function.sites))
        return self.written(place).code if is_known else ""

    def written(self, place: Place | None = None) -> Site:
        if place is None:
            return self.frame.function.sites[self.site]
        if place in self.quoted:
            return self.quoted[place]
        return self.functions[place.unit, place.function].sites[place.site]
