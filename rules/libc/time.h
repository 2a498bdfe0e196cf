/* Clocks, calendars and timers: <time.h> and <sys/time.h>. */

/*$
 * case "stored" {
 *   assumes: out != NULL;
 *   requires: valid_range(out, 1);
 *   assigns: *out;
 * }
 * case "returned" { assumes: out == NULL; }
 */
time_t time(time_t *out);

/*$ ensures: return >= -1; */
clock_t clock(void);

/*$
 * requires: optional_range(out, 1);
 * assigns: out[..];
 */
clock_t times(struct tms *out);

/*$ assigns: nothing; */
double difftime(time_t end, time_t start);

/*$ assigns: nothing; */
void tzset(void);

/*$
 * requires: valid_range(parts, 1);
 * assigns: parts[..];
 */
time_t mktime(struct tm *parts), timegm(struct tm *parts), timelocal(struct tm *parts);

/*$
 * // It fails only for a year beyond int, so the result is left open.
 * requires: readable(when, 1);
 */
struct tm *localtime(const time_t *when), *gmtime(const time_t *when);

/*$
 * requires: readable(when, 1);
 * requires: valid_range(out, 1);
 * assigns: out[..];
 */
struct tm *localtime_r(const time_t *when, struct tm *out),
    *gmtime_r(const time_t *when, struct tm *out);

/*$ requires: valid_string(s); */
struct tm *getdate(const char *s);

/*$
 * // For a year of four digits: 24 characters and a newline.
 * requires: readable(when, 1);
 * requires: valid_range(buf, 26);
 * assigns: buf[0, 26);
 * ensures: has_length(buf, 25) and return == buf;
 */
char *ctime_r(const time_t *when, char *buf), *asctime_r(const struct tm *when, char *buf);

/*$
 * requires: readable(when, 1);
 * alloc: char *text = new Static;
 * ensures: size(text) == 26;
 * assigns: text[0, 26);
 * ensures: has_length(text, 25) and return == text;
 */
char *ctime(const time_t *when), *asctime(const struct tm *when);

/*$
 * // If the text does not fit, the result is 0 and the contents of dst are not defined.
 * requires: valid_string(format);
 * requires: readable(when, 1);
 * requires: cap == 0 or valid_range(dst, cap);
 * assigns: dst[0, cap);
 * case "fits" {
 *   local: size_t k;
 *   assumes: k < cap;
 *   ensures: has_length(dst, k) and return == k;
 * }
 * case "too long" { ensures: return == 0; }
 */
size_t strftime(char *dst, size_t cap, const char *format, const struct tm *when),
    strftime_l(char *dst, size_t cap, const char *format, const struct tm *when, locale_t locale),
    wcsftime(wchar_t *dst, size_t cap, const wchar_t *format, const struct tm *when);

/*$
 * requires: valid_string(s);
 * requires: valid_string(format);
 * requires: valid_range(out, 1);
 * assigns: out[..];
 * case "parsed" { local: size_t k; assumes: k <= strlen(s); ensures: return == s + k; }
 * case "failed" { ensures: return == NULL; }
 */
char *strptime(const char *s, const char *format, struct tm *out);

/*$
 * requires: optional_range(out, 1);
 * assigns: out[..], zone[..];
 * ensures: return in [-1, 0];
 */
int gettimeofday(struct timeval *out, void *zone);

/*$
 * requires: optional_range(out, 1);
 * assigns: out[..];
 * ensures: return in [-1, 0];
 */
int clock_gettime(clockid_t clock, struct timespec *out),
    clock_getres(clockid_t clock, struct timespec *out),
    getitimer(int which, struct itimerval *out),
    timer_gettime(timer_t timer, struct itimerspec *out),
    timerfd_gettime(int fd, struct itimerspec *out), ftime(struct timeb *out),
    timer_create(clockid_t clock, struct sigevent *event, timer_t *out);

/*$
 * requires: optional_range(out, 1);
 * assigns: out[..];
 * ensures: return >= 0;
 */
int timespec_get(struct timespec *out, int kind), timespec_getres(struct timespec *out, int kind),
    clock_getcpuclockid(pid_t pid, clockid_t *out);

/*$
 * requires: optional_readable(value, 1);
 * ensures: return in [-1, 0];
 */
int clock_settime(clockid_t clock, const struct timespec *value),
    settimeofday(const struct timeval *value, const struct timezone *zone);

/*$
 * requires: readable(value, 1);
 * requires: optional_range(old, 1);
 * assigns: old[..];
 * ensures: return >= -1;
 */
int nanosleep(const struct timespec *value, struct timespec *old),
    clock_nanosleep(clockid_t clock, int flags, const struct timespec *value, struct timespec *old),
    setitimer(int which, const struct itimerval *value, struct itimerval *old),
    timer_settime(timer_t timer, int flags, const struct itimerspec *value, struct itimerspec *old),
    timerfd_settime(int fd, int flags, const struct itimerspec *value, struct itimerspec *old);

/*$ ensures: return <= seconds; */
unsigned sleep(unsigned seconds);

/*$ assigns: nothing; */
unsigned alarm(unsigned seconds), ualarm(useconds_t first, useconds_t interval);

/*$ ensures: return in [-1, 0]; */
int usleep(useconds_t duration), timer_delete(timer_t timer);
