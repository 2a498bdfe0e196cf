import os
import signal
from collections import Counter

from gate.analysis import function as analysis
from gate.changes.trees import FolderTree
from gate.engine.api import Settings, scan
from gate.engine.claims import Claims
from tests.support import Repo

STEPS = "".join(f"if (s[0] == {n}) total += s[1];\n" for n in range(60))
HELPER = f"int weigh(const char *s) {{ int total = 0;\n{STEPS} return total; }}\n"
CALLER = 'int weigh(const char *);\nint run{}(void) {{ char b[4] = "ab"; return weigh(b); }}\n'


def test_workers_make_a_summary_once(tmp_path, monkeypatch):
    made, summary_of = tmp_path / "made", analysis.summary_of

    def counting(function, program):
        with made.open("a") as file:
            print(function.name, file=file)
        return summary_of(function, program)

    monkeypatch.setattr(analysis, "summary_of", counting)
    callers = {f"run{n}.c": CALLER.format(n) for n in range(16)}
    Repo(tmp_path / "tree").write({"weigh.c": HELPER, **callers})
    settings = Settings(jobs=4, cache_dir=tmp_path / "cache")
    outcome = scan(FolderTree((tmp_path / "tree").resolve()), None, settings)
    assert len(outcome.analysed) == 17
    assert Counter(made.read_text().split()) == {"weigh": 1}


def test_a_claim_ends_with_its_process():
    claims, (reader, writer) = Claims(), os.pipe()
    with claims.shared():
        if (child := os.fork()) == 0:
            claims.take("summary")
            os.write(writer, b"taken")
            os.kill(os.getpid(), signal.SIGKILL)
        assert os.read(reader, 5) == b"taken"
        claims.take("summary")
        assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == -signal.SIGKILL
    os.close(reader)
    os.close(writer)
