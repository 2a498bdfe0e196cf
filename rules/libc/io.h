/* File descriptors: <unistd.h>, <fcntl.h>, <sys/uio.h>, polling and terminals. */

/*$
 * // No NUL is added.
 * requires: alive(fd);
 * requires: valid_range(buf, n);
 * case "read" {
 *   local: size_t k;
 *   ensures: input(k) and k <= n and k <= SSIZE_MAX;
 *   assigns: buf[0, k);
 *   ensures: input(buf);
 *   ensures: return == k;
 * }
 * case "failed" { ensures: return == -1; }
 */
ssize_t read(int fd, void *buf, size_t n), pread(int fd, void *buf, size_t n, off_t start),
    pread64(int fd, void *buf, size_t n, off64_t start), getdents64(int fd, void *buf, size_t n);

/*$
 * requires: alive(fd);
 * requires: readable(buf, n);
 * ensures: return in [-1, n];
 */
ssize_t write(int fd, const void *buf, size_t n),
    pwrite(int fd, const void *buf, size_t n, off_t start),
    pwrite64(int fd, const void *buf, size_t n, off64_t start);

/*$
 * requires: alive(fd);
 * requires: readable(parts, count);
 * assigns: parts[..];
 * ensures: return >= -1;
 */
ssize_t readv(int fd, const struct iovec *parts, int count),
    preadv(int fd, const struct iovec *parts, int count, off_t start);

/*$
 * requires: alive(fd);
 * requires: readable(parts, count);
 * ensures: return >= -1;
 */
ssize_t writev(int fd, const struct iovec *parts, int count),
    pwritev(int fd, const struct iovec *parts, int count, off_t start);

/*$
 * case "opened" { alloc: int fd = new Descriptor; ensures: fd >= 0 and return == fd; }
 * case "failed" { ensures: return == -1; }
 */
int inotify_init(void), inotify_init1(int flags), epoll_create(int hint), epoll_create1(int flags),
    eventfd(unsigned count, int flags), timerfd_create(int clock, int flags),
    posix_openpt(int flags), kqueue(void), socket(int domain, int type, int protocol);

/*$
 * requires: valid_string(path);
 * like: inotify_init;
 */
int open(const char *path, int flags, ...), open64(const char *path, int flags, ...),
    creat(const char *path, mode_t mode), creat64(const char *path, mode_t mode),
    openat(int folder, const char *path, int flags, ...),
    openat64(int folder, const char *path, int flags, ...),
    shm_open(const char *path, int flags, mode_t mode),
    memfd_create(const char *path, unsigned flags);

/*$
 * requires: alive(old);
 * like: inotify_init;
 */
int dup(int old);

/*$
 * requires: alive(old);
 * ensures: return >= -1;
 */
int dup2(int old, int fd), dup3(int old, int fd, int flags);

/*$
 * requires: alive(fd);
 * free: fd;
 * ensures: return in [-1, 0];
 */
int close(int fd);

/*$
 * requires: valid_range(fds, 2);
 * assigns: fds[0, 2);
 * ensures: return in [-1, 0];
 */
int pipe(int fds[2]), pipe2(int fds[2], int flags),
    socketpair(int domain, int type, int protocol, int fds[2]);

/*$
 * requires: alive(fd);
 * ensures: return >= -1;
 */
off_t lseek(int fd, off_t to, int whence), fpathconf(int fd, int name);

/*$ like: lseek; */
off64_t lseek64(int fd, off64_t to, int whence);

/*$
 * requires: alive(fd);
 * ensures: return in [-1, 0];
 */
int fsync(int fd), fdatasync(int fd), syncfs(int fd), fchdir(int fd), fchmod(int fd, mode_t mode),
    fchown(int fd, uid_t user, gid_t group), ftruncate(int fd, off_t length),
    ftruncate64(int fd, off64_t length), flock(int fd, int operation),
    lockf(int fd, int operation, off_t length), grantpt(int fd), unlockpt(int fd),
    sync_file_range(int fd, off64_t start, off64_t length, unsigned flags),
    fallocate(int fd, int mode, off_t start, off_t length), tcdrain(int fd),
    tcflush(int fd, int queue), tcflow(int fd, int action), tcsendbreak(int fd, int duration),
    tcsetpgrp(int fd, pid_t group), login_tty(int fd), inotify_rm_watch(int fd, int watch);

/*$
 * requires: alive(fd);
 * ensures: return >= 0;
 */
int posix_fadvise(int fd, off_t start, off_t length, int advice),
    posix_fallocate(int fd, off_t start, off_t length);

/*$
 * requires: alive(fd);
 * ensures: return in [0, 1];
 */
int isatty(int fd);

/*$
 * requires: alive(fd);
 * ensures: return >= -1;
 */
pid_t tcgetpgrp(int fd), tcgetsid(int fd);

/*$
 * requires: alive(out) and alive(source);
 * requires: optional_range(start, 1);
 * assigns: start[..];
 * ensures: return in [-1, n];
 */
ssize_t sendfile(int out, int source, off_t *start, size_t n);

/*$
 * requires: optional_range(fds, count);
 * assigns: fds[..];
 * ensures: return in [-1, count];
 */
int poll(struct pollfd *fds, nfds_t count, int timeout),
    ppoll(struct pollfd *fds, nfds_t count, const struct timespec *timeout, const sigset_t *mask);

/*$
 * requires: optional_range(reads, 1) and optional_range(writes, 1) and optional_range(errors, 1);
 * assigns: reads[..], writes[..], errors[..], timeout[..];
 * ensures: return >= -1;
 */
int select(int count, fd_set *reads, fd_set *writes, fd_set *errors, struct timeval *timeout),
    pselect(int count, fd_set *reads, fd_set *writes, fd_set *errors,
            const struct timespec *timeout, const sigset_t *mask);

/*$
 * requires: alive(fd);
 * requires: optional_readable(event, 1);
 * ensures: return in [-1, 0];
 */
int epoll_ctl(int fd, int operation, int watched, struct epoll_event *event);

/*$
 * requires: alive(fd);
 * requires: valid_range(events, count);
 * assigns: events[..];
 * ensures: return in [-1, count];
 */
int epoll_wait(int fd, struct epoll_event *events, int count, int timeout),
    epoll_pwait(int fd, struct epoll_event *events, int count, int timeout, const sigset_t *mask);

/*$
 * requires: alive(fd);
 * requires: valid_range(out, 1);
 * assigns: out[..];
 * ensures: return in [-1, 0];
 */
int tcgetattr(int fd, struct termios *out), fstat(int fd, struct stat *out),
    fstat64(int fd, struct stat64 *out), fstatfs(int fd, struct statfs *out),
    fstatvfs(int fd, struct statvfs *out);

/*$
 * requires: alive(fd);
 * requires: readable(settings, 1);
 * ensures: return in [-1, 0];
 */
int tcsetattr(int fd, int when, const struct termios *settings);

/*$ requires: readable(settings, 1); */
speed_t cfgetispeed(const struct termios *settings), cfgetospeed(const struct termios *settings);

/*$
 * requires: valid_range(settings, 1);
 * assigns: settings[..];
 * ensures: return in [-1, 0];
 */
int cfsetispeed(struct termios *settings, speed_t speed),
    cfsetospeed(struct termios *settings, speed_t speed),
    cfsetspeed(struct termios *settings, speed_t speed);

/*$
 * requires: valid_range(settings, 1);
 * assigns: settings[..];
 */
void cfmakeraw(struct termios *settings);

/*$
 * requires: alive(fd);
 * case "a terminal" { ensures: valid_string(return); }
 * case "failed" { ensures: return == NULL; }
 */
char *ttyname(int fd), *ptsname(int fd);

/*$
 * requires: alive(fd);
 * like: getlogin_r(buf, cap);
 */
int ttyname_r(int fd, char *buf, size_t cap), ptsname_r(int fd, char *buf, size_t cap);

/*$
 * requires: valid_range(buf, cap);
 * assigns: buf[0, cap);
 * case "written" {
 *   local: size_t k;
 *   assumes: k < cap;
 *   ensures: has_length(buf, k) and return == 0;
 * }
 * case "failed" { ensures: return > 0; }
 */
int getlogin_r(char *buf, size_t cap);

/*$
 * requires: valid_range(master, 1) and valid_range(slave, 1);
 * assigns: *master, *slave, name[..];
 * ensures: return in [-1, 0];
 */
int openpty(int *master, int *slave, char *name, const struct termios *settings,
            const struct winsize *window);

/*$
 * requires: valid_range(master, 1);
 * assigns: *master, name[..];
 * ensures: return >= -1;
 */
pid_t forkpty(int *master, char *name, const struct termios *settings,
              const struct winsize *window);

/*$
 * // The third argument may be a number, a pointer to something to fill in, or missing.
 * requires: alive(fd);
 * assigns: argument[..];
 * ensures: return >= -1;
 */
int ioctl(int fd, unsigned long request, void *argument, ...),
    fcntl(int fd, int command, void *argument, ...),
    fcntl64(int fd, int command, void *argument, ...);

/*$
 * assigns: argument[..];
 * ensures: return >= -1;
 */
int prctl(int option, void *argument, ...);

/*$
 * // These macros are read as calls. A set is opaque, so a change to it is not recorded.
 * requires: valid_range(set, 1);
 */
void FD_ZERO(fd_set *set), FD_SET(int fd, fd_set *set), FD_CLR(int fd, fd_set *set);

/*$
 * requires: readable(set, 1);
 * ensures: return in [0, 1];
 */
int FD_ISSET(int fd, const fd_set *set);
