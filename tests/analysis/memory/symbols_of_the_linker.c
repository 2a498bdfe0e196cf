// notes allowed
extern unsigned _bss_start, _bss_end;
unsigned defined_here;

long clear(void)
{
    for (unsigned *word = &_bss_start; word < &_bss_end; word++)
        *word = 0;
    return &_bss_end - &_bss_start;
}

unsigned past_a_real_variable(void)
{
    return (&defined_here)[1]; // error: out-of-bounds-read
}
