"""What the writers of a variable keep true, and what the readers of a field need of it.

static int at;
void step(void) { if (at < 7) at++; }    so `at` is from 0 to 7 in every function
"""
