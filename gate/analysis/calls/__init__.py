"""What a call does: its contract, a small body in the caller's state, its summary, or its effects.

    char name[8];
    copy(name, argv[1]);     a short `copy` is run here; a long one's needs are decided here
    log_message("done");     is given no buffer, so at most its effects are asked for

What is asked of a callee depends on this call alone, and on what its own function has spent.
"""
