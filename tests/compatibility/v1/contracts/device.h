/*$
 * requires: valid_range(out, cap);
 * case "got a name" {
 *   assigns: out[0, cap);
 *   ensures: return in [0, cap) and input(out);
 *   ensures: out[return]' == 0 and forall i in [0, return): out[i]' != 0;
 * }
 * case "failed" { ensures: return == -1; }
 */
int read_name(char *out, size_t cap);
