/* Predicates that the other files share. */

/*$
 * predicate optional_string(s): s == NULL or valid_string(s);
 * predicate optional_range(p, n): p == NULL or valid_range(p, n);
 * predicate optional_readable(p, n): p == NULL or readable(p, n);
 * predicate open_handle(h): h != NULL and alive(h);
 * predicate heap_block(p): alive(p) and p in Memory and offset(p) == 0;
 *
 * // After the call, d starts with the n elements that s had.
 * predicate copied(d, s, n): forall i in [0, n): d[i]' == s[i];
 *
 * // After the call, s is a string of length n.
 * predicate has_length(s, n): (forall i in [0, n): s[i]' != 0) and s[n]' == 0;
 *
 * // An argument of <ctype.h>. Libraries extend their tables to a negative char.
 * predicate table_index(c): c in [-128, 255];
 */

/*$
 * // Only delimiters come before s[first], and there is none from there up to s[end].
 * predicate token(s, delim, first, end):
 *   first < end
 *   and (forall i in [0, first): s[i] in chars(delim))
 *   and (forall i in [first, end): not s[i] in chars(delim));
 */
