"""Evidence `own-bound`: the code sets a bound, and the access fails within it.

The bound is a guard, a size that the code works out, or a capacity that it states. Or the code
tests for the failing value, but too late or to no effect. Where the value comes from is no excuse.

    if (i > 8) return; b[i] = 0;        the guard admits 8
    p = malloc(n); p[n] = 0;            the size leaves no room
    while (*p != c && p < end) p++;     the test comes after the read
"""
