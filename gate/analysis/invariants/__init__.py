"""What all the writers of a variable keep true, for its readers to rely on.

static int at;
void step(void) { if (at < 7) at++; }    so `at` is from 0 to 7 in every function
"""
