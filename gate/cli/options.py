"""The command line. Every name here is released and stays; abbreviations are not accepted."""

from __future__ import annotations

import argparse
import os
import re
from collections.abc import Mapping, Sequence
from typing import Any

from gate import __version__
from gate.findings.finding import RANK
from gate.reports.formats import FORMATS

LEVELS = tuple(reversed(RANK))
THRESHOLDS = (*LEVELS, "never")

GATES = ("hook", "github", "gitlab")

MACRO_NAME = r"(?!\d)[\w$]+"
MACRO_DEFINITION = rf"{MACRO_NAME}(\([\w$, .]*\))?(=[^\0\r\n]*(?<!\\))?"


def parse(argv: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="strgate",
        description="A security gate for C: blocks new string and buffer faults, with no build.",
        epilog="Exit status: 0 passed, 1 blocked, 2 could not do the job.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"strgate {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    _check(_command(commands, "check", "report what a change adds, and block new errors"))
    _scan(_command(commands, "scan", "analyse files and folders as one program"))
    _fix(_command(commands, "fix", "print or apply the patches that are proved to mend errors"))
    _init(_command(commands, "init", "set up the hook and the CI job"))
    _baseline(_command(commands, "baseline", "record the findings that you accept"))
    _explain(_command(commands, "explain", "print a rule's page or a function's contract"))
    if "_ARGCOMPLETE" in os.environ:
        _complete(parser, commands.choices)
    args, rest = parser.parse_known_args(argv)
    # argparse stops collecting paths at the first option, as in `scan a.c -DX b.c`.
    listed = {"scan": "paths", "fix": "ids", "init": "gates"}.get(args.command)
    if listed == "gates" and not set(rest).issubset(GATES):
        listed = None
    if listed and not any(word.startswith("-") for word in rest):
        setattr(args, listed, getattr(args, listed) + rest)
    elif rest:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    return args


def _complete(parser: argparse.ArgumentParser, commands: Mapping[str, Any]) -> None:
    """The shell asks what may come next. This does not return."""
    import argcomplete

    from gate.findings.rules import rule_ids

    for command, words in ("init", GATES), ("explain", rule_ids()):
        [positional] = commands[command]._get_positional_actions()
        positional.choices = words
    argcomplete.autocomplete(parser)


def _command(commands: Any, name: str, summary: str) -> argparse.ArgumentParser:
    description = summary[0].upper() + summary[1:] + "."
    parser: argparse.ArgumentParser = commands.add_parser(
        name, help=summary, description=description, allow_abbrev=False
    )
    return parser


def _check(parser: argparse.ArgumentParser) -> None:
    add, add_head = parser.add_argument, parser.add_mutually_exclusive_group().add_argument
    add("--base", metavar="REV", help="default: from the hook or CI, else the branch to merge into")
    add_head("--head", metavar="REV", help="default: from the hook or CI, else the working tree")
    add_head("--staged", action="store_true", help="compare the index with HEAD")
    add("--policy", choices=("head", "base"), default="head",
        help="whose config, contracts, baseline and ignores apply; default: head")  # fmt: skip
    add("--complete", action="store_true", help="report older findings too; only new ones block")
    _reporting(parser)


def _scan(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="*", metavar="PATH", help="default: the repository")
    add("--shard", type=_shard, metavar="K/N", help="do only part K of N, for a CI job matrix")
    _reporting(parser)


def _fix(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("ids", nargs="*", metavar="ID", help="default: every error of the working tree")
    add("--apply", action="store_true", help="write the patch to the files")
    _baseline_or_none(parser)
    add_analysis_options(parser)


def _init(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("gates", nargs="*", type=_gate, metavar="{" + ",".join(GATES) + "}",
        help="default: the hook, and the host that the remotes name")  # fmt: skip
    add("--source", metavar="URL@REV", help="default: where this strgate was installed from")


def _baseline(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True, metavar="ACTION")
    create = _command(actions, "create", "record the working tree's errors and warnings")
    create.add_argument("--reason", type=_reason, metavar="TEXT", help="default: at adoption")
    accept = _command(actions, "accept", "add the findings with these ids")
    accept.add_argument("ids", nargs="+", metavar="ID")
    accept.add_argument("--reason", type=_reason, metavar="TEXT", required=True)
    prune = _command(actions, "prune", "remove entries whose finding is gone, and follow renames")
    listing = _command(actions, "list", "show which entries and inline ignores still match")
    for action in (create, accept, prune, listing):
        _baseline_file(action)
        add_analysis_options(action)


def _explain(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="RULE|FUNCTION")
    add_analysis_options(parser)


def _baseline_file(group: Any) -> None:
    group.add_argument("--baseline", metavar="FILE", help="default: baselines/strgate.yaml")


def _baseline_or_none(group: Any) -> None:
    baseline = group.add_mutually_exclusive_group()
    _baseline_file(baseline)
    baseline.add_argument("--no-baseline", action="store_true", help="read no baseline")


def _reporting(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reports")
    add = group.add_argument
    formats = ", ".join(FORMATS)
    add("--format", choices=FORMATS, default="text", metavar="F", help=f"one of {formats}")
    add("--report", action="append", default=[], type=_report, metavar="F:FILE",
        help="also write that format to a file; repeatable")  # fmt: skip
    add("--show", choices=LEVELS, default="warning", metavar="LEVEL",
        help="lowest level reported: error, warning (default), note")  # fmt: skip
    add("--fail-on", choices=THRESHOLDS, metavar="LEVEL",
        help="lowest level that blocks: error (default), warning, note, never")  # fmt: skip
    add("--strict", action="store_true", help="code that was skipped or not read also blocks")
    _baseline_or_none(group)
    add_analysis_options(parser)


def add_analysis_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("analysis (none is required)")
    add = group.add_argument
    add("-I", dest="include_dirs", action="append", default=[], metavar="DIR",
        help="search this folder for headers")  # fmt: skip
    add("-D", dest="macros", action="append", default=[], type=_define, metavar="NAME[=VALUE]",
        help="define a macro")  # fmt: skip
    add("-U", dest="macros", action="append", type=_undefine, metavar="NAME", help="undefine one")
    add("--compile-commands", metavar="FILE", help="default: the one in the root or build/")
    add("--config", metavar="FILE", help="default: .strgate.yaml")
    add("--jobs", type=_jobs, metavar="N", help="default: one for each core")
    add("--cache-dir", metavar="DIR", help="default: outside the working tree")
    add("--no-cache", action="store_true", help="neither read nor write the cache")


def _define(text: str) -> tuple[str, str]:
    if not re.fullmatch(MACRO_DEFINITION, text):
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME or NAME=VALUE")
    return "-D", text


def _undefine(text: str) -> tuple[str, str]:
    if not re.fullmatch(MACRO_NAME, text):
        raise argparse.ArgumentTypeError(f"{text!r} is not the name of a macro")
    return "-U", text


def _report(text: str) -> tuple[str, str]:
    name, _, file = text.partition(":")
    if name not in FORMATS or not file:
        raise argparse.ArgumentTypeError(f"{text!r} is not F:FILE, with F in {', '.join(FORMATS)}")
    return name, file


def _gate(text: str) -> str:
    if text not in GATES:
        raise argparse.ArgumentTypeError(f"{text!r} is not one of {', '.join(GATES)}")
    return text


def _shard(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"([0-9]+)/([0-9]+)", text)
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise argparse.ArgumentTypeError(f"{text!r} is not K/N with K from 1 to N, such as 2/4")
    return int(match[1]), int(match[2])


def _jobs(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 up")
    return int(text)


def _reason(text: str) -> str:
    if not text.strip(". \t\r\n"):
        raise argparse.ArgumentTypeError("say why the finding is acceptable")
    return text
