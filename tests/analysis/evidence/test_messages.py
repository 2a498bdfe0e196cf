"""What a finding says: the right names, one finding for one cause, and why a note is open."""

import pytest

from tests.analysis.calls.padding import HEADERS, LONG
from tests.support import strgate


@pytest.fixture
def results(tmp_path):
    def scan(text, *options):
        (tmp_path / "a.c").write_text("#include <assert.h>\n" + HEADERS + text)
        return strgate(tmp_path, "scan", "a.c", "--format=sarif", "--no-cache", *options).results

    return scan


@pytest.mark.parametrize(
    ("text", "cause", "words"),
    [
        ("void f(int *p, int i) { p[i] = 0; }", "size-unknown", "`requires: valid_range(p, N);`"),
        ("int *get(void);\nvoid f(void) { get()[9] = 0; }", "size-unknown", "give get a contract"),
        (
            "int at(void);\nint b[4];\nvoid f(void) { b[at()] = 0; }",
            "callee-unknown",
            "what at gives",
        ),
        ("int b[4];\nvoid f(unsigned i) { b[i] = 0; }", "caller-unknown", "`requires: i <= 3;`"),
        (
            "int b[4];\nvoid f(unsigned i) { assert(i < 4); b[i] = 0; }",
            "assert-only",
            "`NDEBUG` does not remove",
        ),
        (
            "void die(void);\nint b[4];\nvoid f(unsigned i) { if (i > 3) die(); b[i] = 0; }",
            "may-not-return",
            "whether die returns",
        ),
        (
            "int b[9];\nvoid f(void) { for (int i = 2; rand(); i = i * i % 11) b[i] = 0; }",
            "loop-invariant",
            "an invariant of the loop",
        ),
        (
            f"static void put(int *p, int i) {{ {LONG} p[i] = 0; }}\n"
            "void f(int *p, int i) { LONG put(p, i); }".replace("LONG", LONG),
            "call-not-followed",
            "write a contract for put",
        ),
    ],
)
def test_a_note_names_what_is_missing(results, text, cause, words):
    notes = [r for r in results(text, "--show=note") if r["ruleId"] == "out-of-bounds-write"]
    assert [(r["level"], r["properties"]) for r in notes] == [("note", {"cause": cause})]
    assert words in notes[0]["message"]["text"]


def test_the_contract_that_a_note_asks_for_settles_it(results):
    text = "int b[4];\n/*$ requires: i <= 3; */\nvoid f(unsigned i) { b[i] = 0; }"
    assert results(text, "--show=note") == []


def test_a_note_that_the_config_lowered_keeps_its_evidence(results, tmp_path):
    (tmp_path / ".strgate.yaml").write_text("rules: {out-of-bounds-write: note}")
    [note] = results("void f(void) { char b[4]; b[4] = 0; }", "--show=note")
    assert note["properties"] == {"evidence": "always", "cause": "lowered"}


@pytest.mark.parametrize("before", ["", "if (o->skip) o->query++;", "trim(o);"])
def test_the_advice_bounds_the_source_of_a_copy_and_not_its_target(results, before):
    [found] = results(f"""
        struct state {{ size_t length; char search[32]; }};
        struct options {{ int skip; const char *query; }};
        static void trim(struct options *o) {{ if (o->skip) o->query = getenv("B"); }}
        void start(struct state *s, struct options *o) {{
            o->query = getenv("A");
            if (!o->query || !*o->query) return;
            {before}
            if (!o->query) return;
            strcpy(s->search, o->query);
            s->length = strlen(s->search);
        }}""")
    assert "strlen(s->search)" not in found["message"]["text"]
    assert "into `s->search`, which holds 32" in found["message"]["text"]


def test_a_block_has_the_name_that_its_user_gives_it(results):
    [found] = results("""
        static void *get(size_t n) { void *block = malloc(n); if (!block) abort(); return block; }
        void f(void) { char *name = get(4); name[4] = 0; }""")
    assert "byte 4 of `name`" in found["message"]["text"]


def test_an_unchecked_allocation_is_one_warning_however_many_callers_use_it(results):
    found = results("""
        char *blanks(size_t n) {
            char *text = malloc(n + 1);
            if (n > 0) memset(text, ' ', n);
            return text;
        }
        void first(void) { blanks(0)[0] = 0; }
        void second(void) { char *text = blanks(0); text[0] = 0; }""")
    assert [r["locations"][0]["logicalLocations"][0]["name"] for r in found] == ["blanks"]


@pytest.mark.parametrize("padding", ["", LONG], ids=["body", "summary"])
def test_an_array_of_an_unknown_type_is_counted_in_elements(results, padding):
    text = f"static HANDLE table[3];\nstatic void put(int i) {{ {padding} table[i] = 0; }}\n"
    (found,) = results(text + "void f(void) { put(3); }")
    assert "can write element 3 of `table`, which holds 3" in found["message"]["text"]
