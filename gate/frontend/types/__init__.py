"""C's types, with the sizes and offsets that the compiler's target gives them.

struct { char tag; int n; }    8 bytes, with n at 4
"""
