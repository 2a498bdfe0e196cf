/* <signal.h> and <setjmp.h>. A handler's writes and setjmp's second return are left out. */

/*$ assigns: nothing; */
void *signal(int number, void (*handler)(int)), *sigset(int number, void (*handler)(int)),
    *__sysv_signal(int number, void (*handler)(int));

/*$ ensures: return in [-1, 0]; */
int kill(pid_t pid, int number), killpg(pid_t group, int number), raise(int number), pause(void),
    siginterrupt(int number, int flag), sigqueue(pid_t pid, int number, union sigval value);

/*$ ensures: return in [1, 128]; */
int __libc_current_sigrtmin(void), __libc_current_sigrtmax(void);

/*$
 * requires: optional_readable(value, 1);
 * requires: optional_range(old, 1);
 * assigns: old[..];
 * ensures: return >= -1;
 */
int sigaction(int number, const struct sigaction *value, struct sigaction *old),
    sigprocmask(int how, const sigset_t *value, sigset_t *old),
    pthread_sigmask(int how, const sigset_t *value, sigset_t *old),
    sigaltstack(const stack_t *value, stack_t *old), sigwait(const sigset_t *value, int *old),
    sigwaitinfo(const sigset_t *value, siginfo_t *old),
    sigtimedwait(const sigset_t *value, siginfo_t *old, const struct timespec *timeout);

/*$
 * // A set is opaque, so a change to it is not recorded.
 * requires: valid_range(set, 1);
 * ensures: return in [-1, 0];
 */
int sigemptyset(sigset_t *set), sigfillset(sigset_t *set), sigaddset(sigset_t *set, int number),
    sigdelset(sigset_t *set, int number), sigpending(sigset_t *set);

/*$
 * requires: readable(set, 1);
 * ensures: return in [-1, 1];
 */
int sigismember(const sigset_t *set, int number), sigsuspend(const sigset_t *set);

/*$
 * requires: readable(set, 1);
 * ensures: return >= -1;
 */
int signalfd(int fd, const sigset_t *set, int flags);

/*$
 * requires: readable(info, 1);
 * requires: optional_string(prefix);
 */
void psiginfo(const siginfo_t *info, const char *prefix);

/*$ requires: readable(state, 1); */
int setjmp(jmp_buf state), _setjmp(jmp_buf state), sigsetjmp(sigjmp_buf state, int keep_mask),
    __sigsetjmp(sigjmp_buf state, int keep_mask);
