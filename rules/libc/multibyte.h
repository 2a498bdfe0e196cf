/* Conversions between encodings: <stdlib.h>, <wchar.h>, <uchar.h> and <iconv.h>.
 *
 * A character takes at most 4 bytes, as in UTF-8. Its buffer needs only what is written.
 */

/*$
 * requires: s == NULL or valid_prefix(s, n);
 * ensures: return >= -1 and return <= n;
 */
int mblen(const char *s, size_t n);

/*$
 * requires: optional_range(out, 1);
 * like: mblen(s, n);
 * assigns: out[..];
 */
int mbtowc(wchar_t *out, const char *s, size_t n);

/*$
 * // SIZE_MAX, and the two values below it, report a bad or an unfinished character.
 * requires: s == NULL or valid_prefix(s, n);
 * assigns: state[..];
 * case "converted" { ensures: return <= n; }
 * case "failed" { ensures: return >= SIZE_MAX - 2; }
 */
size_t mbrlen(const char *s, size_t n, mbstate_t *state);

/*$
 * requires: optional_range(out, 1);
 * assigns: out[..];
 * like: mbrlen(s, n, state);
 */
size_t mbrtowc(wchar_t *out, const char *s, size_t n, mbstate_t *state),
    mbrtoc8(char8_t *out, const char *s, size_t n, mbstate_t *state),
    mbrtoc16(char16_t *out, const char *s, size_t n, mbstate_t *state),
    mbrtoc32(char32_t *out, const char *s, size_t n, mbstate_t *state);

/*$
 * case "converted" {
 *   assumes: dst != NULL;
 *   local: size_t k;
 *   assumes: k in [1, 4];
 *   requires: valid_range(dst, k);
 *   assigns: dst[0, k);
 *   ensures: return == k;
 * }
 * case "failed" { assumes: dst != NULL; ensures: return == -1; }
 * case "reset" { assumes: dst == NULL; ensures: return in [0, 1]; }
 */
int wctomb(char *dst, wchar_t c);

/*$
 * assigns: state[..];
 * case "converted" {
 *   assumes: dst != NULL;
 *   local: size_t k;
 *   assumes: k <= 4;
 *   requires: valid_range(dst, k);
 *   assigns: dst[0, k);
 *   ensures: return == k;
 * }
 * case "failed" { assumes: dst != NULL; ensures: return == SIZE_MAX; }
 * case "reset" { assumes: dst == NULL; ensures: return in [1, 4]; }
 */
size_t wcrtomb(char *dst, wchar_t c, mbstate_t *state),
    c8rtomb(char *dst, char8_t c, mbstate_t *state),
    c16rtomb(char *dst, char16_t c, mbstate_t *state),
    c32rtomb(char *dst, char32_t c, mbstate_t *state);

/*$
 * // No NUL is written if the result is cap.
 * requires: valid_string(src);
 * requires: optional_range(dst, cap);
 * local: size_t k;
 * assumes: k <= strlen(src);
 * case "fits" {
 *   assumes: dst != NULL and k < cap;
 *   assigns: dst[0, k];
 *   ensures: has_length(dst, k) and return == k;
 * }
 * case "full" {
 *   assumes: dst != NULL and k == cap;
 *   assigns: dst[0, cap);
 *   ensures: (forall i in [0, cap): dst[i]' != 0) and return == cap;
 * }
 * case "measured" { assumes: dst == NULL; ensures: return == k; }
 * case "failed" { assigns: dst[..]; ensures: return == SIZE_MAX; }
 */
size_t mbstowcs(wchar_t *dst, const char *src, size_t cap);

/*$
 * // It stops before a character that does not fit, and then writes no NUL.
 * requires: valid_string(src);
 * requires: optional_range(dst, cap);
 * local: size_t k;
 * assumes: k <= 4 * strlen(src);
 * case "fits" {
 *   assumes: dst != NULL and k < cap;
 *   assigns: dst[0, k];
 *   ensures: has_length(dst, k) and return == k;
 * }
 * case "full" {
 *   assumes: dst != NULL and k in [cap - 3, cap] and cap <= 4 * strlen(src);
 *   assigns: dst[0, k);
 *   ensures: (forall i in [0, k): dst[i]' != 0) and return == k;
 * }
 * case "measured" { assumes: dst == NULL; ensures: return == k; }
 * case "failed" { assigns: dst[..]; ensures: return == SIZE_MAX; }
 */
size_t wcstombs(char *dst, const wchar_t *src, size_t cap);

/*$
 * requires: valid_range(src, 1);
 * like: mbstowcs(dst, *src, cap);
 * assigns: *src, state[..];
 */
size_t mbsrtowcs(wchar_t *dst, const char **src, size_t cap, mbstate_t *state);

/*$
 * requires: valid_range(src, 1);
 * like: wcstombs(dst, *src, cap);
 * assigns: *src, state[..];
 */
size_t wcsrtombs(char *dst, const wchar_t **src, size_t cap, mbstate_t *state);

/*$
 * requires: valid_range(src, 1);
 * requires: valid_prefix(*src, n);
 * requires: optional_range(dst, cap);
 * assigns: *src, state[..];
 * case "converted" { assumes: dst != NULL; assigns: dst[0, cap); ensures: return <= cap; }
 * case "measured" { assumes: dst == NULL; ensures: return <= 4 * n; }
 * case "failed" { assigns: dst[..]; ensures: return == SIZE_MAX; }
 */
size_t mbsnrtowcs(wchar_t *dst, const char **src, size_t n, size_t cap, mbstate_t *state),
    wcsnrtombs(char *dst, const wchar_t **src, size_t n, size_t cap, mbstate_t *state);

/*$ requires: optional_readable(state, 1); */
int mbsinit(const mbstate_t *state);

/*$
 * case "ASCII" { assumes: c in {0..127}; ensures: return == c; }
 * case "other" { assumes: not c in {0..127}; }
 */
wint_t btowc(int c);

/*$
 * like: btowc;
 * ensures: return in [EOF, 255];
 */
int wctob(wint_t c);

/*$ ensures: return in [1, 6]; */
size_t __ctype_get_mb_cur_max(void);

/*$
 * requires: valid_string(to);
 * requires: valid_string(from);
 */
iconv_t iconv_open(const char *to, const char *from);

/*$
 * case "converted" {
 *   assumes: src != NULL and dst != NULL;
 *   local: char *from = *src;
 *   local: char *to = *dst;
 *   local: size_t n = *left;
 *   local: size_t cap = *room;
 *   requires: optional_readable(from, n);
 *   requires: valid_range(to, cap);
 *   local: size_t taken;
 *   local: size_t made;
 *   assumes: taken <= n and made <= cap;
 *   assigns: to[0, made), *src, *left, *dst, *room;
 *   ensures: (*src)' == from + taken and (*left)' == n - taken;
 *   ensures: (*dst)' == to + made and (*room)' == cap - made;
 * }
 * case "reset" { assumes: src == NULL or dst == NULL; assigns: dst[..], room[..]; }
 */
size_t iconv(iconv_t converter, char **src, size_t *left, char **dst, size_t *room);

/*$ ensures: return in [-1, 0]; */
int iconv_close(iconv_t converter);
