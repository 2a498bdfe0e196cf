/* zlib: whole buffers, checksums and gzip files. The buffers of a z_stream are left out. */

/*$
 * // *length is the room in dst before the call, and what was written after it.
 * requires: n == 0 or readable(src, n);
 * requires: valid_range(length, 1);
 * local: size_t cap = *length;
 * requires: cap == 0 or valid_range(dst, cap);
 * assigns: dst[0, cap), *length;
 * ensures: (*length)' <= cap and return <= 0;
 */
int compress(unsigned char *dst, unsigned long *length, const unsigned char *src, unsigned long n),
    uncompress(unsigned char *dst, unsigned long *length, const unsigned char *src,
        unsigned long n),
    compress2(unsigned char *dst, unsigned long *length, const unsigned char *src, unsigned long n,
        int level);

/*$
 * requires: valid_range(used, 1);
 * local: size_t n = *used;
 * like: uncompress(dst, length, src, n);
 * assigns: *used;
 * ensures: (*used)' <= n;
 */
int uncompress2(unsigned char *dst, unsigned long *length, const unsigned char *src,
    unsigned long *used);

/*$
 * // The margin differs between releases.
 * ensures: return > n;
 */
unsigned long compressBound(unsigned long n);

/*$
 * // With no data it gives the value to start from.
 * requires: n == 0 or optional_readable(data, n);
 * ensures: return <= 0xffffffff;
 */
unsigned long crc32(unsigned long sum, const unsigned char *data, unsigned n),
    adler32(unsigned long sum, const unsigned char *data, unsigned n),
    crc32_z(unsigned long sum, const unsigned char *data, size_t n),
    adler32_z(unsigned long sum, const unsigned char *data, size_t n);

/*$
 * requires: valid_string(path);
 * requires: valid_string(mode);
 */
void *gzopen(const char *path, const char *mode), *gzopen64(const char *path, const char *mode);

/*$
 * requires: n == 0 or valid_range(buf, n);
 * assigns: file[..];
 * case "read" {
 *   local: size_t k;
 *   ensures: input(k) and k <= n and k <= INT_MAX;
 *   assigns: buf[0, k);
 *   ensures: input(buf);
 *   ensures: return == k;
 * }
 * case "failed" { ensures: return == -1; }
 */
int gzread(void *file, void *buf, unsigned n);

/*$
 * requires: cap <= 0 or valid_range(buf, cap);
 * assigns: file[..];
 * case "read a line" {
 *   local: size_t k;
 *   ensures: input(k) and k < cap;
 *   assigns: buf[0, cap);
 *   ensures: input(buf);
 *   ensures: has_length(buf, k);
 *   ensures: return == buf;
 * }
 * case "end of file" { ensures: return == NULL; }
 */
char *gzgets(void *file, char *buf, int cap);

/*$
 * requires: n == 0 or readable(buf, n);
 * assigns: file[..];
 * ensures: return <= n;
 */
int gzwrite(void *file, const void *buf, unsigned n);

/*$
 * requires: valid_string(s);
 * assigns: file[..];
 */
int gzputs(void *file, const char *s);

/*$
 * requires: printf_format(format);
 * assigns: file[..];
 */
int gzprintf(void *file, const char *format, ...),
    gzvprintf(void *file, const char *format, va_list args);
