"""The abstract interpreter: one function in, its alarms out.

It runs the function's IR on *states*, each of which stands for many runs at once. An operation that
may fail raises an *obligation*. Afterwards each one that was not proved is ranked by its evidence.

    char name[8];
    if (strlen(s) <= 8)     the state learns  strlen(s) <= 8
        strcpy(name, s);    which does not prove  strlen(s) + 1 <= 8

Imports point down: `control`, `calls`, `library`, `joins`, `semantics`, `memory`, `run`. `evidence`
reads the journal in `run` and knows none of the others. `limits` holds every threshold.
"""
