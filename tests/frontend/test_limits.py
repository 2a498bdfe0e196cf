"""Past a limit there is a refusal that names it. Below, large real code works."""

import multiprocessing
import os
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from gate.frontend import limits
from gate.frontend.unit import LoweringError, UnitError
from tests.frontend.sources import body, lowered, unit_of, workspace


def refusal(source, others=()):
    with pytest.raises(UnitError) as caught, unit_of(source, others):
        pass
    return str(caught.value)


def doubling(levels):
    steps = "".join(f"#define M{n + 1} M{n} M{n}\n" for n in range(levels))
    return f"#define M0 {'x' * 1000};\n{steps}M{levels}"


def test_a_file_of_250_000_lines():
    source = "".join(f"int f{n}(int a)\n{{\n  a += {n};\n  return a;\n}}\n" for n in range(50_000))
    with unit_of(source) as unit:
        assert unit.functions["f49999"].last_line == 250_000
        assert unit.function("f49999").sites[0].line == 249_996


def test_long_chains():
    arms = "".join(f"if (n == {k}) return {k}; else " for k in range(1000))
    terms = " + n" * 2000
    labels = "".join(f"case {k}: " for k in range(1000))
    source = f"int f(int n) {{ {arms} switch (n) {{ {labels} return n {terms}; }} }}"
    assert len(lowered(source).blocks) > 2000


def test_nesting():
    def nested(depth):
        return f"int f(void) {{ return {'(' * depth}1{')' * depth}; }}"

    assert body(nested(limits.NESTING - 1)) == "return 1"
    with pytest.raises(LoweringError, match="limit of 256"):
        lowered(nested(limits.NESTING))


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("-~" * 20_000 + "n", "nest too deeply"),
        ("(typeof(" * 30 + "n" + ")){0}" * 30, "limit of 4"),
        ("({ char a[] = { [0 ... 2000000000] = 1 }; 1; })", "limit"),
        ("sizeof(char[" * 40 + "n" + "])" * 40, "limit on steps"),
    ],
    ids=["operators", "literal types", "ranges", "array lengths"],
)
def test_hostile_expressions(code, message):
    with pytest.raises(LoweringError, match=message):
        lowered(f"int f(int n) {{ return {code}; }}")


def test_file_size(monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", limits.MIB)
    big = {"big.h": " " * (limits.MIB + 1)}
    assert refusal('#include "big.h"', big) == "big.h is larger than the limit of 1 MiB"
    assert body('#if 0\n#include "big.h"\n#endif\nvoid f() {}', others=big) == "return"


def test_macro_expansion():
    assert "expand past the limit of 64 MiB" in refusal(doubling(40))


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce `ulimit -v`")
def test_memory(monkeypatch):
    monkeypatch.setattr(limits, "COMPILER_MEMORY", 600 * limits.MIB)
    source = "#define D(x) x x x x x x x x\n" + "D(" * 12 + "a" + ")" * 12
    assert "memory limit of 600 MiB" in refusal(source)


def test_include_depth():
    assert "limit of 200" in refusal('#include "b.h"', {"b.h": '#include "b.h"'})


def test_time(monkeypatch):
    monkeypatch.setattr(limits, "COMPILER_SECONDS", 0.2)
    silent = doubling(60).replace("x" * 1000 + ";", "")
    assert "limit of 0.2 seconds" in refusal(silent)


@pytest.mark.parametrize("source", ["/* open", "#if 1\nint a;", "void f(void) {\nvoid g(void) {}"])
def test_what_is_left_open_refuses_the_file(source):
    assert "closed" in refusal(source)


def test_threads_and_forks_share_a_workspace(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    files = {f"{n}.c": '#include "h.h"\nint f(T *t) { return t->n; }' for n in range(8)}
    files["h.h"] = "#pragma once\ntypedef struct { long a; int n; } T;"
    with workspace(files) as space:

        def child():
            with space:
                space.unit("0.c").function("f")

        process = multiprocessing.get_context("fork").Process(target=child)
        process.start()
        process.join()
        with ThreadPoolExecutor(4) as pool:
            digests = set(pool.map(lambda n: space.unit(f"{n}.c").function("f").digest, range(8)))
    assert (process.exitcode, len(digests), os.listdir(tmp_path)) == (0, 1, [])
