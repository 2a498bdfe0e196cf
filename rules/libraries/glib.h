/* GLib. Its blocks are malloc's, so either library may free them. */

/*$
 * // It ends the program rather than fail. The NULL for no bytes is taken for an empty block.
 * alloc: void *p = new Memory;
 * ensures: size(p) == n;
 * ensures: return == p;
 */
void *g_malloc(size_t n);

/*$
 * alloc: void *p = new Memory;
 * ensures: size(p) == n;
 * assigns: p[0, n);
 * ensures: forall i in [0, n): p[i]' == 0;
 * ensures: return == p;
 */
void *g_malloc0(size_t n);

/*$
 * case "allocated" { assumes: old == NULL; like: g_malloc(n); }
 * case "moved" {
 *   assumes: old != NULL;
 *   requires: heap_block(old);
 *   local: size_t kept = min(size(old), n);
 *   alloc: void *p = new Memory;
 *   ensures: size(p) == n;
 *   assigns: p[0, kept);
 *   ensures: copied(p, old, kept);
 *   free: old;
 *   ensures: return == p;
 * }
 */
void *g_realloc(void *old, size_t n);

/*$
 * // The front end gives the macros of the g_new family the size of their type.
 * ensures: count * each <= SIZE_MAX;
 * like: g_malloc(count * each);
 */
void *g_malloc_n(size_t count, size_t each), *g_new(size_t each, size_t count);

/*$
 * ensures: count * each <= SIZE_MAX;
 * like: g_malloc0(count * each);
 */
void *g_malloc0_n(size_t count, size_t each), *g_new0(size_t each, size_t count);

/*$
 * ensures: count * each <= SIZE_MAX;
 * like: g_realloc(old, count * each);
 */
void *g_realloc_n(void *old, size_t count, size_t each),
    *g_renew(size_t each, void *old, size_t count);

/*$ like: malloc; */
void *g_try_malloc(size_t n);

/*$ like: calloc(n, 1); */
void *g_try_malloc0(size_t n);

/*$ like: malloc(count * each); */
void *g_try_malloc_n(size_t count, size_t each), *g_try_new(size_t each, size_t count);

/*$ like: calloc(count, each); */
void *g_try_malloc0_n(size_t count, size_t each), *g_try_new0(size_t each, size_t count);

/*$ like: realloc; */
void *g_try_realloc(void *old, size_t n);

/*$ like: realloc(old, count * each); */
void *g_try_realloc_n(void *old, size_t count, size_t each),
    *g_try_renew(size_t each, void *old, size_t count);

/*$ like: alloca; */
void *g_alloca(size_t n);

/*$ like: alloca(count * each); */
void *g_newa(size_t each, size_t count);

/*$ like: free; */
void g_free(void *p), g_free_sized(void *p, size_t n);

/*$
 * // Only the vector is followed, and not the strings in it.
 * like: free;
 */
void g_strfreev(void *vector);

/*$
 * case "null" { assumes: src == NULL; ensures: return == NULL; }
 * case "copied" {
 *   assumes: src != NULL;
 *   requires: readable(src, n);
 *   alloc: void *p = new Memory;
 *   ensures: size(p) == n;
 *   assigns: p[0, n);
 *   ensures: copied(p, src, n);
 *   ensures: return == p;
 * }
 */
void *g_memdup2(const void *src, size_t n), *g_memdup(const void *src, unsigned n);

/*$
 * case "null" { assumes: s == NULL; ensures: return == NULL; }
 * case "copied" {
 *   assumes: s != NULL;
 *   requires: valid_string(s);
 *   local: size_t n = strlen(s);
 *   alloc: char *p = new Memory;
 *   ensures: size(p) == n + 1;
 *   assigns: p[0, n];
 *   ensures: copied(p, s, n);
 *   ensures: p[n]' == 0;
 *   ensures: return == p;
 * }
 */
char *g_strdup(const char *s), *g_strdup_inline(const char *s);

/*$
 * // Unlike strndup's, the block has n + 1 bytes however short s is.
 * case "null" { assumes: s == NULL; ensures: return == NULL; }
 * case "copied" {
 *   assumes: s != NULL;
 *   requires: valid_prefix(s, n);
 *   local: size_t k = strnlen(s, n);
 *   alloc: char *p = new Memory;
 *   ensures: size(p) == n + 1;
 *   assigns: p[0, n];
 *   ensures: copied(p, s, k);
 *   ensures: p[k]' == 0;
 *   ensures: forall i in [k, n]: p[i]' == 0;
 *   ensures: return == p;
 * }
 */
char *g_strndup(const char *s, size_t n);

/*$
 * alloc: char *p = new Memory;
 * ensures: size(p) == n + 1;
 * assigns: p[0, n];
 * ensures: forall i in [0, n): p[i]' == c;
 * ensures: p[n]' == 0 and return == p;
 */
char *g_strnfill(size_t n, char c);

/*$
 * requires: printf_format(format);
 * local: size_t n = printed(format);
 * alloc: char *p = new Memory;
 * ensures: size(p) == n + 1;
 * assigns: p[0, n];
 * ensures: formatted(p, n, format);
 * ensures: p[n]' == 0 and return == p;
 */
char *g_strdup_printf(const char *format, ...),
    *g_strdup_vprintf(const char *format, va_list args);

/*$
 * // The first string is read. The length of the result is not worked out.
 * requires: optional_string(first);
 * alloc: char *p = new Memory;
 * ensures: valid_string(p) and return == p;
 */
char *g_strconcat(const char *first, ...), *g_strjoin(const char *first, ...),
    *g_strjoinv(const char *first, char **vector), *g_build_filename(const char *first, ...);

/*$
 * requires: valid_string(path);
 * alloc: char *p = new Memory;
 * ensures: valid_string(p) and return == p;
 */
char *g_path_get_basename(const char *path), *g_path_get_dirname(const char *path);

/*$
 * requires: valid_string(s);
 * requires: valid_string(delimiter);
 */
char **g_strsplit(const char *s, const char *delimiter, int most),
    **g_strsplit_set(const char *s, const char *delimiter, int most);

/*$ like: strlcpy; */
size_t g_strlcpy(char *dst, const char *src, size_t cap);

/*$ like: strlcat; */
size_t g_strlcat(char *dst, const char *src, size_t cap);

/*$ like: stpcpy; */
char *g_stpcpy(char *dst, const char *src);

/*$ like: snprintf; */
int g_snprintf(char *dst, unsigned long cap, const char *format, ...),
    g_vsnprintf(char *dst, unsigned long cap, const char *format, va_list args);

/*$ like: sprintf; */
int g_sprintf(char *dst, const char *format, ...),
    g_vsprintf(char *dst, const char *format, va_list args);

/*$ like: printf; */
int g_printf(const char *format, ...), g_vprintf(const char *format, va_list args);

/*$ like: fprintf; */
int g_fprintf(FILE *stream, const char *format, ...),
    g_vfprintf(FILE *stream, const char *format, va_list args);

/*$ requires: printf_format(format); */
void g_print(const char *format, ...), g_printerr(const char *format, ...);

/*$ like: getenv; */
const char *g_getenv(const char *name);

/*$
 * requires: optional_string(a);
 * requires: optional_string(b);
 * case "equal" {
 *   assumes: a != NULL and b != NULL;
 *   assumes: strlen(a) == strlen(b);
 *   assumes: forall i in [0, strlen(a)): a[i] == b[i];
 *   ensures: return == 0;
 * }
 * case "both null" { assumes: a == NULL and b == NULL; ensures: return == 0; }
 * case "different" { ensures: return != 0; }
 */
int g_strcmp0(const char *a, const char *b);

/*$ like: strcasecmp; */
int g_ascii_strcasecmp(const char *a, const char *b);

/*$ like: strncasecmp; */
int g_ascii_strncasecmp(const char *a, const char *b, size_t n);

/*$
 * requires: valid_string(s);
 * requires: valid_string(prefix);
 * local: size_t n = strlen(prefix);
 * case "has it" {
 *   assumes: n <= strlen(s);
 *   assumes: forall i in [0, n): s[i] == prefix[i];
 *   ensures: return == 1;
 * }
 * case "lacks it" { assumes: n > 0; ensures: return == 0; }
 */
int g_str_has_prefix(const char *s, const char *prefix);

/*$
 * requires: valid_string(s);
 * requires: valid_string(suffix);
 * case "has it" { assumes: strlen(suffix) <= strlen(s); ensures: return == 1; }
 * case "lacks it" { assumes: strlen(suffix) > 0; ensures: return == 0; }
 */
int g_str_has_suffix(const char *s, const char *suffix);

/*$
 * // A negative n stands for the whole string.
 * requires: n < 0 or valid_prefix(s, n);
 * requires: n >= 0 or valid_string(s);
 * alloc: char *p = new Memory;
 * ensures: valid_string(p) and return == p;
 */
char *g_ascii_strdown(const char *s, ssize_t n), *g_ascii_strup(const char *s, ssize_t n);

/*$ like: strtoll; */
long long g_ascii_strtoll(const char *s, char **end, unsigned radix);

/*$ like: strtoull; */
unsigned long long g_ascii_strtoull(const char *s, char **end, unsigned radix);

/*$ like: strtod; */
double g_ascii_strtod(const char *s, char **end), g_strtod(const char *s, char **end);

/*$
 * requires: valid_range(dst, cap);
 * local: size_t n;
 * ensures: n < max(cap, 1);
 * assigns: dst[0, cap);
 * ensures: has_length(dst, n) and return == dst;
 */
char *g_ascii_dtostr(char *dst, int cap, double value),
    *g_ascii_formatd(char *dst, int cap, const char *format, double value);

/*$
 * // The header's g_ascii_isdigit reads a table that is not known, so it could rule out no case.
 * ensures: return in [-1, 9];
 */
int g_ascii_digit_value(char c);

/*$ ensures: return in [-1, 15]; */
int g_ascii_xdigit_value(char c);

/*$ like: tolower; */
char g_ascii_tolower(char c);

/*$ like: toupper; */
char g_ascii_toupper(char c);

/*$
 * // Unlike isspace, it leaves out the vertical tab.
 * case "yes" { assumes: c in {9, 10, 12, 13, ' '}; ensures: return == 1; }
 * case "no" { assumes: not c in {9, 10, 12, 13, ' '}; ensures: return == 0; }
 */
int g_ascii_isspace(char c);

/*$ like: isalnum; */
int g_ascii_isalnum(char c);

/*$ like: isalpha; */
int g_ascii_isalpha(char c);

/*$ like: iscntrl; */
int g_ascii_iscntrl(char c);

/*$ like: isdigit; */
int g_ascii_isdigit(char c);

/*$ like: isgraph; */
int g_ascii_isgraph(char c);

/*$ like: islower; */
int g_ascii_islower(char c);

/*$ like: isprint; */
int g_ascii_isprint(char c);

/*$ like: ispunct; */
int g_ascii_ispunct(char c);

/*$ like: isupper; */
int g_ascii_isupper(char c);

/*$ like: isxdigit; */
int g_ascii_isxdigit(char c);

/*$
 * requires: optional_readable(data, n);
 * alloc: char *p = new Memory;
 * ensures: valid_string(p) and return == p;
 */
char *g_base64_encode(const unsigned char *data, size_t n);

/*$
 * // These are macros, which look like calls where the header is missing. What follows one
 * // runs only if its condition holds. The path that returns early is not followed.
 * ensures: holds != 0;
 */
void g_assert(condition holds), g_assert_true(condition holds), g_assert_nonnull(condition holds),
    g_assert_cmpint(condition holds), g_assert_cmpuint(condition holds),
    g_assert_cmphex(condition holds),
    g_return_if_fail(condition holds), g_return_val_if_fail(condition holds, any result);

/*$ ensures: return == holds; */
long G_LIKELY(long holds), G_UNLIKELY(long holds);

/*$ ensures: false; */
void g_assert_not_reached(void), g_return_if_reached(void), g_return_val_if_reached(any result),
    g_abort(void);

/*$
 * requires: printf_format(format);
 * ensures: false;
 */
void g_error(const char *format, ...);
