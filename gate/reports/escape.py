"""Keeps file names and source text from a stranger's repository as text, in every format."""

from __future__ import annotations

import re
from collections.abc import Iterable

from gate.findings.identity import portable


def plain(text: str) -> str:
    """One line with no terminal escape, no reordering of letters and no CI runner command."""
    if not text.isprintable():
        text = "".join(c if c.isprintable() else _visible(c) for c in portable(text))
    # GitHub's runner obeys `::name::` at the start of a line, and `##[name]` anywhere in it.
    text = text.replace("##[", "##\\[")
    return text.replace("::", ":\\:", 1) if text.lstrip().startswith("::") else text


def plain_lines(lines: Iterable[str]) -> str:
    return "".join(plain(line) + "\n" for line in lines)


def _visible(character: str) -> str:
    return " " if character in "\t\f\xa0" else character.encode("unicode_escape").decode()


def inert_json(text: str) -> str:
    """The same JSON document, with no CI runner command in it."""
    return text.replace("##[", "##\\u005b")


def clipped(text: str, limit: int) -> str:
    return text if len(text) <= limit else text[: limit - 3] + "..."


def code_span(text: str) -> str:
    """Markdown that shows the text as it is."""
    text = plain(text)
    fence = "`" * (max(map(len, re.findall("`+", text)), default=0) + 1)
    pad = " " if "`" in text or not text else ""
    return f"{fence}{pad}{text}{pad}{fence}"


def markdown(text: str) -> str:
    """Prose in which only `quoted code` is markup."""
    parts = re.split(r"(?<!`)`([^`]+)`(?!`)", plain(text).lstrip())
    text = "".join(code_span(part) if n % 2 else _prose(part) for n, part in enumerate(parts))
    return re.sub(r"^(\d+(?=[.)])|(?=[-+]))", r"\1\\", text)  # or it would start a list


def _prose(text: str) -> str:
    # Hosts link addresses, mentions and issue numbers even when escaped, but never in code.
    words = (
        code_span(word)
        if re.search(r"[@#]|://|www\.", word)
        else re.sub(r"[\\`*_\[\]<>&~|$!]", r"\\\g<0>", word)
        for word in text.split(" ")
    )
    return " ".join(words)


def unlinked(text: str) -> str:
    """Plain text for hosts that read `[text](target)` in a message as a link."""
    return plain(text).replace("](", "] (")
