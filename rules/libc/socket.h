/* Sockets: <sys/socket.h>, <arpa/inet.h> and <net/if.h>. An address is counted in bytes. */

/*$ like: read; */
ssize_t recv(int fd, void *buf, size_t n, int flags);

/*$
 * requires: address == NULL or valid_range(address, *length);
 * assigns: address[..], length[..];
 * like: read;
 */
ssize_t recvfrom(int fd, void *buf, size_t n, int flags, void *address, socklen_t *length);

/*$
 * requires: alive(fd);
 * requires: valid_range(message, 1);
 * assigns: message[..];
 * ensures: return >= -1;
 */
ssize_t recvmsg(int fd, struct msghdr *message, int flags);

/*$
 * requires: alive(fd);
 * requires: valid_range(messages, count);
 * assigns: messages[..];
 * ensures: return in [-1, count];
 */
int recvmmsg(int fd, struct mmsghdr *messages, unsigned count, int flags, struct timespec *timeout),
    sendmmsg(int fd, struct mmsghdr *messages, unsigned count, int flags);

/*$ like: write; */
ssize_t send(int fd, const void *buf, size_t n, int flags);

/*$
 * requires: optional_readable(address, length);
 * like: write;
 */
ssize_t sendto(int fd, const void *buf, size_t n, int flags, const void *address, socklen_t length);

/*$
 * requires: alive(fd);
 * requires: readable(message, 1);
 * ensures: return >= -1;
 */
ssize_t sendmsg(int fd, const struct msghdr *message, int flags);

/*$
 * requires: alive(fd);
 * requires: readable(address, length);
 * ensures: return in [-1, 0];
 */
int bind(int fd, const void *address, socklen_t length),
    connect(int fd, const void *address, socklen_t length);

/*$
 * requires: alive(fd);
 * ensures: return in [-1, 0];
 */
int listen(int fd, int backlog), shutdown(int fd, int how);

/*$
 * requires: alive(fd);
 * ensures: return in [-1, 1];
 */
int sockatmark(int fd);

/*$
 * requires: alive(listener);
 * requires: address == NULL or valid_range(address, *length);
 * assigns: address[..], length[..];
 * like: inotify_init;
 */
int accept(int listener, void *address, socklen_t *length),
    accept4(int listener, void *address, socklen_t *length, int flags);

/*$
 * // The new length may exceed the old one, if the value was cut short.
 * requires: alive(fd);
 * requires: valid_range(length, 1);
 * local: size_t n = *length;
 * requires: valid_range(out, n);
 * assigns: out[0, n), *length;
 * ensures: return in [-1, 0];
 */
int getsockname(int fd, void *out, socklen_t *length),
    getpeername(int fd, void *out, socklen_t *length),
    getsockopt(int fd, int level, int option, void *out, socklen_t *length);

/*$
 * requires: alive(fd);
 * requires: optional_readable(value, length);
 * ensures: return in [-1, 0];
 */
int setsockopt(int fd, int level, int option, const void *value, socklen_t length);

/*$
 * requires: alive(fd);
 * requires: valid_range(user, 1) and valid_range(group, 1);
 * assigns: *user, *group;
 * ensures: return in [-1, 0];
 */
int getpeereid(int fd, uid_t *user, gid_t *group);

/*$ requires: readable(message, 1); */
struct cmsghdr *__cmsg_nxthdr(struct msghdr *message, struct cmsghdr *previous);

/*$ assigns: nothing; */
uint16_t htons(uint16_t x), ntohs(uint16_t x), htobe16(uint16_t x), htole16(uint16_t x),
    be16toh(uint16_t x), le16toh(uint16_t x), __builtin_bswap16(uint16_t x), __bswap_16(uint16_t x);

/*$ assigns: nothing; */
uint32_t htonl(uint32_t x), ntohl(uint32_t x), htobe32(uint32_t x), htole32(uint32_t x),
    be32toh(uint32_t x), le32toh(uint32_t x), __builtin_bswap32(uint32_t x), __bswap_32(uint32_t x);

/*$ assigns: nothing; */
uint64_t htobe64(uint64_t x), htole64(uint64_t x), be64toh(uint64_t x), le64toh(uint64_t x),
    __builtin_bswap64(uint64_t x), __bswap_64(uint64_t x);

/*$ requires: valid_string(s); */
in_addr_t inet_addr(const char *s), inet_network(const char *s);

/*$
 * requires: valid_string(s);
 * requires: optional_range(address, 1);
 * assigns: address[..];
 * ensures: return in [0, 1];
 */
int inet_aton(const char *s, struct in_addr *address);

/*$
 * alloc: char *text = new Static;
 * ensures: valid_string(text) and strlen(text) in [7, 15] and return == text;
 */
char *inet_ntoa(struct in_addr address);

/*$
 * // AF_INET is 2 everywhere. AF_INET6 is 10 on Linux, and 23 to 30 elsewhere.
 * requires: valid_string(s);
 * requires: family != 2 or valid_range(address, 4);
 * requires: not family in {10, 23..30} or valid_range(address, 16);
 * case "IPv4" {
 *   assumes: family == 2 and strlen(s) in [7, 15];
 *   assumes: forall i in [0, strlen(s)): s[i] in {'0'..'9', '.'};
 *   assigns: address[0, 4);
 *   ensures: return == 1;
 * }
 * case "IPv6" {
 *   assumes: family != 2 and strlen(s) in [2, 45];
 *   assumes: forall i in [0, strlen(s)): s[i] in {'0'..'9', 'a'..'f', 'A'..'F', '.', ':'};
 *   assigns: address[0, 16);
 *   ensures: return == 1;
 * }
 * case "no address" { assumes: family == 2; ensures: return == 0; }
 * case "no address, or another family" { assumes: family != 2; ensures: return in [-1, 0]; }
 */
int inet_pton(int family, const char *s, void *address);

/*$
 * requires: readable(address, 4);
 * requires: valid_range(dst, cap);
 * local: size_t k;
 * case "IPv4" {
 *   assumes: family == 2 and k in [7, 15] and k < cap;
 *   assigns: dst[0, k];
 *   ensures: has_length(dst, k) and return == dst;
 * }
 * case "IPv6" {
 *   assumes: family != 2 and k in [2, 45] and k < cap;
 *   assigns: dst[0, k];
 *   ensures: has_length(dst, k) and return == dst;
 * }
 * case "failed" { assumes: family != 2 or cap < 16; ensures: return == NULL; }
 */
const char *inet_ntop(int family, const void *address, char *dst, socklen_t cap);

/*$ requires: valid_string(name); */
unsigned if_nametoindex(const char *name);

/*$
 * requires: valid_range(name, 16);
 * case "found" {
 *   local: size_t k;
 *   assumes: k < 16;
 *   assigns: name[0, 16);
 *   ensures: has_length(name, k) and return == name;
 * }
 * case "failed" { ensures: return == NULL; }
 */
char *if_indextoname(unsigned index, char *name);

/*$ assigns: nothing; */
struct if_nameindex *if_nameindex(void);

/*$
 * requires: alive(list);
 * free: list;
 */
void if_freenameindex(struct if_nameindex *list), freeifaddrs(struct ifaddrs *list),
    freeaddrinfo(struct addrinfo *list);

/*$
 * requires: valid_range(list, 1);
 * assigns: *list;
 * ensures: return in [-1, 0];
 */
int getifaddrs(struct ifaddrs **list);
