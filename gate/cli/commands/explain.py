"""`strgate explain RULE` and `strgate explain FUNCTION`."""

from __future__ import annotations

import re
from argparse import Namespace

from gate.changes.kinds import is_c
from gate.cli import console
from gate.errors import GateError
from gate.findings.document import unknown
from gate.findings.rules import rule, rule_ids
from gate.reports.escape import plain_lines


def run(args: Namespace) -> int:
    if args.name in rule_ids():
        text = rule(args.name).page()
    elif re.fullmatch(r"[\w$]+", args.name):
        text = _function(args)
    else:
        raise GateError(unknown("rule", args.name, rule_ids()))
    console.write(plain_lines(text.rstrip().split("\n")))
    return 0


def _function(args: Namespace) -> str:
    from gate.analysis.explain import describe
    from gate.cli.project import Project
    from gate.contracts.loader import libc_contract, library_contract, parse_contracts
    from gate.engine.api import find_function

    project, name = Project.on_disk(args), args.name
    pages = [
        f"{path}:{written.line}: {name}, as written\n{written.text}"
        for path in sorted(filter(is_c, project.tree.paths()))
        if not project.is_excluded(path) and name in (text := project.source(path))
        for written in parse_contracts(text, path)
        if written.name == name
    ]
    for function, program in find_function(project.tree, None, name, project.settings(notes=True)):
        contract = program.contract(name, function.unit)
        if contract is None or contract.source != "user":
            place = f"{function.path}:{function.sites[0].line}"
            pages.append(f"{place}: {name}, as inferred\n{describe(function, program).rstrip()}")
    if pages:
        return "\n\n".join(dict.fromkeys(pages))
    if contract := libc_contract(name) or library_contract(name):
        return contract.text
    raise GateError(
        f"`{name}` is not a rule, a function that could be read in {project.root}, or one of "
        f"libc's. The rules are {', '.join(rule_ids())}"
    )
