// notes allowed
#include <assert.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

struct hashes { unsigned (*short_sum)(const void *, size_t); };
struct list { void *items; unsigned count; };
struct id { uint8_t bytes[255]; size_t length; };
struct thread { const uint8_t *code; int depth; uint16_t stack[8]; };
struct port { char *name; int name_length; };
void release(void *);
void use(const void *);

const struct hashes stubs = {NULL};
struct list *servers;

unsigned calls_through_a_stub(const char *s) {
    return stubs.short_sum(s, 4);
}

void reads_its_count_anew(void) {
    void **items = servers->items;
    for (unsigned i = 0; i < servers->count; i++)
        release(items[i]);
}

int takes_a_descriptor(int socket) {
    char control[CMSG_SPACE(sizeof(int))];
    struct msghdr message = {0};
    int fd = -1;
    message.msg_control = control;
    message.msg_controllen = sizeof control;
    use(&message);
    struct cmsghdr *header = CMSG_FIRSTHDR(&message);
    if (header)
        memcpy(&fd, CMSG_DATA(header), sizeof fd);
    return fd;
}

void copies_by_the_count_beside_the_array(const struct id *id) {
    uint8_t copy[256];
    if (id->length > sizeof copy)
        return;
    memcpy(copy, id->bytes, id->length);
    use(copy);
}

int has_a_subscript_beside_its_bytes(struct thread *t) {
    return t->depth < 2 ? 0 : t->stack[t->depth] + t->code[2];
}

static const uint8_t symbols[4] = {1, 2, 3, 4};
int looks_up_a_small_number(const int8_t *states) {
    return symbols[states[2]];
}

char *takes_a_value_of_any_type(int type, const void *value, size_t size, double *real) {
    char *bytes = malloc(size);
    if (type == 1 && size == sizeof *real)
        *real = *(const double *)value;
    if (type == 2 && bytes)
        return memcpy(bytes, value, size);
    return strdup(value); // warning: unterminated-string
}

void keeps_the_length_beside_the_text(struct port *p, const char *name) {
    p->name_length = strlen(name);
    if ((p->name = malloc(p->name_length)))
        memcpy(p->name, name, p->name_length);
    use(p);
}

void asserts_that_a_list_is_short(const char *const *labels) {
    const char **copy = calloc(11, sizeof *copy);
    for (size_t i = 0; copy && labels[i]; i++) {
        assert(i < 11);
        copy[i] = labels[i];
    }
    use(copy);
}

int is_padded_with_blanks_or_nuls(const char *field, size_t width) {
    if (field[0] == 0)
        return 1;
    for (size_t i = 0; i < width; i++)
        if (field[i] != ' ' && field[i] != 0)
            return 0;
    return 1;
}

struct vector { void *items; size_t count; };
struct pair { size_t key, value; };
size_t counts_elements_of_its_own_type(const struct vector *v) {
    const struct pair *pairs = v->items;
    size_t sum = 0;
    for (size_t i = 0; i < v->count; i++)
        sum += pairs[i].value;
    return sum;
}

void take(const unsigned char *, size_t);
void searches_a_message_as_text(const unsigned char *message, size_t size) {
    if (strstr((const char *)message, "id"))
        take(message, size);
}

struct open_record { size_t size; char data[]; };
struct open_record *keeps_the_size_of_the_whole(size_t n) {
    struct open_record *r = n < 100 ? malloc(sizeof *r + n) : NULL;
    if (r)
        r->size = sizeof *r + n;
    return r;
}

static const char widths[4] = {1, 2, 3, 4};
int reads_back_its_own_state(unsigned char *state) {
    int width = widths[*state];
    *state = (unsigned char)(width & 3);
    return width;
}
