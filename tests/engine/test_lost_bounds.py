"""A change that takes a bound away gets a warning, even where the buffer's size is not known."""

import pytest

HEAD = "#include <string.h>\nstruct sink { char *to; int kind; };\n"
GUARD = "    if (n > 16)\n        return;\n"


def store(guard, linkage=""):
    return (
        f"{linkage}void store(struct sink *s, const int *from, unsigned n)\n"
        f"{{\n{guard}    memset(s->to, *from, n * 2);\n}}\n"
    )


def forward(guard):
    return (
        "void forward(struct sink *s, const int *from, unsigned n)\n"
        f"{{\n{guard}    store(s, from, n);\n}}\n"
    )


def losses(change, before, after):
    found = change({"a.c": HEAD + before}, {"a.c": HEAD + after}).new
    assert all(finding.level != "error" for finding in found)
    return [finding for finding in found if finding.evidence == "lost-proof"]


@pytest.mark.parametrize(
    "guard",
    [
        "",
        GUARD.replace("16", "32"),
        GUARD.replace("(", "(s->kind && "),
        GUARD.replace("(", "(0 && "),
    ],
    ids=["deleted", "widened", "bypassed", "switched off"],
)
def test_a_lost_guard_is_a_warning_that_cites_it(change, guard):
    [finding] = losses(change, store(GUARD), store(guard))
    assert (finding.level, finding.rule) == ("warning", "out-of-bounds-write")
    assert "`n > 16`" in finding.message


@pytest.mark.parametrize(
    "guard",
    [
        GUARD.replace("n > 16", "n >= 17"),
        GUARD.replace("16", "8"),
        "    unsigned most = 16;\n    if (!(n <= most))\n        return;\n",
    ],
    ids=["reworded", "narrowed", "negated"],
)
def test_a_guard_that_stays_gives_none(change, guard):
    assert not losses(change, store(GUARD), store(guard))


def test_a_guard_that_moves_to_the_caller_gives_none(change):
    before = store(GUARD, "static ") + forward("")
    assert not losses(change, before, store("", "static ") + forward(GUARD))


def test_one_test_that_limited_two_accesses_gives_one_warning(change):
    def twice(guard):
        return store(guard).replace("n * 2);", "n * 2);\n    s->kind = from[n];")

    [finding] = losses(change, twice(GUARD), twice(""))
    assert "s->kind = from[n];" in [step.location.text.strip() for step in finding.steps]


def test_a_nul_that_is_no_longer_stored(change):
    def name(end):
        copy = "memcpy(s->to, from, n);"
        return f"void name(struct sink *s, const char *from, size_t n) {{ {copy} {end} }}\n"

    [finding] = losses(change, name("s->to[n] = 0;"), name(""))
    assert finding.rule == "unterminated-string" and "`s->to[n]`" in finding.message


def test_a_buffer_that_shrinks_under_an_unproved_access(change):
    def lookup(size):
        return f"int at(void);\nint get(void) {{ char b[{size}] = {{0}}; return b[at()]; }}\n"

    [finding] = losses(change, lookup(8), lookup(4))
    assert finding.message.endswith("the buffer was larger")


def test_a_refusal_that_is_gone_though_its_subject_is_not_known(change):
    def third(guard):
        return f"int third(struct sink *s, const int *at) {{ {guard} return at[2]; }}\n"

    before = third("if (s->kind < 3) return -1;")
    [finding] = losses(change, before, third(""))
    assert "`s->kind < 3`" in finding.message
    assert not losses(change, before, "int ok(void *);\n" + third("if (!ok(s)) return -1;"))


def test_it_is_marked_in_sarif_and_can_be_accepted(project):
    project.commit({"a.c": HEAD + store(GUARD)})
    project.git("checkout", "--quiet", "-b", "work")
    project.commit({"a.c": HEAD + store("")})
    [result] = project.strgate("check", "--format", "sarif").results
    assert result["properties"]["evidence"] == "lost-proof"
    blocked = project.strgate("check", "--fail-on", "warning")
    assert blocked.status == 1
    assert project.strgate("baseline", "accept", *blocked.ids, "--reason", "r").status == 0
    assert project.strgate("check", "--fail-on", "warning").status == 0
