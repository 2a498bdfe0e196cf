"""What belongs to one analysis as a whole, and not to one of its states.

The budget counts steps, the call stack says where the analysis is, the journal collects
obligations, the answers are what is known of the rest of the program, and `Fresh` makes symbols.

    b[i] = 0;    costs a step, at a place on the stack, and leaves `7 - i >= 0` in the journal
"""
