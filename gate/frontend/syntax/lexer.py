"""Tokens for pycparser. A token's `column` is its index, by which attributes find their owner."""

from __future__ import annotations

from collections.abc import Iterable

from pycparser.c_lexer import Token

from gate.frontend import limits, words
from gate.frontend.errors import LoweringError
from gate.frontend.text import is_name, readable, tokens_of

_PUNCTUATION = """
    + PLUS  - MINUS  * TIMES  / DIVIDE  % MOD  | OR  & AND  ~ NOT  ^ XOR  << LSHIFT  >> RSHIFT
    || LOR  && LAND  ! LNOT  < LT  > GT  <= LE  >= GE  == EQ  != NE  = EQUALS  *= TIMESEQUAL
    /= DIVEQUAL  %= MODEQUAL  += PLUSEQUAL  -= MINUSEQUAL  <<= LSHIFTEQUAL  >>= RSHIFTEQUAL
    &= ANDEQUAL  |= OREQUAL  ^= XOREQUAL  ++ PLUSPLUS  -- MINUSMINUS  -> ARROW  ? CONDOP
    ( LPAREN  ) RPAREN  [ LBRACKET  ] RBRACKET  { LBRACE  } RBRACE  , COMMA  . PERIOD  ; SEMI
    : COLON  ... ELLIPSIS
"""
_KEYWORDS = """
    auto break case char const continue default do double else enum extern float for goto if
    inline int long register restrict return short signed sizeof static struct switch typedef union
    unsigned void volatile while __builtin_va_arg __int128 _Bool _Complex _Generic _Noreturn
    _Thread_local _Static_assert _Atomic _BitInt
"""
_SPELLINGS = {
    **{f"__{w}{end}": w for w in ("inline", "const", "volatile", "restrict", "signed")
       for end in ("", "__")},
    "__thread": "_Thread_local", "__complex__": "_Complex", "__complex": "_Complex",
    "__auto_type": "auto",
}  # fmt: skip
_KINDS = {
    **dict(zip(_PUNCTUATION.split()[::2], _PUNCTUATION.split()[1::2], strict=True)),
    **{word: word.upper() for word in _KEYWORDS.split()},
    **{word: plain.upper() for word, plain in _SPELLINGS.items()},
    **dict.fromkeys(("__typeof", "__typeof__", "__typeof_unqual__"), "TYPEOF"),
    **dict.fromkeys(("_Alignof", "__alignof", "__alignof__"), "SIZEOF"),
    **dict.fromkeys(("__real__", "__imag__", "__real", "__imag"), "PLUS"),
    "__builtin_offsetof": "OFFSETOF",
}


def lex(lines: Iterable[tuple[str, int, str]]) -> list[Token]:
    """Takes the path, number and text of each line."""
    tokens = []
    for path, line, text in lines:
        for word in tokens_of(text):
            if kind := _KINDS.get(word):
                tokens.append(Token(kind, _SPELLINGS.get(word, word), line, 0, path))
            elif word[-1] in "\"'" and len(word) > 1:
                kind = "STRING_LITERAL" if word[-1] == '"' else "CHAR_CONST"
                tokens.append(Token(kind, word, line, 0, path))
            elif not is_name(word):  # `literals` tells the kinds of number apart
                kind = "CHAR_CONST" if word.lstrip(".")[:1].isdigit() else "STRAY"
                tokens.append(Token(kind, word, line, 0, path))
            elif word not in words.NOISE:
                tokens.append(Token("ID", readable(word), line, 0, path))
        if len(tokens) > limits.DECLARATION_TOKENS:
            raise LoweringError(f"longer than the limit of {limits.DECLARATION_TOKENS:,} tokens")
    return tokens


def made(text: str, near: Token) -> list[Token]:
    """Tokens that were not written, placed on the line of one that was."""
    return lex([(near.filename, near.lineno, text)])


def partners(tokens: list[Token]) -> dict[int, int]:
    """For the index of each opening bracket, that of the closing one."""
    found, stack = {}, []
    for index, token in enumerate(tokens):
        if token.value in words.OPENERS:
            stack.append(index)
            if len(stack) > limits.NESTING:
                raise LoweringError(f"brackets nest past the limit of {limits.NESTING}")
        elif token.value in words.CLOSERS:
            if not stack or words.OPENERS[tokens[stack[-1]].value] != token.value:
                raise LoweringError(f"`{token.value}` on line {token.lineno} closes nothing")
            found[stack.pop()] = index
    if stack:
        token = tokens[stack[-1]]
        raise LoweringError(f"`{token.value}` on line {token.lineno} is not closed")
    return found
