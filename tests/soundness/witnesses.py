"""Turns an error's "fails when" into a program and inputs that should show the fault."""

import random
import re
from typing import NamedTuple

from gate.findings.finding import Finding
from tests.soundness import generator
from tests.soundness.inputs import ALPHABETS, address_of, inputs, text_of
from tests.soundness.programs import Program

LONGEST = 1 << 16
LONGEST_ADDRESS = 46

# The field of an input that gives each value: in a program's own `main`, and in `CALLER`.
IN_MAIN = {"strlen(a)": "a", "strlen(argv[1])": "a", "strlen(b)": "b", "strlen(argv[2])": "b"}
IN_MAIN |= {"n": "n", "atoi(digits)": "n"}
IN_CALLEE = {"strlen(s)": "a", "strlen(t)": "b", "strlen(d)": "b", "n": "n", "len": "stdin"}
ANYWHERE = {'strlen(getenv("A"))': "a", 'strlen(getenv("B"))': "b"}
ANYWHERE |= {'strlen(getenv("OPTION"))': "b"}
# The same, for a value such as `data[0]`.
TEXTS_IN_MAIN = {"a": "a", "argv[1]": "a", "b": "b", "argv[2]": "b"}
TEXTS_IN_CALLEE = {"s": "a", "t": "b", "d": "b", "data": "stdin"}

CALLER = """int main(int argc, char **argv) {{
    const char *s = argv[1], *t = argv[2];
    long n = atoi(argv[3]);
    size_t cap = {capacity};
    char *d = cap ? malloc(cap) : (char *)malloc(8) + 8;
    snprintf(d, cap, "%s", t);
    static char packet[{longest}];
    size_t len = fread(packet, 1, {packet_size}, stdin);
    unsigned char *data = memcpy(malloc(len), packet, len);
    {call}
    return 0;
}}
"""
SUPPLIED = {kind + name for name, kind in generator.PARAMETERS.items()}
SUPPLIED |= {"const unsigned char *data", "size_t len"}


class Claim(NamedTuple):
    """An error, and the program that should show it."""

    program: Program
    finding: Finding
    given: tuple[tuple[str, int], ...]  # the fields of an input. The program computes the rest.
    characters: tuple[tuple[str, int, int], ...]  # a field, an index and a value
    numerals: tuple[tuple[str, int], ...]  # a field, and the number that it spells

    def inputs(self, count):
        """Inputs with the reported values, and boundary values for all that is not reported."""
        values, rng = dict(self.given), random.Random(count)
        for given in inputs(self.program.number + count, count):
            same = given.a == given.b
            for field, value in values.items():
                chosen = value if field == "n" else _text(rng, value % LONGEST, field == "stdin")
                given = given._replace(**{field: chosen})
            given = given._replace(**{field: b"%d" % value for field, value in self.numerals})
            for field, at, value in self.characters:
                text = bytearray(getattr(given, field))
                if at < len(text):
                    text[at] = value % 256
                given = given._replace(**{field: bytes(text)})
            yield given._replace(b=given.a) if same and "b" not in values else given


def claim(program, finding):
    """An error that a callee owns is about any caller, so it gets one of its own if it can."""
    pairs = re.findall(r"(?:^|, )(.+?) = (-?\d+)", finding.witness)
    values = {name: int(value) for name, value in pairs}
    fields, texts, functions = ANYWHERE, {}, _functions(program)
    entry = _entry(functions, finding.function)
    if entry != "main":
        program = _calling(program, entry, functions[entry], values.get("cap", 8))
    if finding.function == "main":
        fields, texts = ANYWHERE | IN_MAIN, TEXTS_IN_MAIN
    elif finding.function == entry:
        fields, texts = ANYWHERE | IN_CALLEE, TEXTS_IN_CALLEE
    given = {fields[name]: value for name, value in values.items() if name in fields}
    characters = [
        (texts[element[1]], int(element[2]), value)
        for name, value in values.items()
        if (element := re.fullmatch(r"(.+)\[(\d+)\]", name)) and element[1] in texts
    ]
    numerals = [(texts[t], values[f"atoi({t})"]) for t in texts if f"atoi({t})" in values]
    return Claim(program, finding, tuple(given.items()), tuple(characters), tuple(numerals))


class _Function(NamedTuple):
    result: str
    parameters: list[str]
    body: str


def _functions(program):
    text = "".join(text for _, text in program.files)
    found = re.findall(r"(?m)^(\w[^(\n]*?)(\w+)\((.*)\) {\n((?: .*\n)*)}", text)
    return {name: _Function(kind, listed.split(", "), body) for kind, name, listed, body in found}


def _entry(functions, owner):
    """The owner or a caller of it that `CALLER` has the arguments for, or else `main`."""
    callers = [name for name, each in functions.items() if re.search(rf"\b{owner}\b", each.body)]
    for name in (owner, *callers):
        if SUPPLIED.issuperset(functions[name].parameters):
            return name
    return "main"


def _calling(program, name, function, capacity):
    """The program with a `main` that only calls that function."""
    names = [re.search(r"\w+$", parameter)[0] for parameter in function.parameters]
    call = f"{name}({', '.join(names)});"
    if "char *" in function.result:  # it may be a local that has ended
        call = f"const char *r = {call} if (r) putchar(*r);"
    packet_size = LONGEST if "data" in names else 0
    main = CALLER.format(capacity=capacity, longest=LONGEST, packet_size=packet_size, call=call)
    return program.with_main(program.main.partition("int main(")[0] + main)


def _text(rng, length, may_hold_nul):
    if length < LONGEST_ADDRESS and rng.random() < 0.2 and (address := address_of(rng, length)):
        return address
    alphabet = rng.choice(ALPHABETS)
    return text_of(rng, length, alphabet if may_hold_nul else alphabet.replace(b"\0", b""))
