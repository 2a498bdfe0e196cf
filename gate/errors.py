"""The one exception that users see."""


class GateError(Exception):
    """The job could not be done. The message names the cause and, where there is one, the cure."""
