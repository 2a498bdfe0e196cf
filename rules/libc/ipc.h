/* Message queues and shared memory: <mqueue.h>, <sys/msg.h>, <sys/shm.h> and <sys/sem.h>. */

/*$ like: open; */
int mq_open(const char *name, int flags, ...);

/*$ like: close; */
int mq_close(int queue);

/*$
 * requires: alive(queue);
 * requires: readable(message, n);
 * ensures: return in [-1, 0];
 */
int mq_send(int queue, const char *message, size_t n, unsigned priority),
    mq_timedsend(int queue, const char *message, size_t n, unsigned priority,
                 const struct timespec *deadline);

/*$
 * requires: optional_range(priority, 1);
 * assigns: priority[..];
 * like: read;
 */
ssize_t mq_receive(int queue, char *buf, size_t n, unsigned *priority),
    mq_timedreceive(int queue, char *buf, size_t n, unsigned *priority,
                    const struct timespec *deadline);

/*$
 * requires: alive(queue);
 * requires: optional_range(out, 1);
 * assigns: out[..];
 * ensures: return in [-1, 0];
 */
int mq_getattr(int queue, struct mq_attr *out),
    mq_setattr(int queue, const struct mq_attr *value, struct mq_attr *out);

/*$
 * // n leaves out the type, a long that comes first.
 * requires: readable(message, sizeof(long) + n);
 * ensures: return in [-1, 0];
 */
int msgsnd(int queue, const void *message, size_t n, int flags);

/*$
 * requires: valid_range(message, sizeof(long) + n);
 * case "read" {
 *   local: size_t k;
 *   ensures: input(k) and k <= n and k <= SSIZE_MAX;
 *   assigns: message[0, sizeof(long) + k);
 *   ensures: input(message);
 *   ensures: return == k;
 * }
 * case "failed" { ensures: return == -1; }
 */
ssize_t msgrcv(int queue, void *message, size_t n, long type, int flags);

/*$ ensures: return >= -1; */
int msgget(key_t key, int flags), shmget(key_t key, size_t n, int flags),
    semget(key_t key, int count, int flags), shmdt(const void *address);

/*$
 * requires: optional_range(status, 1);
 * assigns: status[..];
 * ensures: return >= -1;
 */
int msgctl(int id, int command, struct msqid_ds *status),
    shmctl(int id, int command, struct shmid_ds *status);

/*$ assigns: nothing; */
void *shmat(int id, const void *hint, int flags);

/*$
 * requires: readable(operations, n);
 * ensures: return in [-1, 0];
 */
int semop(int id, struct sembuf *operations, size_t n);
