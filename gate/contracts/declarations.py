"""The C declaration or definition under a contract, read without preprocessing.

Export macros and attributes are skipped. A word in capitals is taken for a macro wherever
another word could be the name.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from gate.contracts.lexer import Source, Token, tokenize
from gate.contracts.syntax import CType
from gate.contracts.typenames import OTHER, QUALIFIERS, TAGS, TypeNames

_ATTRIBUTES = frozenset({"__attribute__", "__attribute", "__declspec", "__asm__", "__asm", "asm"})
_NO_FUNCTION = "expected the declaration of a function after the contract"
_MAX_TOKENS = 2000

Tokens = Sequence[Token]


class Prototype(NamedTuple):
    name: str
    params: tuple[tuple[str, CType], ...]
    variadic: bool
    result: CType
    end: int  # of the whole declaration, without a body


def read_prototypes(source: Source, start: int, types: TypeNames) -> list[Prototype]:
    """Each function of the declaration at `start`: `int f(void), g(void);` has two."""
    tokens, end = _declaration(source, start)
    prototypes: list[Prototype] = []
    shared: list[str] = []
    for part in _split(_without_attributes(tokens)):
        found = _find_function(part, types, typed=bool(prototypes))
        if found is None:
            raise source.error(part[0].start if part else start, _NO_FUNCTION)
        name, opening = found
        words = [token.text for token in part[:name]]
        result = types.resolve(shared + words)
        if words[-2:] == ["(", "*"]:
            result = OTHER._replace(stars=1)
        shared = shared or [word for word in words if word != "*"]
        closing = _closing(part, opening)
        _reject_old_style(source, part[opening + 1 : closing], part[closing + 1 :], types)
        params, variadic = _parameters(source, part[opening + 1 : closing], types)
        prototypes.append(Prototype(part[name].text, params, variadic, result, end))
    return prototypes


def _declaration(source: Source, start: int) -> tuple[list[Token], int]:
    tokens: list[Token] = []
    resume = start
    for token in tokenize(source, start, len(source.text), decorated=False):
        if token.start < resume:
            continue
        if token.text == "#":
            if source.text[token.end : token.end + 40].lstrip().startswith("define"):
                raise source.error(token.start, "a contract describes a function, not a macro")
            resume = source.text.find("\n", token.start)
            if resume < 0:
                break
        elif token.text == "typedef" or len(tokens) > _MAX_TOKENS:
            break
        elif token.text in (";", "{") and tokens:
            return tokens, token.end if token.text == ";" else tokens[-1].end
        else:
            tokens.append(token)
    raise source.error(tokens[0].start if tokens else start, _NO_FUNCTION)


def _closing(tokens: Tokens, opening: int) -> int:
    """The index of the matching bracket, or the length if there is none."""
    depth = 0
    for index in range(opening, len(tokens)):
        depth += (tokens[index].text in ("(", "[")) - (tokens[index].text in (")", "]"))
        if depth == 0:
            return index
    return len(tokens)


def _without_attributes(tokens: Tokens) -> list[Token]:
    kept = []
    index = 0
    while index < len(tokens):
        texts = [token.text for token in tokens[index : index + 2]]
        if texts == ["[", "["]:
            index = _closing(tokens, index)
        elif texts[0] in _ATTRIBUTES and texts[1:] == ["("]:
            index = _closing(tokens, index + 1)
        else:
            kept.append(tokens[index])
        index += 1
    return kept


def _split(tokens: Tokens) -> list[Tokens]:
    """At the commas outside brackets."""
    parts = []
    start = index = 0
    while index < len(tokens):
        if tokens[index].text in ("(", "["):
            index = _closing(tokens, index)
        elif tokens[index].text == ",":
            parts.append(tokens[start:index])
            start = index + 1
        index += 1
    return [*parts, tokens[start:]]


def _find_function(tokens: Tokens, types: TypeNames, *, typed: bool) -> tuple[int, int] | None:
    """The indexes of the name and of the bracket that opens its parameters."""
    texts = [token.text for token in tokens]
    found = []
    for index, token in enumerate(tokens):
        if token.kind != "name" or types.knows(token.text):
            continue
        if not typed and QUALIFIERS.issuperset(texts[:index]):
            continue
        if texts[index + 1 : index + 2] == ["("] and texts[index + 2 : index + 3] != ["*"]:
            if texts[index + 3 : index + 5] != [")", "("]:
                found.append((index, index + 1))
        elif texts[index - 1 : index + 3] == ["(", token.text, ")", "("]:
            found.append((index, index + 2))
    if "=" in texts:
        return None
    return min(found, key=lambda pair: texts[pair[0]].isupper(), default=None)


def _reject_old_style(source: Source, params: Tokens, rest: Tokens, types: TypeNames) -> None:
    names = {token.text for token in params if token.text != ","}
    untyped = all(len(part) == 1 for part in _split(params)) and not any(map(types.knows, names))
    if untyped and names.intersection(token.text for token in rest):
        cause = "an old-style definition has no types to go by; put the contract above a prototype"
        raise source.error(params[0].start, cause)


def _parameters(
    source: Source, tokens: Tokens, types: TypeNames
) -> tuple[tuple[tuple[str, CType], ...], bool]:
    if [token.text for token in tokens] in ([], ["void"]):
        return (), False
    parts = _split(tokens)
    variadic = [token.text for token in parts[-1]] == ["..."]
    params: dict[str, CType] = {}
    for number, part in enumerate(parts[:-1] if variadic else parts, 1):
        if not part:
            raise source.error(tokens[0].start, f"parameter {number} is empty")
        name, ctype = _parameter(part, types)
        if name in params:
            raise source.error(part[0].start, f"two parameters are called `{name}`")
        params[name or f"#{number}"] = ctype
    return tuple(params.items()), variadic


def _parameter(tokens: Tokens, types: TypeNames) -> tuple[str, CType]:
    words = [token.text for token in tokens]
    arrays = words.count("[")
    if arrays:
        words = words[: words.index("[")]
    if "(" in words:
        opening = words.index("(")
        inner = words[opening + 1 :]
        if inner[:1] == ["*"]:
            names = [word for word in inner[:3] if word.isidentifier() and word not in QUALIFIERS]
            return (names[0] if names else ""), OTHER._replace(stars=1)
        if opening and not words[opening - 1].isupper():
            return _name(words[:opening], types), OTHER._replace(stars=1)
    name = _name(words, types)
    if name:
        del words[len(words) - 1 - words[::-1].index(name)]
    ctype = OTHER._replace(stars=1) if arrays > 1 else types.resolve(words + ["*"] * arrays)
    return name, ctype


def _name(words: Sequence[str], types: TypeNames) -> str:
    """The declared name, which follows a type and every star. It may be missing."""
    names = [
        word
        for index, word in enumerate(words)
        if word.isidentifier()
        and not types.knows(word)
        and not QUALIFIERS.issuperset(words[:index])
        and words[index - 1] not in TAGS
        and "*" not in words[index:]
    ]
    plain = [name for name in names if not name.isupper() and not name.startswith("__")]
    return (plain or names or [""])[-1]
