/* Blocks of bytes: <string.h>, <strings.h>, and the BSD and GNU additions. */

/*$
 * requires: readable(src, n);
 * requires: valid_range(dst, n);
 * requires: disjoint(dst, n, src, n);
 * assigns: dst[0, n);
 * ensures: copied(dst, src, n);
 * ensures: return == dst;
 */
void *memcpy(void *dst, const void *src, size_t n);

/*$
 * requires: readable(src, n);
 * requires: valid_range(dst, n);
 * requires: disjoint(dst, n, src, n);
 * assigns: dst[0, n);
 * ensures: copied(dst, src, n);
 * ensures: return == dst + n;
 */
void *mempcpy(void *dst, const void *src, size_t n),
    *__mempcpy(void *dst, const void *src, size_t n);

/*$
 * requires: readable(src, n);
 * requires: valid_range(dst, n);
 * assigns: dst[0, n);
 * ensures: copied(dst, src, n);
 * ensures: return == dst;
 */
void *memmove(void *dst, const void *src, size_t n);

/*$
 * requires: readable(src, n);
 * requires: valid_range(dst, n);
 * assigns: dst[0, n);
 * ensures: copied(dst, src, n);
 */
void bcopy(const void *src, void *dst, size_t n);

/*$
 * case "found" {
 *   local: size_t k;
 *   assumes: k < n and src[k] == (unsigned char)c;
 *   assumes: forall i in [0, k): src[i] != (unsigned char)c;
 *   requires: valid_range(dst, k + 1);
 *   assigns: dst[0, k];
 *   ensures: copied(dst, src, k + 1);
 *   ensures: return == dst + k + 1;
 * }
 * case "absent" {
 *   assumes: forall i in [0, n): src[i] != (unsigned char)c;
 *   requires: readable(src, n);
 *   requires: valid_range(dst, n);
 *   assigns: dst[0, n);
 *   ensures: copied(dst, src, n);
 *   ensures: return == NULL;
 * }
 */
void *memccpy(void *dst, const void *src, int c, size_t n);

/*$
 * requires: valid_range(dst, n);
 * assigns: dst[0, n);
 * ensures: forall i in [0, n): dst[i]' == (unsigned char)c;
 * ensures: return == dst;
 */
void *memset(void *dst, int c, size_t n), *memset_explicit(void *dst, int c, size_t n),
    *explicit_memset(void *dst, int c, size_t n);

/*$
 * requires: valid_range(dst, n);
 * assigns: dst[0, n);
 * ensures: forall i in [0, n): dst[i]' == 0;
 */
void bzero(void *dst, size_t n), explicit_bzero(void *dst, size_t n);

/*$
 * requires: readable(a, n);
 * requires: readable(b, n);
 * case "equal" { assumes: forall i in [0, n): a[i] == b[i]; ensures: return == 0; }
 * case "different" {
 *   local: size_t k;
 *   assumes: k < n and a[k] != b[k];
 *   ensures: return != 0;
 * }
 */
int memcmp(const void *a, const void *b, size_t n), bcmp(const void *a, const void *b, size_t n),
    timingsafe_bcmp(const void *a, const void *b, size_t n),
    timingsafe_memcmp(const void *a, const void *b, size_t n);

/*$
 * // The search stops at the first match, so n may exceed the object if there is one.
 * requires: n == 0 or readable(s, 1);
 * case "found" {
 *   local: size_t k;
 *   assumes: k < n and k < size(s) - offset(s) and s[k] == (unsigned char)c;
 *   assumes: forall i in [0, k): s[i] != (unsigned char)c;
 *   ensures: return == s + k;
 * }
 * case "absent" {
 *   assumes: forall i in [0, n): s[i] != (unsigned char)c;
 *   requires: readable(s, n);
 *   ensures: return == NULL;
 * }
 */
void *memchr(const void *s, int c, size_t n);

/*$
 * requires: readable(s, n);
 * case "found" {
 *   local: size_t k;
 *   assumes: k < n and s[k] == (unsigned char)c;
 *   assumes: forall i in (k, n): s[i] != (unsigned char)c;
 *   ensures: return == s + k;
 * }
 * case "absent" {
 *   assumes: forall i in [0, n): s[i] != (unsigned char)c;
 *   ensures: return == NULL;
 * }
 */
void *memrchr(const void *s, int c, size_t n);

/*$
 * requires: readable(s, 1);
 * local: size_t k;
 * assumes: k < size(s) - offset(s) and s[k] == (unsigned char)c;
 * assumes: forall i in [0, k): s[i] != (unsigned char)c;
 * ensures: return == s + k;
 */
void *rawmemchr(const void *s, int c);

/*$
 * requires: readable(s, n);
 * requires: readable(needle, m);
 * case "found" {
 *   local: size_t k;
 *   assumes: k + m <= n;
 *   assumes: forall i in [0, m): s[k + i] == needle[i];
 *   ensures: return == s + k;
 * }
 * case "absent" { assumes: m > 0; ensures: return == NULL; }
 */
void *memmem(const void *s, size_t n, const void *needle, size_t m);

/*$
 * requires: valid_range(s, n);
 * assigns: s[0, n);
 * ensures: return == s;
 */
void *memfrob(void *s, size_t n);

/*$
 * case "swapped" {
 *   assumes: n > 0;
 *   requires: readable(src, n);
 *   requires: valid_range(dst, n);
 *   assigns: dst[0, n);
 * }
 * case "nothing" { assumes: n <= 0; }
 */
void swab(const void *src, void *dst, ssize_t n);
