"""No text crashes the front end. `HYPOTHESIS_PROFILE=long` runs far more examples."""

import contextlib
import re
from pathlib import Path

from hypothesis import example, given
from hypothesis import strategies as st

from gate.frontend import split
from gate.frontend.errors import LoweringError
from gate.frontend.library import Library
from gate.frontend.locate import locate
from gate.frontend.preprocessor import directives
from gate.frontend.preprocessor.conditionals import code_branches
from gate.frontend.preprocessor.preprocess import Expanded
from gate.frontend.questions import Questions
from gate.frontend.reader import Reader
from gate.frontend.split import Pieces
from gate.frontend.text import blank_comments, decode, tokens_of
from gate.ir.nodes import Site
from gate.ir.printer import format_function
from tests.frontend.sources import COMPILER
from tests.frontend.test_lowering import SHAPES
from tests.frontend.test_missing_headers import TOLERATED

PROGRAMS = blank_comments(Path(__file__).with_name("programs.c").read_text(encoding="utf-8"))
PRELUDE, *FUNCTIONS = re.split(r"(?=long run_)", re.sub("#include.*", "", PROGRAMS))
SAMPLES = [*TOLERATED.values(), *(source for source, _ in SHAPES.values()), PRELUDE, *FUNCTIONS]
WORDS = sorted({token for sample in SAMPLES for token in tokens_of(sample)} | set("\"'\\@\n\udcff"))
LIBRARY = Library(COMPILER, "/")
DIRECTIVE_PARTS = [
    "#", "%:", "if", "ifdef", "elif", "else", "endif", "include", "embed", "line", "pragma", " ",
    "defined", "A", "0", "7", "(", ")", "!", "&&", "||", "<", ">", "==", '"', "'", "/*", "*/", "//",
    "\\\n", "\n", "\n#", ";", "__has_include",
]  # fmt: skip
directive_texts = st.lists(st.sampled_from(DIRECTIVE_PARTS), max_size=40).map("".join)


@st.composite
def mutated(draw):
    sample = draw(st.sampled_from(SAMPLES))
    tokens = tokens_of(sample)
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(tokens)))
        tokens[at : at + draw(st.integers(0, 2))] = draw(
            st.lists(st.sampled_from(WORDS), max_size=2)
        )
    return PRELUDE * (sample in FUNCTIONS) + " ".join(tokens)


def read_everything(text):
    expanded = Expanded(text)
    pieces = Pieces(expanded.text)
    spans = [at for piece in pieces.all for at in (piece.start, piece.end)]
    assert spans == sorted(spans)
    scope = LIBRARY.scope(expanded, pieces, Questions(expanded, pieces))
    reader = Reader(scope, pieces, "a.c", COMPILER.platform)
    for piece in pieces.all:
        with contextlib.suppress(LoweringError):
            if piece.function:
                assert format_function(reader.function(piece, "a.c", False))
            for name in piece.variables:
                reader.variable(name)


@given(mutated())
def test_damaged_programs(text):
    read_everything(text)


@given(st.lists(st.sampled_from(WORDS), max_size=30).map(" ".join) | st.text(max_size=60))
def test_any_tokens(text):
    read_everything(text)
    read_everything(f"int f(int a, char *p) {{ {text}; }}")


def cut(text):
    pieces = Pieces(text)
    names = [(pieces.declaring(name), pieces.defining_tag(name)) for name in tokens_of(text)]
    return pieces.all, pieces.functions, pieces.unclosed, names


@given(mutated(), mutated(), mutated())
@example("int x; int f(a, b) int a; int b; int c;", "int d;", "{ return a; }")
@example("int x; BLOCK { } y", ";", "(void) { }")
@example("int x; int y; int z;", "int w; struct s { int a; };", "long w; int s;")
def test_a_unit_that_starts_like_another_is_cut_as_if_alone(start, one, other):
    split._recent.clear()
    alone = cut(start + other)
    split._recent.clear()
    cut(start + one)
    assert cut(start + other) == cut(start + other) == alone


@given(st.binary(max_size=80))
def test_tokens_cover_the_text(data):
    text = decode(data)
    assert re.sub(r"\s", "", "".join(tokens_of(text))) == re.sub(r"\s", "", text)
    assert list(map(len, blank_comments(text).split("\n"))) == list(map(len, text.split("\n")))


@given(directive_texts)
def test_directives_keep_their_lines(text):
    rewritten = directives.rewrite(text, lambda include: '#include "x"', lambda include: True)
    assert rewritten.count("\n") == text.count("\n")
    assert all(branch.first_line < branch.last_line for branch in code_branches(text, {"A": "7"}))


@given(mutated(), st.lists(st.sampled_from(WORDS), max_size=5).map(" ".join), st.integers(0, 3))
def test_a_location_lies_on_its_line(text, code, line):
    location, _ = locate(Site("a.c", line, code), text)
    assert 1 <= location.column <= location.end_column <= len(location.text) + 1
