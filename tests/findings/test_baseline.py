import json

import jsonschema
import pytest
import yaml

from gate.errors import GateError
from gate.findings.baseline import KEYS, entry_for, match_baseline, parse_baseline
from gate.findings.baseline_writer import render_baseline
from gate.findings.identity import identify
from gate.findings.rules import rule_ids
from tests.support import BASELINE, ROOT, finding

SCHEMA = json.loads((ROOT / "baselines/strgate.schema.json").read_text())


def entries(*findings, reason="Capped by the installer."):
    return [entry_for(item, reason) for item in identify(findings)]


TEXT = render_baseline(entries(finding()))


def unmatched(findings, known, gone=False, added=()):
    return match_baseline(identify(findings), known, lambda *_: gone, added).findings


@pytest.mark.parametrize(
    "now", [finding(line=7, code="strcat(full ,name)"), finding(level="note"), finding(capacity=99)]
)
def test_an_entry_matches_what_is_no_worse(now):
    assert unmatched([now], entries(finding())) == []


@pytest.mark.parametrize("then", [finding(level="warning"), finding(capacity=65)])
def test_an_entry_stops_matching_what_got_worse(then):
    assert len(unmatched([finding()], entries(then))) == 1


@pytest.mark.parametrize("gone", [True, False])
def test_an_entry_follows_a_rename_only_if_its_function_is_gone(gone):
    left = unmatched([finding("b.c", function="other")], entries(finding()), gone)
    assert len(left) == (0 if gone else 1)


def test_an_entry_goes_to_the_old_twin_and_not_to_its_new_copy():
    twins = [finding(line=5, state="new"), finding(state="unchanged")]
    assert [item.state for item in unmatched(twins, entries(finding()))] == ["new"]


def test_an_entry_added_with_the_change_goes_to_the_new_twin():
    twins = [finding(line=5, state="unchanged"), finding(state="new")]
    added = entries(*twins)[1:]
    assert [item.state for item in unmatched(twins, added, added=added)] == ["unchanged"]


def test_the_file_is_sorted_and_one_more_entry_only_adds_lines():
    known = entries(finding("c.c"), finding("a.c"))
    before = render_baseline(known[::-1]).splitlines()
    after = render_baseline([*known, *entries(finding("b.c"))]).splitlines()
    assert [line for line in after if "path:" in line] == [f"  - path: {x}.c" for x in "abc"]
    assert after[:11] + after[19:] == before


def test_comments_move_with_their_entries():
    old = (
        render_baseline(entries(finding("b.c"), finding("c.c"), reason="see #4 'x'"))
        .replace("  - path: b.c", "  # about b\n  - path: b.c")
        .replace("  - path: c.c", "  # about c\n  - path: c.c")
        .replace("level: error", "level: error  # beside", 1)
    ) + "# the end\n"
    b, c = parse_baseline(old, "")
    assert render_baseline([b, c], old) == old
    new = render_baseline([b, *entries(finding("a.c"))], old)
    assert "  # about b\n  - path: b.c" in new and "about c" not in new
    assert new.index("path: b.c") < new.index("# beside") and new.endswith("# the end\n")
    assert new.startswith("# Findings") and new.count("#4") == 1


def test_windows_line_ends_are_kept():
    old = TEXT.replace("\n", "\r\n")
    assert render_baseline(parse_baseline(old, ""), old) == old


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("findings:", "<<<<<<< HEAD\nfindings:", "b.yaml:3: a merge conflict marker"),
        ("version: 1", "version: 2\nnovel: 1", "b.yaml:2: version 2, .* upgrade strgate"),
        ("version: 1\n", "", "starts with `version: 1`"),
        ("reason:", "reasn:", "b.yaml:11: unknown key `reasn`; did you mean `reason`"),
        ("Capped by the installer.", "", "b.yaml:11: `reason` must be text, but is empty"),
        ("    reason: Capped by the installer.\n", "", "b.yaml:4: this entry has no `reason`"),
        ("capacity: 64", "capacity: [64]", "b.yaml:9: `capacity` must be a whole number"),
        ("level: error", "level: error\n    level: note", "b.yaml:9: `level` is already set"),
        ("id: ", "id: x", "b.yaml:10: `id` must be the 12 hexadecimal"),
        ("Capped by", "Capped: by", "b.yaml:11: not valid YAML: .*in quotes"),
    ],
)
def test_a_mistake_is_named_with_its_line(old, new, message):
    with pytest.raises(GateError, match=message):
        parse_baseline(TEXT.replace(old, new), "b.yaml")


def test_the_schema_describes_what_is_read_and_written():
    entry = SCHEMA["$defs"]["entry"]["properties"]
    assert tuple(entry) == KEYS and tuple(entry["rule"]["enum"]) == rule_ids()
    digits = entries(finding(capacity=None))[0]._replace(id="123456789012")
    for text in TEXT, render_baseline([]), render_baseline([digits]), (ROOT / BASELINE).read_text():
        jsonschema.validate(yaml.safe_load(text), SCHEMA)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(yaml.safe_load(TEXT.replace("reason:", "why:")), SCHEMA)


@pytest.mark.parametrize("name", ["123456789012", "012345678989", "1234567e8901", "0b0101010101"])
def test_an_id_that_any_yaml_version_would_take_for_a_number_is_quoted(name):
    assert f"id: '{name}'" in render_baseline([entries(finding())[0]._replace(id=name)])
