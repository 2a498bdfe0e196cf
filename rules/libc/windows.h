/* The names that the Microsoft C runtime gives to functions of POSIX, and its own traps. */

/*$ like: strdup; */
char *_strdup(const char *s);

/*$ like: wcsdup; */
wchar_t *_wcsdup(const wchar_t *s);

/*$ like: alloca; */
void *_alloca(size_t n);

/*$ like: strcasecmp; */
int _stricmp(const char *a, const char *b), stricmp(const char *a, const char *b),
    _wcsicmp(const wchar_t *a, const wchar_t *b);

/*$ like: strncasecmp; */
int _strnicmp(const char *a, const char *b, size_t n),
    strnicmp(const char *a, const char *b, size_t n),
    _wcsnicmp(const wchar_t *a, const wchar_t *b, size_t n);

/*$ like: read; */
int _read(int fd, void *buf, unsigned n);

/*$ like: write; */
int _write(int fd, const void *buf, unsigned n);

/*$ like: open; */
int _open(const char *path, int flags, ...), _wopen(const wchar_t *path, int flags, ...);

/*$ like: close; */
int _close(int fd), closesocket(int fd);

/*$ like: fopen; */
FILE *_wfopen(const wchar_t *path, const wchar_t *mode);

/*$ like: popen; */
FILE *_popen(const char *command, const char *mode),
    *_wpopen(const wchar_t *command, const wchar_t *mode);

/*$ like: pclose; */
int _pclose(FILE *stream);

/*$ like: system; */
int _wsystem(const wchar_t *command);

/*$ like: execl; */
int _execl(const char *path, ...), _execlp(const char *path, ...);

/*$ like: execv; */
int _execv(const char *path, char *const argv[]), _execvp(const char *path, char *const argv[]);

/*$
 * // Unlike snprintf, it writes no NUL when the output fills the buffer.
 * requires: printf_format(format);
 * requires: cap == 0 or valid_range(dst, cap);
 * local: size_t n = printed(format);
 * case "fits" {
 *   assumes: n < cap;
 *   assigns: dst[0, n];
 *   ensures: formatted(dst, n, format);
 *   ensures: dst[n]' == 0 and return == n;
 * }
 * case "full" {
 *   assumes: cap > 0 and n >= cap;
 *   assigns: dst[0, cap);
 *   ensures: formatted(dst, cap, format);
 *   ensures: return in [-1, cap];
 * }
 * case "no room" { assumes: cap == 0; ensures: return in [-1, n]; }
 */
int _snprintf(char *dst, size_t cap, const char *format, ...),
    _vsnprintf(char *dst, size_t cap, const char *format, va_list args),
    _snwprintf(wchar_t *dst, size_t cap, const wchar_t *format, ...),
    _vsnwprintf(wchar_t *dst, size_t cap, const wchar_t *format, va_list args);
