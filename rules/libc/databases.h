/* Users, groups, hosts and services: <pwd.h>, <grp.h>, <shadow.h>, <netdb.h> and <utmpx.h>. */

/*$
 * case "found" { ensures: return != NULL; }
 * case "absent" { ensures: return == NULL; }
 */
void *getpwuid(uid_t user), *getpwent(void), *getgrgid(gid_t group), *getgrent(void),
    *getspent(void), *gethostent(void), *getservent(void), *getprotoent(void), *getnetent(void),
    *getprotobynumber(int number), *getnetbyaddr(uint32_t network, int type), *getutxent(void),
    *getutent(void);

/*$
 * requires: valid_string(name);
 * like: getpwent;
 */
void *getpwnam(const char *name), *getgrnam(const char *name), *getspnam(const char *name),
    *gethostbyname(const char *name), *gethostbyname2(const char *name, int family),
    *getprotobyname(const char *name), *getnetbyname(const char *name);

/*$
 * requires: optional_string(protocol);
 * like: getpwnam;
 */
struct servent *getservbyname(const char *name, const char *protocol);

/*$
 * requires: optional_string(protocol);
 * like: getpwent;
 */
struct servent *getservbyport(int port, const char *protocol);

/*$
 * requires: readable(address, length);
 * like: getpwent;
 */
struct hostent *gethostbyaddr(const void *address, socklen_t length, int family);

/*$
 * requires: readable(entry, 1);
 * like: getpwent;
 */
struct utmpx *getutxid(const struct utmpx *entry), *getutxline(const struct utmpx *entry),
    *pututxline(const struct utmpx *entry);

/*$ assigns: nothing; */
void setpwent(void), endpwent(void), setgrent(void), endgrent(void), setspent(void), endspent(void),
    sethostent(int keep), endhostent(void), setservent(int keep), endservent(void),
    setprotoent(int keep), endprotoent(void), setnetent(int keep), endnetent(void),
    setutxent(void), endutxent(void), setutent(void), endutent(void), setusershell(void),
    endusershell(void);

/*$
 * requires: valid_range(entry, 1) and valid_range(found, 1);
 * requires: valid_range(buf, cap);
 * assigns: entry[..], buf[0, cap), *found;
 * case "found" { ensures: (*found)' == entry and return == 0; }
 * case "absent" { ensures: (*found)' == NULL and return >= 0; }
 */
int getpwuid_r(uid_t id, struct passwd *entry, char *buf, size_t cap, struct passwd **found),
    getgrgid_r(gid_t id, struct group *entry, char *buf, size_t cap, struct group **found);

/*$
 * requires: valid_string(name);
 * like: getpwuid_r(0, entry, buf, cap, found);
 */
int getpwnam_r(const char *name, struct passwd *entry, char *buf, size_t cap,
               struct passwd **found),
    getgrnam_r(const char *name, struct group *entry, char *buf, size_t cap, struct group **found),
    getspnam_r(const char *name, struct spwd *entry, char *buf, size_t cap, struct spwd **found);

/*$
 * requires: valid_range(problem, 1);
 * assigns: *problem;
 * like: getpwnam_r;
 */
int gethostbyname_r(const char *name, struct hostent *entry, char *buf, size_t cap,
                    struct hostent **found, int *problem);

/*$
 * case "found" { ensures: valid_string(return); }
 * case "absent" { ensures: return == NULL; }
 */
char *getlogin(void), *getusershell(void);

/*$
 * requires: n == 0 or valid_range(groups, n);
 * assigns: groups[0, n);
 * case "listed" { assumes: n != 0; ensures: return in [-1, n]; }
 * case "counted" { assumes: n == 0; ensures: return >= -1; }
 */
int getgroups(int n, gid_t *groups);

/*$
 * requires: n == 0 or readable(groups, n);
 * ensures: return in [-1, 0];
 */
int setgroups(size_t n, const gid_t *groups);

/*$
 * requires: valid_string(user);
 * ensures: return in [-1, 0];
 */
int initgroups(const char *user, gid_t group);

/*$
 * // If the list is too short, the count becomes the length needed.
 * requires: valid_string(user);
 * requires: valid_range(count, 1);
 * local: int n = *count;
 * requires: n == 0 or valid_range(groups, n);
 * assigns: groups[0, n), *count;
 * case "listed" { ensures: (*count)' in [0, n] and return in [0, n]; }
 * case "too many" { ensures: (*count)' >= n and return == -1; }
 */
int getgrouplist(const char *user, gid_t group, gid_t *groups, int *count);

/*$
 * requires: optional_string(host);
 * requires: optional_string(service);
 * requires: optional_readable(hints, 1);
 * requires: valid_range(list, 1);
 * case "found" { assigns: *list; ensures: (*list)' != NULL and return == 0; }
 * case "failed" { ensures: return != 0; }
 */
int getaddrinfo(const char *host, const char *service, const struct addrinfo *hints,
                struct addrinfo **list);

/*$
 * requires: readable(address, length);
 * requires: optional_range(host, host_cap);
 * requires: optional_range(service, service_cap);
 * local: size_t h;
 * local: size_t s;
 * case "both" {
 *   assumes: host != NULL and h < host_cap and service != NULL and s < service_cap;
 *   assigns: host[0, h], service[0, s];
 *   ensures: input(host);
 *   ensures: has_length(host, h) and has_length(service, s) and return == 0;
 * }
 * case "the host" {
 *   assumes: host != NULL and h < host_cap and (service == NULL or service_cap == 0);
 *   assigns: host[0, h];
 *   ensures: input(host);
 *   ensures: has_length(host, h) and return == 0;
 * }
 * case "the service" {
 *   assumes: (host == NULL or host_cap == 0) and service != NULL and s < service_cap;
 *   assigns: service[0, s];
 *   ensures: has_length(service, s) and return == 0;
 * }
 * case "failed" { ensures: return != 0; }
 */
int getnameinfo(const void *address, socklen_t length, char *host, socklen_t host_cap,
                char *service, socklen_t service_cap, int flags);

/*$ ensures: valid_string(return); */
const char *gai_strerror(int code), *hstrerror(int code);

/*$
 * requires: valid_string(key);
 * requires: valid_prefix(salt, 2);
 */
char *crypt(const char *key, const char *salt);

/*$
 * requires: valid_string(name);
 * requires: valid_range(answer, cap);
 * assigns: answer[0, cap);
 * ensures: input(answer);
 * // The result is the length of the whole answer, even if less was stored.
 * ensures: input(return) and return in [-1, 65535];
 */
int res_query(const char *name, int class, int type, unsigned char *answer, int cap),
    res_search(const char *name, int class, int type, unsigned char *answer, int cap);

/*$
 * requires: valid_range(name, cap);
 * assigns: name[0, cap);
 * case "expanded" {
 *   local: size_t k;
 *   ensures: input(k) and k < cap;
 *   ensures: input(name);
 *   ensures: has_length(name, k) and return in [1, end - packed];
 * }
 * case "failed" { ensures: return == -1; }
 */
int dn_expand(const unsigned char *message, const unsigned char *end, const unsigned char *packed,
              char *name, int cap);
