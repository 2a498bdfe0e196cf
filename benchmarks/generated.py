"""C of any size, for the suites that measure how time grows."""

from __future__ import annotations

FUNCTIONS_IN_A_FILE = 10

_STEP = """\
    if (strlen(text) + {0} < sizeof line) {{
        strcpy(line + {0}, text);
        puts(line + {0});
    }}
"""
_LOOP = """\
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct machine {{ int depth; long stack[64]; char name[32]; char *text; }};
int lookup(struct machine *m, const char *key);
int run(struct machine *m, FILE *in)
{{
    char line[256], word[{size}], *copy = NULL;
    size_t used = 0, length;
    int total = 0, i;
    while (fgets(line, sizeof line, in)) {{
        switch (atoi(line)) {{
{cases}        }}
    }}
    free(copy);
    return total;
}}
"""
_CASE = """\
        case {0}:
            length = strlen(line);
            if (length + {1} >= sizeof word)
                break;
            memcpy(word + {1}, line, length + 1);
            for (i = 0; i < m->depth && i < 64; i++)
                m->stack[i] += line[{1}];
            if (strcmp(word + {1}, "key{0}") == 0)
                total += lookup(m, word + {1});
            else if (used + length < sizeof m->name)
                used += snprintf(m->name + used, sizeof m->name - used, "%s", line);
            free(copy);
            copy = strdup(line);
            total += {0};
            break;
"""


def program(files: int) -> dict[str, str]:
    return {
        f"part{file}.c": "".join(function(f"f{file}_{n}", 3) for n in range(FUNCTIONS_IN_A_FILE))
        for file in range(files)
    }


def function(name: str, steps: int) -> str:
    body = "".join(_STEP.format(n % 32) for n in range(steps))
    start = f"#include <stdio.h>\n#include <string.h>\nvoid {name}(const char *text)\n"
    return f"{start}{{\n    char line[64];\n{body}}}\n"


def main_loop(cases: int, size: int = 64) -> str:
    """One correct function that is a `switch` in a loop, with 15 lines and a loop in each case."""
    return _LOOP.format(size=size, cases="".join(_CASE.format(n, n % 16) for n in range(cases)))
