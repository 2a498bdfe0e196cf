/* What the programs use of libc. The system's headers would take longer than the analysis. */
#ifndef LIBC_H
#define LIBC_H
#define NULL ((void *)0)
#define AF_INET 2
#define AF_INET6 10
typedef __SIZE_TYPE__ size_t;
typedef struct _IO_FILE FILE;
extern FILE *stdin;

void *malloc(size_t), *calloc(size_t, size_t), *realloc(void *, size_t), free(void *);
char *getenv(const char *);
int rand(void), atoi(const char *), isdigit(int), toupper(int);
long strtol(const char *, char **, int), read(int, void *, size_t);
double atof(const char *), strtod(const char *, char **);
int inet_pton(int, const char *, void *);

void *memcpy(void *, const void *, size_t), *memmove(void *, const void *, size_t);
void *memset(void *, int, size_t), *memchr(const void *, int, size_t);
size_t strlen(const char *), strnlen(const char *, size_t);
size_t strspn(const char *, const char *), strcspn(const char *, const char *);
char *strcpy(char *, const char *), *strncpy(char *, const char *, size_t);
char *strcat(char *, const char *), *strncat(char *, const char *, size_t);
char *strchr(const char *, int), *strrchr(const char *, int), *strtok(char *, const char *);
char *strstr(const char *, const char *), *strpbrk(const char *, const char *);
char *strdup(const char *), *strndup(const char *, size_t), *strsep(char **, const char *);
int strcmp(const char *, const char *), strncmp(const char *, const char *, size_t);
int memcmp(const void *, const void *, size_t);
char *strtok_r(char *, const char *, char **);
size_t wcslen(const int *);
int *wcscpy(int *, const int *), *wcsncpy(int *, const int *, size_t);

int sprintf(char *, const char *, ...), snprintf(char *, size_t, const char *, ...);
int vsprintf(char *, const char *, __builtin_va_list);
int vsnprintf(char *, size_t, const char *, __builtin_va_list);
int scanf(const char *, ...), sscanf(const char *, const char *, ...);
int getchar(void), putchar(int), puts(const char *);
char *fgets(char *, int, FILE *);
size_t fread(void *, size_t, size_t, FILE *);
#endif
