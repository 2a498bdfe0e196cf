"""The formats by name. Each is imported only when it is asked for."""

from __future__ import annotations

from importlib import import_module

from gate.reports.report import Report

FORMATS = {
    "text": ("text", "render"),
    "sarif": ("sarif", "render"),
    "gitlab-sast": ("gitlab", "render_sast"),
    "gitlab-codequality": ("gitlab", "render_code_quality"),
    "github": ("github", "render"),
    "markdown": ("markdown", "render"),
    "line": ("line", "render"),
    "html": ("html.page", "render"),
}
SHOWING_PATCHES = frozenset({"text", "sarif", "markdown", "html"})


def render(name: str, report: Report) -> str:
    module, function = FORMATS[name]
    text: str = getattr(import_module(f"gate.reports.{module}"), function)(report)
    return text
