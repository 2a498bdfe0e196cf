"""What the front end gives up on: a whole file, or one function."""

from gate.errors import GateError


class UnitError(GateError):
    """A file could not be preprocessed. The message is the reason, without the file's name."""


class LoweringError(GateError):
    """A function or declaration could not be read. The rest of its file is unaffected."""
