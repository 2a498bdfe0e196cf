/* Processes: running commands, identities, limits, and the options of a command line. */

/*$
 * case "a command" {
 *   assumes: command != NULL;
 *   requires: valid_string(command);
 *   requires: shell_command(command);
 * }
 * case "is there a shell" { assumes: command == NULL; }
 */
int system(const char *command);

/*$
 * requires: valid_string(command);
 * requires: valid_string(mode);
 * requires: shell_command(command);
 * like: tmpfile;
 */
FILE *popen(const char *command, const char *mode);

/*$
 * // It returns only if it fails.
 * requires: valid_string(path);
 * requires: shell_arguments(path);
 * ensures: return == -1;
 */
int execl(const char *path, ...), execlp(const char *path, ...), execle(const char *path, ...);

/*$
 * requires: valid_string(path);
 * requires: readable(argv, 1);
 * requires: shell_vector(path, argv);
 * ensures: return == -1;
 */
int execv(const char *path, char *const argv[]), execvp(const char *path, char *const argv[]),
    execve(const char *path, char *const argv[], char *const env[]),
    execvpe(const char *path, char *const argv[], char *const env[]),
    execveat(int folder, const char *path, char *const argv[], char *const env[], int flags);

/*$
 * requires: alive(fd);
 * requires: readable(argv, 1);
 * ensures: return == -1;
 */
int fexecve(int fd, char *const argv[], char *const env[]);

/*$
 * requires: valid_string(path);
 * requires: readable(argv, 1);
 * requires: shell_vector(path, argv);
 * requires: optional_range(pid, 1);
 * assigns: pid[..];
 * ensures: return >= 0;
 */
int posix_spawn(pid_t *pid, const char *path, const posix_spawn_file_actions_t *actions,
                const posix_spawnattr_t *settings, char *const argv[], char *const env[]),
    posix_spawnp(pid_t *pid, const char *path, const posix_spawn_file_actions_t *actions,
                 const posix_spawnattr_t *settings, char *const argv[], char *const env[]);

/*$
 * requires: valid_range(object, 1);
 * ensures: return >= 0;
 */
int posix_spawn_file_actions_init(posix_spawn_file_actions_t *object),
    posix_spawn_file_actions_destroy(posix_spawn_file_actions_t *object),
    posix_spawn_file_actions_addclose(posix_spawn_file_actions_t *object, int fd),
    posix_spawn_file_actions_adddup2(posix_spawn_file_actions_t *object, int old, int fd),
    posix_spawnattr_init(posix_spawnattr_t *object),
    posix_spawnattr_destroy(posix_spawnattr_t *object),
    posix_spawnattr_setflags(posix_spawnattr_t *object, short flags),
    posix_spawnattr_setpgroup(posix_spawnattr_t *object, pid_t group),
    posix_spawnattr_setsigmask(posix_spawnattr_t *object, const sigset_t *set),
    posix_spawnattr_setsigdefault(posix_spawnattr_t *object, const sigset_t *set);

/*$
 * requires: valid_string(path);
 * like: posix_spawn_file_actions_init;
 */
int posix_spawn_file_actions_addopen(posix_spawn_file_actions_t *object, int fd, const char *path,
                                     int flags, mode_t mode);

/*$
 * // Commands in the words are run, unless the flags hold WRDE_NOCMD.
 * requires: valid_string(words);
 * requires: flags != 0 or shell_command(words);
 * requires: valid_range(out, 1);
 * assigns: out[..];
 */
int wordexp(const char *words, wordexp_t *out, int flags);

/*$
 * requires: valid_range(list, 1);
 * assigns: list[..];
 */
void wordfree(wordexp_t *list), globfree(glob_t *list), regfree(regex_t *list);

/*$ ensures: return >= -1; */
pid_t fork(void), vfork(void), _Fork(void), setsid(void), getsid(pid_t pid), getpgid(pid_t pid);

/*$ ensures: return >= 0; */
pid_t getpid(void), getppid(void), getpgrp(void), gettid(void);

/*$
 * requires: optional_range(status, 1);
 * assigns: status[..];
 * ensures: return >= -1;
 */
pid_t wait(int *status), waitpid(pid_t pid, int *status, int options);

/*$
 * requires: optional_range(usage, 1);
 * assigns: usage[..];
 * like: wait(status);
 */
pid_t wait3(int *status, int options, struct rusage *usage),
    wait4(pid_t pid, int *status, int options, struct rusage *usage);

/*$ assigns: nothing; */
uid_t getuid(void), geteuid(void), getgid(void), getegid(void), umask(mode_t mask);

/*$ ensures: return in [-1, 0]; */
int setuid(uid_t user), seteuid(uid_t user), setgid(gid_t group), setegid(gid_t group),
    setreuid(uid_t real, uid_t effective), setregid(gid_t real, gid_t effective),
    setresuid(uid_t real, uid_t effective, uid_t saved),
    setresgid(gid_t real, gid_t effective, gid_t saved), setpgid(pid_t pid, pid_t group),
    setpriority(int which, id_t who, int priority), daemon(int keep_folder, int keep_files),
    sched_yield(void), unshare(int flags), setns(int fd, int type), reboot(int how),
    close_range(unsigned first, unsigned last, int flags), clearenv(void);

/*$ assigns: nothing; */
int nice(int step), getpriority(int which, id_t who), setpgrp(void), setlogmask(int mask),
    sched_get_priority_min(int policy), sched_get_priority_max(int policy),
    sched_getscheduler(pid_t pid), sched_getcpu(void), issetugid(void),
    atexit(void (*handler)(void)), at_quick_exit(void (*handler)(void)),
    on_exit(void (*handler)(int, void *), void *argument),
    pthread_atfork(void (*before)(void), void (*parent)(void), void (*child)(void));

/*$ assigns: nothing; */
void closelog(void), closefrom(int first), sync(void);

/*$ ensures: return >= -1; */
long sysconf(int name);

/*$ ensures: return > 0; */
int getpagesize(void), getdtablesize(void), get_nprocs(void), get_nprocs_conf(void);

/*$ assigns: nothing; */
unsigned long getauxval(unsigned long type);

/*$ assigns: nothing; */
long gethostid(void);

/*$
 * requires: valid_range(out, 1);
 * assigns: out[..];
 * ensures: return in [-1, 0];
 */
int getrlimit(int resource, struct rlimit *out), getrlimit64(int resource, struct rlimit64 *out),
    getrusage(int who, struct rusage *out), sysinfo(struct sysinfo *out),
    sched_getparam(pid_t pid, struct sched_param *out),
    waitid(int type, id_t id, siginfo_t *out, int options);

/*$
 * requires: valid_range(out, 1);
 * assigns: out[..];
 * ensures: return >= -1;
 */
int uname(struct utsname *out);

/*$
 * requires: readable(value, 1);
 * ensures: return >= -1;
 */
int setrlimit(int resource, const struct rlimit *value),
    setrlimit64(int resource, const struct rlimit64 *value),
    sched_setparam(pid_t pid, const struct sched_param *value),
    sched_setscheduler(pid_t pid, int policy, const struct sched_param *value);

/*$
 * requires: valid_range(set, n);
 * assigns: set[0, n);
 * ensures: return in [-1, 0];
 */
int sched_getaffinity(pid_t pid, size_t n, void *set);

/*$
 * requires: readable(data, n);
 * ensures: return in [-1, 0];
 */
int sched_setaffinity(pid_t pid, size_t n, const void *data),
    sethostname(const char *data, size_t n), setdomainname(const char *data, size_t n);

/*$
 * // POSIX lets a name that is cut short go without a NUL. The libraries in use report a failure.
 * requires: valid_range(buf, cap);
 * assigns: buf[0, cap);
 * case "written" {
 *   local: size_t k;
 *   assumes: k < cap and k <= 255;
 *   ensures: has_length(buf, k) and return == 0;
 * }
 * case "failed" { ensures: return == -1; }
 */
int gethostname(char *buf, size_t cap), getdomainname(char *buf, size_t cap);

/*$
 * // The result counts the NUL, and is the size needed even if less was written.
 * requires: cap == 0 or valid_range(buf, cap);
 * local: size_t n;
 * case "fits" {
 *   assumes: n < cap;
 *   assigns: buf[0, n];
 *   ensures: has_length(buf, n) and return == n + 1;
 * }
 * case "truncated" {
 *   assumes: cap > 0 and n >= cap;
 *   assigns: buf[0, cap);
 *   ensures: has_length(buf, cap - 1) and return == n + 1;
 * }
 * case "no room" { assumes: cap == 0; }
 * case "no value" { ensures: return == 0; }
 */
size_t confstr(int name, char *buf, size_t cap);

/*$
 * // optarg is taken to be set for every option. Reordering leaves argv a list of input strings.
 * global: char *optarg;
 * global: int optind;
 * global: int optopt;
 * requires: readable(argv, argc);
 * requires: valid_string(letters);
 * assigns: optarg, optind, optopt;
 * ensures: optind' in [1, max(argc, 1)];
 * case "an option" {
 *   alloc: char *value = new Static;
 *   ensures: valid_string(value) and input(value);
 *   ensures: optarg' == value;
 *   ensures: input(return) and return >= 0;
 * }
 * case "no more" { ensures: return == -1; }
 */
int getopt(int argc, char *const argv[], const char *letters),
    __posix_getopt(int argc, char *const argv[], const char *letters);

/*$
 * // An entry of the table may point to a flag to set.
 * requires: optional_range(found, 1);
 * assigns: table[..], found[..];
 * like: getopt;
 */
int getopt_long(int argc, char *const argv[], const char *letters, const struct option *table,
                int *found),
    getopt_long_only(int argc, char *const argv[], const char *letters, const struct option *table,
                     int *found);

/*$ requires: optional_string(path); */
void *dlopen(const char *path, int flags);

/*$ requires: valid_string(name); */
void *dlsym(void *library, const char *name);

/*$ assigns: nothing; */
int dlclose(void *library);

/*$
 * // Whether there is a message depends on the call before, so the result is left open.
 * assigns: nothing;
 */
char *dlerror(void);

/*$
 * requires: valid_range(out, 1);
 * assigns: out[..];
 */
int dladdr(const void *address, Dl_info *out);

/*$
 * requires: valid_range(frames, n);
 * assigns: frames[0, n);
 * ensures: return in [0, n];
 */
int backtrace(void **frames, int n);

/*$ requires: readable(frames, n); */
char **backtrace_symbols(void *const *frames, int n);

/*$
 * requires: readable(frames, n);
 * requires: alive(fd);
 */
void backtrace_symbols_fd(void *const *frames, int n, int fd);

/*$
 * requires: optional_string(promises);
 * requires: optional_string(more);
 * ensures: return in [-1, 0];
 */
int pledge(const char *promises, const char *more), unveil(const char *promises, const char *more);

/*$
 * requires: readable(name, levels);
 * requires: old == NULL or valid_range(old, *length);
 * requires: optional_readable(value, n);
 * assigns: old[..], length[..];
 * ensures: return in [-1, 0];
 */
int sysctl(const int *name, unsigned levels, void *old, size_t *length, const void *value,
           size_t n);

/*$
 * requires: valid_string(name);
 * requires: old == NULL or valid_range(old, *length);
 * requires: optional_readable(value, n);
 * assigns: old[..], length[..];
 * ensures: return in [-1, 0];
 */
int sysctlbyname(const char *name, void *old, size_t *length, const void *value, size_t n);
