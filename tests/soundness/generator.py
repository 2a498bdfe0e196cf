"""Small C programs, each decided by its number, and the inputs to run them on."""

import random
import re
from typing import NamedTuple

from tests.soundness import idioms, scrambles

SLIP = 0.07
CHARACTERS = ("'a'", "'a'", "':'", "':'", "'1'", "' '")
ALPHABETS = (
    b"a",
    b"a:",
    b"1",
    b":",
    b"a:1 ",
    b"-19",
    b"a1:/ \n\xe9\0",
    b" ",
    b"\xe9",
    b"a1",
    b":1",
)
NUMBERS = (*range(-2, 14), 0, 1, 2, 3, 99, 255, 256, 999, 1000, -100, 2**31 - 1, -(2**31))
LENGTHS = (*range(15), 0, 1, 1, 2, 2, 3, 3, 4, 5, 7, 8, 40, 300)
WORDS = (b"a:1", b"aa", b"-1", b"+2", b" 3", b"0x8", b"010", *(b"%d" % n for n in range(17)))


class Input(NamedTuple):
    """Given both as `argv[1]` to `argv[3]` and as the variables A, B and N."""

    a: bytes
    b: bytes
    n: int
    stdin: bytes


class Program(NamedTuple):
    number: int
    text: str

    @property
    def path(self):
        return f"p{self.number}.c"


def program(number):
    return Program(number, _Writer(number).program())


def calling(program, function, capacity):
    """The program with a `main` that only calls that function, with a buffer of that size."""
    parameters = re.search(rf"{function}\((.*)\) {{", program.text)[1]
    main = f"""int main(int argc, char **argv) {{
    const char *s = argv[1], *t = argv[2];
    long n = atoi(argv[3]);
    size_t cap = {capacity};
    char *d = cap ? malloc(cap) : (char *)malloc(8) + 8;
    snprintf(d, cap, "%s", t);
    return !{function}({", ".join(re.findall(r"[a-z]+(?=,|$)", parameters))});
}}
"""
    return program._replace(text=program.text.partition("int main(")[0] + main)


def text_of(rng, length, alphabet):
    return bytes(rng.choices(alphabet, k=length))


def inputs(seed, count):
    """Every length around the sizes of the buffers, in several alphabets."""
    rng = random.Random(seed)
    for _ in range(count):
        a, b, stdin = (text_of(rng, rng.choice(LENGTHS), rng.choice(ALPHABETS)) for _ in "abc")
        a = rng.choice(WORDS) if rng.random() < 0.15 else a.replace(b"\0", b"a")
        b = rng.choice((a, b"", b[:1], b[:2], b[:3], b)).replace(b"\0", b"a")
        yield Input(a, b, rng.choice(NUMBERS), stdin)


class _Writer:
    def __init__(self, number):
        self.rng, self.number, self.count = random.Random(number), number, 0
        self.top, self.body, self.tests = [], [], idioms.TESTS
        self.strings, self.numbers, self.buffers = ["a"], ["n"], []

    def program(self):
        (self.scrambled if self.number % 4 == 3 else self.idiomatic)()
        lines = ['#include "libc.h"', *self.top, "int main(int argc, char **argv) {"]
        return _indented([*lines, *self.sources(), *self.body, "return 0;", "}"])

    def scrambled(self):
        self.tests = scrambles.TESTS
        self.body += [*self.expand(scrambles.START), *self.block(0), "char trap[2];"]
        for _ in range(5):
            self.body += self.expand("if (rand() && $test) | trap[2] = 0;")

    def block(self, depth, looping=False):
        rng, lines = self.rng, []
        for _ in range(rng.randint(1, 3) if depth else rng.randint(2, 4)):
            kind = rng.random() * (1 + depth)
            if kind < 0.25 and depth < 2:
                lines += [*self.expand(rng.choice(scrambles.LOOPS)), *self.block(depth + 1, True)]
                lines += ["}"]
            elif kind < 0.5 and depth < 2:
                test = self.expand(rng.choice(scrambles.TESTS + scrambles.CHOICES * 2))[0]
                lines += [f"if ({test}) {{", *self.block(depth + 1, looping)]
                lines += ["} else {", *self.block(depth + 1, looping)] * rng.randint(0, 1) + ["}"]
            elif kind < 0.7 and looping:
                lines += self.expand("if ($test) ⟦break¦continue⟧;")
            else:
                lines += self.expand(rng.choice(scrambles.STATEMENTS))
        return lines

    def idiomatic(self):
        rng = self.rng
        steps = [self.fill, self.fill, self.edit, self.edit, self.edit, self.string, self.integer]
        for _ in range(rng.randint(1, 3)):
            rng.choice([*steps, self.tangle, self.tangle])()
        self.body += self.expand(rng.choice([idioms.TRAP] * 4 + idioms.PROBES))

    def sources(self):
        used = set(re.findall(r"(?<![\w'\"%<])[abn](?![\w'\":])", " ".join(self.body)))
        argv = self.rng.random() < 0.5
        lines = ["if (argc < 4) return 0;"] * argv
        for index, name in enumerate("abn", 1):
            if name in used:
                source = f"argv[{index}]" if argv else f'getenv("{name.upper()}")'
                text = "digits" if name == "n" else name
                lines += [f"const char *{text} = {source};"]
                lines += [f"if (!{text}) return 0;"] * (not argv)
                lines += ["long n = atoi(digits);"] * (name == "n")
        return lines

    def name(self, stem):
        self.count += 1
        return f"{stem}{self.count}"

    def recent(self, values):
        return values[-1] if self.rng.random() < 0.7 else self.rng.choice(values)

    def bindings(self, avoid=None):
        rng = self.rng
        strings = [s for s in self.strings if s != avoid]
        return {
            "s": self.recent(strings),
            "t": rng.choice([*strings, "b", "b"]),
            "n": self.recent(self.numbers),
        }

    def expand(self, idiom, **given):
        rng = self.rng
        names = self.bindings() | given
        names |= {"c": rng.choice(CHARACTERS), "e": rng.choice(CHARACTERS)}
        names["k"] = str(rng.choice((1, 1, 2, 2, 3, 3, 4, 5, 7)))
        if "$test" in idiom:
            names["test"] = " && ".join(self.test() for _ in range(rng.randint(1, 3)))

        def choose(match):
            options = match[2].split("¦")
            if match[1] == "⟦":
                return rng.choice(options)
            return rng.choice(options[1:]) if rng.random() < SLIP else options[0]

        def fill_in(match):
            if match[1] not in names:
                names[match[1]] = self.name(match[1])
            return names[match[1]]

        while (chosen := re.sub("([«⟦])([^«»⟦⟧]*)[»⟧]", choose, idiom)) != idiom:
            idiom = chosen
        return re.sub(r"\$([a-z]+)", fill_in, idiom).split(" | ")

    def test(self):
        return self.expand(self.rng.choice(self.tests))[0]

    def define(self, result, parameters, lines):
        name = self.name(f"f{self.number}_")
        self.top += [f"static {result} {name}({', '.join(parameters)}) {{", *lines, "}"]
        return name

    def declare(self):
        """A new buffer, and its size."""
        rng, name = self.rng, self.name("buf")
        size = rng.choice((4, 5, 6, 8, 8, 12))
        kind = rng.choice(("array",) * 4 + ("zeroed", "heap", "sized", "member", "static"))
        if kind == "member":  # last and unpadded, since the sanitizers see only the whole struct
            tag = f"struct s{self.number}_{name}"
            self.top.append(f"{tag} {{ char kind; char text[{size}]; }};")
            self.body.append(f"{tag} own_{name}, *{name} = &own_{name};")
            return f"{name}->text", str(size)
        if kind == "static":
            name = f"g{self.number}_{name}"
            self.top.append(f"static char {name}[{size}];")
        elif kind in ("heap", "sized"):
            if kind == "sized":
                size = self.name("size")
                self.body.append(f"size_t {size} = strlen({self.recent(self.strings)}) + 4;")
            self.body += [f"char *{name} = malloc({size});", f"if (!{name}) return 0;"]
        else:
            self.body.append(f"char {name}[{size}]{' = {0}' * (kind == 'zeroed')};")
        return name, str(size)

    def write(self, idiom, buffer, size):
        """The statements, or a call of a new function that holds them."""
        actual = {"d": buffer, "cap": size, **self.bindings(avoid=buffer)}
        if self.rng.random() < 0.7:
            return self.expand(idiom, **actual)
        types = {"d": "char *", "cap": "size_t ", "s": "const char *", "t": "const char *"}
        types = {k: v for k, v in (types | {"n": "long "}).items() if re.search(rf"\${k}\b", idiom)}
        lines = [*self.expand(idiom, **{key: key for key in types}), "return 1;"]
        name = self.define("int", [kind + key for key, kind in types.items()], lines)
        return [f"if (!{name}({', '.join(actual[key] for key in types)})) return 0;"]

    def fill(self):
        rng, (buffer, size) = self.rng, self.declare()
        lines = self.write(rng.choice(idioms.FILLS + idioms.READS), buffer, size)
        if rng.random() < 0.15:
            other = self.write(rng.choice(idioms.FILLS), buffer, size)
            lines = [f"if ({self.test()}) {{", *lines, "} else {", *other, "}"]
        self.body += lines
        self.buffers.append((buffer, size))
        self.strings.append(buffer)

    def edit(self):
        if not self.buffers:
            self.fill()
        rng, (buffer, size) = self.rng, self.recent(self.buffers)
        lines = self.write(rng.choice(idioms.EDITS), buffer, size)
        turn = self.name("turn")
        loop = f"for (int {turn} = 0; {turn} < 3 && {turn} < {rng.choice(('2', 'n'))}; {turn}++)"
        head = rng.choice((None, None, None, f"if ({self.test()})", loop))
        self.body += [f"{head} {{", *lines, "}"] if head else lines
        self.strings.append(buffer)

    def tangle(self):
        if not self.buffers:
            self.fill()
        (buffer, size), result = self.recent(self.buffers), self.name("r")
        names = {key: self.name(f"{key}{self.number}_") for key in "fg"}
        lines = self.expand(self.rng.choice(idioms.TANGLES), d=buffer, cap=size, r=result, **names)
        self.top += [line[1:] for line in lines if line.startswith("^")]
        self.body += [line for line in lines if not line.startswith("^")]
        self.strings.append(buffer)
        if any(line.startswith(f"long {result}") for line in lines):
            self.numbers.append(result)
        elif any(f"*{result} =" in line for line in lines):
            self.strings.append(result)

    def compute(self, idiom, kind, results):
        result, actual = self.name("r"), self.bindings()
        if self.rng.random() < 0.75:
            self.body += self.expand(idiom, r=result, **actual)
        else:
            lines = [*self.expand(idiom, r="r", s="s", t="t", n="n"), "return r;"]
            name = self.define(kind, ["const char *s", "const char *t", "long n"], lines)
            self.body.append(f"{kind} {result} = {name}({', '.join(actual.values())});")
            self.body += [f"if (!{result}) return 0;"] * (results is self.strings)
        results.append(result)

    def string(self):
        self.compute(self.rng.choice(idioms.STRINGS), "const char *", self.strings)

    def integer(self):
        self.compute(self.rng.choice(idioms.NUMBERS), "long", self.numbers)


def _indented(lines):
    depth, hanging, text = 0, 0, ""
    for line in lines:
        depth -= line.startswith("}")
        text += "    " * (depth + hanging) + line + "\n"
        depth += line.endswith("{")
        hanging = hanging + 1 if line.endswith(")") else 0
    return text
