"""Analyses generated programs, runs them under the sanitizers, and prints where the two differ.

Program N is the same in every run, so `--seed N --count 1` repeats one. The exit status is 1 if a
run faulted where the gate reported nothing.

  faulty, silent  programs with a faulting run; programs with no finding at any level
  unsound         programs with a fault that no finding of its kind cites
  errors          findings of that level. Those on a trap are left out: it is a write that always
                  faults, behind an arbitrary condition, to show what the analysis rules out
  naming_inputs   errors whose values include an input or a parameter, so that a run can take them
  reproduced      a run with those values faulted there; its other inputs were searched for
  preempted       not reproduced, because each such run faulted somewhere else first
"""

import argparse
import sys
import tempfile
from pathlib import Path

from tests.soundness.experiment import Experiment
from tests.soundness.sanitizers import Sanitizers, Unavailable


def main():
    parser = argparse.ArgumentParser(
        prog="python -m tests.soundness",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--seed", type=int, default=0, help="the number of the first program")
    parser.add_argument("--brief", action="store_true", help="do not list the programs")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        try:
            experiment = Experiment(Sanitizers(Path(folder)))
        except Unavailable as error:
            print(error, file=sys.stderr)
            return 2
        for problem in experiment.run(range(args.seed, args.seed + args.count)):
            print(str(problem).splitlines()[0] if args.brief else problem, flush=True)
    figures = experiment.figures
    print(*(f"{name}={value}" for name, value in sorted(figures.items())))
    if figures["errors"]:
        print(f"{figures['reproduced'] / figures['errors']:.1%} of the errors were reproduced")
    return 1 if figures["unsound"] else 0


if __name__ == "__main__":
    sys.exit(main())
