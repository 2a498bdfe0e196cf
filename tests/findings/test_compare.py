import pytest

from gate.findings.compare import mark_new
from gate.findings.identity import identify
from tests.support import finding


def states(head, base, *more):
    return [item.state for item in mark_new(head, base, *more)]


@pytest.mark.parametrize(
    "now",
    [
        finding(line=90),
        finding(code="strcat( full,name )"),
        finding("lib/moved.c"),
        finding(function="renamed"),
        finding(code="helper(full, name)", access_code="strcat(full, name)"),
        finding(level="warning"),
        finding(capacity=128),
        finding(message="other values", witness="n = 7"),
    ],
)
def test_the_same_fault_is_not_new(now):
    assert states([now], [finding()]) == ["unchanged"]


@pytest.mark.parametrize(
    "before",
    [
        finding(level="warning"),
        finding(capacity=128),
        finding(rule="out-of-bounds-read"),
        finding(code="strcat(full, dir)"),
    ],
)
def test_another_or_a_worse_fault_is_new(before):
    assert states([finding()], [before]) == ["new"]


def test_of_two_copies_the_one_on_a_changed_line_is_new():
    head = [finding(line=5), finding(line=31)]
    assert states(head, [finding()], lambda at: at.line == 5) == ["new", "unchanged"]


def test_a_copy_in_another_function_does_not_take_the_original_s_place():
    assert states([finding("a.c"), finding()], [finding()]) == ["new", "unchanged"]


def test_losing_the_last_caller_is_told_apart():
    [item] = mark_new([finding(entry_only=True)], [finding(orphaned=True)])
    assert (item.state, item.orphaned) == ("new", True)


def test_asking_for_notes_changes_no_id():
    [alone] = identify([finding()])
    note, error = identify([finding(line=2, level="note"), finding()])
    assert error.id == alone.id != note.id
