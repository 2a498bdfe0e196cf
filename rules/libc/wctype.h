/* <wctype.h>. Beyond ASCII the locale decides, so either answer is possible there. */

/*$
 * case "yes" { assumes: c in {'0'..'9'}; ensures: return > 0; }
 * case "no" { assumes: not c in {'0'..'9'}; ensures: return == 0; }
 */
int iswdigit(wint_t c), iswdigit_l(wint_t c, locale_t locale);

/*$
 * case "yes" { assumes: c in {'0'..'9', 'A'..'F', 'a'..'f'}; ensures: return > 0; }
 * case "no" { assumes: not c in {'0'..'9', 'A'..'F', 'a'..'f'}; ensures: return == 0; }
 */
int iswxdigit(wint_t c), iswxdigit_l(wint_t c, locale_t locale);

/*$
 * case "yes" { assumes: c in {'A'..'Z', 0x80..0x10ffff}; ensures: return > 0; }
 * case "no" { assumes: not c in {'A'..'Z'}; ensures: return == 0; }
 */
int iswupper(wint_t c), iswupper_l(wint_t c, locale_t locale);

/*$
 * case "yes" { assumes: c in {'a'..'z', 0x80..0x10ffff}; ensures: return > 0; }
 * case "no" { assumes: not c in {'a'..'z'}; ensures: return == 0; }
 */
int iswlower(wint_t c), iswlower_l(wint_t c, locale_t locale);

/*$
 * case "yes" { assumes: c in {'A'..'Z', 'a'..'z', 0x80..0x10ffff}; ensures: return > 0; }
 * case "no" { assumes: not c in {'A'..'Z', 'a'..'z'}; ensures: return == 0; }
 */
int iswalpha(wint_t c), iswalpha_l(wint_t c, locale_t locale);

/*$
 * case "yes" { assumes: c in {'0'..'9', 'A'..'Z', 'a'..'z', 0x80..0x10ffff}; ensures: return > 0; }
 * case "no" { assumes: not c in {'0'..'9', 'A'..'Z', 'a'..'z'}; ensures: return == 0; }
 */
int iswalnum(wint_t c), iswalnum_l(wint_t c, locale_t locale);

/*$
 * case "yes" { assumes: c in {'\t'..'\r', ' ', 0x80..0x10ffff}; ensures: return > 0; }
 * case "no" { assumes: not c in {'\t'..'\r', ' '}; ensures: return == 0; }
 */
int iswspace(wint_t c), iswspace_l(wint_t c, locale_t locale);

/*$
 * case "yes" { assumes: c in {'\t', ' ', 0x80..0x10ffff}; ensures: return > 0; }
 * case "no" { assumes: not c in {'\t', ' '}; ensures: return == 0; }
 */
int iswblank(wint_t c), iswblank_l(wint_t c, locale_t locale);

/*$
 * case "yes" { assumes: c in {0..31, 127, 0x80..0x10ffff}; ensures: return > 0; }
 * case "no" { assumes: not c in {0..31, 127}; ensures: return == 0; }
 */
int iswcntrl(wint_t c), iswcntrl_l(wint_t c, locale_t locale);

/*$
 * case "yes" { assumes: c in {' '..'~', 0x80..0x10ffff}; ensures: return > 0; }
 * case "no" { assumes: not c in {' '..'~'}; ensures: return == 0; }
 */
int iswprint(wint_t c), iswprint_l(wint_t c, locale_t locale);

/*$
 * case "yes" { assumes: c in {'!'..'~', 0x80..0x10ffff}; ensures: return > 0; }
 * case "no" { assumes: not c in {'!'..'~'}; ensures: return == 0; }
 */
int iswgraph(wint_t c), iswgraph_l(wint_t c, locale_t locale);

/*$
 * case "yes" {
 *   assumes: c in {'!'..'/', ':'..'@', '['..'`', '{'..'~', 0x80..0x10ffff};
 *   ensures: return > 0;
 * }
 * case "no" { assumes: not c in {'!'..'/', ':'..'@', '['..'`', '{'..'~'}; ensures: return == 0; }
 */
int iswpunct(wint_t c), iswpunct_l(wint_t c, locale_t locale);

/*$
 * case "changed" { assumes: c in {'a'..'z'}; ensures: return == c - 32; }
 * case "kept" { assumes: c in {0..'`', '{'..127}; ensures: return == c; }
 * case "beyond ASCII" { assumes: c > 127; ensures: return > 0; }
 */
wint_t towupper(wint_t c), towupper_l(wint_t c, locale_t locale);

/*$
 * case "changed" { assumes: c in {'A'..'Z'}; ensures: return == c + 32; }
 * case "kept" { assumes: c in {0..'@', '['..127}; ensures: return == c; }
 * case "beyond ASCII" { assumes: c > 127; ensures: return > 0; }
 */
wint_t towlower(wint_t c), towlower_l(wint_t c, locale_t locale);

/*$ requires: valid_string(name); */
wctype_t wctype(const char *name), wctype_l(const char *name, locale_t locale);

/*$ requires: valid_string(name); */
wctrans_t wctrans(const char *name), wctrans_l(const char *name, locale_t locale);

/*$ ensures: return >= 0; */
int iswctype(wint_t c, wctype_t class), iswctype_l(wint_t c, wctype_t class, locale_t locale);

/*$ assigns: nothing; */
wint_t towctrans(wint_t c, wctrans_t map), towctrans_l(wint_t c, wctrans_t map, locale_t locale);
