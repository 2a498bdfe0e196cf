/* Locales, translations, regular expressions and encoded text. */

/*$
 * requires: optional_string(name);
 * case "set" { ensures: valid_string(return); }
 * case "failed" { assumes: name != NULL; ensures: return == NULL; }
 */
char *setlocale(int category, const char *name);

/*$ ensures: return != NULL; */
struct lconv *localeconv(void);

/*$ ensures: valid_string(return); */
char *nl_langinfo(nl_item item), *nl_langinfo_l(nl_item item, locale_t locale);

/*$ requires: valid_string(name); */
locale_t newlocale(int categories, const char *name, locale_t old);

/*$ assigns: nothing; */
locale_t uselocale(locale_t locale), duplocale(locale_t locale);

/*$ assigns: nothing; */
void freelocale(locale_t locale);

/*$
 * // A translation is taken to be its original, so that a translated format is still checked.
 * requires: valid_string(text);
 * ensures: return == text;
 */
char *gettext(const char *text), *dgettext(const char *domain, const char *text),
    *dcgettext(const char *domain, const char *text, int category),
    *catgets(nl_catd catalogue, int set, int number, const char *text);

/*$
 * requires: valid_string(one);
 * requires: valid_string(many);
 * case "singular" { assumes: n == 1; ensures: return == one; }
 * case "plural" { assumes: n != 1; ensures: return == many; }
 */
char *ngettext(const char *one, const char *many, unsigned long n),
    *dngettext(const char *domain, const char *one, const char *many, unsigned long n),
    *dcngettext(const char *domain, const char *one, const char *many, unsigned long n, int kind);

/*$ requires: optional_string(domain); */
char *textdomain(const char *domain);

/*$
 * requires: valid_string(domain);
 * requires: optional_string(value);
 */
char *bindtextdomain(const char *domain, const char *value),
    *bind_textdomain_codeset(const char *domain, const char *value);

/*$ requires: valid_string(name); */
nl_catd catopen(const char *name, int flags);

/*$ ensures: return in [-1, 0]; */
int catclose(nl_catd catalogue);

/*$
 * requires: valid_string(format);
 * requires: valid_range(dst, cap);
 * assigns: dst[0, cap);
 * case "fits" { local: size_t k; assumes: k < cap; ensures: has_length(dst, k) and return == k; }
 * case "too long" { ensures: return == -1; }
 */
ssize_t strfmon(char *dst, size_t cap, const char *format, ...),
    strfmon_l(char *dst, size_t cap, locale_t locale, const char *format, ...);

/*$
 * requires: valid_string(answer);
 * ensures: return in [-1, 1];
 */
int rpmatch(const char *answer);

/*$
 * requires: valid_string(pattern);
 * requires: valid_range(out, 1);
 * assigns: out[..];
 */
int regcomp(regex_t *out, const char *pattern, int flags);

/*$
 * // REG_STARTEND, which is 4, takes the bounds of s from the first match.
 * requires: readable(regex, 1);
 * requires: flags >= 4 or valid_string(s);
 * requires: optional_range(matches, count);
 * assigns: matches[..];
 */
int regexec(const regex_t *regex, const char *s, size_t count, regmatch_t *matches, int flags);

/*$
 * // The result counts the NUL, and is the size needed even if less was written.
 * requires: cap == 0 or valid_range(buf, cap);
 * local: size_t n;
 * case "fits" { assumes: n < cap; assigns: buf[0, n]; ensures: has_length(buf, n); }
 * case "truncated" {
 *   assumes: cap > 0 and n >= cap;
 *   assigns: buf[0, cap);
 *   ensures: has_length(buf, cap - 1);
 * }
 * case "no room" { assumes: cap == 0; }
 * ensures: return == n + 1;
 */
size_t regerror(int code, const regex_t *regex, char *buf, size_t cap);

/*$
 * // A byte takes up to four characters.
 * requires: readable(src, n);
 * requires: valid_range(dst, 4 * n + 1);
 * local: size_t k;
 * assumes: k in [n, 4 * n];
 * assigns: dst[0, k];
 * ensures: has_length(dst, k) and return == k;
 */
int strvisx(char *dst, const char *src, size_t n, int flags);

/*$
 * requires: valid_string(src);
 * like: strvisx(dst, src, strlen(src), flags);
 */
int strvis(char *dst, const char *src, int flags);

/*$
 * requires: valid_string(src);
 * local: size_t n = strlen(src);
 * requires: valid_range(dst, n + 1);
 * local: size_t k;
 * assumes: k <= n;
 * assigns: dst[0, k];
 * ensures: dst[k]' == 0 and return in [-1, k];
 */
int strunvis(char *dst, const char *src);

/*$
 * requires: readable(src, n);
 * requires: valid_range(dst, cap);
 * assigns: dst[0, cap);
 * case "fits" { local: size_t k; assumes: k < cap; ensures: has_length(dst, k) and return == k; }
 * case "too long" { ensures: return == -1; }
 */
int b64_ntop(const unsigned char *src, size_t n, char *dst, size_t cap),
    __b64_ntop(const unsigned char *src, size_t n, char *dst, size_t cap);

/*$
 * requires: valid_string(src);
 * requires: optional_range(dst, cap);
 * case "decoded" { assumes: dst != NULL; assigns: dst[0, cap); ensures: return in [-1, cap]; }
 * case "measured" { assumes: dst == NULL; ensures: return in [-1, strlen(src)]; }
 */
int b64_pton(const char *src, unsigned char *dst, size_t cap),
    __b64_pton(const char *src, unsigned char *dst, size_t cap);

/*$
 * requires: optional_string(label) and optional_string(text);
 * requires: optional_string(action) and optional_string(tag);
 */
int fmtmsg(long kind, const char *label, int severity, const char *text, const char *action,
           const char *tag);
