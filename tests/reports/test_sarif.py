"""What GitHub code scanning and GitLab require of SARIF, beyond its schema."""

import json
import re

import pytest

from gate.findings.finding import Location, Skipped, Step
from gate.findings.rules import rule_ids
from gate.reports import sarif, sarif_results
from tests.support import finding, place, report


def run_of(*findings, **fields):
    [run] = json.loads(sarif.render(report(*findings, **fields)))["runs"]
    return run


def result_of(item):
    [result] = run_of(item)["results"]
    return result


def where(location):
    physical = location["physicalLocation"]
    return physical["artifactLocation"]["uri"], physical["region"]["startLine"]


def test_the_log_names_its_version_and_columns_and_leaves_the_category_to_the_upload():
    log = json.loads(sarif.render(report()))
    [run] = log["runs"]
    assert log["version"] == "2.1.0" and log["$schema"].endswith("2.1.0.json")
    assert run["tool"]["driver"]["name"] == "strgate"
    assert run["columnKind"] == "utf16CodeUnits"
    assert run["results"] == []
    assert "automationDetails" not in run


@pytest.mark.parametrize("rule_id", rule_ids())
def test_each_rule_meets_the_hosts_requirements(rule_id):
    run = run_of(finding(rule=rule_id, state="new"))
    [result] = run["results"]
    rule = run["tool"]["driver"]["rules"][result["ruleIndex"]]
    assert rule["id"] == result["ruleId"] == rule_id
    assert 0 < len(rule["name"]) <= 255
    assert 0 < len(rule["shortDescription"]["text"]) <= 1024
    assert 0 < len(rule["fullDescription"]["text"]) <= 1024
    assert rule["help"]["text"] and "```c" in rule["help"]["markdown"]
    severity, tags = rule["properties"]["security-severity"], rule["properties"]["tags"]
    assert isinstance(severity, str) and 0 < float(severity) <= 10
    assert "security" in tags and len(set(tags)) == len(tags) <= 10
    gitlab = {tag for tag in tags if re.fullmatch(r"cwe-\d+", tag)}
    assert gitlab and {f"external/cwe/{tag}" for tag in gitlab} <= set(tags)
    assert not re.search(r"CVE-\d", json.dumps(rule))
    assert list(result["partialFingerprints"]) == ["strgate/v1"]
    assert result["baselineState"] == "new" and "suppressions" not in result
    region = result["locations"][0]["physicalLocation"]["region"]
    assert region == {"startLine": 31, "startColumn": 5, "endLine": 31, "endColumn": 23}


def test_every_level_is_written_and_ranked():
    results = run_of(*(finding(level=level) for level in ("note", "error", "warning")))["results"]
    assert [result["level"] for result in results] == ["error", "warning", "note"]
    assert results[0]["rank"] > results[1]["rank"] > results[2]["rank"]


def test_every_step_is_a_linked_related_location_and_all_but_the_change_are_the_flow():
    roles = ("source", "buffer", "guard", "free", "call", "access", "change")
    steps = tuple(Step(role, place(f"{role}.c", 3), "f", "") for role in roles)
    result = result_of(finding(steps=steps))
    related = result["relatedLocations"]
    flow = result["codeFlows"][0]["threadFlows"][0]["locations"]
    assert [where(location) for location in related] == [(f"{role}.c", 3) for role in roles]
    assert [where(step["location"]) for step in flow] == [(f"{role}.c", 3) for role in roles[:-1]]
    links = re.findall(r"\]\((\d+)\)", result["message"]["text"])
    assert links == [str(location["id"]) for location in related]


def test_a_repeated_step_is_one_related_location():
    step = Step("call", place(), "f", "")
    assert len(result_of(finding(steps=(step, step)))["relatedLocations"]) == 1


def test_a_long_trace_keeps_its_ends():
    steps = tuple(Step("call", place(line=line), "f", "") for line in range(1, 1501))
    result = result_of(finding(steps=steps))
    related = result["relatedLocations"]
    assert len(related) == 100 and (where(related[0])[1], where(related[-1])[1]) == (1, 1500)
    assert len(result["codeFlows"][0]["threadFlows"][0]["locations"]) == 1000


@pytest.mark.parametrize(
    ("path", "uri"),
    [
        ("my src/é#1%.c", "my%20src/%C3%A9%231%25.c"),
        ("c:d.c", "c%3Ad.c"),
        ("caf\udce9.c", "caf%E9.c"),
    ],
)
def test_uris_are_relative_and_encoded(path, uri):
    assert where(result_of(finding(path))["locations"][0])[0] == uri


def test_columns_count_utf16_units():
    at = Location("a.c", 1, 9, 13, "/* \U0001f600 */ f(x);")
    region = result_of(finding(location=at))["locations"][0]["physicalLocation"]["region"]
    assert (region["startColumn"], region["endColumn"]) == (10, 14)


def test_a_fingerprint_ignores_lines_spacing_and_values():
    moved = finding(line=99, code="strcat( full,name )", message="other", witness="n = 3")
    assert result_of(moved)["partialFingerprints"] == result_of(finding())["partialFingerprints"]


@pytest.mark.parametrize("text", ["x" * 9000, "{" * 9000, "\x1b" * 9000], ids=range(3))
def test_a_message_fits_gitlab(text):
    assert len(result_of(finding(message=text))["message"]["text"]) <= 2048


@pytest.mark.parametrize(("limit", "value"), [("MAX_RESULTS", 3), ("MAX_RESULT_BYTES", 5000)])
def test_past_a_size_limit_errors_are_kept_and_the_loss_is_told(monkeypatch, limit, value):
    monkeypatch.setattr(sarif_results, limit, value)
    warnings = [finding(line=line, level="warning") for line in range(1, 9)]
    run = run_of(*warnings, finding(line=50))
    assert run["results"][0]["level"] == "error" and len(run["results"]) < 9
    [notification] = run["invocations"][0]["toolExecutionNotifications"]
    assert f"{9 - len(run['results'])} findings are left out" in notification["message"]["text"]


def test_skipped_code_is_counted_and_notified():
    run = run_of(skipped=[Skipped("a.c", 0, "parse", "too deep")])
    [notification] = run["invocations"][0]["toolExecutionNotifications"]
    assert notification["message"]["text"] == "parse was not analysed: too deep"
    assert where(notification["locations"][0]) == ("a.c", 1)
    counts = {"functionsAnalysed": 0, "functionsSkipped": 1, "checks": 0, "checksProved": 0}
    assert run["properties"] == counts
