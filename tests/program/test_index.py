from gate.program.index import WordIndex

WORDS = {"b.c": b" put puts ## ", "a.c": b" output put ", "c.c": b"  "}


def test_answers_stay_the_same_once_it_makes_an_index():
    index = WordIndex(WORDS)
    for _ in range(20):
        found = [index.holding(word) for word in ("put", "puts", "##", "ut")]
        assert found == [("b.c", "a.c"), ("b.c",), ("b.c",), ()]
