"""A small random program, and random edits of every kind that can change a finding."""

import random
from dataclasses import dataclass, field

FILES = ("a.c", "b.c", "lib/c.c")
SIZES = ("4", "16", "SMALL", "LARGE", "sizeof(name_t)", "LAST")
STATEMENTS = (
    "{{ char b[{size}]; strcpy(b, s); puts(b); }}",
    "{{ char b[{size}]; if (strlen(s) < sizeof b) strcpy(b, s); }}",
    "{{ char b[{size}]; b[{index}] = 0; }}",
    "{{ char b[{size}]; b[limit] = 0; }}",
    "{{ char b[{size}]; b[pick()] = 0; }}",
    "{{ char b[{size}]; b[INDEX(steps[1])] = 0; }}",
    "{{ struct record r; r.name[{index}] = 0; }}",
    "\n#ifdef EXTRA\n{{ char b[{size}]; b[{index}] = 1; }}\n#endif\n",
    "limit = {index};",
    "hook = {callee};",
    "{callee}(s);",
    "{callee}(s);",
    '{callee}("ab");',
    '{callee}("a rather long literal");',
    '{{ const char *v = getenv("V"); if (v) {callee}(v); }}',
    "CALL(s);",
)
NAMES = [f"f{n}" for n in range(7)]


@dataclass
class Function:
    path: str
    statements: list[str]
    heavy: bool = False
    contract: bool = False


@dataclass
class Program:
    chance: random.Random
    functions: dict[str, Function] = field(default_factory=dict)
    numbers: dict[str, int] = field(default_factory=dict)
    called_by_macro: str = "f0"
    layout: str = " "

    @classmethod
    def generate(cls, seed):
        program = cls(random.Random(seed))
        for name in ("small", "name", "field", "first", "limit", "pick", "step", "shift"):
            program.numbers[name] = program._number()
        for name in NAMES[:5]:
            program._define(name)
        return program

    def _number(self):
        return self.chance.choice((1, 3, 6, 12, 30))

    def _statement(self):
        choose = self.chance.choice
        values = {"size": choose(SIZES), "index": self._number(), "callee": choose(NAMES)}
        return choose(STATEMENTS).format(**values)

    def _define(self, name):
        statements = [self._statement() for _ in range(self.chance.randint(1, 3))]
        self.functions[name] = Function(self.chance.choice(FILES), statements)

    def edit(self):
        choose, name = self.chance.choice, self.chance.choice(NAMES)
        function = self.functions.get(name)
        if function is None:
            self._define(name)
            return
        statements = function.statements
        match choose(("add", "add", "drop", "drop", "number", "number", "number", "other")):
            case "add":
                statements.insert(self.chance.randint(0, len(statements)), self._statement())
            case "drop" if statements:
                statements.remove(choose(statements))
            case "number":
                self.numbers[choose(sorted(self.numbers))] = self._number()
            case _:
                self._rearrange(name, function)

    def _rearrange(self, name, function):
        match self.chance.randrange(6):
            case 0:
                del self.functions[name]
            case 1:
                function.path = self.chance.choice(FILES)
            case 2:
                function.heavy = not function.heavy
            case 3:
                function.contract = not function.contract
            case 4:
                self.called_by_macro = name
            case 5:
                self.layout = "\n    " if self.layout == " " else " "

    def files(self):
        texts = dict.fromkeys(FILES, '#include "all.h"\n')
        texts["a.c"] += "int limit = {limit};\nvoid (*hook)(const char *);\n".format(**self.numbers)
        texts["b.c"] += "const int steps[2] = {{0, {step}}};\n".format(**self.numbers)
        for name, function in self.functions.items():
            padding = [";" * 3000] if function.heavy else []
            body = self.layout.join([*function.statements, *padding])
            texts[function.path] += f"\nvoid {name}(const char *s)\n{{\n{body}\n}}\n"
        return texts | {"include/all.h": self._header(), "include/sizes.h": self._sizes()}

    def _sizes(self):
        return (
            "#define SMALL {small}\n#define LARGE (SMALL * 3)\n#define INDEX(n) ((n) + {shift})\n"
            "typedef char name_t[{name}];\nenum {{ FIRST = {first}, LAST }};\n"
        ).format(**self.numbers)

    def _header(self):
        promised = {name for name, function in self.functions.items() if function.contract}
        contract = "/*$ requires: valid_string(s); requires: strlen(s) < 4; */\n"
        return (
            '#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n#include "sizes.h"\n'
            "struct record {{ char name[{field} + SMALL]; int id; }};\n"
            "extern int limit;\nextern const int steps[2];\nextern void (*hook)(const char *);\n"
            "static inline int pick(void) {{ return {pick}; }}\n".format(**self.numbers)
            + f"#define CALL(s) {self.called_by_macro}(s)\n"
            + "".join(f"{contract * (n in promised)}void {n}(const char *s);\n" for n in NAMES)
        )
