"""Analyses generated programs, runs them under the sanitizers, and prints where the two differ.

Program N is the same in every run, so `--seed N --count 1` repeats one, and `--print` shows it.
The exit status is 1 if a run faulted where the gate reported nothing, or where nothing slipped.

  faulty, silent  programs with a faulting run; programs with no finding at any level
  unsound         programs with a fault that no finding of its kind cites
  errors          findings of that level. Those on a trap are left out: it is a write that always
                  faults, behind an arbitrary condition, to show what the analysis rules out
  naming_inputs   errors whose values include an input or a parameter, so that a run can take them
  reproduced      a run with those values faulted there; its other inputs were searched for
  preempted       not reproduced, because each such run faulted somewhere else first
  changes         programs that are compared with their base, which is the same with no slips
  faulty_changes  those with a run that faults where the base's does not. `check` is run on them
  unsound_checks  those with such a fault that no finding of `check` cites
  faulty_bases    programs that fault with no slips, which is a bug in the generator
"""

import argparse
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from tests.soundness import generator
from tests.soundness.experiment import Experiment, batches
from tests.soundness.sanitizers import Sanitizers, Unavailable


def run_batch(numbers, only_bases):
    """The problems and the figures."""
    with tempfile.TemporaryDirectory() as folder:
        experiment = Experiment(Sanitizers(Path(folder)))
        run = experiment.run_bases if only_bases else experiment.run
        return list(run(numbers)), experiment.figures


def run_all(numbers, args):
    """Prints the problems in the order of the batches, and gives the figures."""
    figures = Counter()
    with ExitStack() as stack:
        apply = stack.enter_context(ProcessPoolExecutor(args.jobs)).map if args.jobs > 1 else map
        for problems, counted in apply(partial(run_batch, only_bases=args.bases), batches(numbers)):
            figures.update(counted)
            for problem in problems:
                print(str(problem).splitlines()[0] if args.brief else problem, flush=True)
    return figures


def main():
    parser = argparse.ArgumentParser(
        prog="python -m tests.soundness",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--seed", type=int, default=0, help="the number of the first program")
    parser.add_argument("--brief", action="store_true", help="do not list the programs")
    parser.add_argument("--jobs", type=int, default=1, help="batches of 100 to run at once")
    parser.add_argument("--bases", action="store_true", help="only run the programs with no slips")
    parser.add_argument("--print", action="store_true", help="list the programs, and run nothing")
    args = parser.parse_args()
    numbers = range(args.seed, args.seed + args.count)
    if args.print:
        for program in map(generator.base if args.bases else generator.program, numbers):
            print(program.listing())
        return 0
    try:
        figures = run_all(numbers, args)
    except Unavailable as error:
        print(error, file=sys.stderr)
        return 2
    print(*(f"{name}={value}" for name, value in sorted(figures.items())))
    if figures["errors"]:
        print(f"{figures['reproduced'] / figures['errors']:.1%} of the errors were reproduced")
    return 1 if figures["unsound"] or figures["unsound_checks"] or figures["faulty_bases"] else 0


if __name__ == "__main__":
    sys.exit(main())
