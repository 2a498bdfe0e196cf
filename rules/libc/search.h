/* <search.h> and <aio.h>: structures that the library links or fills in for the caller. */

/*$
 * requires: root == NULL or readable(root, 1);
 * case "found" { ensures: return != NULL; }
 * case "absent" { ensures: return == NULL; }
 */
void *tfind(const void *key, void *const *root, int (*compare)(const void *, const void *));

/*$
 * requires: optional_range(root, 1);
 * assigns: root[..];
 */
void *tsearch(const void *key, void **root, int (*compare)(const void *, const void *)),
    *tdelete(const void *key, void **root, int (*compare)(const void *, const void *));

/*$ ensures: return >= 0; */
int hcreate(size_t count);

/*$ assigns: nothing; */
void hdestroy(void);

/*$ assigns: nothing; */
ENTRY *hsearch(ENTRY item, ACTION action);

/*$
 * requires: valid_range(element, 2 * sizeof(void *));
 * assigns: element[..];
 */
void remque(void *element);

/*$
 * like: remque;
 * assigns: previous[..];
 */
void insque(void *element, void *previous);

/*$
 * // What the transfer writes later is put down to the call that starts it.
 * requires: valid_range(request, 1);
 * assigns: request[..];
 * ensures: return in [-1, 0];
 */
int aio_read(struct aiocb *request), aio_write(struct aiocb *request),
    aio_fsync(int operation, struct aiocb *request);

/*$
 * requires: readable(requests, n);
 * assigns: requests[..];
 * ensures: return in [-1, 0];
 */
int lio_listio(int mode, struct aiocb *const requests[], int n, struct sigevent *event),
    aio_suspend(const struct aiocb *const requests[], int n, const struct timespec *timeout);

/*$
 * requires: optional_readable(request, 1);
 * ensures: return >= -1;
 */
int aio_error(const struct aiocb *request), aio_cancel(int fd, struct aiocb *request);

/*$ like: aio_error; */
ssize_t aio_return(struct aiocb *request);
