"""strgate's implementation. Internal: no name in this package is a stable interface."""

__version__ = "0.2.0"
