// notes allowed
#include <missing.h>
#include <stdint.h>
#include <string.h>
#include <unistd.h>

struct header { uint16_t kind, length; uint32_t serial; };
struct flags { unsigned slot : 4, other : 4; };
struct connection;
int receive(struct connection *from, void *to, size_t size);
int is_valid(const void *bytes);
void wipe(void *bytes, size_t size);
void use(const void *);

static int read_all(int fd, void *to, size_t size)
{
    for (char *at = to; size;) {
        ssize_t got = read(fd, at, size);
        if (got <= 0)
            return -1;
        at += got;
        size -= got;
    }
    return 0;
}

void read_in_parts(int fd)
{
    struct header header;
    char body[256];
    if (read_all(fd, &header, sizeof header) == 0)
        body[header.length] = 0; // error: out-of-bounds-write
    use(body);
}

void cast_from_bytes(const unsigned char *packet)
{
    const struct header *header = (const void *)packet;
    char name[32];
    memcpy(name, header + 1, header->length); // error: out-of-bounds-write
    use(name);
}

void copied_from_bytes(const unsigned char *packet)
{
    struct header header;
    char name[32];
    memcpy(&header, packet, sizeof header);
    memcpy(name, packet + sizeof header, header.length); // error: out-of-bounds-write
    use(name);
}

void received_bytes(struct connection *from, char *text)
{
    unsigned char packet[64];
    char name[16];
    if (receive(from, packet, sizeof packet) > 0)
        memcpy(name, text, packet[0]); // error: out-of-bounds-write
    use(name);
}

int received_struct(struct connection *from)
{
    static const int table[8] = {1};
    struct header header;
    if (receive(from, &header, sizeof header) < 0)
        return 0;
    return table[header.kind]; // warning: out-of-bounds-read
}

int checked_by_other_code(struct connection *from)
{
    static const int table[8] = {1};
    unsigned char packet[64];
    if (receive(from, packet, sizeof packet) < 0 || !is_valid(packet))
        return 0;
    return table[packet[0]];
}

int wiped(void)
{
    static const int table[8] = {1};
    unsigned char packet[64];
    wipe(packet, sizeof packet);
    return table[packet[0]];
}

void field_of_a_missing_type(const missing_t *value)
{
    char name[32];
    if (value->length < 0 || value->length > 32)
        return;
    name[value->length] = 0; // error: out-of-bounds-write
    use(name);
}

void bit_field(const struct flags *flags)
{
    char marks[8];
    if (flags->slot > 8)
        return;
    marks[flags->slot] = 1; // error: out-of-bounds-write
    use(marks);
}

struct set { unsigned long words[16]; };

int members(const struct set *set, size_t size)
{
    int count = 0;
    for (size_t bit = 0; bit < 8 * size; bit++)
        if (bit / 8 < size)
            count += set->words[bit / 64] >> bit % 64 & 1;
    return count;
}
