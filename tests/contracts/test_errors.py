"""A mistake is reported with its file, line, column and cause. `@` marks the expected place."""

import pytest

from gate.contracts.loader import parse_contracts
from gate.errors import GateError


def assert_refused(marked, cause):
    above = marked[: marked.index("@")].split("\n")
    with pytest.raises(GateError) as raised:
        parse_contracts(marked.replace("@", ""), "src/f.h")
    assert str(raised.value).startswith(f"src/f.h:{len(above)}:{len(above[-1]) + 1}: bad contract")
    assert cause in str(raised.value)


@pytest.mark.parametrize(
    ("statements", "cause"),
    [
        ("@require: n > 0;", "did you mean `requires`?"),
        ("requires @n > 0;", "expected `:`, found `n`"),
        ("requires: n > 0 @ensures: true;", "expected `;`"),
        ("requires: @lenght > 0;", "unknown name `lenght`"),
        ("requires: @valid_strng(p);", "did you mean `valid_string`?"),
        ("requires: @valid_range(p);", "takes 2 arguments, not 1"),
        ("requires: valid_string(@n);", "expected a pointer, found a number"),
        ("requires: n @= 0;", "expected `==`"),
        ("requires: 0 < n @< 4;", "comparisons do not chain"),
        ("requires: @return > 0;", "`return` is allowed only in `ensures`"),
        ("requires: p[0]@' == 0;", "a prime is allowed only in `ensures`"),
        ("ensures: n@' == 0;", "only memory has a value after the call"),
        ("requires: @input(p);", "allowed only in `ensures`"),
        ("requires: p@->x == 0;", "cannot name a field"),
        ("requires: n @/ 0 == 1;", "division by zero"),
        ("requires: n == @09;", "not an integer"),
        ("requires: n in {@'z'..'a'};", "the range is empty"),
        ("requires: n in {@n};", "only constants"),
        ("requires: p in @memory;", "starts with a capital"),
        ("assigns: @n;", "expected `*p`"),
        ("local: int @n;", "`n` is already declared"),
        ("local: void @k;", "cannot be void"),
        ("case { local: int k; } ensures: @k == 0;", "unknown name `k`"),
        ("case { @case { } }", "cases do not nest"),
        ("case { } free: p; @case { }", "between two cases"),
        ("like: @no_such;", "has no contract"),
        ("like: @memcpy;", "has more parameters"),
        ("case { } like: @strdup;", "has cases, and so has this contract"),
        ("predicate @strlen(x): true;", "already defined"),
        ("predicate loop(x): @loop(x);", "unknown function or predicate `loop`"),
    ],
)
def test_mistakes_in_statements(statements, cause):
    assert_refused(f"int x;\n/*$\n * {statements}\n */\nint f(char *p, size_t n);", cause)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("\n@/*$ requires: true;", "not closed"),
        ("/*$ case { @*/ int f(void);", "expected `}`, found the end of the comment"),
        ("/*$ ensures: true; */\n@int x;", "expected the declaration of a function"),
        ("/*$ ensures: true; */@", "expected the declaration of a function"),
        ("/*$ ensures: true; */\n@#define f(x) x", "not a macro"),
        ("/*$ ensures: true; */ int f(@a) int a; {}", "old-style definition"),
        ("/*$ ensures: true; */ int f(int a, @int a);", "two parameters are called `a`"),
        ("/*$ ensures: @return == 0; */ void f(void);", "returns nothing"),
        ("/*$ free: 0; */ int f();\n@/*$ free: 0; */ int f();", "has a contract, on line 1"),
        ("#define N 1\n#define N 2\n/*$ ensures: @N > 0; */ int f();", "several definitions"),
    ],
)
def test_mistakes_around_the_comment(text, cause):
    assert_refused(text, cause)


DOUBLING = "predicate p0(x): x > 0;" + "".join(
    f"predicate p{level + 1}(x): p{level}(x) and p{level}(x);" for level in range(30)
)


@pytest.mark.parametrize(
    "text",
    [
        pytest.param(f"/*$ requires: {'(' * 5000}1{')' * 5000} > 0; */", id="brackets"),
        pytest.param(f"/*$ requires: {'not ' * 5000}true; */", id="negations"),
        pytest.param(f"/*$ requires: n{' + n' * 5000} > 0; */", id="sum"),
        pytest.param(f"/*$ {DOUBLING} requires: p30(n); */", id="predicates"),
        pytest.param("#define A A\n/*$ requires: A > 0; */", id="macro"),
    ],
)
def test_a_contract_cannot_grow_without_bound(text):
    with pytest.raises(GateError, match=r"too deeply|too large"):
        parse_contracts(f"{text} int f(int n);", "f.h")


def test_a_borrowed_contract_that_does_not_fit_is_blamed_on_the_borrower():
    with pytest.raises(GateError, match=r"^f\.h:1:11: .*`atoi` does not fit .*found a pointer$"):
        parse_contracts("/*$ like: atoi; */ char *f(const char *s);", "f.h")
