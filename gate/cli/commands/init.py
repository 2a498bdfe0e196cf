"""`strgate init`."""

from __future__ import annotations

from argparse import Namespace
from functools import cache, partial
from pathlib import Path

from gate.changes.repository import Repository
from gate.cli import console
from gate.cli.setup import hook, hosts, origin
from gate.cli.setup.plan import Plan
from gate.reports.escape import plain_lines


def run(args: Namespace) -> int:
    repo = Repository.require(Path.cwd())
    gates = args.gates or ["hook", *hosts.named_by_remotes(repo)]
    source = cache(partial(origin.given, args.source) if args.source else origin.installed)
    if args.source:
        source()  # a mistake in it is named even where nothing needs it
    plan = Plan(repo.root)
    if "hook" in gates:
        hook.configure(plan, source)
    if "github" in gates:
        hosts.github(plan, source, repo)
    if "gitlab" in gates:
        hosts.gitlab(plan, source)
    plan.carry_out()
    if "hook" in gates:
        hook.install(plan, repo)
    if plan.files:
        plan.next_steps.insert(0, f"commit {', '.join(plan.files)}")
    if plan.files and source().is_local:
        plan.next_steps.append(
            f"{source().url} is a folder of this machine; before others or CI use those files, "
            "put an address there that they can reach"
        )
    lines = [*plan.lines, *(f"next: {step}" for step in plan.next_steps)]
    console.write(plain_lines(lines))
    return 0
