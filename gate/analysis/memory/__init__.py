"""States, and the values in them. Nothing here checks anything.

A number is a linear expression over symbols, and a pointer is an object and an offset. An object
holds *cells* for its scalars, *segments* for its characters, and a *fill* for all the rest.

    struct { int n; char s[8]; } r = {3, "ab"};
    r: a cell 3 at 0, the text "ab" in [4, 6), and NULs in [6, 12)
"""
