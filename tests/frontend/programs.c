/* Each run_* function must give the same results from its IR as when compiled. */
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct point { short x; long y; };
struct shape { char name[5]; struct point corner[2]; union { int code; char bytes[4]; }; };
enum colour { RED = -1, GREEN, BLUE = GREEN + 5, LAST };
typedef int row[3];

static const char *const names[] = { "zero", [3] = "three", "four" };
static struct shape shapes[] = { { "ab", { { 1, 2 }, 3, 4 }, { 5 } }, "cdefg", 6, 7, [3].code = 9 };
static int ranged[8] = { [1 ... 4] = 7, [2] = 0 };
static int *inside = &ranged[3], counter;
static long trace;

static long sum(const void *data, size_t size)
{
    long total = 0;
    for (const unsigned char *p = data; size--; p++)
        total = total * 31 + *p;
    return total;
}

static long note(long n) { trace = trace * 10 + n; return n; }
static void release(int *slot) { note(*slot); }
static struct point moved(struct point p, int by) { p.x += by; p.y -= by; return p; }
static int twice(int n) { return 2 * n; }
static int (*pick(int n))(int) { return n ? twice : &twice; }

long run_static_initialisers(long a, long b)
{
    return sum(shapes, sizeof shapes) + sizeof names + names[4][1] + *inside + sum(ranged, 32);
}

long run_local_initialisers(long a, long b)
{
    struct shape s = { .corner[1] = { a, b }, 8, .name = "hi" };
    int grid[][2] = { 1, a, { b }, 4 }, none[3] = {};
    char text[] = "a\tb\x41" "1\101\0z", exact[2] = "xy";
    struct point old = { y: b, x: 3 }, pair[2] = { old, 5 };
    int scalar = { 4 };
    return s.corner[1].x + s.corner[1].y + s.code + s.name[3] + sum(grid, sizeof grid) + none[2]
        + sum(text, sizeof text) + exact[1] + pair[0].y + pair[1].x + scalar;
}

long run_order_of_effects(long a, long b)
{
    char buffer[4] = { 0 }, *p = buffer;
    long i = a, j = i++, k = ++i, m = (i += 2, i--);
    *p++ = a;
    *++p = b;
    p[-1] += p[0]++;
    i = j = i + 1;
    return i + 3 * j + 5 * k + 7 * m + sum(buffer, 4) + (p - buffer);
}

long run_short_circuits(long a, long b)
{
    trace = 0;
    int both = note(a & 1) && note(2), either = note(b & 1) || note(3);
    a > b && note(4);
    a > b ? note(5) : note(6);
    if (!(a > 0 ? note(b > 0) : note(7), b) || (a && b) == 0)
        note(8);
    return trace + both + 2 * either + (a ?: 9) + (__builtin_expect(!!b, 0) ? 20 : 30);
}

long run_conversions(long a, long b)
{
    unsigned char small = a;
    bool flag = b & 256;
    int8_t tiny = a;
    small += 200;
    tiny >>= 1;
    flag++;
    return small + flag + tiny + (-1 < 1u) + (-1L < 1u) + (unsigned)a / 7 + a % 5 + '\377'
        + (0xffffffff > -1) + sizeof 2147483648 + sizeof(a ? tiny : small) + (int)(2.5 * 3);
}

long run_switches(long a, long b)
{
    long total = 0;
    for (int i = -2; i < 9; i++) {
        switch (i + (a & 1)) {
        case RED: total += 1;
        case 1 ... 3: total += 10; break;
        default: total *= 2; continue;
        case LAST: { total -= 3; if (b > 0) case 7: total += 100; }
        }
        total++;
    }
    return total;
}

long run_loops_and_gotos(long a, long b)
{
    int n = a & 7, total = 0;
    do { if (n == 3) continue; total += n; } while (n-- > 0);
again:
    while (1) { if (++n > 4) break; if (n & 1) goto again; total *= 3; }
    return total + ({ __label__ out; int r = 1; if (b) goto out; r = 2; out: r; })
        + ({ __label__ out; goto out; out: 5; });
}

long run_jumps_past_declarations(long a, long b)
{
    goto row;
    char skipped[2] = { 1, 2 };
row:
    skipped[1] = a;
    switch (b & 1) {
        char unreached[1];
    case 0:
        unreached[0] = 3;
        return unreached[0];
    }
    return skipped<:1:> + (<% 2; %>);
}

long run_structs_by_value(long a, long b)
{
    struct point p = { a, b }, q = moved(p, 2), r;
    r = a > b ? p : q;
    return p.x + q.y + r.x + moved(moved(r, 1), 3).y + (struct point){ .y = a }.y;
}

long run_cleanups(long a, long b)
{
    trace = 0;
    for (int i = 0; i < 3; i++) {
        __attribute__((cleanup(release))) int first = 1, second = 2;
        if (i == 0) continue;
        int other = 0, third __attribute__((__cleanup__(release))) = 3, plain = 4;
        if (a > b) goto done;
        if (i == 1 && a) break;
    }
done:
    return trace;
}

long run_variable_arrays(long a, long b)
{
    int n = (a & 3) + 1;
    short grid[n][n + 1];
    n += 5;
    grid[(a & 3)][1] = b;
    return sizeof grid + sizeof grid[0] + grid[a & 3][1] + ((char *)&grid[1] - (char *)grid);
}

long run_pointers(long a, long b)
{
    row table[2] = { { 1, 2, 3 }, { 4, 5, 6 } }, *last = table + 1;
    long *alias = (long *)&a;
    *alias += 1;
    return (*last)[2] + 1[*table] + a + pick(b)(4) + (**pick(0))(5) + (&table[1][1] - *last)
        + offsetof(struct shape, corner[1].y) + (size_t)&((struct shape *)0)->bytes[2];
}

long run_scopes(long a, long b)
{
    static int calls = 10;
    long total = a;
    { long a = b + 1; total += a; { typedef char a; total += sizeof(a); } }
    { static int calls; enum { b = 4 }; struct point { char c; }; total += ++calls + b + sizeof(struct point); }
    { extern int counter; int row = ++counter; total += row; }
    return total + a + ++calls + sizeof(struct point);
}

long run_type_queries(long a, long b)
{
    __typeof__(shapes[0].name) copy;
    __auto_type p = copy;
    int sum;
    bool overflowed = __builtin_add_overflow(a & 1, 2147483646, &sum);
    return sizeof copy + sizeof p + _Generic(p, char *: 1, const char *: 2, default: 3)
        + _Generic(a, long long: 10, long: 20) + __builtin_types_compatible_p(row, int[3])
        + __builtin_choose_expr(BLUE == 5, 100, 200) + _Alignof(struct shape) + sizeof L"é\u00e9"
        + sizeof "é" + sizeof __func__ + overflowed;
}
