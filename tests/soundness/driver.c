/* Runs many programs in one executable, and prints the first fault of each run.
 *
 * The file `runs` lists the inputs (A, B, N and standard input, each after its length), then the
 * runs. A child works through them until one faults, and the next child goes on from there. Each
 * fault is a line of `faults`: the run, the kind, and the return addresses. For a local that
 * was used after its function returned, an address in that function comes first. The argument is
 * the number of faults after which a program's other runs are skipped.
 */
#define _GNU_SOURCE
#include <execinfo.h>
#include <fcntl.h>
#include <sanitizer/asan_interface.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

enum { FIELDS = 4, FRAMES = 24 };
struct input { int length[FIELDS]; char *field[FIELDS]; };
struct run { int program, input; };

extern int (*const programs[])(int, char **);
void __ubsan_get_current_report_data(const char **, const char **, const char **, unsigned *,
                                     unsigned *, char **);

static struct input *inputs;
static struct run *runs;
static int *current; /* shared with the children */
static int faults;
static volatile size_t checked;
static sigjmp_buf unwound;
static struct sigaction sanitizer_handler;

const char *__asan_default_options(void)
{
    return "detect_leaks=0:symbolize=0:malloc_context_size=0:quarantine_size_mb=1:"
           "allocator_may_return_null=1:max_allocation_size_mb=4:strict_string_checks=1:"
           "detect_stack_use_after_return=1:max_uar_stack_size_log=16";
}

static void give_up_unwinding(int number)
{
    siglongjmp(unwound, 1);
}

/* The sanitizer's frames start with a mark, a description and the address of their function. */
static char *function_that_held(void *local)
{
    enum { RETIRED = 0x45E0360E, ALIGNMENT = 32 };
    uintptr_t at = (uintptr_t)local / ALIGNMENT * ALIGNMENT;
    while (*(uintptr_t *)at != RETIRED)
        at -= ALIGNMENT;
    return ((char **)at)[2];
}

/* Some calls are checked only after they wrote, so the outer frames may be overwritten. */
static void stop(const char *kind)
{
    static void *frames[FRAMES];
    char line[1024];
    signal(SIGSEGV, give_up_unwinding);
    signal(SIGBUS, give_up_unwinding);
    if (!sigsetjmp(unwound, 0))
        backtrace(frames, FRAMES);
    int used = sprintf(line, "%d %s", *current, kind);
    if (strcmp(kind, "stack-use-after-return") == 0)
        used += sprintf(line + used, " %p", function_that_held(__asan_get_report_address()) + 1);
    for (int i = 0; i < FRAMES && frames[i]; i++)
        used += sprintf(line + used, " %p", frames[i]);
    line[used++] = '\n';
    _exit(write(faults, line, used) != used);
}

void __asan_on_error(void)
{
    stop(__asan_get_report_description());
}

/* A call through NULL leaves no frame to unwind from, so it is undone first. */
static void on_segmentation_fault(int number, siginfo_t *info, void *context)
{
#ifdef __x86_64__
    greg_t *registers = ((ucontext_t *)context)->uc_mcontext.gregs;
    if (registers[REG_RIP] == 0) {
        registers[REG_RIP] = *(greg_t *)registers[REG_RSP];
        registers[REG_RSP] += sizeof(greg_t);
        stop("null-deref");
    }
#endif
    sanitizer_handler.sa_sigaction(number, info, context);
}

void __ubsan_on_report(void)
{
    const char *kind, *message, *file;
    unsigned line, column;
    char *address;
    __ubsan_get_current_report_data(&kind, &message, &file, &line, &column, &address);
    stop(kind);
}

/* Stand-ins for functions whose faults the sanitizers miss, or which they check too strictly. */

char *given_getenv(const char *name)
{
    char **field = inputs[runs[*current].input].field;
    if (strcmp(name, "OPTION") == 0)
        return *field[1] ? field[1] : NULL;
    return field[strchr("ABN", *name) - "ABN"];
}

/* As with _FORTIFY_SOURCE, a size beyond the buffer is a fault even if the output is short. */
static void require_room(void *out, size_t size)
{
    if (size > 1 << 20 || __asan_region_is_poisoned(out, size))
        stop("size-beyond-buffer");
}

int given_snprintf(char *out, size_t size, const char *format, ...)
{
    va_list rest;
    require_room(out, size);
    va_start(rest, format);
    int count = vsnprintf(out, size, format, rest);
    va_end(rest);
    return count;
}

int given_vsnprintf(char *out, size_t size, const char *format, va_list rest)
{
    require_room(out, size);
    return vsnprintf(out, size, format, rest);
}

char *given_fgets(char *out, int size, FILE *stream)
{
    require_room(out, size);
    return fgets(out, size, stream);
}

/* The sanitizer asks for room for a field's whole width, however little is stored. */
int given_sscanf(const char *text, const char *format, void *out)
{
    static char word[1 << 16];
    checked = strlen(text);
    if (!strpbrk(format, "s[") || strchr(format, '*'))
        return sscanf(text, format, out);
    int count = sscanf(text, format, word);
    if (count == 1)
        memcpy(out, word, strlen(word) + 1);
    return count;
}

long given_read(int descriptor, void *out, size_t size)
{
    return fread(out, 1, size, stdin);
}

void *given_malloc(size_t size)
{
    void *block = malloc(size);
    if (size == 0)
        __asan_poison_memory_region(block, 1);
    return block;
}

/* gcc fills a new local with the first pattern, and the sanitizer a new block with the second. */
void given_free(void *block)
{
    if ((uintptr_t)block == 0xfefefefefefefefe || (uintptr_t)block == 0xbebebebebebebebe)
        stop("free-of-unset-pointer");
    free(block);
}

char *given_strndup(const char *text, size_t most)
{
    size_t length = strnlen(text, most);
    return memcpy(calloc(length + 1, 1), text, length);
}

char *given_strsep(char **rest, const char *separators)
{
    if (*rest)
        checked = strlen(*rest);
    return strsep(rest, separators);
}

char *given_strtok_r(char *text, const char *separators, char **rest)
{
    checked = strlen(text ? text : *rest);
    return strtok_r(text, separators, rest);
}

char *given_strtok(char *text, const char *separators)
{
    static char *rest;
    return given_strtok_r(text, separators, &rest);
}

static int number(FILE *file)
{
    int value;
    if (fread(&value, sizeof value, 1, file) != 1)
        exit(2);
    return value;
}

static int load(void)
{
    FILE *file = fopen("runs", "rb");
    int count = number(file);
    inputs = calloc(count + 1, sizeof *inputs);
    for (struct input *input = inputs; input < inputs + count; input++)
        for (int i = 0; i < FIELDS; i++) {
            input->length[i] = number(file);
            input->field[i] = calloc(input->length[i] + 1, 1);
            fread(input->field[i], 1, input->length[i], file);
        }
    count = number(file);
    runs = calloc(count + 1, sizeof *runs);
    return fread(runs, sizeof *runs, count, file);
}

static void end_without_fault(int number)
{
    _exit(0);
}

static void execute(const struct run *run)
{
    signal(SIGVTALRM, end_without_fault); /* a program may loop for ever */
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_usec = 20000}, NULL);
    const struct input *input = &inputs[run->input];
    char *argv[] = {"program", input->field[0], input->field[1], input->field[2], 0}, buffer[64];
    stdin = fmemopen(input->field[3], input->length[3], "r");
    setvbuf(stdin, buffer, _IOFBF, sizeof buffer);
    programs[run->program](4, argv);
    fclose(stdin);
}

int main(int argc, char **argv)
{
    void *frame;
    int count = load(), limit = atoi(argv[1]), last = -1, seen = 0, status;
    faults = open("faults", O_WRONLY | O_CREAT | O_TRUNC | O_APPEND, 0600);
    current = mmap(0, sizeof *current, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    backtrace(&frame, 1); /* loads the unwinder once */
    struct sigaction handler = {
        .sa_sigaction = on_segmentation_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_NODEFER};
    sigaction(SIGSEGV, &handler, &sanitizer_handler);
    freopen("/dev/null", "w", stdout);
    for (; *current < count; ++*current) {
        if (runs[*current].program == last && seen == limit) {
            dprintf(faults, "%d skipped\n", *current);
            continue;
        }
        if (fork() == 0) {
            for (; *current < count; ++*current)
                execute(&runs[*current]);
            _exit(0);
        }
        if (wait(&status) < 0 || status != 0) {
            fprintf(stderr, "run %d ended with status %d\n", *current, status);
            return 1;
        }
        seen = runs[*current].program == last ? seen + 1 : 1;
        last = runs[*current].program;
    }
    return 0;
}
