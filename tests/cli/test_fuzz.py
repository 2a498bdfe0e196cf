"""Any text is read or refused with its line. `HYPOTHESIS_PROFILE=long` searches for longer."""

import json
import re
from pathlib import Path

from hypothesis import given
from hypothesis import strategies as st

from gate.cli.settings.config import parse_config
from gate.cli.settings.flags import CompileCommands
from gate.errors import GateError
from gate.findings.baseline import entry_for, parse_baseline
from gate.findings.baseline_writer import render_baseline
from gate.findings.identity import identify, key_of
from tests.support import finding

CONFIG = "version: 1\ndefines: [A, B=1]\nexclude:\n  - v/**\nrules: {double-free: off}\n"
CONFIG += "overrides:\n  - paths: [t/**]\n    rules: {double-free: note}\n"
BASELINE = render_baseline(entry_for(f, "why") for f in identify([finding(), finding("b.c")]))
SYNTAX = [*"[]{}:,#'\"|>?-\n\r\t \\%\x85\u2028\ufeff\0é\U0001f600", "&a ", "*a", "!!int ", "---\n"]
SYNTAX += [" # note", "\n# note\n", ": ", "\n    ", "<<: ", '"\\ud800"', "|\n      ", "9" * 50]
fragments = st.lists(st.sampled_from(SYNTAX) | st.text(max_size=3), max_size=4).map("".join)


@st.composite
def damaged(draw, text):
    for _ in range(draw(st.integers(1, 3))):
        edges = [match.start() for match in re.finditer(r"\b|$|^", text, re.M)]
        at = draw(st.sampled_from(edges))
        text = text[:at] + draw(fragments) + text[at + draw(st.sampled_from([0, 0, 1, 7])) :]
    return text


def read(parse, text):
    try:
        return parse(text, "f.yaml")
    except GateError as error:
        assert re.match(r"f\.yaml:\d+: ", str(error))
        return None


def contents(entries):
    return sorted(repr(entry._replace(lines=())) for entry in entries)


@given(damaged(CONFIG) | fragments)
def test_a_damaged_config(text):
    if config := read(parse_config, text):
        assert all(value.isprintable() for _, value in config.settings())


@given(damaged(BASELINE) | fragments)
def test_a_damaged_baseline_is_refused_or_survives_a_rewrite(text):
    if entries := read(parse_baseline, text):
        again = parse_baseline(render_baseline(entries, text), "")
        assert contents(again) == contents(entries)


@given(fragments, fragments, fragments)
def test_what_is_accepted_matches_when_read_back(path, code, reason):
    [item] = identify([finding(f"{path}.c", code=f"{code}x")])
    [entry] = parse_baseline(render_baseline([entry_for(item, f"{reason}x")]), "")
    assert entry.key == key_of(item)


@given(st.lists(st.sampled_from(["-I", "-D", "-U", "-std=", " ", "@", "-"]) | fragments))
def test_any_command_gives_only_known_flags(words):
    text = json.dumps([{"directory": "/r", "file": "a.c", "command": "cc " + "".join(words)}])
    try:
        database = CompileCommands(text, Path("/r/db.json"), Path("/r"), trusted=False)
    except GateError:
        assert "\0" in "".join(words)
        return
    for kind, value in database.options("a.c"):
        assert kind in ("-I", "-D", "-U", "-std=") and not value.startswith(("/", "../"))
