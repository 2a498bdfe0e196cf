struct flags { unsigned slot : 4, other : 4; };
void change(struct flags *);

int tested(const struct flags *flags)
{
    static const char marks[8] = {1};
    return flags->slot < 8 ? marks[flags->slot] : 0;
}

int its_neighbour_is_tested(const struct flags *flags)
{
    static const char marks[8] = {1};
    return flags->other < 8 ? marks[flags->slot] : 0; // note: out-of-bounds-read
}

int written_since(struct flags *flags, unsigned slot)
{
    static const char marks[8] = {1};
    if (flags->slot >= 8)
        return 0;
    flags->slot = slot;
    return marks[flags->slot]; // note: out-of-bounds-read
}

int handed_over_since(struct flags *flags)
{
    static const char marks[8] = {1};
    if (flags->slot >= 8)
        return 0;
    change(flags);
    return marks[flags->slot]; // note: out-of-bounds-read
}

int written_in_a_loop(struct flags *flags, int turns)
{
    static const char marks[8] = {1};
    int sum = 0;
    if (flags->slot >= 8)
        return 0;
    for (int i = 0; i < turns; i++) {
        sum = marks[flags->slot]; // note: out-of-bounds-read
        flags->slot++;
    }
    return sum;
}
