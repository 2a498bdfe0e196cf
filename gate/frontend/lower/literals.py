"""The values of numbers, character constants and string literals."""

from __future__ import annotations

import re

from gate.frontend.errors import LoweringError
from gate.frontend.lower.values import Value, constant, floating, wrap
from gate.frontend.text import readable
from gate.frontend.types.ctype import Array, CType, Model, Number
from gate.ir import nodes as ir

_INTEGER = re.compile(
    r"(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d{0,60})(u?(?:ll?|wb|i64|z)?u?)", re.ASCII
)
_FLOATING = re.compile(
    r"(0x[\da-f.]+p[-+]?\d+|(?:\d+\.\d*|\.\d+|\d+(?=e))(?:e[-+]?\d+)?)([a-z]\w*)?", re.ASCII
)
_BODY = re.compile(r'"((?:[^"\\]++|\\.)*+)"')
_ESCAPE = re.compile(
    r"\\(?:([0-7]{1,3})|x([\da-fA-F]+)|u([\da-fA-F]{4})|U([\da-fA-F]{8})|(.))", re.ASCII
)
_SIMPLE = dict(zip("abefnrtvE", "\a\b\x1b\f\n\r\t\v\x1b", strict=True))


def scalar(model: Model, text: str) -> Value:
    if text[-1] == "'":
        return _character(model, text)
    plain = text.replace("'", "").lower()
    if match := _INTEGER.fullmatch(plain):
        return _integer(model, match[1], match[2])
    if match := _FLOATING.fullmatch(plain):
        name = {"f": "float", "l": "long double"}.get(match[2], "double")
        try:
            number = float.fromhex(match[1]) if plain.startswith("0x") else float(match[1])
        except (OverflowError, ValueError):
            number = float("nan")
        return floating(number, model.numbers[name])
    raise LoweringError(f"`{plain[:30]}` is not a number")


def _integer(model: Model, digits: str, suffix: str) -> Value:
    decimal = digits[0] != "0"
    number = int(digits, 0 if decimal or digits[1:2] in ("x", "b") else 8)
    longs = 2 if "i64" in suffix else suffix.count("l") + suffix.count("z")
    for name in ("int", "long", "long long")[longs:]:
        choices = [] if "u" in suffix else [name]
        choices += [f"unsigned {name}"] if "u" in suffix or not decimal else []
        for choice in choices:
            if wrap(number, model.numbers[choice].ir) == number:
                return constant(number, model.numbers[choice])
    return constant(number, model.numbers["unsigned long long"])


def _character(model: Model, text: str) -> Value:
    prefix, _, body = text[:-1].partition("'")
    unit = _unit_type(model, prefix)
    units = _units(body, unit.size) or [0]
    if prefix:
        return constant(units[-1], model.numbers["unsigned char"] if prefix == "u8" else unit)
    if len(units) == 1:
        return constant(wrap(units[0], unit.ir), model.int)
    return constant(int.from_bytes(bytes(units), "big"), model.int)


def string(model: Model, text: str) -> tuple[ir.String, CType]:
    """The literal and its array type. The parser keeps parts apart where an escape needs it."""
    unit = _unit_type(model, text[: text.index('"')])
    units = [code for body in _BODY.findall(text) for code in _units(body, unit.size)]
    return ir.String(tuple(units), unit.size, model.pointer(unit).ir), Array(unit, len(units) + 1)


def _unit_type(model: Model, prefix: str) -> Number:
    if prefix in ("u", "U"):
        return model.integer(2 if prefix == "u" else 4, signed=False)
    return model.wchar_t if prefix == "L" else model.char


def _units(body: str, width: int) -> list[int]:
    units: list[int] = []
    position = 0
    for match in _ESCAPE.finditer(body):
        units += _encoded(body[position : match.start()], width)
        octal, hexadecimal, short, long, other = match.groups()
        if octal or hexadecimal:
            units.append((int(octal, 8) if octal else int(hexadecimal, 16)) % (1 << 8 * width))
        elif other:
            units += _encoded(_SIMPLE.get(other, other), width)
        else:
            code = int(short or long, 16)
            units += _encoded(
                "?" if code > 0x10FFFF or 0xD800 <= code < 0xE000 else chr(code), width
            )
        position = match.end()
    return units + _encoded(body[position:], width)


def _encoded(text: str, width: int) -> list[int]:
    if width == 1:
        return list(text.encode("utf-8", "surrogateescape"))
    data = readable(text).encode("utf-16-le" if width == 2 else "utf-32-le")
    step = min(width, 4)
    return [int.from_bytes(data[at : at + step], "little") for at in range(0, len(data), step)]
