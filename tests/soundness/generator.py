"""Small C programs, each decided by its number.

One in four is a scramble, and the rest are made of idioms. One in eight is *compared* with its
base, the same program with no slips. It slips mostly in callees in other files, and has no trap,
so that `check` has to find its own way from the callee to `main`.
"""

import random
import re

from tests.soundness import idioms
from tests.soundness.idioms import probes, scrambles
from tests.soundness.programs import Definition, Program, laid_out

CHARACTERS = ("'a'", "'a'", "':'", "':'", "'1'", "' '")
PARAMETERS = {"d": "char *", "cap": "size_t ", "s": "const char *", "t": "const char *"}
PARAMETERS |= {"n": "long "}

# The chance of a slip at each place that allows one.
SLIP = 0.07
SPECIAL_SLIP = 0.15  # each of these idioms comes up less often
COMPARED_SLIP_IN_CALLEE, COMPARED_SLIP_IN_MAIN = 0.2, 0.02
DRAWS = 10  # of a compared program's slips, until it differs from its base

# Makes a function too long to be run in its caller's state, so that it is only summarised.
# Its weight counts tokens, and empty statements are those that cost the least to analyse.
BALLAST = [";" * 84] * 6


def is_compared(number):
    return number % 8 == 1


def program(number):
    if not is_compared(number):
        return _Writer(number, random.Random(f"slips {number}"), risky=True).program()
    correct = base(number)
    heads = (_Writer(number, random.Random(f"{draw} {number}")).program() for draw in range(DRAWS))
    return next((head for head in heads if head != correct), correct)


def base(number):
    """The program with no slips. No run of it faults."""
    return _Writer(number, slips=None).program()


class _Writer:
    """Slips have their own source of chance, so that they change nothing else in a program."""

    def __init__(self, number, slips, risky=False):
        self.rng, self.number, self.count = random.Random(number), number, 0
        self.slips, self.risky, self.compared = slips, risky, is_compared(number)
        self.top, self.body, self.tests = [], [], probes.TESTS
        self.strings, self.numbers, self.buffers = ["a"], ["n"], []
        self.borrowed = set()  # strings that may point into a buffer
        self.homes, self.subjects, self.slip = [""], set(), SLIP

    def program(self):
        (self.scrambled if self.number % 4 == 3 else self.idiomatic)()
        main = ["int main(int argc, char **argv) {", *self.sources(), *self.body, "return 0;", "}"]
        files = laid_out(self.number, [*self.top, Definition("", main)])
        return Program(self.number, files, frozenset(self.subjects))

    def scrambled(self):
        self.tests = scrambles.TESTS
        self.body += [*self.expand(scrambles.START), *self.block(0), "char trap[2];"]
        for _ in range(5):
            self.body += self.expand(scrambles.TRAP)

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
        if self.compared or rng.random() < 0.3:
            self.homes = rng.choice((["_util"], ["_util"], ["_util", "_util", "_core", ""]))
        subjects = [rng.choice(idioms.COMMON) for _ in range(rng.choice((1, 1, 2, 2, 3)))]
        if self.number % 8:  # taken in turn, so that a few dozen programs cover them all
            turn = (self.number + self.number // 8) % len(idioms.SPECIAL)
            subjects[0] = idioms.SPECIAL[turn]
            if len(subjects) > 1 and rng.random() < 0.3:
                subjects[1] = rng.choice(idioms.SPECIAL)
            rng.shuffle(subjects)
        for subject in subjects:
            self.step(subject)
        traps = [] if self.compared else [probes.TRAP] * 4
        self.body += self.expand(rng.choice(traps + probes.PROBES))

    def step(self, subject):
        kind, idiom = self.rng.choice(idioms.of(subject))
        if kind in ("EDITS", "TANGLES") and not self.buffers:
            self.fill(self.rng.choice(idioms.text.FILLS))
        self.subjects.add(subject.__name__)
        self.slip = SPECIAL_SLIP if subject in idioms.SPECIAL else SLIP
        steps = (self.fill, self.edit, self.string, self.integer, self.tangle)
        steps[idioms.KINDS.index(kind)](idiom)
        self.slip = SLIP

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
        prefix = f"f{self.number}_" if stem[0].isupper() else ""
        return f"{prefix}{stem.lower()}{self.count}"

    def recent(self, values):
        return values[-1] if self.rng.random() < 0.7 else self.rng.choice(values)

    def bindings(self, avoid=None):
        """The strings and the number for an idiom. `avoid` is a buffer that it writes."""
        strings = [s for s in self.strings if s != avoid]
        chosen = {"s": self.recent(strings), "t": self.rng.choice([*strings, "b", "b"])}
        if avoid and not self.risky:  # a copy from inside the buffer would overlap
            chosen = {key: "a" if s in self.borrowed else s for key, s in chosen.items()}
        return chosen | {"n": self.recent(self.numbers)}

    def expand(self, idiom, in_callee=False, **given):
        """The statements. The lines of file scope are defined on the way."""
        rng = self.rng
        names = self.bindings() | given
        names |= {"c": rng.choice(CHARACTERS), "e": rng.choice(CHARACTERS)}
        names["k"] = str(rng.choice((1, 1, 2, 2, 3, 3, 4, 5, 7)))
        if "$test" in idiom:
            names["test"] = " && ".join(self.test() for _ in range(rng.randint(1, 3)))
        for stem in re.findall(r"\$([A-Za-z]+)", idiom):
            if stem not in names:
                names[stem] = self.name(stem)
        chance = self.slip
        if self.compared:
            has_callee = in_callee or idiom.startswith("^")
            chance = COMPARED_SLIP_IN_CALLEE if has_callee else COMPARED_SLIP_IN_MAIN

        def choose(match):
            options = match[2].split("¦")
            if match[1] == "⟦":
                return rng.choice(options)
            if match[1] == "⟪":
                return options[self.risky]
            if self.slips and self.slips.random() < chance:
                return self.slips.choice(options[1:])
            return options[0]

        while (chosen := re.sub("([«⟦⟪])([^«»⟦⟧⟪⟫]*)[»⟧⟫]", choose, idiom)) != idiom:
            idiom = chosen
        lines = re.sub(r"\$([A-Za-z]+)", lambda match: names[match[1]], idiom).split(" | ")
        lines = [line for line in lines if line not in ("", "^")]
        self.define([line[1:] for line in lines if line.startswith("^")])
        return [line for line in lines if not line.startswith("^")]

    def test(self):
        return self.expand(self.rng.choice(self.tests))[0]

    def define(self, lines):
        """Puts definitions in one of the files, and makes some of the functions long."""
        if not lines:
            return
        home, depth = self.rng.choice(self.homes), 0
        for line in lines:
            if depth == 0:
                self.top.append(Definition(home, []))
            self.top[-1].lines.append(line)
            if depth == 0 and line.endswith("{") and self.rng.random() < (0.35 if home else 0.1):
                self.top[-1].lines.extend(BALLAST)
            depth += line.endswith("{") - line.startswith("}")

    def call(self, result, arguments, lines):
        """A call of a new function: direct, by way of another, or through a pointer or a field."""
        parameters = ", ".join(PARAMETERS[key] + key for key in arguments)
        name = self.name("Work")
        self.define([f"static {result} {name}({parameters}) {{", *lines, "}"])
        route = self.rng.choice(("direct",) * 6 + ("forwarded", "forwarded", "pointer", "field"))
        if route == "forwarded":
            forward, name = f"return {name}({', '.join(arguments)});", self.name("Forward")
            self.define([f"static {result} {name}({parameters}) {{", forward, "}"])
        elif route == "pointer":
            target, name = name, self.name("action")
            self.body.append(f"{result} (*{name})({parameters}) = {target};")
        elif route == "field":
            tag, table = self.name("Ops"), self.name("Table")
            self.define([f"struct {tag} {{ {result} (*run)({parameters}); }};"])
            self.define([f"static struct {tag} {table} = {{{name}}};"])
            name = f"{table}.run"
        return f"{name}({', '.join(arguments.values())})"

    def wants_callee(self):
        return self.rng.random() < (0.8 if self.compared else 0.28)

    def declare(self):
        """A new buffer, and its size."""
        rng, name = self.rng, self.name("buf")
        size = rng.choice((4, 5, 6, 8, 8, 12))
        kind = rng.choice(("array",) * 4 + ("zeroed", "heap", "sized", "member", "static"))
        if kind == "member":  # last and unpadded, since the sanitizers see only the whole struct
            tag = f"struct s{self.number}_{name}"
            self.define([f"{tag} {{ char kind; char text[{size}]; }};"])
            self.body.append(f"{tag} own_{name}, *{name} = &own_{name};")
            return f"{name}->text", str(size)
        if kind == "static":
            name = f"g{self.number}_{name}"
            self.define([f"static char {name}[{size}];"])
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
        if not self.wants_callee():
            return self.expand(idiom, **actual)
        used = {key: value for key, value in actual.items() if re.search(rf"\${key}\b", idiom)}
        lines = [*self.expand(idiom, in_callee=True, **{key: key for key in used}), "return 1;"]
        return [f"if (!{self.call('int', used, lines)}) return 0;"]

    def fill(self, idiom):
        rng, (buffer, size) = self.rng, self.declare()
        lines = self.write(idiom, buffer, size)
        if rng.random() < 0.15:
            other = self.write(rng.choice(idioms.text.FILLS), buffer, size)
            lines = [f"if ({self.test()}) {{", *lines, "} else {", *other, "}"]
        self.body += lines
        self.buffers.append((buffer, size))
        self.strings.append(buffer)

    def edit(self, idiom):
        rng, (buffer, size) = self.rng, self.recent(self.buffers)
        lines = self.write(idiom, buffer, size)
        turn = self.name("turn")
        loop = f"for (int {turn} = 0; {turn} < 3 && {turn} < {rng.choice(('2', 'n'))}; {turn}++)"
        head = rng.choice((None, None, None, f"if ({self.test()})", loop))
        self.body += [f"{head} {{", *lines, "}"] if head else lines
        self.strings.append(buffer)

    def tangle(self, idiom):
        (buffer, size), result = self.recent(self.buffers), self.name("r")
        lines = self.expand(idiom, d=buffer, cap=size, r=result)
        self.body += lines
        self.strings.append(buffer)
        if any(line.startswith(f"long {result}") for line in lines):
            self.numbers.append(result)
        elif any(f"*{result} =" in line for line in lines):
            self.strings.append(result)
            self.borrowed.add(result)

    def compute(self, idiom, kind, results):
        result, actual = self.name("r"), self.bindings()
        if self.wants_callee():
            lines = [*self.expand(idiom, in_callee=True, r="r", s="s", t="t", n="n"), "return r;"]
            call = self.call(kind, actual, lines)
            self.body.append(f"{kind} {result} = {call};")
            self.body += [f"if (!{result}) return 0;"] * (results is self.strings)
        else:
            self.body += self.expand(idiom, r=result, **actual)
        if {actual["s"], actual["t"]} - {"a", "b"}:
            self.borrowed.add(result)
        results.append(result)

    def string(self, idiom):
        self.compute(idiom, "const char *", self.strings)

    def integer(self, idiom):
        self.compute(idiom, "long", self.numbers)
