"""Runs the analysis over a program or a change: selection, caching and workers."""
