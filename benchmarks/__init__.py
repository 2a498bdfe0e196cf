"""Measures strgate from outside, through its command line. Run `python -m benchmarks --help`."""
