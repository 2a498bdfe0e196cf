"""How far a pointer from outside reaches, in terms of its neighbours. No name is read.

The code states such a belief by a declaration, or by what it does with the two values. An extent
proves nothing. It shows where the code contradicts itself.

    memchr(p, '\\n', n);        so `p` has `n` bytes
    while (*p == ' ') p++;     and this may go past them
"""
