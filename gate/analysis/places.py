"""Where something is, in a form that can be cached."""

from typing import NamedTuple


class Place(NamedTuple):
    """A site of a function, named so that it survives moves and reformatting."""

    unit: str
    function: str
    site: int
