/* Streams: <stdio.h>, <stdio_ext.h>, and the stream functions of <wchar.h>. */

/*$
 * case "opened" { alloc: FILE *stream = new File; ensures: return == stream; }
 * case "failed" { ensures: return == NULL; }
 */
FILE *tmpfile(void), *tmpfile64(void);

/*$
 * requires: valid_string(path);
 * requires: valid_string(mode);
 * like: tmpfile;
 */
FILE *fopen(const char *path, const char *mode), *fopen64(const char *path, const char *mode);

/*$
 * requires: alive(fd);
 * requires: valid_string(mode);
 * like: tmpfile;
 */
FILE *fdopen(int fd, const char *mode);

/*$
 * requires: optional_range(buf, n);
 * requires: valid_string(mode);
 * like: tmpfile;
 */
FILE *fmemopen(void *buf, size_t n, const char *mode);

/*$
 * requires: valid_range(text, 1);
 * requires: valid_range(length, 1);
 * assigns: *text, *length;
 * like: tmpfile;
 */
FILE *open_memstream(char **text, size_t *length), *open_wmemstream(wchar_t **text, size_t *length);

/*$
 * requires: optional_string(path);
 * requires: valid_string(mode);
 * requires: open_handle(stream);
 * case "opened" { ensures: return == stream; }
 * case "failed" { ensures: return == NULL; }
 */
FILE *freopen(const char *path, const char *mode, FILE *stream),
    *freopen64(const char *path, const char *mode, FILE *stream);

/*$
 * requires: open_handle(stream);
 * requires: stream in File;
 * free: stream;
 * ensures: return in [EOF, 0];
 */
int fclose(FILE *stream);

/*$
 * requires: open_handle(stream);
 * requires: stream in File;
 * free: stream;
 * ensures: return >= -1;
 */
int pclose(FILE *stream);

/*$
 * requires: stream == NULL or alive(stream);
 * ensures: return in [EOF, 0];
 */
int fflush(FILE *stream), fflush_unlocked(FILE *stream);

/*$
 * // A line may start with a NUL, so the string may be empty and need not end in a newline.
 * requires: open_handle(stream);
 * requires: valid_range(s, cap);
 * case "read a line" {
 *   local: size_t k;
 *   ensures: input(k) and k < cap;
 *   assigns: s[0, cap);
 *   ensures: input(s);
 *   ensures: has_length(s, k);
 *   ensures: return == s;
 * }
 * case "end of file" { ensures: return == NULL; }
 */
char *fgets(char *s, int cap, FILE *stream), *fgets_unlocked(char *s, int cap, FILE *stream);

/*$ like: fgets; */
wchar_t *fgetws(wchar_t *s, int cap, FILE *stream),
    *fgetws_unlocked(wchar_t *s, int cap, FILE *stream);

/*$
 * // Input alone chooses the length, so no buffer is large enough.
 * case "read a line" {
 *   local: size_t k;
 *   ensures: input(k) and k < SSIZE_MAX;
 *   requires: valid_range(s, k + 1);
 *   assigns: s[0, k];
 *   ensures: input(s);
 *   ensures: has_length(s, k);
 *   ensures: return == s;
 * }
 * case "end of file" { ensures: return == NULL; }
 */
char *gets(char *s);

/*$
 * // The result counts bytes, which may include NULs. The old block may be reused, so it stays.
 * requires: open_handle(stream);
 * requires: valid_range(line, 1);
 * requires: valid_range(cap, 1);
 * requires: *line == NULL or heap_block(*line);
 * assigns: *line, *cap;
 * case "read a line" {
 *   local: size_t k;
 *   local: size_t room;
 *   ensures: input(k) and k >= 1 and k < room and room <= SSIZE_MAX;
 *   alloc: char *p = new Memory;
 *   ensures: size(p) == room;
 *   assigns: p[0, k];
 *   ensures: input(p);
 *   ensures: p[k]' == 0;
 *   ensures: (*line)' == p and (*cap)' == room and return == k;
 * }
 * case "end of file" { ensures: return == -1; }
 */
ssize_t getline(char **line, size_t *cap, FILE *stream),
    getdelim(char **line, size_t *cap, int delimiter, FILE *stream),
    __getdelim(char **line, size_t *cap, int delimiter, FILE *stream);

/*$
 * // The line has no NUL after it.
 * requires: open_handle(stream);
 * requires: valid_range(length, 1);
 * assigns: *length;
 * case "read a line" {
 *   local: size_t k;
 *   ensures: input(k) and k in [1, SSIZE_MAX];
 *   alloc: char *p = new Static;
 *   ensures: size(p) == k;
 *   assigns: p[0, k);
 *   ensures: input(p);
 *   ensures: (*length)' == k and return == p;
 * }
 * case "end of file" { ensures: return == NULL; }
 */
char *fgetln(FILE *stream, size_t *length);

/*$
 * requires: open_handle(stream);
 * requires: valid_range(buf, each * count);
 * local: size_t k;
 * ensures: input(k) and k <= count;
 * assigns: buf[0, each * k);
 * ensures: input(buf);
 * ensures: return == k;
 */
size_t fread(void *buf, size_t each, size_t count, FILE *stream),
    fread_unlocked(void *buf, size_t each, size_t count, FILE *stream);

/*$
 * requires: open_handle(stream);
 * requires: readable(buf, each * count);
 * ensures: return <= count;
 */
size_t fwrite(const void *buf, size_t each, size_t count, FILE *stream),
    fwrite_unlocked(const void *buf, size_t each, size_t count, FILE *stream);

/*$ ensures: input(return) and return in [EOF, 255]; */
int getchar(void), getchar_unlocked(void);

/*$
 * requires: open_handle(stream);
 * ensures: input(return) and return in [EOF, 255];
 */
int fgetc(FILE *stream), getc(FILE *stream), fgetc_unlocked(FILE *stream),
    getc_unlocked(FILE *stream), _IO_getc(FILE *stream);

/*$ ensures: input(return); */
wint_t getwchar(void);

/*$
 * requires: open_handle(stream);
 * ensures: input(return);
 */
wint_t fgetwc(FILE *stream), getwc(FILE *stream);

/*$ like: fgetwc; */
int getw(FILE *stream);

/*$ ensures: return in [EOF, 255]; */
int putchar(int c), putchar_unlocked(int c);

/*$
 * requires: open_handle(stream);
 * ensures: return in [EOF, 255];
 */
int fputc(int c, FILE *stream), putc(int c, FILE *stream), fputc_unlocked(int c, FILE *stream),
    putc_unlocked(int c, FILE *stream), _IO_putc(int c, FILE *stream), ungetc(int c, FILE *stream);

/*$ requires: open_handle(stream); */
wint_t fputwc(wchar_t c, FILE *stream), putwc(wchar_t c, FILE *stream),
    ungetwc(wint_t c, FILE *stream);

/*$
 * requires: valid_string(s);
 * ensures: return >= EOF;
 */
int puts(const char *s);

/*$
 * requires: valid_string(s);
 * requires: open_handle(stream);
 * ensures: return >= EOF;
 */
int fputs(const char *s, FILE *stream), fputs_unlocked(const char *s, FILE *stream),
    fputws(const wchar_t *s, FILE *stream);

/*$ requires: open_handle(stream); */
int feof(FILE *stream), ferror(FILE *stream), feof_unlocked(FILE *stream),
    ferror_unlocked(FILE *stream), fileno(FILE *stream), fileno_unlocked(FILE *stream),
    ftrylockfile(FILE *stream), fwide(FILE *stream, int mode), putw(int word, FILE *stream),
    fpurge(FILE *stream);

/*$ requires: open_handle(stream); */
void clearerr(FILE *stream), clearerr_unlocked(FILE *stream), rewind(FILE *stream),
    flockfile(FILE *stream), funlockfile(FILE *stream), setlinebuf(FILE *stream),
    __fpurge(FILE *stream), setbuf(FILE *stream, char *buf);

/*$
 * requires: open_handle(stream);
 * requires: optional_range(buf, n);
 */
int setvbuf(FILE *stream, char *buf, int mode, size_t n);

/*$
 * requires: open_handle(stream);
 * requires: optional_range(buf, n);
 */
void setbuffer(FILE *stream, char *buf, size_t n);

/*$
 * requires: open_handle(stream);
 * ensures: return in [-1, 0];
 */
int fseek(FILE *stream, long to, int whence), fseeko(FILE *stream, off_t to, int whence),
    fseeko64(FILE *stream, off64_t to, int whence);

/*$
 * requires: open_handle(stream);
 * ensures: return >= -1;
 */
long ftell(FILE *stream), ftello(FILE *stream);

/*$ like: ftell; */
off64_t ftello64(FILE *stream);

/*$
 * requires: open_handle(stream);
 * requires: valid_range(position, 1);
 * assigns: position[..];
 */
int fgetpos(FILE *stream, fpos_t *position);

/*$
 * requires: open_handle(stream);
 * requires: readable(position, 1);
 */
int fsetpos(FILE *stream, const fpos_t *position);

/*$
 * // L_tmpnam and L_ctermid differ between systems. These are the smallest in use.
 * case "into buf" {
 *   assumes: buf != NULL;
 *   requires: valid_range(buf, 20);
 *   local: size_t k;
 *   assumes: k < 20;
 *   assigns: buf[0, k];
 *   ensures: has_length(buf, k) and return == buf;
 * }
 * case "static" { assumes: buf == NULL; ensures: valid_string(return); }
 */
char *tmpnam(char *buf), *tmpnam_r(char *buf);

/*$
 * case "into buf" {
 *   assumes: buf != NULL;
 *   requires: valid_range(buf, 9);
 *   local: size_t k;
 *   assumes: k < 9;
 *   assigns: buf[0, k];
 *   ensures: has_length(buf, k) and return == buf;
 * }
 * case "static" { assumes: buf == NULL; ensures: valid_string(return); }
 */
char *ctermid(char *buf), *cuserid(char *buf);

/*$
 * requires: optional_string(folder);
 * requires: optional_string(prefix);
 * case "allocated" { alloc: char *p = new Memory; ensures: valid_string(p) and return == p; }
 * case "failed" { ensures: return == NULL; }
 */
char *tempnam(const char *folder, const char *prefix);
