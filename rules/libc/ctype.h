/* <ctype.h>, in the "C" locale. */

/*$
 * requires: table_index(c);
 * case "yes" { assumes: c in {'0'..'9'}; ensures: return > 0; }
 * case "no" { assumes: not c in {'0'..'9'}; ensures: return == 0; }
 */
int isdigit(int c), isdigit_l(int c, locale_t locale);

/*$
 * requires: table_index(c);
 * case "yes" { assumes: c in {'0'..'9', 'A'..'F', 'a'..'f'}; ensures: return > 0; }
 * case "no" { assumes: not c in {'0'..'9', 'A'..'F', 'a'..'f'}; ensures: return == 0; }
 */
int isxdigit(int c), isxdigit_l(int c, locale_t locale);

/*$
 * requires: table_index(c);
 * case "yes" { assumes: c in {'A'..'Z'}; ensures: return > 0; }
 * case "no" { assumes: not c in {'A'..'Z'}; ensures: return == 0; }
 */
int isupper(int c), isupper_l(int c, locale_t locale);

/*$
 * requires: table_index(c);
 * case "yes" { assumes: c in {'a'..'z'}; ensures: return > 0; }
 * case "no" { assumes: not c in {'a'..'z'}; ensures: return == 0; }
 */
int islower(int c), islower_l(int c, locale_t locale);

/*$
 * requires: table_index(c);
 * case "yes" { assumes: c in {'A'..'Z', 'a'..'z'}; ensures: return > 0; }
 * case "no" { assumes: not c in {'A'..'Z', 'a'..'z'}; ensures: return == 0; }
 */
int isalpha(int c), isalpha_l(int c, locale_t locale);

/*$
 * requires: table_index(c);
 * case "yes" { assumes: c in {'0'..'9', 'A'..'Z', 'a'..'z'}; ensures: return > 0; }
 * case "no" { assumes: not c in {'0'..'9', 'A'..'Z', 'a'..'z'}; ensures: return == 0; }
 */
int isalnum(int c), isalnum_l(int c, locale_t locale);

/*$
 * requires: table_index(c);
 * case "yes" { assumes: c in {'\t'..'\r', ' '}; ensures: return > 0; }
 * case "no" { assumes: not c in {'\t'..'\r', ' '}; ensures: return == 0; }
 */
int isspace(int c), isspace_l(int c, locale_t locale);

/*$
 * requires: table_index(c);
 * case "yes" { assumes: c in {'\t', ' '}; ensures: return > 0; }
 * case "no" { assumes: not c in {'\t', ' '}; ensures: return == 0; }
 */
int isblank(int c), isblank_l(int c, locale_t locale);

/*$
 * requires: table_index(c);
 * case "yes" { assumes: c in {0..31, 127}; ensures: return > 0; }
 * case "no" { assumes: not c in {0..31, 127}; ensures: return == 0; }
 */
int iscntrl(int c), iscntrl_l(int c, locale_t locale);

/*$
 * requires: table_index(c);
 * case "yes" { assumes: c in {' '..'~'}; ensures: return > 0; }
 * case "no" { assumes: not c in {' '..'~'}; ensures: return == 0; }
 */
int isprint(int c), isprint_l(int c, locale_t locale);

/*$
 * requires: table_index(c);
 * case "yes" { assumes: c in {'!'..'~'}; ensures: return > 0; }
 * case "no" { assumes: not c in {'!'..'~'}; ensures: return == 0; }
 */
int isgraph(int c), isgraph_l(int c, locale_t locale);

/*$
 * requires: table_index(c);
 * case "yes" { assumes: c in {'!'..'/', ':'..'@', '['..'`', '{'..'~'}; ensures: return > 0; }
 * case "no" { assumes: not c in {'!'..'/', ':'..'@', '['..'`', '{'..'~'}; ensures: return == 0; }
 */
int ispunct(int c), ispunct_l(int c, locale_t locale);

/*$
 * case "yes" { assumes: c in {0..127}; ensures: return > 0; }
 * case "no" { assumes: not c in {0..127}; ensures: return == 0; }
 */
int isascii(int c);

/*$
 * case "changed" { assumes: c in {'a'..'z'}; ensures: return == c - 32; }
 * case "kept" { assumes: not c in {'a'..'z'}; ensures: return == c; }
 */
int toupper(int c), toupper_l(int c, locale_t locale), _toupper(int c);

/*$
 * case "changed" { assumes: c in {'A'..'Z'}; ensures: return == c + 32; }
 * case "kept" { assumes: not c in {'A'..'Z'}; ensures: return == c; }
 */
int tolower(int c), tolower_l(int c, locale_t locale), _tolower(int c);

/*$
 * case "kept" { assumes: c in {0..127}; ensures: return == c; }
 * case "masked" { assumes: not c in {0..127}; ensures: return in [0, 127]; }
 */
int toascii(int c);
