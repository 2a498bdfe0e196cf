// notes allowed
#include <arpa/inet.h>
#include <stdint.h>
#include <string.h>

struct cipher {
    uint8_t state[16];
};

const uint8_t *next_packet(void);
int is_well_formed(const uint8_t *);
void use(const void *);

static const char *const names[] = {"boot", "lock", "unlock"};

void length_byte(void)
{
    char cookie[32];
    const uint8_t *packet = next_packet();
    memcpy(cookie, packet + 1, packet[0]); // error: out-of-bounds-write
    use(cookie);
}

void length_byte_that_is_tested(void)
{
    char cookie[32];
    const uint8_t *packet = next_packet();
    if (packet[0] <= sizeof cookie)
        memcpy(cookie, packet + 1, packet[0]);
    use(cookie);
}

const char *code_in_a_packet(const uint8_t *packet)
{
    return names[packet[4]]; // error: out-of-bounds-read
}

const char *code_in_network_order(void)
{
    uint16_t code;
    memcpy(&code, next_packet(), sizeof code);
    return names[ntohs(code)]; // error: out-of-bounds-read
}

const char *byte_of_the_program_s_own_state(const struct cipher *cipher)
{
    return names[cipher->state[0]];
}

const char *packet_that_other_code_has_tested(void)
{
    const uint8_t *packet = next_packet();
    return is_well_formed(packet) ? names[packet[4]] : "";
}
