"""Each suite prints what went wrong, then its figures. No C is built or run."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from benchmarks import domains, exactness, histories, pairs, primer, reverts, speed
from benchmarks.tools import BenchmarkError

HERE = Path(__file__).parent
OPTIONS: dict[str, dict[str, object]] = {
    "folder": {"type": Path, "help": "a checkout of the suite"},
    "old": {"help": "a revision of strgate"},
    "new": {"nargs": "?", "help": "another; default: the working tree"},
    "--clones": {"type": Path, "required": True, "help": "holds each clone as OWNER+NAME"},
    "--fixes": {"type": Path, "default": HERE / "fixes.tsv"},
    "--repos": {"type": Path, "default": HERE / "repos.tsv"},
    "--projects": {"type": Path, "default": HERE / "held_out.tsv"},
    "--slow": {"type": Path, "default": HERE / "slow.tsv"},
    "--only": {"default": "", "help": "names or groups, separated by commas"},
    "--count": {"type": int, "default": 40, "help": "for each repository or CWE"},
    "--seed": {"type": int, "default": 0},
    "--cwe": {"default": "121,122,124,126,127"},
    "--cold": {"action": "store_true", "help": "use no cache"},
    "--peer": {"help": "a clang or cppcheck command to run on the same work"},
}
SUITES = {
    pairs.cases: "folder --only",
    pairs.juliet: "folder --cwe --count --seed",
    pairs.verisec: "folder",
    histories.fixes: "--clones --fixes --only --peer",
    reverts.harvest: "--clones --projects --only --count --seed",
    histories.replay: "--clones --repos --only --count --cold --peer",
    histories.plant: "--clones --repos --only --count --seed",
    exactness.exactness: "--clones --repos --only --count --seed",
    primer.primer: "old new --clones --repos --only",
    speed.startup: "",
    speed.scan: "--clones --repos --only --peer",
    speed.slow: "--clones --slow --only",
    speed.growth: "",
    domains.operations: "",
    domains.domains: "folder --only",
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    commands = parser.add_subparsers(required=True, metavar="SUITE")
    for suite, options in SUITES.items():
        command = commands.add_parser(suite.__name__, help=suite.__doc__, description=suite.__doc__)
        command.set_defaults(suite=suite)
        for name in options.split():
            command.add_argument(name, **OPTIONS[name])  # type: ignore[arg-type]
    args = parser.parse_args()
    try:
        figures = args.suite(args)
    except (BenchmarkError, OSError) as error:
        print(f"benchmarks: {error}", file=sys.stderr)
        return 2
    print(
        " ".join(
            f"{name}={value:.3g}" if value % 1 else f"{name}={value:.0f}"
            for name, value in figures.items()
        )
    )
    return 0


if __name__ == "__main__":
    sys.exit(main())
