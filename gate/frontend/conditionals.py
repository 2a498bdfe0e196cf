"""A file's `#if` branches, and the macro settings that would make each one active."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from gate.frontend.text import blank_comments, is_name, tokens_of
from gate.frontend.words import after_group

Settings = dict[str, int | None]  # None: undefined
Test = tuple[tuple[str, ...], bool]  # a condition's tokens, and the value that it must have

_DIRECTIVE = re.compile(r"^[ \t\f]*#[ \t]*(\w*)((?:[^\\\n]++|\\\n?)*+)", re.MULTILINE)
_CODE = re.compile(r"[;({]")
_OPPOSITE = {"==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
_MIRRORED = {"<": ">", ">": "<", "<=": ">=", ">=": "<="}
_STEP = {"==": 0, "<=": 0, ">=": 0, "!=": 1, ">": 1, "<": -1}
_MAX_CHOICES = 8
_MAX_TESTS = 64
_MAX_TOKENS = 200


class Branch(NamedTuple):
    first_line: int  # of its directive
    last_line: int
    condition: str  # the directive
    tests: tuple[Test, ...]  # with those of the branches around and before it
    spans: list[range]  # its own lines that hold code, without those of nested branches


def code_branches(text: str) -> list[Branch]:
    """Those with C code of their own that some C compiler could see: not `#if 0`, nor C++."""
    if not re.search(r"#\s*if", text):
        return []
    text = blank_comments(text)
    done: list[Branch] = []
    active: list[Branch] = []
    line, position = 1, 0
    for match in _DIRECTIVE.finditer(text):
        first, line = line, line + text.count("\n", position, match.start())
        if active and _CODE.search(text, position, match.start()):
            active[-1].spans.append(range(first + 1, line))
        position, word = match.end(), match[1]
        tests = active[-1].tests if active else ()
        closes = word in ("elif", "elifdef", "elifndef", "else", "endif") and bool(active)
        if closes:
            done.append(active.pop()._replace(last_line=line))
            tests = (*tests[:-1], (tests[-1][0], False))
        if word in ("if", "ifdef", "ifndef") or (closes and word != "endif"):
            operand = tokens_of(match[2].replace("\\\n", ""))
            prefix = ["!", "defined"] if "ndef" in word else ["defined"] if "def" in word else []
            test = (("1",) if word == "else" else (*prefix, *operand), True)
            condition = " ".join(f"#{word} {match[2]}".replace("\\\n", "").split())
            active.append(Branch(line, line, condition, (*tests[-_MAX_TESTS:], test), []))
        line += match[0].count("\n")
    possible = (b for b in done if b.spans and solutions(b, _in_any_c_compiler))
    return sorted(possible, key=lambda branch: branch.first_line)


def _in_any_c_compiler(name: str, value: int | None) -> bool:
    return value is None or name not in ("__cplusplus", "c_plusplus", "__OBJC__", "__ASSEMBLER__")


def solutions(branch: Branch, allowed: Callable[[str, int | None], bool]) -> list[Settings]:
    """A few settings that may activate the branch. Only a run of the preprocessor can tell."""
    found: list[Settings] = [{}]
    for tokens, wanted in branch.tests:
        choices = _choices(tokens, wanted) if len(tokens) <= _MAX_TOKENS else [{}]
        found = _both(found, [c for c in choices if all(allowed(*item) for item in c.items())])
    return found


def merged(first: Settings, second: Settings) -> Settings | None:
    """None where they disagree on whether a macro is defined, or on a value other than 1."""
    result = dict(first)
    for name, value in second.items():
        old = result.setdefault(name, value)
        if old != value:
            if old is None or value is None or 1 not in (old, value):
                return None
            result[name] = old * value
    return result


def _both(left: list[Settings], right: list[Settings]) -> list[Settings]:
    pairs = (merged(first, second) for first in left for second in right)
    return list(islice((pair for pair in pairs if pair is not None), _MAX_CHOICES))


def _choices(tokens: Sequence[str], wanted: bool) -> list[Settings]:
    for operator in ("||", "&&"):
        if len(parts := list(_operands(tokens, operator))) > 1:
            each = [_choices(part, wanted) for part in parts]
            if wanted == (operator == "||"):
                return [choice for choices in each for choice in choices]
            result = each[0]
            for choices in each[1:]:
                result = _both(result, choices)
            return result
    if tokens and tokens[0] == "(" and after_group(tokens, 0) == len(tokens):
        return _choices(tokens[1:-1], wanted)
    if tokens and tokens[0] == "!":
        return _choices(tokens[1:], not wanted)
    return _simple([token for token in tokens if token not in ("(", ")")], wanted)


def _simple(tokens: list[str], wanted: bool) -> list[Settings]:
    match tokens:
        case ["defined", name] | [name] if is_name(name):
            return [{name: 1 if wanted else None}]
        case [token] if (number := _number(token)) is not None:
            return [{}] if bool(number) == wanted else []
        case [left, operator, right] if operator in _OPPOSITE:
            if is_name(right):
                left, operator, right = right, _MIRRORED.get(operator, operator), left
            if is_name(left) and (number := _number(right)) is not None:
                value = number + _STEP[operator if wanted else _OPPOSITE[operator]]
                zero_fits = _holds_for_zero(operator, number) == wanted
                return [{left: None}, {left: value}] if zero_fits else [{left: value}]
    return [{}]


def _holds_for_zero(operator: str, number: int) -> bool:
    """A macro that is not defined counts as 0."""
    return {"==": not number, "!=": bool(number), "<": number > 0, ">=": not number}.get(
        operator, operator == "<="
    )


def _number(token: str) -> int | None:
    match = re.fullmatch(r"(0[xX][\da-fA-F]{1,16}|0|[1-9]\d{0,18})[uUlL]*", token, re.ASCII)
    return int(match[1], 0) if match else None


def _operands(tokens: Sequence[str], operator: str) -> Iterator[Sequence[str]]:
    start = index = 0
    while index < len(tokens):
        if tokens[index] == operator:
            yield tokens[start:index]
            start = index + 1
        index = after_group(tokens, index) if tokens[index] == "(" else index + 1
    yield tokens[start:]
