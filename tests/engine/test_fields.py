"""A writer of a struct answers to what its readers need, whichever of them changes."""

TYPE = {
    "b.h": "#include <stdio.h>\n#include <stdlib.h>\nstruct b { char *data; int age, size; };\n"
}
READER = '#include "b.h"\nvoid dump(struct b *b) { fwrite(b->data, 1, b->size, stdout); }\n'


def writer(size):
    return (
        '#include "b.h"\nvoid init(struct b *b)\n'
        f"{{\n    b->data = malloc(64);\n    b->age = 1000;\n    b->size = {size};\n}}\n"
    )


def test_a_writer_that_overstates_is_blocked_and_its_reader_cited(change):
    result = change({**TYPE, "r.c": READER, "w.c": writer(64)}, {"w.c": writer(65)})
    [finding] = (each for each in result.new if each.level == "error")
    assert (finding.function, finding.location.line) == ("init", 6)
    assert finding.message.endswith("65 bytes, where it holds 64")
    assert "r.c" in {step.location.path for step in finding.steps}


def test_a_new_reader_finds_the_old_writer(change):
    assert change({**TYPE, "w.c": writer(65)}, {"r.c": READER}).blocking == ["init"]


def test_a_number_that_bounds_nothing_may_be_anything(change):
    assert not change({**TYPE, "r.c": READER}, {"w.c": writer(64)}).new


RING = {"q.h": "struct q { char slots[8]; unsigned at; };\n"}
PEEK = '#include "q.h"\nint peek(struct q *q) { return q->slots[q->at]; }\n'


def stepper(modulus):
    return f'#include "q.h"\nvoid step(struct q *q) {{ q->at = (q->at + 1) % {modulus}; }}\n'


def test_a_writer_that_lets_an_index_out_is_blocked_and_its_reader_cited(change):
    result = change({**RING, "r.c": PEEK, "w.c": stepper(8)}, {"w.c": stepper(9)})
    [finding] = (each for each in result.new if each.level == "error")
    assert finding.message == (
        "`q->at` can be left at 8, but `q->slots[q->at]` in peek needs it to be at most 7"
    )
    assert "r.c" in {step.location.path for step in finding.steps}


def test_a_new_reader_of_an_index_finds_the_old_writer(change):
    assert change({**RING, "w.c": stepper(9)}, {"r.c": PEEK}).blocking == ["step"]


def test_a_reader_that_tests_the_index_needs_nothing(change):
    careful = PEEK.replace("return", "return q->at > 7 ? 0 :")
    assert not change({**RING, "w.c": stepper(9)}, {"r.c": careful}).blocking
