"""A change in a real repository, and what `check` makes of it."""

from gate.changes.ranges import choose_range
from gate.changes.repository import Repository
from gate.engine.api import Settings, check
from gate.findings.compare import mark_new

PUT = "void put(int i) { char b[8]; b[i] = 0; }\n"


def caller(index, name="run", callee="put"):
    return f"void {callee}(int);\nvoid {name}(void) {{ {callee}({index}); }}\n"


class Change:
    def __init__(self, repo, **settings):
        span = choose_range(Repository.discover(repo.path), "HEAD^", "HEAD", False, {})
        self.outcome, older = check(span, Settings(**settings), ())
        self.new = [f for f in mark_new(self.outcome.findings, older) if f.state == "new"]
        self.blocking = [f.function for f in self.new if f.level == "error" and not f.orphaned]
        self.analysed = {name for _, name, _ in self.outcome.analysed}
