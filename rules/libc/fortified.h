/* The forms that _FORTIFY_SOURCE calls. Stopping at run time still counts as the fault. */

/*$ like: memcpy; */
void *__memcpy_chk(void *dst, const void *src, size_t n, size_t room);

/*$ like: memmove; */
void *__memmove_chk(void *dst, const void *src, size_t n, size_t room);

/*$ like: mempcpy; */
void *__mempcpy_chk(void *dst, const void *src, size_t n, size_t room);

/*$ like: memset; */
void *__memset_chk(void *dst, int c, size_t n, size_t room);

/*$ like: explicit_bzero; */
void __explicit_bzero_chk(void *dst, size_t n, size_t room);

/*$ like: strcpy; */
char *__strcpy_chk(char *dst, const char *src, size_t room);

/*$ like: stpcpy; */
char *__stpcpy_chk(char *dst, const char *src, size_t room);

/*$ like: strcat; */
char *__strcat_chk(char *dst, const char *src, size_t room);

/*$ like: strncpy; */
char *__strncpy_chk(char *dst, const char *src, size_t n, size_t room);

/*$ like: stpncpy; */
char *__stpncpy_chk(char *dst, const char *src, size_t n, size_t room);

/*$ like: strncat; */
char *__strncat_chk(char *dst, const char *src, size_t n, size_t room);

/*$ like: strlcpy; */
size_t __strlcpy_chk(char *dst, const char *src, size_t cap, size_t room);

/*$ like: strlcat; */
size_t __strlcat_chk(char *dst, const char *src, size_t cap, size_t room);

/*$ like: read; */
ssize_t __read_chk(int fd, void *buf, size_t n, size_t room);

/*$ like: read; */
ssize_t __recv_chk(int fd, void *buf, size_t n, size_t room, int flags);

/*$ like: fgets(s, cap, stream); */
char *__fgets_chk(char *s, size_t room, int cap, FILE *stream);

/*$ like: fread(buf, each, count, stream); */
size_t __fread_chk(void *buf, size_t room, size_t each, size_t count, FILE *stream);

/*$ like: printf(format); */
int __printf_chk(int flag, const char *format, ...),
    __vprintf_chk(int flag, const char *format, va_list args);

/*$ like: fprintf(stream, format); */
int __fprintf_chk(FILE *stream, int flag, const char *format, ...),
    __vfprintf_chk(FILE *stream, int flag, const char *format, va_list args);

/*$ like: sprintf(dst, format); */
int __sprintf_chk(char *dst, int flag, size_t room, const char *format, ...),
    __vsprintf_chk(char *dst, int flag, size_t room, const char *format, va_list args);

/*$ like: snprintf(dst, cap, format); */
int __snprintf_chk(char *dst, size_t cap, int flag, size_t room, const char *format, ...),
    __vsnprintf_chk(char *dst, size_t cap, int flag, size_t room, const char *format, va_list args);
