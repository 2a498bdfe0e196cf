"""Functions that end the program or free their argument, though no attribute says so.

These are asked of many callees, so each answer starts from the text, and reads a unit only if the
text makes it likely.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import lru_cache

from gate.contracts import syntax as c
from gate.ir import nodes as ir
from gate.program.outline import Item

_ITEMS_KEPT = 4096
_CALL = re.compile(r"(?<![\w$.>])([A-Za-z_$][\w$]*)\s*\(")
_CONSTANT = re.compile(r"\s*return\s+(-?\d+|NULL)")
_RETURNS_NULL = re.compile(r"\breturn\b(?:[^;]*[?:])?[\s(]*(?:NULL|nullptr|0)[\s)]*[;:]")
_KEYWORDS = frozenset({"if", "for", "while", "switch", "return", "sizeof", "defined"})
_PARAMETER = re.compile(r"([A-Za-z_$][\w$]*)\s*(?:\[[^]]*\]\s*)*$")
_ARGUMENT = re.compile(r"\s*(?:\([\w\s*]+\)\s*)?\*?([A-Za-z_$][\w$]*)(?:(?:->|\.)[\w$]+)*\s*")


def statements(contract: c.Contract) -> Iterator[c.Statement]:
    yield from (*contract.before, *contract.after)
    yield from (statement for case in contract.cases for statement in case.statements)


def ends_the_path(contract: c.Contract) -> bool:
    return any(
        isinstance(s, c.Condition) and s.kind == "ensures" and s.formula == c.Truth(False)
        for s in (*contract.before, *contract.after)
    )


def only_looks(contract: c.Contract) -> bool:
    """Its result follows from its arguments, as that of `strlen` does, and it changes nothing."""
    own = list(statements(contract))
    changes = any(isinstance(s, c.Assigns | c.Alloc | c.Free) for s in own)
    reads_text = any(ctype.const and ctype.stars for _, ctype in contract.params)
    all_read_only = all(ctype.const or not ctype.stars for _, ctype in contract.params)
    is_string_function = contract.path.endswith("string.h") and contract.source == "libc"
    return is_string_function and reads_text and all_read_only and not changes


def freed_by(contract: c.Contract) -> set[int]:
    """The positions of the pointers that it may free."""
    targets = [s.target for s in statements(contract) if isinstance(s, c.Free)]
    freed = {target.name for target in targets if isinstance(target, c.Name)}
    return {n for n, (name, ctype) in enumerate(contract.params) if name in freed and ctype.stars}


def may_return(function: ir.Function, is_stopper: Callable[[str], bool]) -> bool:
    """Whether some path reaches a return without calling such a function."""
    queue = [0]
    for index in queue:
        instructions, end = function.blocks[index]
        targets = (step.target for step in instructions if isinstance(step, ir.Call))
        if any(isinstance(t, ir.FunctionRef) and is_stopper(t.name) for t in targets):
            continue
        if isinstance(end, ir.Return):
            return True
        queue += [block for block in ir.successors(end) if block not in queue]
    return False


def _body(item: Item) -> str:
    return item.file.code[item.body : item.end]


def returns_null(item: Item) -> bool:
    return _RETURNS_NULL.search(_body(item)) is not None


def called(item: Item) -> list[str]:
    """The names that a function's text calls, macros too."""
    return [name for name in dict.fromkeys(_CALL.findall(_body(item))) if name not in _KEYWORDS]


def final_calls(item: Item) -> list[str]:
    """What the last statement of a function's text calls, if no `return` comes before it.

    Where that only returns a constant, to quieten the compiler, the two before it count.
    """
    statements_ = _body(item).rstrip("}; \t\n").split(";")
    if any("return" in text for text in statements_[:-1]):
        return []
    last = statements_[-3:-1] if _CONSTANT.fullmatch(statements_[-1]) else statements_[-1:]
    calls = (_CALL.findall(re.split("[{}]", text)[-1]) for text in last)
    return [name for names in calls for name in [n for n in names if n not in _KEYWORDS][:1]]


@lru_cache(_ITEMS_KEPT)
def handed_on(item: Item) -> list[tuple[int, str, int]]:
    """Each parameter that the text gives to a call, itself or by a field: the callee, and where."""
    head = item.file.code[item.start : item.body]
    opening = next((m.end() for m in _CALL.finditer(head) if m[1] in item.names), None)
    declared = _arguments(head, opening) if opening else []
    names = [found[1] if (found := _PARAMETER.search(text)) else "" for text in declared]
    body = _body(item)
    return [
        (names.index(found[1]), call[1], position)
        for call in _CALL.finditer(body)
        if call[1] not in _KEYWORDS
        for position, text in enumerate(_arguments(body, call.end()))
        if (found := _ARGUMENT.fullmatch(text)) and found[1] in names
    ]


def _arguments(text: str, start: int) -> list[str]:
    """Those of the list whose bracket opens just before `start`."""
    found, depth = [], 0
    for mark in re.compile(r"[(),]").finditer(text, start):
        if not depth and mark[0] != "(":
            found.append(text[start : mark.start()])
            start = mark.end()
        depth += {"(": 1, ")": -1, ",": 0}[mark[0]]
        if depth < 0:
            break
    return found
