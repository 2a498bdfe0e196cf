"""Checks contracts against the machine's libc, on seeded arguments that meet `requires`."""

import locale
import platform
import random

import pytest
from hypothesis import settings

from gate.contracts.loader import libc_contract, parse_contracts
from tests.contracts.evaluator import explaining_cases, meets_requires
from tests.contracts.machine import LIBC, Call, converted

pytestmark = pytest.mark.skipif(
    (platform.libc_ver()[0], platform.machine()) != ("glibc", "x86_64"),
    reason="the evaluator assumes the types of glibc on x86-64",
)

CLASSES = "alnum alpha blank cntrl digit graph lower print punct space upper xdigit"
GROUPS = (
    "strlen strnlen strcpy stpcpy strncpy stpncpy strcat strncat strlcpy strlcat strdup strndup",
    "strcmp strncmp strcasecmp strncasecmp strcoll strverscmp strxfrm strfry strerror strsignal",
    "strchr strrchr strchrnul index rindex strspn strcspn strpbrk strstr strcasestr",
    "strtok_r strsep __xpg_strerror_r sprintf snprintf asprintf swprintf",
    "memcpy mempcpy memmove memccpy memset memcmp memchr memrchr memmem memfrob swab",
    "bcopy bzero explicit_bzero bcmp malloc calloc",
    "wcslen wcsnlen wcscpy wcpcpy wcsncpy wcpncpy wcscat wcsncat wcslcpy wcslcat wcsdup",
    "wcscmp wcsncmp wcscasecmp wcsncasecmp wcscoll wcsxfrm wcswidth wcwidth",
    "wcschr wcsrchr wcschrnul wcsspn wcscspn wcspbrk wcsstr wcswcs",
    "wmemcpy wmempcpy wmemmove wmemset wmemcmp wmemchr",
    "atoi atol atoll strtol strtoul strtoll strtoull strtoimax strtoumax l64a",
    "wcstol wcstoul wcstoll wcstoull wcstoimax wcstoumax abs labs llabs imaxabs ffs ffsl ffsll",
    "mblen mbtowc mbrlen mbrtowc wctomb wcrtomb mbstowcs wcstombs btowc wctob",
    "inet_ntop inet_pton isascii toascii toupper tolower towupper towlower",
    *(f"is{name} isw{name}" for name in CLASSES.split()),
)
FUNCTIONS = [name for group in GROUPS for name in group.split() if hasattr(LIBC, name)]
CALLS = settings().max_examples  # HYPOTHESIS_PROFILE=long makes more
ALPHABETS = ("ab", "ab,", "aAbB", "0123456789", " -12x", "a\xc3\xa9", "1.")
CHOICES = {"radix": [10], "family": [2, 10], "x": range(-9, 10), "value": range(0, 2**31, 2**20)}
ADDRESSES = ("1.2.3.4", "255.255.255.255", "::", "fe80::A", "ffff:" * 6 + "255.255.255.255")
FORMATS = ("%s", "<%s>", "%.2s", "%5s")


@pytest.fixture(autouse=True)
def utf8():
    previous = locale.setlocale(locale.LC_CTYPE)
    try:
        locale.setlocale(locale.LC_CTYPE, "C.UTF-8")
    except locale.Error:
        pytest.skip("there is no C.UTF-8 locale")
    yield
    locale.setlocale(locale.LC_CTYPE, previous)


class Arguments:
    """Draws the arguments of one call from a small alphabet, so that searches find something."""

    def __init__(self, contract, rng):
        self.call = Call(contract)
        self.rng = rng
        self.alphabet = [ord(letter) for letter in rng.choice(ALPHABETS)]
        for name, ctype in contract.params:
            draw = self._pointer if ctype.stars else self._number
            self.call.args[name] = converted(draw(name, ctype), ctype)

    def _number(self, name, _ctype):
        if name != "c":
            return self.rng.choice(CHOICES.get(name, range(self.rng.choice([3, 10, 24]))))
        if len(self.call.contract.params) == 1:
            return self.rng.choice([self.rng.randrange(-1, 256), ord(self.rng.choice(" \t\n0aA"))])
        return self.rng.choice([0, *self.alphabet])

    def _pointer(self, name, ctype):
        rng, call = self.rng, self.call
        element = ctype._replace(stars=ctype.stars - 1)
        if name == "format":
            return self._format(element)
        if name == "address":
            return call.store([rng.choice([0] * 12 + [7, 200]) for _ in range(16)], element)
        if name == "s" and "family" in call.args and rng.random() < 0.5:
            return call.store([*rng.choice(ADDRESSES).encode(), 0], element)
        if element.base == "other":
            return call.store([0], element)
        if rng.random() < 0.1:
            return 0
        if element.stars:
            return call.store([self._pointer("", element)], element)
        if name == "src" and call.blocks and rng.random() < 0.2:
            earlier = call.args.get("dst")
            if earlier and earlier.address and earlier.element.base == element.base:
                return earlier.plus(rng.randrange(call.room(earlier)))
        text = rng.choices(self.alphabet, k=rng.randrange(rng.choice([3, 8])))
        rest = rng.choices([0, *self.alphabet], k=rng.randrange(1, rng.choice([3, 20])))
        return call.store([*text, *[0] * (rng.random() < 0.8), *rest], element)

    def _format(self, element):
        call = self.call
        pattern = self.rng.choice(FORMATS)
        word = "x" * self.rng.randrange(6)
        call.printed = pattern % word
        call.extra = [call.store([*word.encode(), 0], element._replace(base="char"))]
        return call.store([*pattern.encode(), 0], element)


def made_calls(contract):
    rng = random.Random(contract.name)
    made = 0
    for _ in range(CALLS * 40):
        call = Arguments(contract, rng).call
        if meets_requires(call):
            call.run()
            yield call
            made += 1
            if made == CALLS:
                return
    pytest.fail(f"only {made} argument lists met the requirements")


def test_at_least_a_hundred_functions_are_checked():
    assert len(FUNCTIONS) >= 100


@pytest.mark.parametrize("name", FUNCTIONS)
def test_libc_does_what_the_contract_says(name):
    contract = libc_contract(name)
    seen = set()
    for call in made_calls(contract):
        cases = explaining_cases(call)
        assert cases, f"no case allows {call}"
        seen |= cases
    assert seen >= {case.name for case in contract.cases} - {"failed"}


@pytest.mark.parametrize(
    ("statements", "declaration"),
    [
        pytest.param(
            "like: strncpy; ensures: n == 0 or dst[n - 1]' == 0;",
            "char *strncpy(char *dst, const char *src, size_t n);",
            id="strncpy terminates",
        ),
        pytest.param(
            "like: snprintf; ensures: return <= cap;",
            "int snprintf(char *dst, size_t cap, const char *format, ...);",
            id="snprintf counts what it wrote",
        ),
        pytest.param(
            "like: strchr; ensures: c == 0 implies return == NULL;",
            "char *strchr(const char *s, int c);",
            id="strchr misses the NUL",
        ),
        pytest.param(
            "requires: valid_string(src) and valid_range(dst, strlen(src) + 1);"
            "requires: disjoint(dst, strlen(src) + 1, src, strlen(src) + 1);"
            "assigns: dst[0, strlen(src));",
            "char *strcpy(char *dst, const char *src);",
            id="strcpy writes no NUL",
        ),
    ],
)
def test_a_wrong_contract_is_refuted(statements, declaration):
    (contract,) = parse_contracts(f"/*$ {statements} */ {declaration}", "wrong.h")
    assert not all(map(explaining_cases, made_calls(contract)))
