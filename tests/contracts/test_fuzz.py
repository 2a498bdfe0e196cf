"""Any text is parsed or refused with its place. `HYPOTHESIS_PROFILE=long` searches for longer."""

import re

from hypothesis import given
from hypothesis import strategies as st

from gate.contracts.loader import libc_contract, libc_names, parse_contracts
from gate.errors import GateError
from gate.resources import RULES

PREDICATES = (RULES / "libc" / "predicates.h").read_text()
VOCABULARY = """
    requires: assumes: ensures: assigns: local: alloc: free: global: like: case predicate new
    forall exists in and or not implies true return nothing NULL sizeof chars size strlen input
    valid_range strcpy Memory p n i 0 1 0x 'a' '\\x' "a" ( ) [ ] { } , ; : .. ... ' * + - / % == = <
    -> int char void const struct typedef #define __attribute__ /*$ */ // \\
"""
words = st.sampled_from([*VOCABULARY.split(), "\n", "\r\n", "\n * ", "\0"]) | st.text(max_size=2)
phrases = st.lists(words, max_size=12).map(" ".join)

terms = st.recursive(
    st.sampled_from(["n", "0", "'a'", "return", "INT_MAX", "strlen(p)", "*p", "(*p)'"]),
    lambda inner: st.builds(
        str.format,
        st.sampled_from(["{} + {}", "({}) * {}", "min({}, {})", "p[{}]' - {}", "-(char){} + {}"]),
        inner,
        inner,
    ),
    max_leaves=4,
)
formulas = st.recursive(
    st.builds(str.format, st.sampled_from(["{} <= {}", "n in [{}, {})"]), terms, terms),
    lambda inner: st.builds(
        str.format,
        st.sampled_from(["{} and {}", "({}) or {}", "not ({}) implies {}"]),
        inner,
        inner,
    ),
    max_leaves=4,
)


def assert_parsed_or_placed(text):
    try:
        contracts = parse_contracts(text, "f.h")
    except GateError as error:
        place = re.fullmatch(r"f\.h:(\d+):(\d+): bad contract: .+", str(error))
        assert place
        assert str(error).isprintable()
        assert 1 <= int(place[2]) <= len(text.split("\n")[int(place[1]) - 1]) + 1
    else:
        assert all(contract.name in text for contract in contracts)


@given(phrases)
def test_any_words_in_a_comment(statements):
    assert_parsed_or_placed(f"/*$ {statements} */ int f(char *p, size_t n);")


@given(phrases, phrases)
def test_any_words_in_a_declaration(head, params):
    assert_parsed_or_placed(f"/*$ ensures: true; */ {head} f({params});")


@given(st.sampled_from(sorted(libc_names())), st.data())
def test_any_edit_of_a_real_contract(name, data):
    pieces = re.findall(r"\w+|\W", libc_contract(name).text)
    for _ in range(data.draw(st.integers(1, 3))):
        index = data.draw(st.integers(0, len(pieces) - 1))
        pieces[index] = data.draw(words | st.sampled_from(pieces))
    assert_parsed_or_placed(PREDICATES + "".join(pieces))


@given(formulas)
def test_a_formula_means_what_its_recorded_text_means(formula):
    def parsed(text):
        (contract,) = parse_contracts(f"/*$ ensures: {text}; */ int f(char *p, int n);", "f.h")
        return contract.before[0]

    condition = parsed(formula.replace(" ", "\n *  "))
    assert condition.text == formula
    assert repr(parsed(f"({formula})").formula) == repr(condition.formula)
