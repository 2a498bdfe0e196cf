// notes allowed
#include <alloca.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct node { struct node *next; char *text; };
struct link { struct link *next, **back; };
struct pair { char *key, *value; };

int step(void);
void use(const void *);

static const char *current;

void next_is_read_after_the_free(struct node *head)
{
    for (struct node *p = head; p; p = p->next) // error: use-after-free
        free(p);
}

void next_is_kept_before_the_free(struct node *p)
{
    while (p) {
        struct node *next = p->next;
        free(p->text);
        free(p);
        p = next;
    }
}

void queue_is_emptied_through_its_back_links(struct link **head)
{
    for (struct link *first; (first = *head); free(first)) {
        if (first->next)
            first->next->back = first->back;
        *first->back = first->next;
    }
}

void head_is_left_in_its_place(struct link **head)
{
    while (*head)
        free(*head); // error: double-free
}

void array_is_used_after_its_sweep(char **v, int n)
{
    for (int i = 0; i < n; i++)
        free(v[i]);
    for (int i = 0; i < n; i++)
        puts(v[i]); // error: use-after-free
}

void each_element_is_used_and_freed(char **v, int n)
{
    for (int i = 0; i < n; i++) {
        puts(v[i]);
        free(v[i]);
    }
}

void cursor_stays_in_the_old_block(void)
{
    size_t room = 2, used = 0;
    char *text = malloc(room), *at = text;
    for (int c; text && (c = getchar()) != EOF; used++) {
        if (used + 1 >= room && !(text = realloc(text, room *= 2)))
            return;
        *at++ = c; // error: use-after-free
    }
}

void one_failure_frees_twice(struct pair *p)
{
    if (step())
        free(p->value);
    free(p->value); // error: double-free
}

void two_tests_of_one_flag(struct pair *p, int is_owned)
{
    if (is_owned)
        free(p->key);
    if (!is_owned)
        puts(p->key);
}

void block_ends(void)
{
    char *kept = NULL;
    for (int i = 0; i < 3; i++) {
        char name[4] = "a";
        kept = name;
    }
    puts(kept); // error: use-after-free
}

void goto_leaves_the_block(void)
{
    char *kept;
    {
        char name[4] = "a";
        kept = name;
        goto out;
    }
out:
    puts(kept); // error: use-after-free
}

void each_pass_has_its_own(void)
{
    for (int i = 0; i < 30; i++) {
        char name[4] = "a", *p = name;
        if (step())
            continue;
        puts(p);
    }
}

void local_is_handed_back(char **out)
{
    char name[8] = "x";
    *out = name; // error: use-after-free
}

char *stack_block_is_returned(void)
{
    char *p = alloca(8);
    return p; // error: use-after-free
}

static void enter(void)
{
    char name[8] = "x";
    current = name; // warning: use-after-free
}

void stored_local_is_used(void)
{
    enter();
    puts(current); // error: use-after-free
}

void stored_local_is_taken_back(void)
{
    char name[8] = "x";
    current = name;
    step();
    current = NULL;
}

void jump_passes_the_assignment(void)
{
    char *p;
    if (step() < 0)
        goto out;
    use(p = malloc(4));
out:
    free(p); // error: invalid-free
}

void set_in_the_pass_before(int n)
{
    char *p;
    for (int i = 0; i < n; i++) {
        if (i > 0)
            free(p);
        p = malloc(3);
    }
}

void field_is_never_set(void)
{
    struct pair *p = malloc(sizeof *p);
    if (p == NULL)
        return;
    p->key = NULL;
    free(p->key);
    free(p->value); // error: invalid-free
}

void library_sets_it(void)
{
    char *text;
    if (asprintf(&text, "x") >= 0)
        free(text);
}

static void upper(char *s)
{
    for (; *s; s++)
        *s = toupper((unsigned char)*s);
}

void literals_are_written(void)
{
    char *list = "a,b", copy[] = "a,b";
    strtok(copy, ",");
    strtok(list, ","); // error: out-of-bounds-write
    upper("abc"); // error: out-of-bounds-write
}
