/* <stdlib.h> and <inttypes.h>: numbers, the environment, sorting and leaving the program. */

/*$
 * requires: valid_string(s);
 * ensures: numeral(return, s);
 */
int atoi(const char *s);

/*$ like: atoi; */
long atol(const char *s);

/*$ like: atoi; */
long long atoll(const char *s);

/*$ like: atoi; */
double atof(const char *s);

/*$
 * requires: valid_string(s);
 * case "with an end" {
 *   assumes: end != NULL;
 *   requires: valid_range(end, 1);
 *   local: size_t k;
 *   assumes: k <= strlen(s);
 *   assigns: *end;
 *   ensures: (*end)' == s + k;
 * }
 * case "without" { assumes: end == NULL; }
 * ensures: numeral(return, s, radix);
 */
long strtol(const char *s, char **end, int radix),
    wcstol(const wchar_t *s, wchar_t **end, int radix),
    strtol_l(const char *s, char **end, int radix, locale_t locale);

/*$
 * // The widest radix allows every letter.
 * like: strtol(s, end, 36);
 */
double strtod(const char *s, char **end), strtod_l(const char *s, char **end, locale_t locale),
    wcstod(const wchar_t *s, wchar_t **end);

/*$ like: strtod; */
float strtof(const char *s, char **end), wcstof(const wchar_t *s, wchar_t **end);

/*$ like: strtod; */
long double strtold(const char *s, char **end), wcstold(const wchar_t *s, wchar_t **end);

/*$ like: strtol; */
unsigned long strtoul(const char *s, char **end, int radix),
    wcstoul(const wchar_t *s, wchar_t **end, int radix),
    strtoul_l(const char *s, char **end, int radix, locale_t locale);

/*$ like: strtol; */
long long strtoll(const char *s, char **end, int radix),
    strtoq(const char *s, char **end, int radix), strtoimax(const char *s, char **end, int radix),
    wcstoll(const wchar_t *s, wchar_t **end, int radix),
    wcstoimax(const wchar_t *s, wchar_t **end, int radix);

/*$ like: strtol; */
unsigned long long strtoull(const char *s, char **end, int radix),
    strtouq(const char *s, char **end, int radix), strtoumax(const char *s, char **end, int radix),
    wcstoull(const wchar_t *s, wchar_t **end, int radix),
    wcstoumax(const wchar_t *s, wchar_t **end, int radix);

/*$
 * requires: valid_string(s);
 * requires: optional_range(problem, 1);
 * assigns: problem[..];
 * case "in range" {
 *   assumes: problem != NULL;
 *   ensures: numeral(return, s) and return in [low, high] and (*problem)' == NULL;
 * }
 * case "rejected" {
 *   assumes: problem != NULL;
 *   alloc: char *message = new Static;
 *   ensures: valid_string(message) and (*problem)' == message and return == 0;
 * }
 * case "unreported" {
 *   assumes: problem == NULL;
 *   ensures: return in [min(low, 0), max(high, 0)];
 * }
 */
long long strtonum(const char *s, long long low, long long high, const char **problem);

/*$ requires: valid_prefix(s, 6); */
long a64l(const char *s);

/*$
 * alloc: char *digits = new Static;
 * ensures: valid_string(digits) and strlen(digits) <= 6 and return == digits;
 */
char *l64a(long value);

/*$
 * requires: valid_range(point, 1) and valid_range(sign, 1);
 * assigns: *point, *sign;
 * ensures: valid_string(return);
 */
char *ecvt(double value, int digits, int *point, int *sign),
    *fcvt(double value, int digits, int *point, int *sign);

/*$
 * requires: valid_range(buf, 2);
 * assigns: buf[..];
 * ensures: return == buf;
 */
char *gcvt(double value, int digits, char *buf);

/*$
 * requires: valid_string(format);
 * requires: cap == 0 or valid_range(dst, cap);
 * local: size_t n;
 * assigns: dst[0, cap);
 * case "fits" { assumes: n < cap; ensures: has_length(dst, n); }
 * case "truncated" { assumes: cap > 0 and n >= cap; ensures: has_length(dst, cap - 1); }
 * case "no room" { assumes: cap == 0; }
 * ensures: return == n;
 */
int strfromd(char *dst, size_t cap, const char *format, double value),
    strfromf(char *dst, size_t cap, const char *format, float value),
    strfroml(char *dst, size_t cap, const char *format, long double value);

/*$
 * case "not negative" { assumes: x >= 0; ensures: return == x; }
 * case "negative" { assumes: x < 0; ensures: return == -x; }
 */
int abs(int x);

/*$ like: abs; */
long labs(long x);

/*$ like: abs; */
long long llabs(long long x), imaxabs(intmax_t x);

/*$ ensures: input(return) and return in [0, RAND_MAX]; */
int rand(void);

/*$
 * requires: valid_range(seed, 1);
 * assigns: *seed;
 * like: rand;
 */
int rand_r(unsigned *seed);

/*$ ensures: input(return) and return in [0, 0x7fffffff]; */
long random(void), lrand48(void);

/*$ ensures: input(return) and return in [-0x80000000, 0x7fffffff]; */
long mrand48(void);

/*$
 * requires: valid_range(state, 3);
 * assigns: state[0, 3);
 * like: lrand48;
 */
long nrand48(unsigned short state[3]);

/*$
 * requires: valid_range(state, 3);
 * assigns: state[0, 3);
 * like: mrand48;
 */
long jrand48(unsigned short state[3]);

/*$
 * requires: valid_range(state, 3);
 * assigns: state[0, 3);
 */
double erand48(unsigned short state[3]);

/*$
 * requires: valid_range(state, n);
 * assigns: state[0, n);
 */
char *initstate(unsigned seed, char *state, size_t n);

/*$ requires: readable(state, 1); */
char *setstate(char *state);

/*$ ensures: input(return); */
uint32_t arc4random(void);

/*$
 * case "bounded" { assumes: bound > 0; ensures: input(return) and return < bound; }
 * case "zero" { assumes: bound == 0; ensures: return == 0; }
 */
uint32_t arc4random_uniform(uint32_t bound);

/*$
 * requires: valid_range(buf, n);
 * assigns: buf[0, n);
 * ensures: input(buf);
 */
void arc4random_buf(void *buf, size_t n);

/*$
 * like: arc4random_buf;
 * ensures: return in [-1, 0];
 */
int getentropy(void *buf, size_t n);

/*$
 * like: arc4random_buf;
 * ensures: return in [-1, n];
 */
ssize_t getrandom(void *buf, size_t n, unsigned flags);

/*$
 * requires: valid_string(name);
 * case "set" {
 *   alloc: char *value = new Static;
 *   ensures: valid_string(value) and input(value);
 *   ensures: return == value;
 * }
 * case "unset" { ensures: return == NULL; }
 */
char *getenv(const char *name), *secure_getenv(const char *name), *getpass(const char *name);

/*$
 * requires: valid_string(name);
 * requires: valid_string(value);
 * ensures: return in [-1, 0];
 */
int setenv(const char *name, const char *value, int overwrite);

/*$
 * requires: valid_string(s);
 * ensures: return in [-1, 0];
 */
int unsetenv(const char *s), putenv(char *s);

/*$
 * requires: valid_range(items, count * each);
 * assigns: items[0, count * each);
 */
void qsort(void *items, size_t count, size_t each, int (*compare)(const void *, const void *));

/*$
 * like: qsort;
 * assigns: context[..];
 */
void qsort_r(void *items, size_t count, size_t each,
             int (*compare)(const void *, const void *, void *), void *context);

/*$
 * like: qsort;
 * ensures: return in [-1, 0];
 */
int heapsort(void *items, size_t count, size_t each, int (*compare)(const void *, const void *)),
    mergesort(void *items, size_t count, size_t each, int (*compare)(const void *, const void *));

/*$
 * requires: readable(items, count * each);
 * case "found" {
 *   local: size_t k;
 *   assumes: k < count;
 *   ensures: return == items + k * each;
 * }
 * case "absent" { ensures: return == NULL; }
 */
void *bsearch(const void *key, const void *items, size_t count, size_t each,
              int (*compare)(const void *, const void *));

/*$
 * requires: readable(count, 1);
 * like: bsearch(key, items, *count, each, compare);
 */
void *lfind(const void *key, const void *items, size_t *count, size_t each,
            int (*compare)(const void *, const void *));

/*$
 * requires: readable(key, each);
 * requires: valid_range(count, 1);
 * local: size_t n = *count;
 * requires: readable(items, n * each);
 * assigns: items[..], *count;
 * ensures: (*count)' in [n, n + 1] and return != NULL;
 */
void *lsearch(const void *key, void *items, size_t *count, size_t each,
              int (*compare)(const void *, const void *));

/*$ ensures: false; */
void exit(int status), _exit(int status), _Exit(int status), quick_exit(int status), abort(void),
    pthread_exit(void *result), thrd_exit(int result), __stack_chk_fail(void), __chk_fail(void),
    longjmp(jmp_buf state, int value), _longjmp(jmp_buf state, int value),
    siglongjmp(sigjmp_buf state, int value),
    __assert_fail(const char *text, const char *file, unsigned line, const char *function),
    __assert_perror_fail(int code, const char *file, unsigned line, const char *function),
    __assert_rtn(const char *function, const char *file, int line, const char *text),
    __assert_func(const char *file, int line, const char *function, const char *text),
    __assert2(const char *file, int line, const char *function, const char *text);

/*$
 * // Each call gives a new int, so nothing is remembered of errno, which any call may set.
 * ensures: valid_range(return, 1);
 */
int *__errno_location(void), *__error(void), *__errno(void), *__h_errno_location(void);

/*$
 * requires: valid_range(loads, n);
 * assigns: loads[0, n);
 * ensures: return in [-1, n];
 */
int getloadavg(double *loads, int n);

/*$ ensures: valid_string(return); */
const char *getprogname(void), *gnu_get_libc_version(void);

/*$ requires: valid_string(name); */
void setprogname(const char *name);

/*$ assigns: nothing; */
void srand(unsigned seed), srandom(unsigned seed), srand48(long seed);

/*$ requires: divisor != 0; */
div_t div(int x, int divisor), ldiv(long x, long divisor), lldiv(long long x, long long divisor),
    imaxdiv(intmax_t x, intmax_t divisor);

/*$
 * requires: readable(seed, 3);
 * ensures: valid_range(return, 3);
 */
unsigned short *seed48(unsigned short seed[3]);

/*$ requires: readable(state, 7); */
void lcong48(unsigned short state[7]);
