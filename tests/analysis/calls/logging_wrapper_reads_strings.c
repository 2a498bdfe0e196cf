// notes allowed
#include <unistd.h>

void trace(int level, const char *format, ...);

void show_packet(int fd)
{
    char packet[64];
    ssize_t got = read(fd, packet, sizeof packet);

    if (got <= 0)
        return;
    trace(2, "got %.*s", (int)got, packet);
    trace(2, "got %d bytes: %s", (int)got, packet); // error: unterminated-string
}
