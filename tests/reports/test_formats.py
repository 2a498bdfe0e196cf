import json
import re

import pytest

from gate.findings.finding import Skipped, Step
from gate.findings.rules import rule_ids
from gate.reports.formats import FORMATS, render
from gate.reports.report import Waiver
from tests.support import finding, place, report


def test_the_text_report():
    guard = place(line=28, text="    if (strlen(name) > sizeof full)")
    steps = (
        Step("call", place("src/main.c", 12, "    join_path(argv[1]);"), "main", ""),
        Step("guard", guard, "join_path", "this check leaves out the NUL"),
        *finding().steps,
    )
    item = finding(steps=steps, witness="strlen(name) = 64", fix="use snprintf", state="new")
    shown = report(item, range="a..b", seconds=0.61)
    analysed = (("src/path.c", "join_path", "changed"), ("src/main.c", "main", "calls join_path"))
    shown = shown._replace(outcome=shown.outcome._replace(analysed=analysed, checks=4, proved=3))
    assert render("text", shown).split("\n") == [
        "src/path.c:31:5: error: strcat can write 65 bytes into `full`, which holds 64"
        " [out-of-bounds-write]",
        "   27 |     char full[64];",
        "      |     holds 64 bytes",
        "   28 |     if (strlen(name) > sizeof full)",
        "      |     this check leaves out the NUL",
        "   31 |     strcat(full, name);",
        "      |     ^^^^^^^^^^^^^^^^^^",
        "  in src/main.c:",
        "   12 |     join_path(argv[1]);",
        "  fails when: strlen(name) = 64",
        "  reached by: main (src/main.c:12) -> join_path",
        "  fix: use snprintf",
        f'  accept: strgate baseline accept {shown.current[0].id} --reason "..."',
        "",
        "analysed join_path (src/path.c): changed",
        "analysed main (src/main.c): calls join_path",
        "",
        "1 new error. 1 changed function and 1 caller analysed, 3 of 4 checks proved, 0 skipped"
        " (0.6 s)",
        "",
    ]


def test_carets_follow_tabs_and_wide_characters():
    at = place(text="\t/* 名 */ f(x);")._replace(column=10, end_column=14)
    assert "| " + " " * 13 + "^^^^\n" in render("text", report(finding(location=at, steps=())))


def test_a_long_line_is_cut_around_the_finding():
    at = place(text="x" * 9000 + "f(y)" + "z" * 9000)._replace(column=9001, end_column=9005)
    source, carets = render("text", report(finding(location=at, steps=()))).split("\n")[1:3]
    assert len(source) < 200 and source.index("f(y)") == carets.index("^^^^")


@pytest.mark.parametrize(
    ("item", "options", "blocked"),
    [
        (finding(), {}, True),
        (finding(level="warning"), {}, False),
        (finding(level="warning"), {"fail_on": "warning"}, True),
        (finding(level="note"), {"fail_on": "note"}, True),
        (finding(), {"fail_on": "never"}, False),
        (finding(state="unchanged"), {}, False),
        (finding(state="new", orphaned=True), {}, False),
    ],
)
def test_what_blocks(item, options, blocked):
    assert report(item, **options).blocked is blocked


@pytest.mark.parametrize("name", FORMATS)
def test_every_format_names_skipped_code(name):
    shown = report(skipped=[Skipped("a.c", 3, "parse", "over its budget")])
    assert "parse was not analysed: over its budget" in render(name, shown)
    assert not shown.blocked and shown._replace(strict=True).blocked


@pytest.mark.parametrize("name", ["text", "markdown", "github", "line", "html"])
def test_reports_for_people_list_new_suppressions(name):
    waiver = Waiver("a.c", 3, "ignores double-free", "the pool owns it")
    text = render(name, report(waivers=(waiver,), range="a..b"))
    assert "ignores double-free" in text and "the pool owns it" in text


def test_annotations_are_escaped_and_errors_come_first():
    items = finding(line=1, level="note"), finding("a,b:c.c", message="100% full", fix="x")
    first, second, _ = render("github", report(*items)).splitlines()
    assert first.startswith(
        "::error file=a%2Cb%3Ac.c,line=31,col=5,endColumn=23,title=strgate%3A out-of-bounds-write"
        "::100%25 full.%0AFix: x.%0AAccept: "
    )
    assert second.startswith("::notice ")


def test_a_summary_stays_under_one_mebibyte_and_keeps_errors():
    many = [finding(line=n, level="warning", message="w" * 900) for n in range(1, 1500)]
    text = render("markdown", report(*many, finding(line=9999)))
    assert len(text.encode()) < 1 << 20
    assert "src/path.c:9999" in text and "left out for size" in text


@pytest.mark.parametrize("rule_id", rule_ids())
def test_code_quality_has_what_gitlab_reads(rule_id):
    twins = finding(rule=rule_id), finding(rule=rule_id, line=32, level="note")
    first, second = json.loads(render("gitlab-codequality", report(*twins)))
    assert first["check_name"] == rule_id and "65 bytes" in first["description"]
    assert first["location"] == {"path": "src/path.c", "lines": {"begin": 31}}
    assert (first["severity"], second["severity"]) == ("critical", "info")
    assert first["fingerprint"] != second["fingerprint"]


@pytest.mark.parametrize("rule_id", rule_ids())
def test_sast_has_what_gitlab_reads(rule_id):
    document = json.loads(render("gitlab-sast", report(finding(rule=rule_id, message="m" * 999))))
    scan, [item] = document["scan"], document["vulnerabilities"]
    assert document["version"].startswith("15.0.")
    assert (scan["type"], scan["status"], item["category"]) == ("sast", "success", "sast")
    for tool in scan["analyzer"], scan["scanner"]:
        assert tool["id"] and tool["name"] and tool["version"] and tool["vendor"]["name"]
    for time in scan["start_time"], scan["end_time"]:
        assert re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d", time)
    assert item["id"] and len(item["name"]) <= 255 and item["severity"] == "High"
    assert item["identifiers"][0]["value"] == rule_id and item["identifiers"][1]["type"] == "cwe"
    assert all(one["type"] and one["name"] and one["value"] for one in item["identifiers"])
    assert (item["location"]["file"], item["location"]["start_line"]) == ("src/path.c", 31)
