"""File names and source text stay text, whatever they hold."""

import json
import re

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from gate.findings.finding import Edit, Overflow, Patch, Skipped, Step
from gate.reports.formats import FORMATS, render
from gate.reports.report import Waiver
from tests.support import finding, place, report

PIECES = [
    "\x1b[2J", "\x9b", "\n", "\r", "\u2028", "\u202e", "\x00", "\udce9", "::", "::warning::x",
    "##[group]", "%0A", "[a](https://example.invalid)", "![a](b)", "[a]", "(1)", "<img src=a>",
    "</details>", "<!--", "`", "``", "**", "*", "_", "~~", "\\", "# ", "|", "@name", "&lt;", "{0}",
    " ", "\t", "a", "<https://example.invalid>", "[bold]",
]  # fmt: skip
texts = st.lists(st.sampled_from(PIECES), min_size=1, max_size=6).map("".join)


def everywhere(text):
    steps = (Step("call", place(text, 1, text), text, text), Step("access", place(), text, text))
    fields = dict.fromkeys(("message", "function", "witness", "fix", "buffer"), text)
    fields |= {
        "overflow": Overflow(4, 0, 5),
        "patch": Patch(text, (Edit(text, 1, (text,), (text,)),)),
    }
    shown = report(
        finding(text, code=text, steps=steps, **fields),
        skipped=[Skipped(text, 1, text, text)],
        waivers=(Waiver(text, 1, text, text),),
        range=text,
    )
    outcome = shown.outcome._replace(analysed=((text, text, text),), notices=(text,))
    return shown._replace(outcome=outcome)


def structure(markdown):
    """All that is markup, but for code spans."""
    blocks = MarkdownIt().enable(["table", "strikethrough"]).parse(markdown)
    tokens = [token for block in blocks for token in (block, *(block.children or ()))]
    return [token.type for token in tokens if token.type not in ("text", "code_inline")]


@given(texts)
def test_a_terminal_or_a_runner_is_given_no_command(text):
    for line in (render("text", everywhere(text)) + render("line", everywhere(text))).split("\n"):
        assert line.isprintable()
        assert not line.lstrip().startswith("::") and "##[" not in line


@given(texts)
def test_annotations_gain_no_command_or_property(text):
    *commands, last, _ = render("github", everywhere(text)).split("\n")
    assert len(commands) == 3 and not last.startswith("::")
    for command in commands:
        assert command.isprintable()
        assert re.match(
            r"::\w+ file=[^,:]*,line=\d+,(col=\d+,endColumn=\d+,)?title=[^,:]*::", command
        )


@given(texts)
def test_markdown_gains_no_markup(text):
    tame = structure(render("markdown", everywhere("a")))
    assert structure(render("markdown", everywhere(text))) == tame


@given(texts)
def test_html_gains_no_tag_or_attribute(text):
    tame, odd = (render("html", everywhere(each)) for each in ("a", text))
    odd = odd.replace("<code>", "").replace("</code>", "")
    tame = tame.replace("<code>", "").replace("</code>", "")
    assert re.sub('[^<>"]', "", odd) == re.sub('[^<>"]', "", tame)


@given(texts)
def test_a_sarif_message_gains_no_link_or_placeholder(text):
    [result] = json.loads(render("sarif", everywhere(text)))["runs"][0]["results"]
    message = result["message"]["text"]
    assert re.findall(r"\]\((.*?)\)", message) == ["1", "2"]
    assert "{" not in message.replace("{{", "")


@given(texts)
@example("    a")
@example("1. a")
@example("- a")
def test_a_sast_description_gains_no_markup(text):
    [item] = json.loads(render("gitlab-sast", everywhere(text)))["vulnerabilities"]
    for field in item["description"], item["solution"]:
        assert structure(field) in ([], structure("a"))


@pytest.mark.parametrize("name", FORMATS)
def test_any_bytes_give_valid_unicode_and_no_runner_command(name):
    text = render(name, everywhere("".join(PIECES)))
    assert "\\udce9" not in text and "\udce9" not in text and "##[" not in text
