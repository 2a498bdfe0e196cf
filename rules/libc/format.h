/* The printf and scanf families, narrow and wide, with <err.h> and <syslog.h>. */

/*$ requires: printf_format(format); */
int printf(const char *format, ...), vprintf(const char *format, va_list args),
    wprintf(const wchar_t *format, ...), vwprintf(const wchar_t *format, va_list args);

/*$
 * requires: open_handle(stream);
 * requires: printf_format(format);
 */
int fprintf(FILE *stream, const char *format, ...),
    vfprintf(FILE *stream, const char *format, va_list args),
    fwprintf(FILE *stream, const wchar_t *format, ...),
    vfwprintf(FILE *stream, const wchar_t *format, va_list args);

/*$
 * requires: alive(fd);
 * requires: printf_format(format);
 */
int dprintf(int fd, const char *format, ...), vdprintf(int fd, const char *format, va_list args);

/*$
 * requires: printf_format(format);
 * local: size_t n = printed(format);
 * requires: valid_range(dst, n + 1);
 * assigns: dst[0, n];
 * ensures: formatted(dst, n, format);
 * ensures: dst[n]' == 0;
 * ensures: return == n;
 */
int sprintf(char *dst, const char *format, ...),
    vsprintf(char *dst, const char *format, va_list args);

/*$
 * // The result is the length of the whole output, even if less was written.
 * requires: printf_format(format);
 * requires: cap == 0 or valid_range(dst, cap);
 * local: size_t n = printed(format);
 * case "fits" {
 *   assumes: n < cap;
 *   assigns: dst[0, n];
 *   ensures: formatted(dst, n, format);
 *   ensures: dst[n]' == 0;
 * }
 * case "truncated" {
 *   assumes: cap > 0 and n >= cap;
 *   assigns: dst[0, cap);
 *   ensures: formatted(dst, cap - 1, format);
 *   ensures: dst[cap - 1]' == 0;
 * }
 * case "no room" { assumes: cap == 0; }
 * ensures: return == n;
 */
int snprintf(char *dst, size_t cap, const char *format, ...),
    vsnprintf(char *dst, size_t cap, const char *format, va_list args);

/*$
 * // Unlike snprintf, it fails when the output does not fit, and glibc 2.36 then writes no NUL.
 * requires: printf_format(format);
 * requires: cap == 0 or valid_range(dst, cap);
 * local: size_t n = printed(format);
 * case "fits" {
 *   assumes: n < cap;
 *   assigns: dst[0, n];
 *   ensures: formatted(dst, n, format);
 *   ensures: dst[n]' == 0 and return == n;
 * }
 * case "truncated" {
 *   assumes: cap > 0 and n >= cap;
 *   assigns: dst[0, cap);
 *   ensures: formatted(dst, cap - 1, format);
 *   ensures: return == -1;
 * }
 * case "no room" { assumes: cap == 0; ensures: return == -1; }
 */
int swprintf(wchar_t *dst, size_t cap, const wchar_t *format, ...),
    vswprintf(wchar_t *dst, size_t cap, const wchar_t *format, va_list args);

/*$
 * requires: printf_format(format);
 * requires: valid_range(out, 1);
 * local: size_t n = printed(format);
 * assigns: *out;
 * case "allocated" {
 *   alloc: char *p = new Memory;
 *   ensures: size(p) == n + 1;
 *   assigns: p[0, n];
 *   ensures: formatted(p, n, format);
 *   ensures: p[n]' == 0 and (*out)' == p and return == n;
 * }
 * case "failed" { ensures: return == -1; }
 */
int asprintf(char **out, const char *format, ...),
    vasprintf(char **out, const char *format, va_list args);

/*$
 * requires: scanf_format(format);
 * ensures: scanned(format);
 */
int scanf(const char *format, ...), vscanf(const char *format, va_list args),
    wscanf(const wchar_t *format, ...), vwscanf(const wchar_t *format, va_list args);

/*$
 * requires: open_handle(stream);
 * requires: scanf_format(format);
 * ensures: scanned(format);
 */
int fscanf(FILE *stream, const char *format, ...),
    vfscanf(FILE *stream, const char *format, va_list args),
    fwscanf(FILE *stream, const wchar_t *format, ...),
    vfwscanf(FILE *stream, const wchar_t *format, va_list args);

/*$
 * requires: valid_string(s);
 * requires: scanf_format(format);
 * ensures: scanned(format, s);
 */
int sscanf(const char *s, const char *format, ...),
    vsscanf(const char *s, const char *format, va_list args),
    swscanf(const wchar_t *s, const wchar_t *format, ...),
    vswscanf(const wchar_t *s, const wchar_t *format, va_list args);

/*$ requires: printf_format(format); */
void syslog(int priority, const char *format, ...),
    vsyslog(int priority, const char *format, va_list args);

/*$ requires: optional_string(name); */
void openlog(const char *name, int options, int facility), perror(const char *name),
    herror(const char *name), psignal(int signal, const char *name);

/*$ requires: format == NULL or printf_format(format); */
void warn(const char *format, ...), vwarn(const char *format, va_list args),
    warnx(const char *format, ...), vwarnx(const char *format, va_list args),
    warnc(int code, const char *format, ...), vwarnc(int code, const char *format, va_list args),
    setproctitle(const char *format, ...);

/*$
 * requires: format == NULL or printf_format(format);
 * ensures: false;
 */
void err(int status, const char *format, ...), verr(int status, const char *format, va_list args),
    errx(int status, const char *format, ...), verrx(int status, const char *format, va_list args),
    errc(int status, int code, const char *format, ...),
    verrc(int status, int code, const char *format, va_list args);

/*$
 * // Exits unless status is 0.
 * requires: printf_format(format);
 * ensures: status == 0;
 */
void error(int status, int code, const char *format, ...),
    error_at_line(int status, int code, const char *file, unsigned line, const char *format, ...);
