"""Source text as people save it, and its preprocessing tokens."""

import codecs
import re

_WIDE_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DOS_END = b"\x1a"
_LATIN_1 = {0xDC00 + byte: byte for byte in range(0x80, 0x100)}

# Letters, `_`, `$` and all that is not ASCII. Written as what they are not, it compiles quickly.
NAME = r"[^\x00-#%-@\[-^`{-\x7f][^\x00-#%-/:-@\[-^`{-\x7f]*+"
LITERAL = r""""(?:[^"\\\n]++|\\[\s\S])*+"?|'(?:[^'\\\n]++|\\[\s\S])*+'?"""
RAW_STRING = r"""R"(?<![^\WuUL8]R")(?P<tag>[^\s()\\"]{0,16})\((?P<raw>[\s\S]*?)(?:\)(?P=tag)"|\Z)"""
# For preprocessed text, where a pattern meets a quote without having seen the token before it.
QUOTED = rf"'(?<=\d')(?<!u8')|'(?<=[a-fA-F]')(?=[\da-fA-F]{{2}})|{LITERAL}"  # or a digit separator
# With C23's digit separators: `1'000`, `0xff'ff`, `.000'1`. The `8` of `u8'a'` starts no number.
SEPARATED_NUMBER = (
    r"[0-9](?<![\w$].)(?<!\w\..)(?:\w|\.(?!\.))*+(?:(?:\\\n)*+'(?:\\\n)*+\w(?:\w|\.(?!\.))*+)++"
)
COMMENT = r"/\*[\s\S]*?(?:\*/|\Z)|//(?:[^\\\n]++|\\[\s\S]?)*+"
TOKEN = (
    rf"[(),;{{}}\[\]]|(?:u8|[uUL])?(?:{LITERAL})|{NAME}|\.?\d(?:[eEpP][+-]|'?\w|\.)*+"
    r"|->|\+\+|--|&&|\|\||\.\.\.|(?:<<|>>|[-+*/%&|^<>=!])=?|\S"
)
tokens_of = re.compile(TOKEN, re.ASCII).findall
_COMMENT_OR_LITERAL = re.compile(rf"({COMMENT})|{LITERAL}")
_MAY_SEPARATE = re.compile(r"'(?<=[\da-fA-F\n]')[\da-fA-F\\]")
_AFTER_DIGIT = re.compile(r"[\w.'\\\n]*?[0-9]|[\w.'\\\n]{40}")  # in reversed text
_NUMBER_OR_PROSE = re.compile(rf"(?P<number>{SEPARATED_NUMBER})|{COMMENT}|{RAW_STRING}|{LITERAL}")


def decode(data: bytes) -> str:
    """Never fails. Lines end in `\\n`, and bytes that are not UTF-8 are read as Latin-1."""
    return readable(source_bytes(data).decode("utf-8", "surrogateescape"))


def is_unicode(data: bytes) -> bool:
    try:
        source_bytes(data).decode()
    except UnicodeDecodeError:
        return False
    return True


def source_bytes(data: bytes) -> bytes:
    """What the compiler gets. An 8-bit encoding stays, so that literals keep their length."""
    if encoding := _wide_encoding(data):
        data = data.decode(encoding, "replace").encode()
    data = data.removeprefix(codecs.BOM_UTF8).removesuffix(_DOS_END)
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in data else data


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _WIDE_MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:64]
    for encoding, high, low in (("utf-16-le", 1, 0), ("utf-16-be", 0, 1)):
        if start[high::2].count(0) > len(start) // 4 and 0 not in start[low::2]:
            return encoding
    return None


def readable(text: str) -> str:
    """Turns the bytes that `surrogateescape` kept into Latin-1 characters."""
    return text if text.isascii() else text.translate(_LATIN_1)


def is_name(token: str) -> bool:
    first = token[:1]
    return (first.isalpha() or first in ("_", "$") or first > "\x7f") and token[-1] not in "\"'"


def replace_separators(text: str, mark: str = "") -> str:
    """Puts `mark` for each quote of `1'000`, which before C23 would open a character literal."""

    def replaced(match: re.Match[str]) -> str:
        return match[0].replace("'", mark) if match["number"] else match[0]

    quotes = (found.start() for found in _MAY_SEPARATE.finditer(text))
    may_separate = any(_AFTER_DIGIT.match(text[max(at - 40, 0) : at][::-1]) for at in quotes)
    return _NUMBER_OR_PROSE.sub(replaced, text) if may_separate else text


def blank_comments(text: str) -> str:
    """Spaces take the place of comments, so lines and columns stay."""
    parts, done = [], 0
    for match in _COMMENT_OR_LITERAL.finditer(replace_separators(text, "_")):
        if match[1]:
            blank = "\n".join(" " * len(line) for line in match[1].split("\n"))
            parts += [text[done : match.start()], blank]
            done = match.end()
    return "".join([*parts, text[done:]])
