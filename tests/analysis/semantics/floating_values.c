// notes allowed
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void use(const void *);

static int bar[10];

void one_selects_an_eleventh(double x)
{
    if (x >= 0 && x <= 1)
        bar[(int)(x * 10)] = 1; // error: out-of-bounds-write
}

void below_one(double x)
{
    if (x >= 0 && x < 1)
        bar[(int)(x * 10)]++;
}

void tested_after_it_was_converted(double x)
{
    int i = (int)(x * 10);
    if (x >= 0 && x < 1)
        bar[i]++;
}

void rounding_goes_up(void)
{
    float x;
    if (scanf("%f", &x) == 1 && x >= 0 && x < 10)
        bar[lround(x)] = 1; // error: out-of-bounds-write
}

void random_numbers(void)
{
    bar[(int)(rand() / (RAND_MAX + 1.0) * 10)] = 0;
    bar[(int)(rand() / (double)RAND_MAX * 10)] = 0; // error: out-of-bounds-write
}

void size_grows_by_half(const char *s)
{
    char *p = malloc((size_t)(strlen(s) * 1.5) + 1);
    use(p ? strcpy(p, s) : p);
}

void integer_is_tested_as_a_double(void)
{
    int n = getchar();
    if (n >= 0 && n * 0.5 < 5.0)
        bar[n] = 0;
}

void widths_of_a_percentage(void)
{
    char wide[7], narrow[6];
    double x;
    if (scanf("%lf", &x) != 1 || x < 0 || x > 100)
        return;
    sprintf(wide, "%.1f%%", x);
    sprintf(narrow, "%.1f%%", x); // error: out-of-bounds-write
}

void a_test_for_nan_can_hold(double x)
{
    if (x != x && getchar())
        bar[10] = 0; // error: out-of-bounds-write
}
