"""One state for several: where paths meet, and at the head of a loop.

A value that differs gets a new symbol. Facts about it are guessed, and kept if every side has them.

    n = c ? 2 : len;                 n is new, and n <= 7 stays if both sides had it
    for (i = 0; s[i]; i++) ...       i is new; i <= strlen(s) is guessed, and no pass breaks it
"""
