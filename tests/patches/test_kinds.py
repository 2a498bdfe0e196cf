"""Each kind of fault gets its smallest patch, in the file's own style, or none."""

import pytest

from tests.support import execute, strgate

HEADERS = "".join(f"#include <{name}.h>\n" for name in ("stdio", "stdlib", "string", "unistd"))
INPUT = 'const char *s = getenv("S");\nif (!s) return;\n'


@pytest.fixture
def patched(tmp_path):
    def fix(text, headers=HEADERS):
        """The text afterwards, and what the command said. It must compile, and have no error."""
        (tmp_path / "a.c").write_text(headers + text)
        run = strgate(tmp_path, "fix", "--apply", "--no-cache", "--jobs=1")
        if run.status == 0:
            flags = ("-fsyntax-only", "-Werror=implicit-function-declaration")
            assert execute(tmp_path, "cc", *flags, "a.c").status == 0
            assert strgate(tmp_path, "scan", "--no-cache", "--format=line").status == 0
        return (tmp_path / "a.c").read_text().removeprefix(headers), run.err

    return fix


def function(body):
    return f"void f(void) {{\n{INPUT}{body}\n}}\n"


LOSSLESS = [
    ("char *p = malloc(«strlen(s)¦strlen(s) + 1»); if (p) strcpy(p, s);"),
    ("char *p = (char *)calloc(«strlen(s)¦strlen(s) + 1», 1); if (p) strcpy(p, s);"),
    ("if (!*s) return; char *p = malloc(«strlen(s + 1)¦strlen(s) + 1»); if (p) strcpy(p, s);"),
    ('char *p = malloc(strlen(s) + «1¦2»); if (p) sprintf(p, "%s/", s);'),
    ("size_t n = strlen(s); int *p = malloc(«n¦(n + 1)» * sizeof *p); if (p) p[n] = 0;"),
    ("struct r { long a, b; } *p = malloc(sizeof «p¦*p»); if (p) p->b = 0;"),
    ("char b[8]; if (strlen(s) «>¦>=» sizeof b) return; strcpy(b, s);"),
    ("char b[8], c[64]; if (strlen(s) >= sizeof «c¦b») return; strcpy(b, s); strcpy(c, b);"),
    ("int b[8]; for (int i = 0; i «<=¦<» 8; i++) b[i] = 0;"),
    ("int b[8]; for (int i = «8¦7»; i >= 0; i--) b[i] = 0;"),
    ('char b[«4¦5»]; strcpy(b, "four"); puts(b);'),
    (
        "char b[8]; size_t n = strlen(s); if (n > 7) return; memcpy(b, s, n);\n"
        "«¦b[n] = '\\0';\n»puts(b);"
    ),
    ("char b[8]; int i = 0; while (i < 7 && *s) b[i++] = *s++;\n«¦b[i] = '\\0';\n»puts(b);"),
    ("char b[9] = \"abcdefgh\"; «memcpy¦memmove»(b, b + 1, 7);"),
]  # fmt: skip
TRUNCATING = [
    ('char b[8]; «strcpy(b, s)¦snprintf(b, sizeof(b), "%s", s)»;'),
    ('char b[8]; «sprintf(b,¦snprintf(b, sizeof(b),» "<%s>", s);'),
    ('char *p = malloc(8); if (p) «sprintf(p,¦snprintf(p, 8,» "<%s>", s);'),
    ('char b[8] = "a"; «strcat(b, s)¦strncat(b, s, sizeof(b) - strlen(b) - 1)»;'),
    ('char b[8]; int n; sscanf(s, "%d %*s %«¦7»s", &n, b);'),
    ("char b[8]; snprintf(b, «80¦sizeof(b)», \"%s\", s);"),
    ("char b[8]; long n = read(0, b, sizeof b«¦ - 1»); if (n >= 0) b[n] = 0;"),
    ("char b[8]; fgets(b + 4, sizeof b«¦ - 4», stdin);"),
    ("char b[8]; strncpy(b, s, sizeof b);\n«¦b[sizeof b - 1] = '\\0';\n»puts(b);"),
    ("char b[8]; size_t i = 0; while (*s && i < sizeof b«¦ - 1») b[i++] = *s++; b[i] = 0;"),
]  # fmt: skip


def sides(marked):
    before, rest = marked.split("«")
    edit, after = rest.split("»")
    return [before + side + after for side in edit.split("¦")]


@pytest.mark.parametrize("marked", LOSSLESS + TRUNCATING)
def test_the_patch_is_the_usual_one_and_says_if_it_truncates(patched, marked):
    faulty, fixed = map(function, sides(marked))
    text, said = patched(faulty)
    assert text == fixed
    assert ("truncates" in said) == (marked in TRUNCATING)


@pytest.mark.parametrize(
    "body",
    [
        "char b[8]; b[atoi(s)] = 0;",
        "char b[8]; puts(strcpy(b, s));",
        "char b[8]; while (fread(b, sizeof b, 1, stdin) == 1) puts(b);",
        "char *p = malloc(64), *q = p + 1; if (p) strcpy(q, s);",
    ],
    ids=[
        "no guard to correct",
        "its result is used",
        "whole records",
        "sizeof would be a pointer's",
    ],
)
def test_no_patch_is_better_than_a_wrong_one(patched, body):
    text, said = patched(function(body))
    assert text == function(body)
    assert "no patch was proved" in said


def test_a_parameter_is_not_measured_though_an_array_has_its_name(patched):
    text = "static void put(char *b, const char *s) { strcpy(b, s); }\n"
    text += function("char b[64]; put(b, s);")
    assert patched(text)[0] == text


def test_a_callee_uses_the_capacity_that_it_is_given(patched):
    faulty, fixed = sides(
        "static void put(char *out, size_t cap, const char *s) "
        '{ «strcpy(out, s)¦snprintf(out, cap, "%s", s)»; }\n'
    )
    caller = function("char b[8]; put(b, sizeof b, s);")
    assert patched(faulty + caller)[0] == fixed + caller


def test_a_patch_that_adds_a_finding_is_turned_down(patched):
    start = "char b[8], c[9]; memset(c, 'x', 9); for (int i = 0; i <= 8; i++) "
    assert "i < 8" in patched(function(start + "b[i] = 0;"))[0]
    needs_the_last_pass = function(start + "{ b[i] = 0; if (i == 8) c[8] = 0; } puts(c);")
    assert patched(needs_the_last_pass)[0] == needs_the_last_pass.replace("b[8]", "b[9]")


def test_the_files_style_is_kept(patched):
    faulty, fixed = sides(
        "extern size_t strlcpy (char *,const char *,size_t);\n"
        'void g (char *b) { strlcpy (b,"a",sizeof "a" + sizeof b); }\n'
        'void f (void) { char b[8],*s = getenv ("S");\n'
        "if (s) «strcpy (b,s)¦strlcpy (b,s,sizeof b)»; }\n"
    )
    assert patched(faulty)[0] == fixed


def test_the_header_of_a_new_function_is_included(patched):
    headers = "#include <stdlib.h>\n#include <string.h>\n"
    text, _ = patched(
        "#ifdef X\n#include <x.h>\n#endif\n" + function("char b[8]; strcpy(b, s);"), headers
    )
    assert text.startswith("#include <stdio.h>\n#ifdef X")
