"""What an instruction does to a state, and the obligations that it raises.

It does not know how they are judged. After a failed check it goes on as if that had passed.

    p[i] = 0;    needs p != NULL, p not freed and 0 <= i < size(p), then stores a NUL at i
"""
