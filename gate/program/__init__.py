"""Whole-program queries over one revision, answered by name and on demand."""
