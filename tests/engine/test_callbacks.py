"""Calls through a field go to the functions that the program stores there, in any file."""

import pytest

OPS = "typedef struct ops { int kind; void (*fill)(char *to); } ops_t;\n"
USER = '#include "ops.h"\nvoid user(ops_t *o) { char b[8]; o->fill(b); }\n'
STORES = {
    "by position": "const ops_t table = {1, %s};",
    "by designator": "struct ops table = {.fill = %s};",
    "by assignment": "void set(ops_t *o) { o->fill = %s; }",
    "by a choice": "void set(ops_t *o, int c) { o->fill = c ? %s : 0; }",
}


def backend(store, chosen="put", index=7):
    return (
        '#include "ops.h"\n'
        f"static void put(char *to) {{ to[{index}] = 0; }}\n"
        "static void put_more(char *to) { to[9] = 0; }\n"
        f"{store % chosen}\n"
    )


@pytest.mark.parametrize("store", STORES.values(), ids=STORES)
@pytest.mark.parametrize("edit", [{"index": 8}, {"chosen": "put_more"}], ids=["body", "store"])
def test_a_change_to_what_a_field_runs_breaks_its_caller(change, store, edit):
    before = {"ops.h": OPS, "user.c": USER, "backend.c": backend(store)}
    assert change(before, {"backend.c": backend(store, **edit)}).blocking == ["user"]


def test_a_field_of_that_name_in_another_struct_is_another_field(change):
    other = "struct other { void (*fill)(char *); } table = {.fill = %s};"
    before = {"ops.h": OPS, "user.c": USER, "backend.c": backend(other)}
    result = change(before, {"backend.c": backend(other, index=8)})
    assert not result.new and "user" not in result.analysed
