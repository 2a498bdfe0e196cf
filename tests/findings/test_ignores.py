import pytest

from gate.findings.finding import Step
from gate.findings.ignores import ignores_in, without_ignored
from tests.support import finding, place

IGNORE = "strgate: ignore out-of-bounds-write -- the installer caps it"


def left(text, *lines):
    findings = [finding(line=line) for line in lines]
    kept, _, notices = without_ignored(findings, ignores_in(lambda path: text))
    return [item.location.line for item in kept], notices


@pytest.mark.parametrize(
    "text",
    [
        f"\n\nf(); /* {IGNORE} */",
        f"\n\nf(); // {IGNORE}",
        f"\n// {IGNORE}\nf();",
        f"/* {IGNORE}\n * at 24 bytes */\nf();",
    ],
)
def test_an_ignore_works_on_its_line_or_the_one_above(text):
    assert left(text, 3) == ([], [])


@pytest.mark.parametrize(
    "text",
    [
        f"// {IGNORE}\n\nf();",
        f'\n\nf("/* {IGNORE} */");',
        "\n\nf(); // strgate: ignore double-free -- another rule",
    ],
)
def test_what_is_no_ignore_of_this_finding(text):
    assert left(text, 3) == ([3], [])


def test_an_ignore_does_not_also_hide_the_fault_below():
    assert left(f"f(); // {IGNORE}\nf();", 1, 2) == ([2], [])


@pytest.mark.parametrize(
    ("comment", "cure"),
    [
        ("strgate: ignore out-of-bounds-write", "RULE -- reason"),
        ("strgate: ignore out-of-bounds-write -- ", "RULE -- reason"),
        ("strgate: ignore -- all", "RULE -- reason"),
        ("strgate: ignore out-of-bound-write -- why", "did you mean `out-of-bounds-write`"),
    ],
)
def test_a_malformed_ignore_hides_nothing_and_says_so(comment, cure):
    lines, [notice] = left(f"f(); /* {comment} */", 1)
    assert lines == [1] and notice.startswith("src/path.c:1: ") and cure in notice


@pytest.mark.parametrize("commented", ["caller.c", "callee.c"])
def test_an_ignore_works_at_the_call_or_the_access(commented):
    item = finding("caller.c", 1, steps=(Step("access", place("callee.c", 1), "g", ""),))
    ignores = ignores_in(lambda path: f"// {IGNORE}" if path == commented else "")
    kept = without_ignored([item], ignores).kept
    assert kept == []


def test_a_digit_separator_hides_no_ignore():
    assert left(f"f(1'000); // {IGNORE}", 1) == ([], [])
