/* The bounds-checking interfaces of ISO C, Annex K.
 *
 * They trust the capacity that they are given. A violated constraint returns an error.
 */

/*$
 * requires: valid_range(dst, cap);
 * case "copied" {
 *   assumes: n <= cap;
 *   requires: readable(src, n);
 *   assigns: dst[0, n);
 *   ensures: copied(dst, src, n);
 *   ensures: return == 0;
 * }
 * case "too long" {
 *   assumes: n > cap;
 *   assigns: dst[0, cap);
 *   ensures: (forall i in [0, cap): dst[i]' == 0) and return > 0;
 * }
 */
errno_t memcpy_s(void *dst, rsize_t cap, const void *src, rsize_t n),
    memmove_s(void *dst, rsize_t cap, const void *src, rsize_t n),
    wmemcpy_s(wchar_t *dst, rsize_t cap, const wchar_t *src, rsize_t n),
    wmemmove_s(wchar_t *dst, rsize_t cap, const wchar_t *src, rsize_t n);

/*$
 * requires: valid_range(dst, cap);
 * local: size_t k = min(n, cap);
 * assigns: dst[0, k);
 * ensures: forall i in [0, k): dst[i]' == (unsigned char)c;
 * ensures: return >= 0;
 */
errno_t memset_s(void *dst, rsize_t cap, int c, rsize_t n);

/*$
 * requires: valid_range(dst, cap);
 * requires: valid_prefix(src, min(n, cap));
 * local: size_t k = strnlen(src, min(n, cap));
 * assigns: dst[0, cap);
 * case "copied" {
 *   assumes: k < cap;
 *   ensures: copied(dst, src, k);
 *   ensures: dst[k]' == 0 and return == 0;
 * }
 * case "too long" { assumes: k == cap and cap > 0; ensures: dst[0]' == 0 and return > 0; }
 * case "no room" { assumes: cap == 0; ensures: return > 0; }
 */
errno_t strncpy_s(char *dst, rsize_t cap, const char *src, rsize_t n),
    wcsncpy_s(wchar_t *dst, rsize_t cap, const wchar_t *src, rsize_t n);

/*$ like: strncpy_s(dst, cap, src, cap); */
errno_t strcpy_s(char *dst, rsize_t cap, const char *src),
    wcscpy_s(wchar_t *dst, rsize_t cap, const wchar_t *src);

/*$
 * requires: valid_range(dst, cap);
 * requires: valid_prefix(src, min(n, cap));
 * local: size_t used = strnlen(dst, cap);
 * local: size_t k = strnlen(src, min(n, cap));
 * case "appended" {
 *   assumes: used + k < cap;
 *   assigns: dst[used, cap);
 *   ensures: forall i in [0, k): dst[used + i]' == src[i];
 *   ensures: dst[used + k]' == 0 and return == 0;
 * }
 * case "too long" {
 *   assumes: used + k >= cap and cap > 0;
 *   assigns: dst[0, cap);
 *   ensures: dst[0]' == 0 and return > 0;
 * }
 * case "no room" { assumes: cap == 0; ensures: return > 0; }
 */
errno_t strncat_s(char *dst, rsize_t cap, const char *src, rsize_t n),
    wcsncat_s(wchar_t *dst, rsize_t cap, const wchar_t *src, rsize_t n);

/*$ like: strncat_s(dst, cap, src, cap); */
errno_t strcat_s(char *dst, rsize_t cap, const char *src),
    wcscat_s(wchar_t *dst, rsize_t cap, const wchar_t *src);

/*$
 * case "a string" {
 *   assumes: s != NULL;
 *   requires: valid_prefix(s, n);
 *   ensures: return == strnlen(s, n);
 * }
 * case "null" { assumes: s == NULL; ensures: return == 0; }
 */
size_t strnlen_s(const char *s, size_t n), wcsnlen_s(const wchar_t *s, size_t n);

/*$
 * requires: printf_format(format);
 * requires: valid_range(dst, cap);
 * local: size_t n = printed(format);
 * case "fits" {
 *   assumes: n < cap;
 *   assigns: dst[0, n];
 *   ensures: formatted(dst, n, format);
 *   ensures: dst[n]' == 0 and return == n;
 * }
 * case "too long" {
 *   assumes: n >= cap and cap > 0;
 *   assigns: dst[0, cap);
 *   ensures: dst[0]' == 0 and return in [-1, 0];
 * }
 * case "no room" { assumes: cap == 0; ensures: return in [-1, 0]; }
 */
int sprintf_s(char *dst, rsize_t cap, const char *format, ...),
    vsprintf_s(char *dst, rsize_t cap, const char *format, va_list args),
    swprintf_s(wchar_t *dst, rsize_t cap, const wchar_t *format, ...),
    vswprintf_s(wchar_t *dst, rsize_t cap, const wchar_t *format, va_list args);

/*$ like: snprintf; */
int snprintf_s(char *dst, rsize_t cap, const char *format, ...),
    vsnprintf_s(char *dst, rsize_t cap, const char *format, va_list args),
    snwprintf_s(wchar_t *dst, rsize_t cap, const wchar_t *format, ...),
    vsnwprintf_s(wchar_t *dst, rsize_t cap, const wchar_t *format, va_list args);

/*$ like: printf; */
int printf_s(const char *format, ...), vprintf_s(const char *format, va_list args),
    wprintf_s(const wchar_t *format, ...), vwprintf_s(const wchar_t *format, va_list args);

/*$ like: fprintf; */
int fprintf_s(FILE *stream, const char *format, ...),
    vfprintf_s(FILE *stream, const char *format, va_list args),
    fwprintf_s(FILE *stream, const wchar_t *format, ...),
    vfwprintf_s(FILE *stream, const wchar_t *format, va_list args);

/*$
 * requires: valid_range(s, cap);
 * assigns: s[0, cap);
 * local: size_t k;
 * ensures: input(k) and k < cap;
 * ensures: input(s);
 * ensures: has_length(s, k);
 * case "read a line" { ensures: return == s; }
 * case "failed" { assumes: k == 0; ensures: return == NULL; }
 */
char *gets_s(char *s, rsize_t cap);

/*$
 * requires: valid_range(out, 1);
 * assigns: *out;
 * case "opened" { alloc: FILE *stream = new File; ensures: (*out)' == stream and return == 0; }
 * case "failed" { ensures: (*out)' == NULL and return > 0; }
 */
errno_t tmpfile_s(FILE **out);

/*$
 * requires: valid_string(path);
 * requires: valid_string(mode);
 * like: tmpfile_s;
 */
errno_t fopen_s(FILE **out, const char *path, const char *mode);

/*$
 * requires: valid_range(out, 1);
 * requires: optional_string(path);
 * requires: valid_string(mode);
 * requires: open_handle(stream);
 * assigns: *out;
 * case "opened" { ensures: (*out)' == stream and return == 0; }
 * case "failed" { ensures: (*out)' == NULL and return > 0; }
 */
errno_t freopen_s(FILE **out, const char *path, const char *mode, FILE *stream);

/*$
 * requires: valid_range(buf, cap);
 * assigns: buf[0, cap);
 * case "written" { local: size_t k; assumes: k < cap; ensures: has_length(buf, k); }
 * case "no room" { assumes: cap == 0; }
 * ensures: return >= 0;
 */
errno_t strerror_s(char *buf, rsize_t cap, errno_t code), tmpnam_s(char *buf, rsize_t cap);

/*$ ensures: return <= SSIZE_MAX; */
size_t strerrorlen_s(errno_t code);

/*$
 * requires: readable(when, 1);
 * like: tmpnam_s;
 */
errno_t ctime_s(char *buf, rsize_t cap, const time_t *when),
    asctime_s(char *buf, rsize_t cap, const struct tm *when);

/*$
 * // Annex K and Microsoft order the arguments differently, so either may be the output.
 * requires: readable(a, 1) and readable(b, 1);
 * assigns: a[..], b[..];
 */
void *localtime_s(void *a, void *b), *gmtime_s(void *a, void *b);

/*$
 * requires: valid_string(name);
 * requires: optional_range(length, 1);
 * requires: cap == 0 or valid_range(buf, cap);
 * assigns: length[..];
 * case "copied" {
 *   local: size_t k;
 *   ensures: input(k) and k < cap;
 *   assigns: buf[0, k];
 *   ensures: input(buf);
 *   ensures: has_length(buf, k) and return == 0;
 * }
 * case "measured" { assumes: cap == 0; ensures: return >= 0; }
 * case "failed" { assigns: buf[0, cap); ensures: return > 0; }
 */
errno_t getenv_s(size_t *length, char *buf, rsize_t cap, const char *name);

/*$
 * requires: valid_range(count, 1);
 * requires: optional_range(dst, cap);
 * assigns: *count;
 * case "converted" {
 *   assumes: dst != NULL;
 *   local: size_t k;
 *   assumes: k < cap and k <= n;
 *   assigns: dst[0, cap);
 *   ensures: has_length(dst, k) and return == 0;
 * }
 * case "measured" { assumes: dst == NULL; ensures: return == 0; }
 * case "failed" { assigns: dst[..]; ensures: return > 0; }
 */
errno_t mbstowcs_s(size_t *count, wchar_t *dst, rsize_t cap, const char *src, rsize_t n),
    wcstombs_s(size_t *count, char *dst, rsize_t cap, const wchar_t *src, rsize_t n);

/*$
 * requires: valid_range(src, 1);
 * like: mbstowcs_s(count, dst, cap, *src, n);
 * assigns: *src, state[..];
 */
errno_t mbsrtowcs_s(size_t *count, wchar_t *dst, rsize_t cap, const char **src, rsize_t n,
                    mbstate_t *state),
    wcsrtombs_s(size_t *count, char *dst, rsize_t cap, const wchar_t **src, rsize_t n,
                mbstate_t *state);

/*$
 * requires: valid_range(count, 1);
 * requires: optional_range(dst, cap);
 * assigns: *count, dst[0, cap);
 * ensures: return >= 0;
 */
errno_t wctomb_s(int *count, char *dst, rsize_t cap, wchar_t c),
    wcrtomb_s(size_t *count, char *dst, rsize_t cap, wchar_t c, mbstate_t *state);

/*$
 * like: qsort_r;
 * ensures: return >= 0;
 */
errno_t qsort_s(void *items, rsize_t count, rsize_t each,
                int (*compare)(const void *, const void *, void *), void *context);

/*$
 * like: bsearch;
 * assigns: context[..];
 */
void *bsearch_s(const void *key, const void *items, rsize_t count, rsize_t each,
                int (*compare)(const void *, const void *, void *), void *context);
