"""Lost bounds: accesses that the base kept inside their buffer, and that an edit lets go.

    if (n > room) return -1;     with this line gone, the copy has no bound,
    memcpy(to, s, n);            whatever the size of `to` may be

Only a check can tell, since it has both revisions. It is a warning: the bound may not be needed.
"""
