/* PCRE2. Its header adds the width of a code unit to each name, and only _8 is described.
 *
 * The plain names are seen where the header is missing. They count in bytes too, which demands
 * less than a wider unit needs. The greatest size_t as a length means a string with a NUL.
 */

/*$
 * requires: n == 0 or n == SIZE_MAX or optional_readable(pattern, n);
 * assigns: error[..], place[..];
 */
void *pcre2_compile(const unsigned char *pattern, size_t n, uint32_t options, int *error,
        size_t *place, void *context),
    *pcre2_compile_8(const unsigned char *pattern, size_t n, uint32_t options, int *error,
        size_t *place, void *context);

/*$
 * requires: n == 0 or n == SIZE_MAX or optional_readable(subject, n);
 * assigns: match[..], context[..];
 */
int pcre2_match(const void *code, const unsigned char *subject, size_t n, size_t start,
        uint32_t options, void *match, void *context),
    pcre2_match_8(const void *code, const unsigned char *subject, size_t n, size_t start,
        uint32_t options, void *match, void *context),
    pcre2_jit_match(const void *code, const unsigned char *subject, size_t n, size_t start,
        uint32_t options, void *match, void *context),
    pcre2_jit_match_8(const void *code, const unsigned char *subject, size_t n, size_t start,
        uint32_t options, void *match, void *context);

/*$
 * // *length is the room in out. After a failure it may be the room that was needed.
 * requires: n == 0 or n == SIZE_MAX or optional_readable(subject, n);
 * requires: m == 0 or m == SIZE_MAX or optional_readable(replacement, m);
 * requires: valid_range(length, 1);
 * local: size_t cap = *length;
 * requires: cap == 0 or valid_range(out, cap);
 * assigns: match[..], context[..], out[..], *length;
 */
int pcre2_substitute(const void *code, const unsigned char *subject, size_t n, size_t start,
        uint32_t options, void *match, void *context, const unsigned char *replacement, size_t m,
        unsigned char *out, size_t *length),
    pcre2_substitute_8(const void *code, const unsigned char *subject, size_t n, size_t start,
        uint32_t options, void *match, void *context, const unsigned char *replacement, size_t m,
        unsigned char *out, size_t *length);

/*$
 * requires: cap == 0 or valid_range(buf, cap);
 * assigns: buf[..];
 * ensures: return < cap;
 */
int pcre2_get_error_message(int error, unsigned char *buf, size_t cap),
    pcre2_get_error_message_8(int error, unsigned char *buf, size_t cap);

/*$
 * // *length is the room in buf before the call, and the length of the copy after it.
 * requires: valid_range(length, 1);
 * local: size_t cap = *length;
 * requires: cap == 0 or valid_range(buf, cap);
 * assigns: buf[..], *length;
 * ensures: (*length)' <= cap and return <= 0;
 */
int pcre2_substring_copy_bynumber(void *match, uint32_t group, unsigned char *buf, size_t *length),
    pcre2_substring_copy_bynumber_8(void *match, uint32_t group, unsigned char *buf,
        size_t *length),
    pcre2_substring_copy_byname(void *match, const unsigned char *group, unsigned char *buf,
        size_t *length),
    pcre2_substring_copy_byname_8(void *match, const unsigned char *group, unsigned char *buf,
        size_t *length);

/*$
 * requires: valid_range(out, 1);
 * requires: valid_range(length, 1);
 * assigns: *out, *length;
 * case "copied" {
 *   alloc: unsigned char *p = new Memory;
 *   ensures: valid_string(p);
 *   ensures: (*out)' == p and return == 0;
 * }
 * case "failed" { ensures: return < 0; }
 */
int pcre2_substring_get_bynumber(void *match, uint32_t group, unsigned char **out, size_t *length),
    pcre2_substring_get_bynumber_8(void *match, uint32_t group, unsigned char **out,
        size_t *length),
    pcre2_substring_get_byname(void *match, const unsigned char *group, unsigned char **out,
        size_t *length),
    pcre2_substring_get_byname_8(void *match, const unsigned char *group, unsigned char **out,
        size_t *length);

/*$
 * like: free;
 */
void pcre2_substring_free(void *p),
    pcre2_substring_free_8(void *p);
