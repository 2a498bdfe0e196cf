"""Makes a function's summary from one run of it on unknown inputs.

Whatever the run assumed of an input, or could not prove without knowing more of one, becomes a
need. The states in which it returns become a few cases. Both speak only of the inputs, and of as
few of the function's own numbers as they must.

    void put(char *to, const char *s) { if (*s) strcpy(to, s); }

    needs    s is a string;  strlen(s) >= 1 implies strlen(s) + 1 bytes at `to`
    cases    `to` is left alone, or holds a string as long as s

A guard that a summary only approximates may prove a need, and never convicts.
"""
