/* Splitting a string in place. */

/*$
 * requires: valid_range(save, 1);
 * requires: valid_string(delim);
 * case "first token, up to a delimiter" {
 *   assumes: s != NULL;
 *   requires: valid_string(s);
 *   local: size_t n = strlen(s);
 *   local: size_t first;
 *   assumes: first < n;
 *   local: size_t end;
 *   assumes: end < n and token(s, delim, first, end) and s[end] in chars(delim);
 *   assigns: s[end], *save;
 *   ensures: s[end]' == 0 and (*save)' == s + end + 1 and return == s + first;
 * }
 * case "first token, up to the end" {
 *   assumes: s != NULL;
 *   requires: valid_string(s);
 *   local: size_t n = strlen(s);
 *   local: size_t first;
 *   assumes: token(s, delim, first, n);
 *   assigns: *save;
 *   ensures: (*save)' == s + n and return == s + first;
 * }
 * case "no first token" {
 *   assumes: s != NULL;
 *   requires: valid_string(s);
 *   local: size_t n = strlen(s);
 *   assumes: forall i in [0, n): s[i] in chars(delim);
 *   assigns: *save;
 *   ensures: (*save)' == s + n and return == NULL;
 * }
 * case "next token, up to a delimiter" {
 *   assumes: s == NULL;
 *   local: char *rest = *save;
 *   requires: valid_string(rest);
 *   local: size_t n = strlen(rest);
 *   local: size_t first;
 *   assumes: first < n;
 *   local: size_t end;
 *   assumes: end < n and token(rest, delim, first, end) and rest[end] in chars(delim);
 *   assigns: rest[end], *save;
 *   ensures: rest[end]' == 0 and (*save)' == rest + end + 1 and return == rest + first;
 * }
 * case "next token, up to the end" {
 *   assumes: s == NULL;
 *   local: char *rest = *save;
 *   requires: valid_string(rest);
 *   local: size_t n = strlen(rest);
 *   local: size_t first;
 *   assumes: token(rest, delim, first, n);
 *   assigns: *save;
 *   ensures: (*save)' == rest + n and return == rest + first;
 * }
 * case "no next token" {
 *   assumes: s == NULL;
 *   local: char *rest = *save;
 *   requires: valid_string(rest);
 *   local: size_t n = strlen(rest);
 *   assumes: forall i in [0, n): rest[i] in chars(delim);
 *   assigns: *save;
 *   ensures: (*save)' == rest + n and return == NULL;
 * }
 */
char *strtok_r(char *s, const char *delim, char **save),
    *__strtok_r(char *s, const char *delim, char **save);

/*$
 * global: char *__strtok_rest;
 * requires: valid_string(delim);
 * case "first token, up to a delimiter" {
 *   assumes: s != NULL;
 *   requires: valid_string(s);
 *   local: size_t n = strlen(s);
 *   local: size_t first;
 *   assumes: first < n;
 *   local: size_t end;
 *   assumes: end < n and token(s, delim, first, end) and s[end] in chars(delim);
 *   assigns: s[end], __strtok_rest;
 *   ensures: s[end]' == 0 and __strtok_rest' == s + end + 1 and return == s + first;
 * }
 * case "first token, up to the end" {
 *   assumes: s != NULL;
 *   requires: valid_string(s);
 *   local: size_t n = strlen(s);
 *   local: size_t first;
 *   assumes: token(s, delim, first, n);
 *   assigns: __strtok_rest;
 *   ensures: __strtok_rest' == s + n and return == s + first;
 * }
 * case "no first token" {
 *   assumes: s != NULL;
 *   requires: valid_string(s);
 *   local: size_t n = strlen(s);
 *   assumes: forall i in [0, n): s[i] in chars(delim);
 *   assigns: __strtok_rest;
 *   ensures: __strtok_rest' == s + n and return == NULL;
 * }
 * case "next token, up to a delimiter" {
 *   assumes: s == NULL;
 *   local: char *rest = __strtok_rest;
 *   requires: valid_string(rest);
 *   local: size_t n = strlen(rest);
 *   local: size_t first;
 *   assumes: first < n;
 *   local: size_t end;
 *   assumes: end < n and token(rest, delim, first, end) and rest[end] in chars(delim);
 *   assigns: rest[end], __strtok_rest;
 *   ensures: rest[end]' == 0 and __strtok_rest' == rest + end + 1 and return == rest + first;
 * }
 * case "next token, up to the end" {
 *   assumes: s == NULL;
 *   local: char *rest = __strtok_rest;
 *   requires: valid_string(rest);
 *   local: size_t n = strlen(rest);
 *   local: size_t first;
 *   assumes: token(rest, delim, first, n);
 *   assigns: __strtok_rest;
 *   ensures: __strtok_rest' == rest + n and return == rest + first;
 * }
 * case "no next token" {
 *   assumes: s == NULL;
 *   local: char *rest = __strtok_rest;
 *   requires: valid_string(rest);
 *   local: size_t n = strlen(rest);
 *   assumes: forall i in [0, n): rest[i] in chars(delim);
 *   assigns: __strtok_rest;
 *   ensures: __strtok_rest' == rest + n and return == NULL;
 * }
 */
char *strtok(char *s, const char *delim);

/*$
 * requires: valid_range(next, 1);
 * requires: valid_string(delim);
 * local: char *s = *next;
 * requires: optional_string(s);
 * case "field" {
 *   assumes: s != NULL;
 *   local: size_t k;
 *   assumes: k < strlen(s) and s[k] in chars(delim);
 *   assumes: forall i in [0, k): not s[i] in chars(delim);
 *   assigns: s[k], *next;
 *   ensures: s[k]' == 0 and (*next)' == s + k + 1;
 * }
 * case "last field" {
 *   assumes: s != NULL;
 *   assumes: forall i in [0, strlen(s)): not s[i] in chars(delim);
 *   assigns: *next;
 *   ensures: (*next)' == NULL;
 * }
 * case "finished" { assumes: s == NULL; }
 * ensures: return == s;
 */
char *strsep(char **next, const char *delim);

/*$
 * // What is saved after the last token differs between libraries.
 * requires: valid_range(save, 1);
 * requires: valid_string(delim);
 * case "first token" {
 *   assumes: s != NULL;
 *   requires: valid_string(s);
 *   local: size_t first;
 *   local: size_t end;
 *   assumes: end <= strlen(s) and token(s, delim, first, end);
 *   assigns: s[end], *save;
 *   ensures: s[end]' == 0 and return == s + first;
 * }
 * case "next token" {
 *   assumes: s == NULL;
 *   assigns: save[..];
 *   ensures: valid_string(return);
 * }
 * case "no token" { assigns: *save; ensures: return == NULL; }
 */
wchar_t *wcstok(wchar_t *s, const wchar_t *delim, wchar_t **save);

/*$
 * requires: valid_range(next, 1) and valid_range(value, 1);
 * local: char *s = *next;
 * requires: valid_string(s);
 * local: size_t n = strlen(s);
 * local: size_t k;
 * assumes: k <= n;
 * assigns: s[0, n), *next, *value;
 * ensures: (*next)' == s + k and return >= -1;
 */
int getsubopt(char **next, char *const *names, char **value);
