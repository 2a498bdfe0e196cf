/* Allocation: <stdlib.h>, <malloc.h>, <alloca.h> and <sys/mman.h>. */

/*$
 * case "allocated" {
 *   alloc: void *p = new Memory;
 *   ensures: size(p) == n;
 *   ensures: return == p;
 * }
 * case "failed" { ensures: return == NULL; }
 */
void *malloc(size_t n), *valloc(size_t n), *aligned_alloc(size_t alignment, size_t n),
    *memalign(size_t alignment, size_t n);

/*$
 * case "allocated" {
 *   assumes: count * each <= SIZE_MAX;
 *   alloc: void *p = new Memory;
 *   ensures: size(p) == count * each;
 *   assigns: p[0, count * each);
 *   ensures: forall i in [0, count * each): p[i]' == 0;
 *   ensures: return == p;
 * }
 * case "failed" { ensures: return == NULL; }
 */
void *calloc(size_t count, size_t each);

/*$
 * case "allocated" {
 *   assumes: old == NULL;
 *   alloc: void *p = new Memory;
 *   ensures: size(p) == n;
 *   ensures: return == p;
 * }
 * case "moved" {
 *   assumes: old != NULL;
 *   requires: heap_block(old);
 *   local: size_t kept = min(size(old), n);
 *   alloc: void *p = new Memory;
 *   ensures: size(p) == n;
 *   assigns: p[0, kept);
 *   ensures: copied(p, old, kept);
 *   free: old;
 *   ensures: return == p;
 * }
 * case "failed" { ensures: return == NULL; }
 */
void *realloc(void *old, size_t n);

/*$ like: realloc(old, count * each); */
void *reallocarray(void *old, size_t count, size_t each),
    *recallocarray(void *old, size_t old_count, size_t count, size_t each);

/*$
 * // Frees the old block even when it fails.
 * requires: old == NULL or heap_block(old);
 * case "allocated" {
 *   alloc: void *p = new Memory;
 *   ensures: size(p) == n;
 *   assigns: p[0, n);
 *   ensures: return == p;
 * }
 * case "failed" { ensures: return == NULL; }
 * free: old;
 */
void *reallocf(void *old, size_t n);

/*$
 * case "null" { assumes: p == NULL; }
 * case "block" {
 *   assumes: p != NULL;
 *   requires: alive(p);
 *   requires: p in Memory and offset(p) == 0;
 *   free: p;
 * }
 */
void free(void *p), free_sized(void *p, size_t n), freezero(void *p, size_t n),
    free_aligned_sized(void *p, size_t alignment, size_t n);

/*$
 * requires: valid_range(out, 1);
 * case "allocated" {
 *   alloc: void *p = new Memory;
 *   ensures: size(p) == n;
 *   assigns: *out;
 *   ensures: (*out)' == p and return == 0;
 * }
 * case "failed" { ensures: return > 0; }
 */
int posix_memalign(void **out, size_t alignment, size_t n);

/*$
 * alloc: void *p = new Stack;
 * ensures: size(p) == n;
 * ensures: return == p;
 */
void *alloca(size_t n), *__builtin_alloca_with_align(size_t n, size_t alignment);

/*$
 * // The slack after a block is not modelled: this is the size that was asked for.
 * case "null" { assumes: p == NULL; ensures: return == 0; }
 * case "block" { assumes: p != NULL; requires: alive(p); ensures: return == size(p); }
 */
size_t malloc_usable_size(void *p), malloc_size(const void *p);

/*$ ensures: return in [0, 1]; */
int malloc_trim(size_t pad), mallopt(int option, int value);

/*$
 * // A mapping is rounded up to whole pages and a failure is not NULL, so the result is trusted.
 * requires: alive(fd);
 */
void *mmap(void *hint, size_t n, int protection, int flags, int fd, off_t start),
    *mmap64(void *hint, size_t n, int protection, int flags, int fd, off64_t start);

/*$ ensures: return in [-1, 0]; */
int munmap(void *p, size_t n), mprotect(void *p, size_t n, int protection),
    msync(void *p, size_t n, int flags), madvise(void *p, size_t n, int advice),
    mlock(const void *p, size_t n), munlock(const void *p, size_t n), mlockall(int flags),
    munlockall(void);

/*$ ensures: return >= 0; */
int posix_madvise(void *p, size_t n, int advice);
