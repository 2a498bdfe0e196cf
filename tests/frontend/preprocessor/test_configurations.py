"""Reaching the code of inactive `#if` branches."""

import re

import pytest

from gate.sources import Flags
from tests.frontend.sources import NO_FLAGS, workspace


def explore(source, flags=NO_FLAGS):
    """`@name` stands for a function, and `|` for a new line."""
    text = re.sub(r"@(\w+)", r"void \1(void) {}", source).replace(" | ", "\n")
    with workspace({"a.c": text}, flags) as space:
        found = space.configurations("a.c")
        reached = {name for each in found for name in space.unit("a.c", each).functions}
        return found, reached, space.coverage("a.c").unreached


@pytest.mark.parametrize(
    ("source", "derived"),
    [
        ("@a", []),
        ('#include "config.h" | #ifdef HAVE_X | @a | #else | @b | #endif', [("HAVE_X",)]),
        ("#if A | @a | #endif | #if defined(B) && !C | @b | #endif", [("A", "B")]),
        ("#if A | @a | #elif B | @b | #else | @c | #endif", [("A",), ("B",)]),
        ("#ifdef A | #if V >= 0x10 | @a | #else | @b | #endif | #endif", [("A", "V=16"), ("A",)]),
        ("#if M == 1 | @a | #endif | #if 2 == M | @b | #endif", [("M=1",), ("M=2",)]),
        ("#ifndef D | #define D 0 | #endif | #if D | @a | #endif", [("D",)]),
        ("#if defined(A) \\ |  || B /* c */ | @a | #endif", [("A",)]),
        ("#include <stdio.h> | #ifdef __DragonFly__ | @a | #endif", [("__DragonFly__",)]),
        ("#ifdef NAME | char *s = NAME; | @a | #endif", [("NAME=NAME",)]),
        ("#ifdef A | #define N 1 | #endif", []),
    ],
)
def test_all_code_is_reached(source, derived):
    assert explore(source) == (((), *derived), set(re.findall(r"@(\w+)", source)), ())


@pytest.mark.parametrize("test", ["#if 0", "#ifdef __cplusplus", "#if 1 | #else", "#if 0 && A"])
def test_code_that_is_never_c_is_not_missed(test):
    assert explore(f"{test} | #ifdef B | @a | #endif | @b | #endif") == (((),), set(), ())


@pytest.mark.parametrize(
    ("flags", "reached"),
    [
        (Flags(defines=("BUG=0",)), "b"),
        (Flags(defines=("BUG",)), "a"),
        (Flags((), (), ("BUG",)), "b"),
    ],
)
def test_the_users_macros_stay_as_set(flags, reached):
    assert explore("#if BUG | @a | #else | @b | #endif", flags) == (((),), {reached}, ())


@pytest.mark.parametrize(
    ("source", "derived"),
    [
        ("#define OFF 0 | #if OFF /* a | b */ | @a | #endif", [("OFF", "+OFF")]),
        ("#ifdef __GNUC__ | @a | #else | @b | #endif", [("-defined __GNUC__",)]),
        (
            "#if __SIZEOF_INT__ < 4 | @a | #endif | #ifndef __STDC__ | @b | #endif",
            [("+__SIZEOF_INT__ < 4",), ("+! defined __STDC__",)],
        ),
    ],
)
def test_a_test_that_no_macro_changes_is_forced(source, derived):
    assert explore(source) == (((), *derived), set(re.findall(r"@(\w+)", source)), ())


def test_the_number_of_configurations_is_capped():
    chain = " | ".join(f"#elif P{n} | @f{n}" for n in range(9))
    found, reached, unreached = explore(f"#if 0 | {chain} | #endif")
    assert (len(found), len(reached)) == (8, 7)
    assert [branch.condition for branch in unreached] == ["#elif P7", "#elif P8"]
