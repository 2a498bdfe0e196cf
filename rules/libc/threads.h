/* <pthread.h>, <semaphore.h> and <threads.h>.
 *
 * Locks and attributes are opaque, so a change to one is not recorded. Neither is what another
 * thread writes.
 */

/*$
 * requires: valid_range(object, 1);
 * ensures: return >= 0;
 */
int pthread_rwlock_timedrdlock(pthread_rwlock_t *object, const struct timespec *deadline),
    pthread_rwlock_timedwrlock(pthread_rwlock_t *object, const struct timespec *deadline),
    pthread_mutex_init(pthread_mutex_t *object, const pthread_mutexattr_t *settings),
    pthread_mutex_destroy(pthread_mutex_t *object), pthread_mutex_lock(pthread_mutex_t *object),
    pthread_mutex_trylock(pthread_mutex_t *object), pthread_mutex_unlock(pthread_mutex_t *object),
    pthread_mutex_consistent(pthread_mutex_t *object),
    pthread_mutex_timedlock(pthread_mutex_t *object, const struct timespec *deadline),
    pthread_rwlock_init(pthread_rwlock_t *object, const pthread_rwlockattr_t *settings),
    pthread_rwlock_destroy(pthread_rwlock_t *object),
    pthread_rwlock_rdlock(pthread_rwlock_t *object),
    pthread_rwlock_wrlock(pthread_rwlock_t *object),
    pthread_rwlock_tryrdlock(pthread_rwlock_t *object),
    pthread_rwlock_trywrlock(pthread_rwlock_t *object),
    pthread_rwlock_unlock(pthread_rwlock_t *object),
    pthread_spin_init(pthread_spinlock_t *object, int shared),
    pthread_spin_destroy(pthread_spinlock_t *object), pthread_spin_lock(pthread_spinlock_t *object),
    pthread_spin_trylock(pthread_spinlock_t *object),
    pthread_spin_unlock(pthread_spinlock_t *object),
    pthread_cond_init(pthread_cond_t *object, const pthread_condattr_t *settings),
    pthread_cond_destroy(pthread_cond_t *object), pthread_cond_signal(pthread_cond_t *object),
    pthread_cond_broadcast(pthread_cond_t *object);

/*$
 * requires: valid_range(object, 1);
 * ensures: return >= 0;
 */
int pthread_attr_init(pthread_attr_t *object), pthread_attr_destroy(pthread_attr_t *object),
    pthread_attr_setdetachstate(pthread_attr_t *object, int state),
    pthread_attr_setstacksize(pthread_attr_t *object, size_t n),
    pthread_attr_setguardsize(pthread_attr_t *object, size_t n),
    pthread_attr_setscope(pthread_attr_t *object, int scope),
    pthread_attr_setschedpolicy(pthread_attr_t *object, int policy),
    pthread_attr_setinheritsched(pthread_attr_t *object, int inherit),
    pthread_mutexattr_init(pthread_mutexattr_t *object),
    pthread_mutexattr_destroy(pthread_mutexattr_t *object),
    pthread_mutexattr_settype(pthread_mutexattr_t *object, int type),
    pthread_mutexattr_setpshared(pthread_mutexattr_t *object, int shared),
    pthread_mutexattr_setrobust(pthread_mutexattr_t *object, int robust),
    pthread_condattr_init(pthread_condattr_t *object),
    pthread_condattr_destroy(pthread_condattr_t *object),
    pthread_condattr_setclock(pthread_condattr_t *object, clockid_t clock),
    pthread_condattr_setpshared(pthread_condattr_t *object, int shared),
    pthread_rwlockattr_init(pthread_rwlockattr_t *object),
    pthread_rwlockattr_destroy(pthread_rwlockattr_t *object);

/*$
 * requires: valid_range(object, 1);
 * ensures: return >= 0;
 */
int mtx_init(mtx_t *object, int type), mtx_lock(mtx_t *object), mtx_trylock(mtx_t *object),
    mtx_unlock(mtx_t *object), mtx_timedlock(mtx_t *object, const struct timespec *deadline),
    cnd_init(cnd_t *object), cnd_signal(cnd_t *object), cnd_broadcast(cnd_t *object);

/*$ requires: valid_range(object, 1); */
void mtx_destroy(mtx_t *object), cnd_destroy(cnd_t *object);

/*$
 * requires: valid_range(object, 1);
 * ensures: return >= -1;
 */
int sem_init(sem_t *object, int shared, unsigned value), sem_destroy(sem_t *object),
    sem_wait(sem_t *object), sem_trywait(sem_t *object), sem_post(sem_t *object),
    sem_close(sem_t *object), sem_timedwait(sem_t *object, const struct timespec *deadline),
    pthread_barrier_init(pthread_barrier_t *object, const void *settings, unsigned count),
    pthread_barrier_destroy(pthread_barrier_t *object),
    pthread_barrier_wait(pthread_barrier_t *object);

/*$ requires: valid_string(name); */
sem_t *sem_open(const char *name, int flags, ...);

/*$ like: unlink; */
int sem_unlink(const char *name), mq_unlink(const char *name);

/*$
 * requires: readable(object, 1);
 * requires: valid_range(out, 1);
 * assigns: *out;
 * ensures: return >= -1;
 */
int pthread_attr_getscope(const pthread_attr_t *object, int *out),
    pthread_attr_getschedpolicy(const pthread_attr_t *object, int *out),
    pthread_attr_getinheritsched(const pthread_attr_t *object, int *out),
    pthread_mutexattr_gettype(const pthread_mutexattr_t *object, int *out),
    pthread_condattr_getclock(const pthread_condattr_t *object, clockid_t *out),
    posix_spawnattr_getflags(const posix_spawnattr_t *object, short *out),
    pthread_attr_getstacksize(const pthread_attr_t *object, size_t *out),
    pthread_attr_getguardsize(const pthread_attr_t *object, size_t *out),
    pthread_attr_getdetachstate(const pthread_attr_t *object, int *out),
    sem_getvalue(sem_t *object, int *out);

/*$
 * requires: valid_range(thread, 1);
 * assigns: thread[..], argument[..];
 * ensures: return >= 0;
 */
int pthread_create(pthread_t *thread, const pthread_attr_t *settings, void *(*start)(void *),
                   void *argument),
    thrd_create(thrd_t *thread, int (*start)(void *), void *argument);

/*$
 * requires: optional_range(out, 1);
 * assigns: out[..];
 * ensures: return >= 0;
 */
int pthread_join(pthread_t thread, void **out), thrd_join(thrd_t thread, int *out),
    pthread_setcancelstate(int state, int *out), pthread_setcanceltype(int type, int *out),
    pthread_key_create(pthread_key_t *out, void (*destroy)(void *));

/*$ ensures: return >= 0; */
int pthread_detach(pthread_t thread), pthread_cancel(pthread_t thread),
    pthread_kill(pthread_t thread, int number), pthread_equal(pthread_t a, pthread_t b),
    pthread_key_delete(pthread_key_t key),
    pthread_setspecific(pthread_key_t key, const void *value), thrd_detach(thrd_t thread);

/*$ assigns: nothing; */
pthread_t pthread_self(void), thrd_current(void);

/*$ assigns: nothing; */
void *pthread_getspecific(pthread_key_t key);

/*$ assigns: nothing; */
void pthread_testcancel(void), thrd_yield(void);

/*$
 * requires: valid_string(name);
 * ensures: return >= 0;
 */
int pthread_setname_np(pthread_t thread, const char *name);

/*$ like: getlogin_r(buf, cap); */
int pthread_getname_np(pthread_t thread, char *buf, size_t cap);

/*$
 * requires: valid_range(stack, n);
 * like: pthread_attr_init;
 */
int pthread_attr_setstack(pthread_attr_t *object, void *stack, size_t n);

/*$
 * requires: readable(set, n);
 * ensures: return >= 0;
 */
int pthread_setaffinity_np(pthread_t thread, size_t n, const void *set);

/*$
 * requires: readable(value, 1);
 * ensures: return >= 0;
 */
int pthread_setschedparam(pthread_t thread, int policy, const struct sched_param *value),
    pthread_attr_setschedparam(pthread_attr_t *object, const struct sched_param *value);

/* Waiting on a condition, and running a function once, have no contract: as unknown calls they may
 * change any shared variable, which is their purpose.
 */
