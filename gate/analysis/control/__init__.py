"""Carries states through a function's blocks, and around its loops until nothing changes.

if (n < 8) a(); else b();    one state becomes two, which wait for each other at the end
"""
