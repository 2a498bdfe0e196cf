"""The manual stays in step with the product."""

import re

import pytest

from gate.findings.rules import rule, rule_ids
from tests.support import ROOT, strgate

PAGES = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]


@pytest.mark.parametrize("page", sorted(PAGES), ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    prose = re.sub(r"(?s)```.*?```|`[^`\n]*`", "", page.read_text("utf-8"))
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / name if name else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8").lower())
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [p.name for p in ROOT.glob("docs/*.md") if f"(docs/{p.name})" not in readme] == []


def test_the_reference_has_every_option_and_rule():
    reference = (ROOT / "docs/commands.md").read_text("utf-8")
    usage = strgate(ROOT, "check", "--help").out + strgate(ROOT, "scan", "--help").out
    assert set(re.findall(r"--\w[\w-]+", usage)) - set(re.findall(r"--[\w-]+", reference)) == {
        "--help"
    }
    for page in map(rule, rule_ids()):
        assert f"| `{page.id}` | {', '.join(map(str, page.cwes))} | {page.summary}. |" in reference
