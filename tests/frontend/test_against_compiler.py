"""The compiler is the reference for what a program computes and how its types are laid out."""

import random
import re
from pathlib import Path

import pytest
from hypothesis import settings

from tests.frontend.interpreter import Machine
from tests.frontend.sources import output_of, unit_of

SEEDS = range(max(2, settings().max_examples // 200))
INPUTS = [(0, 0), (1, 0), (5, 9), (-7, 300), (1000, -1)]
INTEGERS = [
    "char", "signed char", "unsigned char", "short", "unsigned short", "int", "unsigned", "long",
    "unsigned long", "long long", "_Bool",
]  # fmt: skip
BINARY = ["+", "-", "*", "&", "|", "^", "<", "<=", "==", "!=", ">", "&&", "||", ","]


def assert_same_results(source, folder, inputs):
    names = re.findall(r"long (run_\w+)", source)
    calls = [(name, pair) for name in names for pair in inputs]
    prints = "".join(f'printf("%ld\\n", {name}({a}, {b}));' for name, (a, b) in calls)
    expected = output_of(f"{source}\n#include <stdio.h>\nint main(void) {{ {prints} }}", folder)
    with unit_of(source) as unit:
        machine = Machine(unit)
        found = [machine.call(*call) for call in calls]
    assert calls
    assert list(zip(calls, found, strict=True)) == list(zip(calls, expected, strict=True))


def test_written_programs(tmp_path):
    source = Path(__file__).with_name("programs.c").read_text(encoding="utf-8")
    assert_same_results(source, tmp_path, INPUTS)


def test_constants_of_a_long_enum(tmp_path):
    values = {0: "-3", 40: "K7 * 100", 200: "1ULL << 33", 260: "K39"}
    names = [f"K{n} = {values[n]}" if n in values else f"K{n}" for n in range(600)]
    source = f"enum key {{ {', '.join(names)}, }};\n"
    for n in (0, 39, 40, 199, 200, 259, 599):
        source += f"long run_{n}(long a, long b) {{ return K{n} + sizeof(enum key); }}\n"
    assert_same_results(source, tmp_path, INPUTS[:1])


def expression(rng, depth):
    if depth == 0 or rng.random() < 0.1:
        number = rng.choice([0, 1, 7, 255, 2**31 - 1, 2**31, 2**32 - 1, 2**63 - 1])
        literal = rng.choice([str, hex])(number) + rng.choice(["", "", "u", "l", "ull"])
        return rng.choice(["a", "b", "x", "y[1]", literal, literal, "'\\xf0'"])
    first, second, third = (expression(rng, depth - 1) for _ in range(3))
    return rng.choice(
        [
            *[f"({first} {rng.choice(BINARY)} {second})"] * 4,
            f"({first} {rng.choice('/%')} {rng.choice(['3', '-5', '7u'])})",
            f"({first} {rng.choice(['<<', '>>'])} {rng.randrange(31)})",
            f"({rng.choice('-~!+')} {first})",
            f"(({rng.choice(INTEGERS)}){first})",
            f"({first} ? {second} : {third})",
            f"sizeof({first} + 0)",
        ]
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_random_expressions(seed, tmp_path):
    rng = random.Random(seed)
    source = "".join(
        f"long run_{n}(long a, long b) {{ {rng.choice(INTEGERS)} x = a, y[2] = {{ 1, b }};"
        f" {rng.choice(['x', 'y[1]'])} {rng.choice('+-*&|^')}= {expression(rng, 2)};"
        f" return {expression(rng, 4)}; }}\n"
        for n in range(100)
    )
    assert_same_results(source, tmp_path, INPUTS[1:4])


def attribute(rng):
    aligned = f"__attribute__((aligned({rng.choice([1, 2, 8, 32])})))"
    return rng.choice(["", "", "", "", "", "__attribute__((packed))", aligned])


def field(rng, name, earlier):
    """A member's declaration, and whether it has an offset."""
    if rng.random() < 0.3:
        base, most = rng.choice([("char", 8), ("short", 16), ("unsigned", 32), ("long long", 64)])
        bits = rng.randint(0, most) if rng.random() < 0.8 else 0
        return f"{base} {name if bits and rng.random() < 0.8 else ''}: {bits};", False
    if rng.random() < 0.1:
        return f"{rng.choice(['struct', 'union'])} {{ char {name}_; long {name}; }};", True
    others = ["float", "double", "long double", "void *", "enum small", "enum big", "wide_int"]
    base = rng.choice([*INTEGERS, *others, *earlier[-3:]])
    length = "" if base == "wide_int" else rng.choice(["", "", "", "[3]", "[2][5]", "[0]"])
    before = rng.choice([""] * 9 + ["_Alignas(64) "])
    return f"{before}{base} {name}{length} {attribute(rng)};", True


@pytest.mark.parametrize("seed", SEEDS)
def test_random_layouts(seed, tmp_path):
    rng = random.Random(seed)
    source = """
        enum __attribute__((packed)) small { SMALL = 200 }; enum big { BIG = 1LL << 40 };
        typedef int wide_int __attribute__((aligned(16)));
    """
    records, queries = [], []
    for n in range(120):
        keyword = rng.choice(["struct", "struct", "union"])
        fields = [field(rng, f"m{k}", records) for k in range(rng.randint(1, 6))]
        members = " ".join(text for text, _ in fields)
        text = f"{keyword} {attribute(rng)} r{n} {{ {members} }} {rng.choice(['', f'v{n}'])};"
        if rng.random() < 0.3:
            text = f"{keyword} r{n} {{ {members} }} {attribute(rng)};"
        if rng.random() < 0.2:
            text = f"#pragma pack(push, {rng.choice([1, 2, 4])})\n{text}\n#pragma pack(pop)"
        source += f"\n{text}\n"
        record = f"{keyword} r{n}"
        records += [record] * (n % 3 == 0 and len(members) < 60)
        queries += [f"sizeof({record})", f"_Alignof({record})"]
        placed = (k for k, (_, has_offset) in enumerate(fields) if has_offset)
        queries += [f"__builtin_offsetof({record}, m{k})" for k in placed]
    source += "".join(
        f"long run_{n}(long a, long b) {{ return {query}; }}\n" for n, query in enumerate(queries)
    )
    assert_same_results(source, tmp_path, INPUTS[:1])
