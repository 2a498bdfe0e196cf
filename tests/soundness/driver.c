/* Runs many programs in one executable, and prints the first fault of each run.
 *
 * The file `runs` has a record for each run: the program's index, then A, B, N and standard input,
 * each after its length. A child works through them until one faults, and the next child goes on
 * from there. Each fault is a line of `faults`: the run, the kind, and the return addresses.
 */
#define _GNU_SOURCE
#include <execinfo.h>
#include <fcntl.h>
#include <sanitizer/asan_interface.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { FIELDS = 4, FRAMES = 24 };
struct run { int program, length[FIELDS]; char *field[FIELDS]; };

extern int (*const programs[])(int, char **);
void __ubsan_get_current_report_data(const char **, const char **, const char **, unsigned *,
                                     unsigned *, char **);

static struct run *runs;
static int *current; /* shared with the children */
static int faults;

const char *__asan_default_options(void)
{
    return "detect_leaks=0:symbolize=0:malloc_context_size=0:quarantine_size_mb=1:"
           "allocator_may_return_null=1:max_allocation_size_mb=1:detect_stack_use_after_return=0";
}

static void stop(const char *kind)
{
    void *frames[FRAMES];
    char line[1024];
    int count = backtrace(frames, FRAMES), used = sprintf(line, "%d %s", *current, kind);
    for (int i = 0; i < count; i++)
        used += sprintf(line + used, " %p", frames[i]);
    line[used++] = '\n';
    _exit(write(faults, line, used) != used);
}

void __asan_on_error(void)
{
    stop(__asan_get_report_description());
}

void __ubsan_on_report(void)
{
    const char *kind, *message, *file;
    unsigned line, column;
    char *address;
    __ubsan_get_current_report_data(&kind, &message, &file, &line, &column, &address);
    stop(kind);
}

/* The real environment and arguments lie side by side, where an over-read goes unseen. */
char *given_getenv(const char *name)
{
    return runs[*current].field[strchr("ABN", *name) - "ABN"];
}

long given_read(int descriptor, void *out, size_t size)
{
    return fread(out, 1, size, stdin);
}

static int load(void)
{
    FILE *file = fopen("runs", "rb");
    int count = 0;
    if (!file || fread(&count, sizeof count, 1, file) != 1)
        exit(2);
    runs = mmap(0, (count + 1) * sizeof *runs, PROT_READ | PROT_WRITE,
                MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    for (struct run *run = runs; run < runs + count; run++) {
        fread(&run->program, sizeof(int), 1, file);
        for (int i = 0; i < FIELDS; i++) {
            fread(&run->length[i], sizeof(int), 1, file);
            run->field[i] = calloc(run->length[i] + 1, 1);
            fread(run->field[i], 1, run->length[i], file);
        }
    }
    return count;
}

static void execute(const struct run *run)
{
    char *argv[] = {"program", run->field[0], run->field[1], run->field[2], 0};
    stdin = fmemopen(run->field[3], run->length[3], "r");
    programs[run->program](4, argv);
    fclose(stdin);
}

int main(void)
{
    void *frame;
    int count = load(), status;
    faults = open("faults", O_WRONLY | O_CREAT | O_TRUNC | O_APPEND, 0600);
    current = mmap(0, sizeof *current, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    backtrace(&frame, 1); /* loads the unwinder once */
    for (; *current < count; ++*current) {
        if (fork() == 0) {
            for (; *current < count; ++*current)
                execute(&runs[*current]);
            _exit(0);
        }
        if (wait(&status) < 0 || status != 0) {
            fprintf(stderr, "run %d ended with status %d\n", *current, status);
            return 1;
        }
    }
    return 0;
}
