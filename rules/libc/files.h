/* Paths and folders: <unistd.h>, <sys/stat.h>, <dirent.h>, <glob.h> and extended attributes. */

/*$
 * requires: valid_string(path);
 * ensures: return in [-1, 0];
 */
int access(const char *path, int mode), euidaccess(const char *path, int mode),
    eaccess(const char *path, int mode),
    faccessat(int folder, const char *path, int mode, int flags), unlink(const char *path),
    unlinkat(int folder, const char *path, int flags), remove(const char *path),
    rmdir(const char *path), chdir(const char *path), chroot(const char *path),
    mkdir(const char *path, mode_t mode), mkdirat(int folder, const char *path, mode_t mode),
    mkfifo(const char *path, mode_t mode), mkfifoat(int folder, const char *path, mode_t mode),
    mknod(const char *path, mode_t mode, dev_t device),
    mknodat(int folder, const char *path, mode_t mode, dev_t device),
    chmod(const char *path, mode_t mode), lchmod(const char *path, mode_t mode),
    fchmodat(int folder, const char *path, mode_t mode, int flags),
    chown(const char *path, uid_t user, gid_t group),
    lchown(const char *path, uid_t user, gid_t group),
    fchownat(int folder, const char *path, uid_t user, gid_t group, int flags),
    truncate(const char *path, off_t length), truncate64(const char *path, off64_t length),
    shm_unlink(const char *path), umount(const char *path), umount2(const char *path, int flags),
    swapon(const char *path, int flags), swapoff(const char *path), revoke(const char *path);

/*$
 * requires: valid_string(from);
 * requires: valid_string(to);
 * ensures: return in [-1, 0];
 */
int rename(const char *from, const char *to), link(const char *from, const char *to),
    symlink(const char *from, const char *to),
    symlinkat(const char *from, int folder, const char *to),
    renameat(int old_folder, const char *from, int folder, const char *to),
    renameat2(int old_folder, const char *from, int folder, const char *to, unsigned flags),
    linkat(int old_folder, const char *from, int folder, const char *to, int flags);

/*$
 * requires: valid_string(path);
 * ensures: return >= -1;
 */
long pathconf(const char *path, int name);

/*$ like: pathconf(path, 0); */
int ftok(const char *path, int project), inotify_add_watch(int fd, const char *path, uint32_t mask);

/*$
 * requires: valid_string(path);
 * requires: valid_range(out, 1);
 * assigns: out[..];
 * ensures: return in [-1, 0];
 */
int stat(const char *path, struct stat *out), lstat(const char *path, struct stat *out),
    stat64(const char *path, struct stat64 *out), lstat64(const char *path, struct stat64 *out),
    fstatat(int folder, const char *path, struct stat *out, int flags),
    fstatat64(int folder, const char *path, struct stat64 *out, int flags),
    statx(int folder, const char *path, int flags, unsigned mask, struct statx *out),
    statfs(const char *path, struct statfs *out), statvfs(const char *path, struct statvfs *out);

/*$
 * requires: valid_string(path);
 * requires: optional_readable(times, 1);
 * ensures: return in [-1, 0];
 */
int utime(const char *path, const struct utimbuf *times);

/*$
 * requires: optional_string(path);
 * requires: optional_readable(times, 2);
 * ensures: return in [-1, 0];
 */
int utimes(const char *path, const struct timeval times[2]),
    lutimes(const char *path, const struct timeval times[2]),
    utimensat(int folder, const char *path, const struct timespec times[2], int flags);

/*$
 * requires: alive(fd);
 * requires: optional_readable(times, 2);
 * ensures: return in [-1, 0];
 */
int futimes(int fd, const struct timeval times[2]),
    futimens(int fd, const struct timespec times[2]);

/*$
 * // No NUL is added, and the result can be cap.
 * requires: valid_string(path);
 * requires: valid_range(buf, cap);
 * case "read" {
 *   local: size_t k;
 *   ensures: input(k) and k >= 1 and k <= cap and k <= SSIZE_MAX;
 *   assigns: buf[0, k);
 *   ensures: input(buf);
 *   ensures: forall i in [0, k): buf[i]' != 0;
 *   ensures: return == k;
 * }
 * case "failed" { ensures: return == -1; }
 */
ssize_t readlink(const char *path, char *buf, size_t cap),
    readlinkat(int folder, const char *path, char *buf, size_t cap);

/*$
 * requires: valid_string(path);
 * requires: optional_range(buf, PATH_MAX);
 * local: size_t k;
 * ensures: input(k) and k in [1, PATH_MAX);
 * case "into buf" {
 *   assumes: buf != NULL;
 *   assigns: buf[0, k];
 *   ensures: input(buf);
 *   ensures: has_length(buf, k) and return == buf;
 * }
 * case "allocated" {
 *   assumes: buf == NULL;
 *   alloc: char *p = new Memory;
 *   ensures: size(p) == k + 1;
 *   assigns: p[0, k];
 *   ensures: input(p);
 *   ensures: has_length(p, k) and return == p;
 * }
 * case "failed" { assigns: buf[..]; ensures: return == NULL; }
 */
char *realpath(const char *path, char *buf);

/*$ like: realpath(path, NULL); */
char *canonicalize_file_name(const char *path);

/*$
 * requires: optional_range(buf, cap);
 * local: size_t k;
 * ensures: input(k) and k in [1, SSIZE_MAX);
 * case "into buf" {
 *   assumes: buf != NULL and k < cap;
 *   assigns: buf[0, k];
 *   ensures: input(buf);
 *   ensures: has_length(buf, k) and return == buf;
 * }
 * case "allocated" {
 *   assumes: buf == NULL and (cap == 0 or k < cap);
 *   alloc: char *p = new Memory;
 *   ensures: size(p) == max(cap, k + 1);
 *   assigns: p[0, k];
 *   ensures: input(p);
 *   ensures: has_length(p, k) and return == p;
 * }
 * case "failed" { ensures: return == NULL; }
 */
char *getcwd(char *buf, size_t cap);

/*$ like: getcwd(NULL, 0); */
char *get_current_dir_name(void);

/*$ like: getcwd(buf, PATH_MAX); */
char *getwd(char *buf);

/*$
 * // The XXXXXX of the template is replaced, so its length stays.
 * requires: valid_string(template);
 * local: size_t n = strlen(template);
 * assigns: template[0, n);
 * ensures: forall i in [0, n): template[i]' != 0;
 * like: inotify_init;
 */
int mkstemp(char *template), mkstemp64(char *template), mkostemp(char *template, int flags),
    mkstemps(char *template, int suffix), mkostemps(char *template, int suffix, int flags);

/*$
 * requires: valid_string(template);
 * local: size_t n = strlen(template);
 * assigns: template[0, n);
 * ensures: forall i in [0, n): template[i]' != 0;
 * case "made" { ensures: return == template; }
 * case "failed" { ensures: return == NULL; }
 */
char *mkdtemp(char *template);

/*$
 * // A failure leaves an empty string.
 * requires: valid_string(template);
 * local: size_t n = strlen(template);
 * assigns: template[0, n);
 * ensures: return == template;
 */
char *mktemp(char *template);

/*$
 * requires: valid_string(path);
 * case "opened" { alloc: DIR *folder = new Directory; ensures: return == folder; }
 * case "failed" { ensures: return == NULL; }
 */
DIR *opendir(const char *path);

/*$
 * requires: alive(fd);
 * case "opened" { alloc: DIR *folder = new Directory; ensures: return == folder; }
 * case "failed" { ensures: return == NULL; }
 */
DIR *fdopendir(int fd);

/*$
 * requires: open_handle(folder);
 * requires: folder in Directory;
 * free: folder;
 * ensures: return in [-1, 0];
 */
int closedir(DIR *folder);

/*$
 * requires: open_handle(folder);
 * case "an entry" { ensures: return != NULL; }
 * case "no more" { ensures: return == NULL; }
 */
struct dirent *readdir(DIR *folder), *readdir64(DIR *folder);

/*$
 * requires: open_handle(folder);
 * requires: valid_range(entry, 1) and valid_range(found, 1);
 * assigns: entry[..], *found;
 * ensures: return >= 0;
 */
int readdir_r(DIR *folder, struct dirent *entry, struct dirent **found);

/*$ requires: open_handle(folder); */
void rewinddir(DIR *folder), seekdir(DIR *folder, long position);

/*$
 * requires: open_handle(folder);
 * ensures: return >= -1;
 */
int dirfd(DIR *folder);

/*$ like: dirfd; */
long telldir(DIR *folder);

/*$
 * requires: valid_string(path);
 * requires: valid_range(list, 1);
 * assigns: *list;
 * ensures: return >= -1;
 */
int scandir(const char *path, struct dirent ***list, int (*keep)(const struct dirent *),
            int (*compare)(const struct dirent **, const struct dirent **)),
    scandirat(int folder, const char *path, struct dirent ***list,
              int (*keep)(const struct dirent *),
              int (*compare)(const struct dirent **, const struct dirent **));

/*$ requires: readable(a, 1) and readable(b, 1); */
int alphasort(const struct dirent **a, const struct dirent **b),
    versionsort(const struct dirent **a, const struct dirent **b);

/*$
 * requires: valid_string(path);
 * ensures: return >= -1;
 */
int ftw(const char *path, int (*visit)(const char *, const struct stat *, int), int descriptors),
    nftw(const char *path, int (*visit)(const char *, const struct stat *, int, struct FTW *),
         int descriptors, int flags);

/*$
 * requires: valid_string(pattern);
 * requires: valid_range(out, 1);
 * assigns: out[..];
 */
int glob(const char *pattern, int flags, int (*on_error)(const char *, int), glob_t *out);

/*$
 * requires: valid_string(pattern);
 * requires: valid_string(s);
 */
int fnmatch(const char *pattern, const char *s, int flags);

/*$
 * // With a cap of 0 the result is the size needed. No NUL is added.
 * requires: cap == 0 or valid_range(buf, cap);
 * case "read" {
 *   assumes: cap > 0;
 *   local: size_t k;
 *   ensures: input(k) and k <= cap and k <= SSIZE_MAX;
 *   assigns: buf[0, k);
 *   ensures: input(buf);
 *   ensures: return == k;
 * }
 * case "measured" { assumes: cap == 0; ensures: return >= 0; }
 * case "failed" { ensures: return == -1; }
 */
ssize_t flistxattr(int fd, char *buf, size_t cap);

/*$
 * requires: valid_string(name);
 * like: flistxattr(0, buf, cap);
 */
ssize_t listxattr(const char *name, char *buf, size_t cap),
    llistxattr(const char *name, char *buf, size_t cap),
    fgetxattr(int fd, const char *name, void *buf, size_t cap);

/*$
 * requires: valid_string(path);
 * like: fgetxattr(0, name, buf, cap);
 */
ssize_t getxattr(const char *path, const char *name, void *buf, size_t cap),
    lgetxattr(const char *path, const char *name, void *buf, size_t cap);

/*$
 * requires: valid_string(name);
 * requires: readable(value, n);
 * ensures: return in [-1, 0];
 */
int fsetxattr(int fd, const char *name, const void *value, size_t n, int flags);

/*$
 * requires: valid_string(path);
 * like: fsetxattr(0, name, value, n, flags);
 */
int setxattr(const char *path, const char *name, const void *value, size_t n, int flags),
    lsetxattr(const char *path, const char *name, const void *value, size_t n, int flags);

/*$ like: rename; */
int removexattr(const char *path, const char *name),
    lremovexattr(const char *path, const char *name);

/*$
 * requires: optional_string(source) and valid_string(target) and optional_string(type);
 * ensures: return in [-1, 0];
 */
int mount(const char *source, const char *target, const char *type, unsigned long flags,
          const void *options);

/*$ like: fopen; */
FILE *setmntent(const char *path, const char *mode);

/*$ requires: open_handle(stream); */
struct mntent *getmntent(FILE *stream);

/*$
 * requires: stream == NULL or alive(stream);
 * free: stream;
 * ensures: return == 1;
 */
int endmntent(FILE *stream);

/*$
 * requires: readable(entry, 1);
 * requires: valid_string(option);
 */
char *hasmntopt(const struct mntent *entry, const char *option);
