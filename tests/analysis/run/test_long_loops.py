"""A loop that takes too long to settle is hurried, and still covers every run."""

import pytest

from gate.analysis import limits
from tests.support import strgate

PROGRAM = """#include <stdio.h>
void drain(FILE *in) {
    char line[16];
    char small[4];
    while (fgets(line, sizeof line, in)) {
        small[4] = 0;
    }
}
void fill(FILE *in) {
    char copy[8] = "";
    int used = 0, c;
    while ((c = getc(in)) > 0) {
        for (int i = 0; i < c; i++)
            copy[used++] = c;
        puts(copy);
    }
}
"""


@pytest.mark.parametrize("limit", ["LOOP_STEPS", "PATIENT_PASSES"])
def test_it_is_named_and_neither_skipped_nor_called_safe(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, -1)
    (tmp_path / "a.c").write_text(PROGRAM)
    run = strgate(tmp_path, "scan", "a.c", "--show=note", "--no-cache", "--jobs=1")
    assert "a.c:5: this loop of drain is too long to find an invariant for" in run.err
    assert "a.c:12: this loop of fill" in run.err
    assert "a.c:13:" not in run.err
    assert "0 skipped" in run.out
    assert "a.c:6:9: error:" in run.out
    assert "a.c:14:13:" in run.out
    assert "a.c:15:9: note: puts may read past the end of `copy`" in run.out


REMOVAL = """#include <stdlib.h>
#include <string.h>
struct key { int control; char bytes[7]; };
struct binding { size_t count; struct key key[1]; };
struct map { struct binding **data; size_t size; };
struct map maps[12];
static int matches(const struct binding *b, const struct key *key, size_t count) {
    if (b->count != count) return 0;
    for (size_t i = 0; i < count; i++) {
        if (b->key[i].control && strlen(b->key[i].bytes) == 1 && strlen(key[i].bytes) == 1) {
            if (b->key[i].bytes[0] != key[i].bytes[0]) return 0;
        } else if (memcmp(&b->key[i], &key[i], sizeof *key)) return 0;
    }
    return 1;
}
int removes(const struct key *key, size_t count) {
    int found = 0;
    for (size_t i = 0; i < 12; i++) {
        struct map *map = &maps[i];
        for (size_t j = 0; j < map->size; j++)
            if (matches(map->data[j], key, count)) {
                found = 1;
                free(map->data[j]);
                for (map->size--; j < map->size; j++)
                    map->data[j] = map->data[j + 1];
                if (map->size)
                    map->data = realloc(map->data, map->size * sizeof *map->data);
            }
    }
    return found;
}
"""


def test_a_last_pass_that_gets_new_steps_may_keep_more_paths_apart(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "THOROUGH_STEPS", 200)
    (tmp_path / "a.c").write_text(REMOVAL)
    run = strgate(tmp_path, "scan", "a.c", "--no-cache", "--jobs=1")
    assert "2 functions analysed" in run.out
    assert "0 skipped" in run.out
