"""The contracts that are shipped, and those in the manual."""

import re
import subprocess
import sys
from collections import Counter

import pytest

from gate.contracts.loader import libc_contract, libc_names, parse_contracts
from gate.contracts.syntax import Alloc, Condition, Name
from gate.contracts.syntax import Test as BuiltInTest
from gate.resources import RULES

FILES = sorted((RULES / "libc").glob("*.h"))
PREDICATES = (RULES / "libc" / "predicates.h").read_text()


def statements(contract):
    inner = [statement for case in contract.cases for statement in case.statements]
    return [*contract.before, *inner, *contract.after]


def nodes(node):
    yield node
    for child in node:
        if isinstance(child, tuple):
            yield from nodes(child)


def test_every_contract_loads():
    assert [libc_contract(name).name for name in libc_names()] == list(libc_names())


def test_at_least_600_contracts_speak_of_their_arguments():
    def speaks(contract):
        params = {name for name, _ in contract.params}
        used = nodes(tuple(statements(contract)))
        return any(isinstance(node, Name) and node.name in params for node in used)

    assert sum(speaks(libc_contract(name)) for name in libc_names()) >= 600


def test_the_index_has_each_declared_function_once():
    declared = Counter(
        contract.name
        for path in FILES
        if path.name != "predicates.h"
        for contract in parse_contracts(PREDICATES + path.read_text(), path.name)
    )
    assert declared == Counter(list(libc_names()))


def test_a_new_block_is_given_a_size_or_a_string():
    for name in libc_names():
        listed = statements(libc_contract(name))
        said = " ".join(statement.text for statement in listed if isinstance(statement, Condition))
        for block in listed:
            if isinstance(block, Alloc) and block.resource in ("Memory", "Stack", "Static"):
                assert f"size({block.name})" in said or f"valid_string({block.name})" in said, name


def test_every_printf_and_scanf_checks_its_format():
    for name in libc_names():
        if family := re.search("printf|scanf", name):
            used = nodes(tuple(statements(libc_contract(name))))
            tests = {node.predicate for node in used if isinstance(node, BuiltInTest)}
            assert f"{family[0]}_format" in tests, name


@pytest.mark.parametrize(
    ("alias", "name"),
    [
        ("__builtin_memcpy", "memcpy"),
        ("__isoc99_sscanf", "sscanf"),
        ("__isoc23_strtol", "strtol"),
        ("__builtin___sprintf_chk", "__sprintf_chk"),
    ],
)
def test_other_names(alias, name):
    assert libc_contract(alias).name == name


@pytest.mark.parametrize("name", ["no_such_function", "__builtin_no_such", "valid_range", ""])
def test_an_unknown_function_has_no_contract(name):
    assert libc_contract(name) is None


def test_only_the_contract_that_is_asked_for_is_parsed():
    script = (
        "from unittest import mock; from gate.contracts import loader\n"
        "with mock.patch.object(loader, 'parse_contract', wraps=loader.parse_contract) as parse:\n"
        "    loader.libc_contract('strcpy'); loader.libc_contract('strcpy')\n"
        "print(parse.call_count)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "1\n"


def test_the_examples_of_the_manual_parse():
    manual = (RULES.parent / "docs" / "contracts.md").read_text()
    examples = re.findall(r"```c\n(.*?)```", manual, re.DOTALL)
    assert examples
    for example in examples:
        assert parse_contracts(example, "contracts.md")
