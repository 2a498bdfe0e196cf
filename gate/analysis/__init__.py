"""The abstract interpreter, from one function's IR to its findings."""
