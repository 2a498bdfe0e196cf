"""Ranks the obligations that were not proved, and puts them in words.

A failure is an error only if something shows that it happens. That depends on who chooses the
values which it needs. z3 confirms each error and warning on the exact paths, and gives the values.

    b[atoi(argv[1])] = 0;    an error: input chooses the index
    b[lookup()] = 0;         a note: nothing is known of it
"""
