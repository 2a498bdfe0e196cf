/* Strings: <string.h>, <strings.h>, and the BSD and GNU additions. */

/*$
 * requires: valid_string(s);
 * ensures: return == strlen(s);
 */
size_t strlen(const char *s);

/*$
 * requires: valid_prefix(s, n);
 * ensures: return == strnlen(s, n);
 */
size_t strnlen(const char *s, size_t n);

/*$
 * requires: valid_string(src);
 * local: size_t n = strlen(src);
 * requires: valid_range(dst, n + 1);
 * requires: disjoint(dst, n + 1, src, n + 1);
 * assigns: dst[0, n];
 * ensures: copied(dst, src, n);
 * ensures: dst[n]' == 0;
 * ensures: return == dst;
 */
char *strcpy(char *dst, const char *src);

/*$
 * requires: valid_string(src);
 * local: size_t n = strlen(src);
 * requires: valid_range(dst, n + 1);
 * requires: disjoint(dst, n + 1, src, n + 1);
 * assigns: dst[0, n];
 * ensures: copied(dst, src, n);
 * ensures: dst[n]' == 0;
 * ensures: return == dst + n;
 */
char *stpcpy(char *dst, const char *src);

/*$
 * // No NUL is written if src has n characters or more.
 * requires: valid_prefix(src, n);
 * local: size_t k = strnlen(src, n);
 * requires: valid_range(dst, n);
 * requires: disjoint(dst, n, src, k);
 * assigns: dst[0, n);
 * ensures: copied(dst, src, k);
 * ensures: forall i in [k, n): dst[i]' == 0;
 * ensures: return == dst;
 */
char *strncpy(char *dst, const char *src, size_t n);

/*$
 * requires: valid_prefix(src, n);
 * local: size_t k = strnlen(src, n);
 * requires: valid_range(dst, n);
 * requires: disjoint(dst, n, src, k);
 * assigns: dst[0, n);
 * ensures: copied(dst, src, k);
 * ensures: forall i in [k, n): dst[i]' == 0;
 * ensures: return == dst + k;
 */
char *stpncpy(char *dst, const char *src, size_t n);

/*$
 * requires: valid_string(dst);
 * requires: valid_string(src);
 * local: size_t used = strlen(dst);
 * local: size_t n = strlen(src);
 * requires: valid_range(dst, used + n + 1);
 * requires: disjoint(dst, used + n + 1, src, n + 1);
 * assigns: dst[used, used + n];
 * ensures: forall i in [0, n): dst[used + i]' == src[i];
 * ensures: dst[used + n]' == 0;
 * ensures: return == dst;
 */
char *strcat(char *dst, const char *src);

/*$
 * // n limits what is taken from src, and the NUL comes on top of it.
 * requires: valid_string(dst);
 * requires: valid_prefix(src, n);
 * local: size_t used = strlen(dst);
 * local: size_t k = strnlen(src, n);
 * requires: valid_range(dst, used + k + 1);
 * requires: disjoint(dst, used + k + 1, src, k);
 * assigns: dst[used, used + k];
 * ensures: forall i in [0, k): dst[used + i]' == src[i];
 * ensures: dst[used + k]' == 0;
 * ensures: return == dst;
 */
char *strncat(char *dst, const char *src, size_t n);

/*$
 * // The result is the length of src, even if less was copied.
 * requires: valid_string(src);
 * requires: cap == 0 or valid_range(dst, cap);
 * local: size_t n = strlen(src);
 * case "fits" {
 *   assumes: n < cap;
 *   assigns: dst[0, n];
 *   ensures: copied(dst, src, n);
 *   ensures: dst[n]' == 0;
 * }
 * case "truncated" {
 *   assumes: cap > 0 and n >= cap;
 *   assigns: dst[0, cap);
 *   ensures: copied(dst, src, cap - 1);
 *   ensures: dst[cap - 1]' == 0;
 * }
 * case "no room" { assumes: cap == 0; }
 * ensures: return == n;
 */
size_t strlcpy(char *dst, const char *src, size_t cap);

/*$
 * requires: valid_string(src);
 * requires: cap == 0 or valid_range(dst, cap);
 * local: size_t used = strnlen(dst, cap);
 * local: size_t n = strlen(src);
 * case "fits" {
 *   assumes: used + n < cap;
 *   assigns: dst[used, used + n];
 *   ensures: forall i in [0, n): dst[used + i]' == src[i];
 *   ensures: dst[used + n]' == 0;
 * }
 * case "truncated" {
 *   assumes: used < cap and used + n >= cap;
 *   assigns: dst[used, cap);
 *   ensures: forall i in [0, cap - used - 1): dst[used + i]' == src[i];
 *   ensures: dst[cap - 1]' == 0;
 * }
 * case "no room" { assumes: used == cap; }
 * ensures: return == used + n;
 */
size_t strlcat(char *dst, const char *src, size_t cap);

/*$
 * requires: valid_string(s);
 * local: size_t n = strlen(s);
 * case "allocated" {
 *   alloc: char *p = new Memory;
 *   ensures: size(p) == n + 1;
 *   assigns: p[0, n];
 *   ensures: copied(p, s, n);
 *   ensures: p[n]' == 0;
 *   ensures: return == p;
 * }
 * case "failed" { ensures: return == NULL; }
 */
char *strdup(const char *s), *__strdup(const char *s);

/*$
 * requires: valid_prefix(s, n);
 * local: size_t k = strnlen(s, n);
 * case "allocated" {
 *   alloc: char *p = new Memory;
 *   ensures: size(p) == k + 1;
 *   assigns: p[0, k];
 *   ensures: copied(p, s, k);
 *   ensures: p[k]' == 0;
 *   ensures: return == p;
 * }
 * case "failed" { ensures: return == NULL; }
 */
char *strndup(const char *s, size_t n), *__strndup(const char *s, size_t n);

/*$
 * requires: valid_string(a);
 * requires: valid_string(b);
 * local: size_t n = strlen(a);
 * local: size_t m = strlen(b);
 * case "equal" {
 *   assumes: n == m;
 *   assumes: forall i in [0, n): a[i] == b[i];
 *   ensures: return == 0;
 * }
 * case "different" {
 *   local: size_t k;
 *   assumes: k <= n and k <= m;
 *   assumes: forall i in [0, k): a[i] == b[i];
 *   assumes: a[k] != b[k];
 *   ensures: return != 0 and compared(return, a, b);
 * }
 */
int strcmp(const char *a, const char *b);

/*$
 * requires: valid_prefix(a, limit);
 * requires: valid_prefix(b, limit);
 * local: size_t n = strnlen(a, limit);
 * local: size_t m = strnlen(b, limit);
 * case "equal" {
 *   assumes: n == m;
 *   assumes: forall i in [0, n): a[i] == b[i];
 *   ensures: return == 0;
 * }
 * case "different" {
 *   local: size_t k;
 *   assumes: k < limit and k <= n and k <= m;
 *   assumes: forall i in [0, k): a[i] == b[i];
 *   assumes: a[k] != b[k];
 *   ensures: return != 0;
 * }
 */
int strncmp(const char *a, const char *b, size_t limit);

/*$
 * requires: valid_string(a);
 * requires: valid_string(b);
 * case "equal" { assumes: strlen(a) == strlen(b); ensures: return == 0; }
 * case "different" { ensures: return != 0; }
 */
int strcasecmp(const char *a, const char *b), strverscmp(const char *a, const char *b),
    strcasecmp_l(const char *a, const char *b, locale_t locale);

/*$
 * requires: valid_prefix(a, n);
 * requires: valid_prefix(b, n);
 * case "equal" { assumes: strnlen(a, n) == strnlen(b, n); ensures: return == 0; }
 * case "different" { assumes: n > 0; ensures: return != 0; }
 */
int strncasecmp(const char *a, const char *b, size_t n),
    strncasecmp_l(const char *a, const char *b, size_t n, locale_t locale);

/*$
 * requires: valid_string(a);
 * requires: valid_string(b);
 */
int strcoll(const char *a, const char *b),
    strcoll_l(const char *a, const char *b, locale_t locale);

/*$
 * requires: valid_string(src);
 * requires: cap == 0 or valid_range(dst, cap);
 * local: size_t n;
 * assigns: dst[0, cap);
 * case "fits" { assumes: n < cap; ensures: has_length(dst, n); }
 * case "too long" { assumes: n >= cap; }
 * ensures: return == n;
 */
size_t strxfrm(char *dst, const char *src, size_t cap),
    strxfrm_l(char *dst, const char *src, size_t cap, locale_t locale);

/*$
 * // The NUL is part of the string, so strchr(s, 0) finds it.
 * requires: valid_string(s);
 * local: size_t n = strlen(s);
 * case "found" {
 *   local: size_t k;
 *   assumes: k <= n and s[k] == (char)c;
 *   assumes: forall i in [0, k): s[i] != (char)c;
 *   ensures: return == s + k;
 * }
 * case "absent" {
 *   assumes: (char)c != 0;
 *   assumes: forall i in [0, n): s[i] != (char)c;
 *   ensures: return == NULL;
 * }
 */
char *strchr(const char *s, int c), *index(const char *s, int c);

/*$
 * requires: valid_string(s);
 * local: size_t n = strlen(s);
 * case "found" {
 *   local: size_t k;
 *   assumes: k <= n and s[k] == (char)c;
 *   assumes: forall i in (k, n): s[i] != (char)c;
 *   ensures: return == s + k;
 * }
 * case "absent" {
 *   assumes: (char)c != 0;
 *   assumes: forall i in [0, n): s[i] != (char)c;
 *   ensures: return == NULL;
 * }
 */
char *strrchr(const char *s, int c), *rindex(const char *s, int c);

/*$
 * requires: valid_string(s);
 * local: size_t n = strlen(s);
 * local: size_t k;
 * case "found" { assumes: k < n and s[k] == (char)c; }
 * case "absent" { assumes: k == n; }
 * assumes: forall i in [0, k): s[i] != (char)c;
 * ensures: return == s + k;
 */
char *strchrnul(const char *s, int c);

/*$
 * requires: valid_string(s);
 * requires: valid_string(accept);
 * local: size_t k;
 * assumes: k <= strlen(s);
 * assumes: forall i in [0, k): s[i] in chars(accept);
 * assumes: not s[k] in chars(accept);
 * ensures: return == k;
 */
size_t strspn(const char *s, const char *accept);

/*$
 * requires: valid_string(s);
 * requires: valid_string(reject);
 * local: size_t n = strlen(s);
 * local: size_t k;
 * case "found" { assumes: k < n and s[k] in chars(reject); }
 * case "absent" { assumes: k == n; }
 * assumes: forall i in [0, k): not s[i] in chars(reject);
 * ensures: return == k;
 */
size_t strcspn(const char *s, const char *reject);

/*$
 * requires: valid_string(s);
 * requires: valid_string(set);
 * local: size_t n = strlen(s);
 * case "found" {
 *   local: size_t k;
 *   assumes: k < n and s[k] in chars(set);
 *   assumes: forall i in [0, k): not s[i] in chars(set);
 *   ensures: return == s + k;
 * }
 * case "absent" {
 *   assumes: forall i in [0, n): not s[i] in chars(set);
 *   ensures: return == NULL;
 * }
 */
char *strpbrk(const char *s, const char *set);

/*$
 * requires: valid_string(s);
 * requires: valid_string(needle);
 * local: size_t m = strlen(needle);
 * case "found" {
 *   local: size_t k;
 *   assumes: k + m <= strlen(s) and contains(s, needle);
 *   assumes: forall i in [0, m): s[k + i] == needle[i];
 *   ensures: return == s + k;
 * }
 * case "absent" { assumes: m > 0 and not contains(s, needle); ensures: return == NULL; }
 */
char *strstr(const char *s, const char *needle);

/*$
 * requires: valid_string(s);
 * requires: valid_string(needle);
 * local: size_t m = strlen(needle);
 * case "found" { local: size_t k; assumes: k + m <= strlen(s); ensures: return == s + k; }
 * case "absent" { assumes: m > 0; ensures: return == NULL; }
 */
char *strcasestr(const char *s, const char *needle);

/*$
 * requires: valid_prefix(s, n);
 * requires: valid_string(needle);
 * local: size_t m = strlen(needle);
 * case "found" { local: size_t k; assumes: k + m <= strnlen(s, n); ensures: return == s + k; }
 * case "absent" { assumes: m > 0; ensures: return == NULL; }
 */
char *strnstr(const char *s, const char *needle, size_t n);

/*$
 * requires: valid_string(s);
 * local: size_t n = strlen(s);
 * assigns: s[0, n);
 * ensures: forall i in [0, n): s[i]' != 0;
 * ensures: return == s;
 */
char *strfry(char *s), *strlwr(char *s), *strupr(char *s), *strrev(char *s);

/*$ ensures: valid_string(return) and strlen(return) < 64; */
char *strerror(int code), *strsignal(int signal), *strerror_l(int code, locale_t locale);

/*$
 * // POSIX returns a status and GNU a string that need not be in buf, so the result is left open.
 * requires: valid_range(buf, cap);
 * case "written" {
 *   local: size_t k;
 *   assumes: k < cap;
 *   assigns: buf[0, cap);
 *   ensures: has_length(buf, k);
 * }
 * case "no room" { assumes: cap == 0; }
 */
int strerror_r(int code, char *buf, size_t cap), __xpg_strerror_r(int code, char *buf, size_t cap);

/*$
 * requires: valid_range(buf, 12);
 * assigns: buf[0, 12);
 * ensures: has_length(buf, 11);
 */
void strmode(mode_t mode, char *buf);

/*$
 * // The result may be a constant such as ".", and path may be cut short.
 * requires: optional_string(path);
 * case "of a path" {
 *   assumes: path != NULL;
 *   local: size_t k;
 *   assumes: k <= max(strlen(path), 1);
 *   alloc: char *part = new Static;
 *   ensures: valid_string(part) and strlen(part) == k and return == part;
 * }
 * case "of NULL" { assumes: path == NULL; ensures: valid_string(return); }
 */
char *basename(char *path), *__xpg_basename(char *path), *dirname(char *path);
