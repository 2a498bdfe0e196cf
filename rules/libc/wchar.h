/* Wide strings: <wchar.h>. Lengths count wide characters. */

/*$ like: strlen; */
size_t wcslen(const wchar_t *s);

/*$ like: strnlen; */
size_t wcsnlen(const wchar_t *s, size_t n);

/*$ like: strcpy; */
wchar_t *wcscpy(wchar_t *dst, const wchar_t *src);

/*$ like: stpcpy; */
wchar_t *wcpcpy(wchar_t *dst, const wchar_t *src);

/*$ like: strncpy; */
wchar_t *wcsncpy(wchar_t *dst, const wchar_t *src, size_t n);

/*$ like: stpncpy; */
wchar_t *wcpncpy(wchar_t *dst, const wchar_t *src, size_t n);

/*$ like: strcat; */
wchar_t *wcscat(wchar_t *dst, const wchar_t *src);

/*$ like: strncat; */
wchar_t *wcsncat(wchar_t *dst, const wchar_t *src, size_t n);

/*$ like: strlcpy; */
size_t wcslcpy(wchar_t *dst, const wchar_t *src, size_t cap);

/*$ like: strlcat; */
size_t wcslcat(wchar_t *dst, const wchar_t *src, size_t cap);

/*$
 * requires: valid_string(s);
 * local: size_t n = strlen(s);
 * case "allocated" {
 *   alloc: wchar_t *p = new Memory;
 *   ensures: size(p) == (n + 1) * sizeof(*s);
 *   assigns: p[0, n];
 *   ensures: copied(p, s, n);
 *   ensures: p[n]' == 0;
 *   ensures: return == p;
 * }
 * case "failed" { ensures: return == NULL; }
 */
wchar_t *wcsdup(const wchar_t *s);

/*$ like: strcmp; */
int wcscmp(const wchar_t *a, const wchar_t *b);

/*$ like: strncmp; */
int wcsncmp(const wchar_t *a, const wchar_t *b, size_t limit);

/*$ like: strcasecmp; */
int wcscasecmp(const wchar_t *a, const wchar_t *b),
    wcscasecmp_l(const wchar_t *a, const wchar_t *b, locale_t locale);

/*$ like: strncasecmp; */
int wcsncasecmp(const wchar_t *a, const wchar_t *b, size_t n),
    wcsncasecmp_l(const wchar_t *a, const wchar_t *b, size_t n, locale_t locale);

/*$ like: strcoll; */
int wcscoll(const wchar_t *a, const wchar_t *b),
    wcscoll_l(const wchar_t *a, const wchar_t *b, locale_t locale);

/*$ like: strxfrm; */
size_t wcsxfrm(wchar_t *dst, const wchar_t *src, size_t cap),
    wcsxfrm_l(wchar_t *dst, const wchar_t *src, size_t cap, locale_t locale);

/*$
 * requires: valid_string(s);
 * local: size_t n = strlen(s);
 * case "found" {
 *   local: size_t k;
 *   assumes: k <= n and s[k] == c;
 *   assumes: forall i in [0, k): s[i] != c;
 *   ensures: return == s + k;
 * }
 * case "absent" {
 *   assumes: c != 0;
 *   assumes: forall i in [0, n): s[i] != c;
 *   ensures: return == NULL;
 * }
 */
wchar_t *wcschr(const wchar_t *s, wchar_t c);

/*$
 * requires: valid_string(s);
 * local: size_t n = strlen(s);
 * case "found" {
 *   local: size_t k;
 *   assumes: k <= n and s[k] == c;
 *   assumes: forall i in (k, n): s[i] != c;
 *   ensures: return == s + k;
 * }
 * case "absent" {
 *   assumes: c != 0;
 *   assumes: forall i in [0, n): s[i] != c;
 *   ensures: return == NULL;
 * }
 */
wchar_t *wcsrchr(const wchar_t *s, wchar_t c);

/*$
 * requires: valid_string(s);
 * local: size_t n = strlen(s);
 * local: size_t k;
 * case "found" { assumes: k < n and s[k] == c; }
 * case "absent" { assumes: k == n; }
 * assumes: forall i in [0, k): s[i] != c;
 * ensures: return == s + k;
 */
wchar_t *wcschrnul(const wchar_t *s, wchar_t c);

/*$ like: strspn; */
size_t wcsspn(const wchar_t *s, const wchar_t *accept);

/*$ like: strcspn; */
size_t wcscspn(const wchar_t *s, const wchar_t *reject);

/*$ like: strpbrk; */
wchar_t *wcspbrk(const wchar_t *s, const wchar_t *set);

/*$ like: strstr; */
wchar_t *wcsstr(const wchar_t *s, const wchar_t *needle),
    *wcswcs(const wchar_t *s, const wchar_t *needle);

/*$ like: memcpy; */
wchar_t *wmemcpy(wchar_t *dst, const wchar_t *src, size_t n);

/*$ like: mempcpy; */
wchar_t *wmempcpy(wchar_t *dst, const wchar_t *src, size_t n);

/*$ like: memmove; */
wchar_t *wmemmove(wchar_t *dst, const wchar_t *src, size_t n);

/*$
 * requires: valid_range(dst, n);
 * assigns: dst[0, n);
 * ensures: forall i in [0, n): dst[i]' == c;
 * ensures: return == dst;
 */
wchar_t *wmemset(wchar_t *dst, wchar_t c, size_t n);

/*$ like: memcmp; */
int wmemcmp(const wchar_t *a, const wchar_t *b, size_t n);

/*$
 * requires: readable(s, n);
 * case "found" {
 *   local: size_t k;
 *   assumes: k < n and s[k] == c;
 *   assumes: forall i in [0, k): s[i] != c;
 *   ensures: return == s + k;
 * }
 * case "absent" { assumes: forall i in [0, n): s[i] != c; ensures: return == NULL; }
 */
wchar_t *wmemchr(const wchar_t *s, wchar_t c, size_t n);

/*$ ensures: return in [-1, 2]; */
int wcwidth(wchar_t c);

/*$
 * requires: valid_prefix(s, n);
 * ensures: return in [-1, 2 * strnlen(s, n)];
 */
int wcswidth(const wchar_t *s, size_t n);
