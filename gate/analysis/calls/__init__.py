"""What a call does: its contract, or its body in the caller's state, or anything at all.

char name[8];
fill(name, 16);    the body of `fill` is run with this array, and its checks fail there
"""
