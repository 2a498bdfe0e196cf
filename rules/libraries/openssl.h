/* OpenSSL. An OPENSSL_ macro is a call where the header is missing, and else its CRYPTO_ twin.
 *
 * Where a context or a digest decides how much is written, nothing is demanded of the output.
 */

/*$ like: malloc; */
void *OPENSSL_malloc(size_t n), *CRYPTO_malloc(size_t n, const char *file, int line);

/*$ like: calloc(n, 1); */
void *OPENSSL_zalloc(size_t n), *CRYPTO_zalloc(size_t n, const char *file, int line);

/*$ like: realloc; */
void *OPENSSL_realloc(void *old, size_t n),
    *CRYPTO_realloc(void *old, size_t n, const char *file, int line);

/*$ like: free; */
void OPENSSL_free(void *p), CRYPTO_free(void *p, const char *file, int line);

/*$
 * requires: optional_range(p, n);
 * like: free;
 */
void OPENSSL_clear_free(void *p, size_t n),
    CRYPTO_clear_free(void *p, size_t n, const char *file, int line);

/*$
 * requires: optional_string(s);
 * case "copied" {
 *   assumes: s != NULL;
 *   local: size_t n = strlen(s);
 *   alloc: char *p = new Memory;
 *   ensures: size(p) == n + 1;
 *   assigns: p[0, n];
 *   ensures: copied(p, s, n);
 *   ensures: p[n]' == 0;
 *   ensures: return == p;
 * }
 * case "failed" { ensures: return == NULL; }
 */
char *OPENSSL_strdup(const char *s), *CRYPTO_strdup(const char *s, const char *file, int line);

/*$
 * requires: s == NULL or valid_prefix(s, n);
 * case "copied" {
 *   assumes: s != NULL;
 *   local: size_t k = strnlen(s, n);
 *   alloc: char *p = new Memory;
 *   ensures: size(p) == k + 1;
 *   assigns: p[0, k];
 *   ensures: copied(p, s, k);
 *   ensures: p[k]' == 0;
 *   ensures: return == p;
 * }
 * case "failed" { ensures: return == NULL; }
 */
char *OPENSSL_strndup(const char *s, size_t n),
    *CRYPTO_strndup(const char *s, size_t n, const char *file, int line);

/*$
 * requires: optional_readable(src, n);
 * case "copied" {
 *   assumes: src != NULL;
 *   alloc: void *p = new Memory;
 *   ensures: size(p) == n;
 *   assigns: p[0, n);
 *   ensures: copied(p, src, n);
 *   ensures: return == p;
 * }
 * case "failed" { ensures: return == NULL; }
 */
void *OPENSSL_memdup(const void *src, size_t n),
    *CRYPTO_memdup(const void *src, size_t n, const char *file, int line);

/*$ like: strlcpy; */
size_t OPENSSL_strlcpy(char *dst, const char *src, size_t cap);

/*$ like: strlcat; */
size_t OPENSSL_strlcat(char *dst, const char *src, size_t cap);

/*$ like: strnlen; */
size_t OPENSSL_strnlen(const char *s, size_t n);

/*$
 * requires: n == 0 or valid_range(p, n);
 * assigns: p[0, n);
 * ensures: forall i in [0, n): p[i]' == 0;
 */
void OPENSSL_cleanse(void *p, size_t n);

/*$
 * requires: n == 0 or readable(a, n);
 * requires: n == 0 or readable(b, n);
 */
int CRYPTO_memcmp(const void *a, const void *b, size_t n);

/*$ ensures: holds != 0; */
void OPENSSL_assert(condition holds);

/*$
 * requires: n <= 0 or valid_range(buf, n);
 * assigns: buf[0, max(n, 0));
 * ensures: input(buf);
 * ensures: return in [-1, 1];
 */
int RAND_bytes(unsigned char *buf, int n), RAND_priv_bytes(unsigned char *buf, int n);

/*$
 * requires: n <= 0 or valid_range(buf, n);
 * assigns: ssl[..];
 * case "read" {
 *   local: size_t k;
 *   ensures: input(k) and k >= 1 and k <= n;
 *   assigns: buf[0, k);
 *   ensures: input(buf);
 *   ensures: return == k;
 * }
 * case "closed or failed" { ensures: return in [-1, 0]; }
 */
int SSL_read(SSL *ssl, void *buf, int n), SSL_peek(SSL *ssl, void *buf, int n);

/*$
 * requires: n == 0 or valid_range(buf, n);
 * requires: valid_range(count, 1);
 * assigns: ssl[..], *count;
 * case "read" {
 *   local: size_t k;
 *   ensures: input(k) and k >= 1 and k <= n;
 *   assigns: buf[0, k);
 *   ensures: input(buf);
 *   ensures: (*count)' == k and return == 1;
 * }
 * case "closed or failed" { ensures: return == 0; }
 */
int SSL_read_ex(SSL *ssl, void *buf, size_t n, size_t *count),
    SSL_peek_ex(SSL *ssl, void *buf, size_t n, size_t *count);

/*$
 * requires: n <= 0 or readable(buf, n);
 * assigns: stream[..];
 * ensures: return <= max(n, 0);
 */
int SSL_write(SSL *stream, const void *buf, int n), BIO_write(BIO *stream, const void *buf, int n);

/*$
 * requires: n == 0 or readable(buf, n);
 * assigns: stream[..], count[..];
 * ensures: return in [0, 1];
 */
int SSL_write_ex(SSL *stream, const void *buf, size_t n, size_t *count),
    BIO_write_ex(BIO *stream, const void *buf, size_t n, size_t *count);

/*$
 * // A chain that decodes gives less than it holds. Correct code makes room for what base64
 * // decodes to and asks for the encoded length, so room for two thirds of n is let through.
 * requires: n <= 0 or 2 * n <= 3 * size(buf) + 6 or valid_range(buf, n);
 * assigns: bio[..], buf[..];
 * ensures: return <= max(n, 0);
 */
int BIO_read(BIO *bio, void *buf, int n);

/*$
 * // A digest in the chain gives bytes with no NUL, so the result is not said to be a string.
 * requires: cap <= 0 or valid_range(buf, cap);
 * assigns: bio[..], buf[..];
 * ensures: return <= max(cap, 0);
 */
int BIO_gets(BIO *bio, char *buf, int cap);

/*$
 * requires: valid_string(s);
 * assigns: bio[..];
 */
int BIO_puts(BIO *bio, const char *s);

/*$
 * requires: printf_format(format);
 * assigns: bio[..];
 */
int BIO_printf(BIO *bio, const char *format, ...),
    BIO_vprintf(BIO *bio, const char *format, va_list args);

/*$
 * // Unlike snprintf, it gives -1 when the output does not fit.
 * requires: printf_format(format);
 * requires: cap == 0 or valid_range(dst, cap);
 * local: size_t n = printed(format);
 * case "fits" {
 *   assumes: n < cap;
 *   assigns: dst[0, n];
 *   ensures: formatted(dst, n, format);
 *   ensures: dst[n]' == 0 and return == n;
 * }
 * case "truncated" {
 *   assumes: cap > 0 and n >= cap;
 *   assigns: dst[0, cap);
 *   ensures: formatted(dst, cap - 1, format);
 *   ensures: dst[cap - 1]' == 0 and return == -1;
 * }
 * case "no room" { assumes: cap == 0; ensures: return == -1; }
 */
int BIO_snprintf(char *dst, size_t cap, const char *format, ...),
    BIO_vsnprintf(char *dst, size_t cap, const char *format, va_list args);

/*$
 * requires: n == 0 or readable(data, n);
 * assigns: context[..];
 * ensures: return in [0, 1];
 */
int MD4_Update(MD4_CTX *context, const void *data, size_t n),
    MD5_Update(MD5_CTX *context, const void *data, size_t n),
    RIPEMD160_Update(RIPEMD160_CTX *context, const void *data, size_t n),
    SHA1_Update(SHA_CTX *context, const void *data, size_t n),
    SHA224_Update(SHA256_CTX *context, const void *data, size_t n),
    SHA256_Update(SHA256_CTX *context, const void *data, size_t n),
    SHA384_Update(SHA512_CTX *context, const void *data, size_t n),
    SHA512_Update(SHA512_CTX *context, const void *data, size_t n),
    HMAC_Update(HMAC_CTX *context, const unsigned char *data, size_t n),
    EVP_DigestUpdate(EVP_MD_CTX *context, const void *data, size_t n);

/*$
 * requires: n == 0 or readable(data, n);
 * requires: optional_range(digest, 16);
 * assigns: digest[0, 16);
 */
unsigned char *MD4(const unsigned char *data, size_t n, unsigned char *digest),
    *MD5(const unsigned char *data, size_t n, unsigned char *digest);

/*$
 * requires: valid_range(digest, 16);
 * assigns: context[..], digest[0, 16);
 * ensures: return in [0, 1];
 */
int MD4_Final(unsigned char *digest, MD4_CTX *context),
    MD5_Final(unsigned char *digest, MD5_CTX *context);

/*$
 * requires: n == 0 or readable(data, n);
 * requires: optional_range(digest, 20);
 * assigns: digest[0, 20);
 */
unsigned char *SHA1(const unsigned char *data, size_t n, unsigned char *digest),
    *RIPEMD160(const unsigned char *data, size_t n, unsigned char *digest);

/*$
 * requires: valid_range(digest, 20);
 * assigns: context[..], digest[0, 20);
 * ensures: return in [0, 1];
 */
int SHA1_Final(unsigned char *digest, SHA_CTX *context),
    RIPEMD160_Final(unsigned char *digest, RIPEMD160_CTX *context);

/*$
 * requires: n == 0 or readable(data, n);
 * requires: optional_range(digest, 28);
 * assigns: digest[0, 28);
 */
unsigned char *SHA224(const unsigned char *data, size_t n, unsigned char *digest);

/*$
 * requires: valid_range(digest, 28);
 * assigns: context[..], digest[0, 28);
 * ensures: return in [0, 1];
 */
int SHA224_Final(unsigned char *digest, SHA256_CTX *context);

/*$
 * requires: n == 0 or readable(data, n);
 * requires: optional_range(digest, 32);
 * assigns: digest[0, 32);
 */
unsigned char *SHA256(const unsigned char *data, size_t n, unsigned char *digest);

/*$
 * requires: valid_range(digest, 32);
 * assigns: context[..], digest[0, 32);
 * ensures: return in [0, 1];
 */
int SHA256_Final(unsigned char *digest, SHA256_CTX *context);

/*$
 * requires: n == 0 or readable(data, n);
 * requires: optional_range(digest, 48);
 * assigns: digest[0, 48);
 */
unsigned char *SHA384(const unsigned char *data, size_t n, unsigned char *digest);

/*$
 * requires: valid_range(digest, 48);
 * assigns: context[..], digest[0, 48);
 * ensures: return in [0, 1];
 */
int SHA384_Final(unsigned char *digest, SHA512_CTX *context);

/*$
 * requires: n == 0 or readable(data, n);
 * requires: optional_range(digest, 64);
 * assigns: digest[0, 64);
 */
unsigned char *SHA512(const unsigned char *data, size_t n, unsigned char *digest);

/*$
 * requires: valid_range(digest, 64);
 * assigns: context[..], digest[0, 64);
 * ensures: return in [0, 1];
 */
int SHA512_Final(unsigned char *digest, SHA512_CTX *context);

/*$
 * assigns: context[..], digest[..], length[..];
 * ensures: return in [0, 1];
 */
int EVP_DigestFinal(EVP_MD_CTX *context, unsigned char *digest, unsigned *length),
    EVP_DigestFinal_ex(EVP_MD_CTX *context, unsigned char *digest, unsigned *length),
    HMAC_Final(HMAC_CTX *context, unsigned char *digest, unsigned *length);

/*$
 * requires: n == 0 or readable(data, n);
 * assigns: digest[..], length[..];
 * ensures: return in [0, 1];
 */
int EVP_Digest(const void *data, size_t n, unsigned char *digest, unsigned *length,
    const EVP_MD *type, ENGINE *engine);

/*$
 * requires: key_length <= 0 or optional_readable(key, key_length);
 * requires: n == 0 or readable(data, n);
 * assigns: digest[..], length[..];
 */
unsigned char *HMAC(const EVP_MD *type, const void *key, int key_length,
    const unsigned char *data, size_t n, unsigned char *digest, unsigned *length);

/*$
 * // Some modes take a NULL input or output, to be told a length or to authenticate alone.
 * requires: n <= 0 or optional_readable(data, n);
 * assigns: context[..], out[..], length[..];
 */
int EVP_EncryptUpdate(EVP_CIPHER_CTX *context, unsigned char *out, int *length,
        const unsigned char *data, int n),
    EVP_DecryptUpdate(EVP_CIPHER_CTX *context, unsigned char *out, int *length,
        const unsigned char *data, int n),
    EVP_CipherUpdate(EVP_CIPHER_CTX *context, unsigned char *out, int *length,
        const unsigned char *data, int n),
    EVP_EncodeUpdate(EVP_ENCODE_CTX *context, unsigned char *out, int *length,
        const unsigned char *data, int n),
    EVP_DecodeUpdate(EVP_ENCODE_CTX *context, unsigned char *out, int *length,
        const unsigned char *data, int n);

/*$
 * requires: n <= 0 or readable(data, n);
 * local: size_t length = (max(n, 0) + 2) / 3 * 4;
 * requires: valid_range(out, length + 1);
 * assigns: out[0, length];
 * ensures: has_length(out, length) and return == length;
 */
int EVP_EncodeBlock(unsigned char *out, const unsigned char *data, int n);

/*$
 * // Space around the text gives no output, so n does not say how much is written.
 * requires: n <= 0 or readable(text, n);
 * assigns: out[..];
 * ensures: return in [-1, max(n, 0)];
 */
int EVP_DecodeBlock(unsigned char *out, const unsigned char *text, int n);

/*$
 * // Releases have asked for 120 bytes or for 256. The lesser is demanded.
 * requires: optional_range(buf, 120);
 * assigns: buf[..];
 * ensures: return != NULL;
 */
char *ERR_error_string(unsigned long code, char *buf);

/*$
 * case "written" {
 *   assumes: cap > 0;
 *   requires: valid_range(buf, cap);
 *   local: size_t n;
 *   ensures: n < cap;
 *   assigns: buf[0, cap);
 *   ensures: has_length(buf, n);
 * }
 * case "no room" { assumes: cap == 0; }
 */
void ERR_error_string_n(unsigned long code, char *buf, size_t cap);

/*$
 * // With no buffer it allocates one, and ignores cap.
 * requires: cap <= 0 or optional_range(buf, cap);
 * assigns: buf[..];
 */
char *X509_NAME_oneline(const X509_NAME *name, char *buf, int cap);

/*$
 * // With no buffer it gives the length that the text has.
 * requires: cap <= 0 or optional_range(buf, cap);
 * assigns: buf[..];
 * ensures: return >= -1;
 * ensures: buf == NULL or return < max(cap, 1);
 */
int X509_NAME_get_text_by_NID(const X509_NAME *name, int nid, char *buf, int cap),
    X509_NAME_get_text_by_OBJ(const X509_NAME *name, const ASN1_OBJECT *kind, char *buf, int cap);
