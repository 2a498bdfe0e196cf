import pytest
from hypothesis import given
from hypothesis import strategies as st

from gate.contracts.attributes import attribute_contract
from gate.contracts.syntax import Assigns, Condition, Name, Number
from gate.ir.nodes import Attribute, Reg, Signature, Type

SIZE = Type("int", 8)
BUFFER = Type("pointer", 8, target="char", target_size=1)
TEXT = BUFFER._replace(target_const=True)


def contract(types, *attributes, result=BUFFER, variadic=False):
    listed = tuple(Attribute(text.split()[0], tuple(text.split()[1:])) for text in attributes)
    params = tuple(Reg("", type_) for type_ in types)
    return attribute_contract("g", Signature(params, result, variadic, listed))


def conditions(statements):
    return [statement.text for statement in statements if isinstance(statement, Condition)]


@pytest.mark.parametrize(
    ("attribute", "expected"),
    [
        ("nonnull", ["arg1 != NULL", "arg3 != NULL"]),
        ("nonnull 3", ["arg3 != NULL"]),
        ("access write_only 1 2", ["arg2 == 0 or valid_range(arg1, arg2)"]),
        ("access __read_only__ 3", ["arg3 == NULL or readable(arg3, 1)"]),
        ("format __printf__ 3 4", ["arg3 == NULL or printf_format(arg3)"]),
        ("format gnu_scanf 3 4", ["arg3 == NULL or scanf_format(arg3)", "scanned(arg3)"]),
        ("noreturn", ["false"]),
        ("returns_nonnull", ["return != NULL"]),
    ],
)
def test_conditions(attribute, expected):
    made = contract([BUFFER, SIZE, TEXT], attribute, variadic=True)
    assert (made.name, made.source, conditions(made.before)) == ("g", "attributes", expected)


def test_a_format_before_a_va_list():
    made = contract([TEXT, Type("pointer", 8, target="other")], "format printf 1 0")
    assert conditions(made.before) == ["arg1 == NULL or printf_format(arg1)"]


def test_an_undescribed_pointer_may_be_written_anywhere():
    made = contract([BUFFER, SIZE, BUFFER, TEXT], "access write_only 1 2")
    assert [statement for statement in made.before if isinstance(statement, Assigns)] == [
        Assigns(Name("arg1"), Number(0), Name("arg2")),
        Assigns(Name("arg3"), None, None),
    ]


def test_an_allocator_fails_unless_it_says_otherwise():
    allocated, failed = contract([SIZE, SIZE], "malloc", "alloc_size 1 2").cases
    assert conditions(allocated.statements) == ["size(block) == arg1 * arg2", "return == block"]
    assert conditions(failed.statements) == ["return == NULL"]
    assert len(contract([SIZE], "alloc_size 1", "returns_nonnull").cases) == 1


@pytest.mark.parametrize(
    "attribute", ["cold", "nonnull 2", "nonnull 9", "alloc_size 1 2", "format strftime 1 0"]
)
def test_an_attribute_that_says_nothing_or_does_not_fit(attribute):
    assert contract([TEXT, SIZE], attribute) is None


types = st.sampled_from(
    [SIZE, BUFFER, TEXT, Type("int", 16), Type("float", 8), Type("bool", 1), Type("opaque", 4)]
)
names = st.sampled_from(["nonnull", "access", "format", "alloc_size", "malloc", "returns_nonnull"])
words = st.sampled_from(["0", "1", "2", "3", "printf", "scanf", "read_write", "none", "*/", "1+1"])
attributes = st.builds(
    lambda name, args: " ".join([name, *args]), names, st.lists(words, max_size=3)
)


@given(st.lists(types, max_size=3), st.lists(attributes), st.none() | types, st.booleans())
def test_any_attributes_give_a_contract_or_none(params, listed, result, variadic):
    made = contract(params, *listed, result=result, variadic=variadic)
    assert made is None or (len(made.params), made.variadic) == (len(params), variadic)
