"""A file's `#if` branches, and the macro settings that would make each one active."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice
from operator import eq, ge, gt, le, lt, ne
from typing import Literal, NamedTuple

from gate.frontend.text import blank_comments, is_name, tokens_of
from gate.frontend.words import after_group

Setting = int | Literal["defined", "undefined"]
Settings = dict[str, Setting]
Test = tuple[tuple[str, ...], bool]  # a condition's tokens, and the value that it must have

_DIRECTIVE = re.compile(r"^[ \t\f]*#[ \t]*(\w*)((?:[^\\\n]++|\\\n?)*+)", re.MULTILINE)
_CODE = re.compile(r"[;({]")
_INTEGER = re.compile(r"(0[xX][\da-fA-F]{1,16}|0[bB][01]{1,64}|0|[1-9]\d{0,18})[uUlL]*", re.ASCII)
_RELATIONS = {"==": eq, "!=": ne, "<": lt, "<=": le, ">": gt, ">=": ge}
_NEVER_IN_C = dict.fromkeys(("__cplusplus", "c_plusplus", "__OBJC__", "__ASSEMBLER__"))
_MAX_CHOICES = 8
_MAX_TESTS = 64
_MAX_TOKENS = 200


class Branch(NamedTuple):
    first_line: int  # of its directive
    last_line: int
    condition: str  # the directive
    tests: tuple[Test, ...]  # with those of the branches around and before it
    spans: list[range]  # its own lines that hold code, without those of nested branches
    forks: tuple[tuple[str, bool], ...]  # the same tests, as written


def code_branches(text: str, fixed: Mapping[str, str | None]) -> list[Branch]:
    """Those with code of their own, unless `#if 0`, C++ or a `fixed` macro rules them out.

    `fixed` holds a macro's text, or None where it is undefined.
    """
    if not re.search(r"#\s*if", text):
        return []
    text, fixed = blank_comments(text), {**_NEVER_IN_C, **fixed}
    done: list[Branch] = []
    active: list[Branch] = []
    line, position = 1, 0
    for match in _DIRECTIVE.finditer(text):
        first, line = line, line + text.count("\n", position, match.start())
        if active and _CODE.search(text, position, match.start()):
            active[-1].spans.append(range(first + 1, line))
        position, word = match.end(), match[1]
        tests, forks = (active[-1].tests, active[-1].forks) if active else ((), ())
        closes = word in ("elif", "elifdef", "elifndef", "else", "endif") and bool(active)
        if closes:
            done.append(active.pop()._replace(last_line=line))
            tests = (*tests[:-1], (tests[-1][0], False))
            forks = (*forks[:-1], (forks[-1][0], False))
        if word in ("if", "ifdef", "ifndef") or (closes and word != "endif"):
            written = _test(match)
            tests = (*tests[-_MAX_TESTS:], (_substituted(written, fixed), True))
            forks = (*forks[-_MAX_TESTS:], (" ".join(written), True))
            condition = " ".join(f"#{word} {match[2]}".replace("\\\n", "").split())
            active.append(Branch(line, line, condition, tests, [], forks))
        line += match[0].count("\n")
    possible = (b for b in done if b.spans and solutions(b, lambda *_: True))
    return sorted(possible, key=lambda branch: branch.first_line)


def _test(directive: re.Match[str]) -> list[str]:
    word = directive[1]
    prefix = ["!", "defined"] if "ndef" in word else ["defined"] if "def" in word else []
    return ["1"] if word == "else" else [*prefix, *tokens_of(directive[2].replace("\\\n", ""))]


def decided(text: str, outcomes: Mapping[str, bool]) -> str:
    """The text with these tests replaced by their outcomes. Lines keep their numbers."""

    def replacement(directive: re.Match[str]) -> str:
        word = directive[1]
        tests = word.startswith(("if", "elif"))
        outcome = outcomes.get(" ".join(_test(directive))) if tests else None
        if outcome is None:
            return directive[0]
        return f"#{'if' if word[0] == 'i' else 'elif'} {outcome:d}" + "\n" * directive[0].count(
            "\n"
        )

    return _DIRECTIVE.sub(replacement, blank_comments(text))


def _substituted(tokens: list[str], fixed: Mapping[str, str | None]) -> tuple[str, ...]:
    result: list[str] = []
    for token in tokens:
        if token not in fixed:
            result.append(token)
        elif "defined" in result[-2:] and result[-1] in ("defined", "("):
            del result[-1 if result[-1] == "defined" else -2]
            result.append("0" if fixed[token] is None else "1")
        else:
            result.append("0" if fixed[token] is None else fixed[token] or "?")
    return tuple(result)


def solutions(branch: Branch, allowed: Callable[[str, Setting], bool]) -> list[Settings]:
    """A few settings that may activate the branch. Only a run of the preprocessor can tell."""
    found: list[Settings] = [{}]
    for tokens, wanted in branch.tests:
        choices = _choices(tokens, wanted) if len(tokens) <= _MAX_TOKENS else [{}]
        found = _both(found, [c for c in choices if all(allowed(*item) for item in c.items())])
    return found


def merged(first: Settings, second: Settings) -> Settings | None:
    """None where they disagree."""
    result = dict(first)
    for name, value in second.items():
        old = result.setdefault(name, value)
        if old != value:
            if "undefined" in (old, value) or "defined" not in (old, value):
                return None
            result[name] = old if value == "defined" else value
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
            return [{name: "defined" if wanted else "undefined"}]
        case [token] if (number := _number(token)) is not None:
            return [{}] if bool(number) == wanted else []
        case [left, relation, right] if relation in _RELATIONS:
            return _comparison(left, _RELATIONS[relation], right, wanted)
    return [{}]


def _comparison(
    left: str, holds: Callable[[int, int], bool], right: str, wanted: bool
) -> list[Settings]:
    first, second = _number(left), _number(right)
    if first is not None and second is not None:
        return [{}] if holds(first, second) == wanted else []
    name, bound = (left, second) if first is None else (right, first)
    if bound is None or not is_name(name):
        return [{}]

    def fits(value: int) -> bool:
        return (holds(value, bound) if first is None else holds(bound, value)) == wanted

    choices: list[Settings] = [{name: "undefined"}] if fits(0) else []
    nearest = next(value for value in (bound, bound + 1, bound - 1) if fits(value))
    return [*choices, {name: nearest}]


def _number(token: str) -> int | None:
    match = _INTEGER.fullmatch(token.replace("'", ""))
    return int(match[1], 0) if match else None


def _operands(tokens: Sequence[str], operator: str) -> Iterator[Sequence[str]]:
    start = index = 0
    while index < len(tokens):
        if tokens[index] == operator:
            yield tokens[start:index]
            start = index + 1
        index = after_group(tokens, index) if tokens[index] == "(" else index + 1
    yield tokens[start:]
