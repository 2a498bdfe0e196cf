"""The Action's comment, against a local stand-in for GitHub's issue comments."""

import json
import re
import shutil
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs, urlsplit

import pytest

from tests.integrations.runner import Job, pull_request
from tests.support import FAULTY, SAFE

ISSUES = "/repos/owner/c/issues"


class GitHub(BaseHTTPRequestHandler):
    def do_GET(self):
        address = urlsplit(self.path)
        size, page = (int(parse_qs(address.query)[name][0]) for name in ("per_page", "page"))
        is_known = address.path == f"{ISSUES}/1/comments" and size <= 100
        self._answer(200 if is_known else 404, self.server.comments[(page - 1) * size :][:size])

    def do_POST(self):
        if self._may_write() and self.path == f"{ISSUES}/1/comments":
            comment = {"id": len(self.server.comments), "user": {"type": "Bot"}, **self._body()}
            self.server.comments.append(comment)
            self._answer(201, comment)

    def do_PATCH(self):
        if self._may_write() and (found := re.fullmatch(rf"{ISSUES}/comments/(\d+)", self.path)):
            self.server.comments[int(found[1])].update(self._body())
            self._answer(200, {})

    def _may_write(self):
        if self.headers["Authorization"] != "Bearer may-write":
            self._body()
            self._answer(403, {"message": "Resource not accessible by integration"})
        return self.headers["Authorization"] == "Bearer may-write"

    def _body(self):
        return json.loads(self.rfile.read(int(self.headers["Content-Length"])))

    def _answer(self, status, data):
        self.send_response(status)
        self.end_headers()
        self.wfile.write(json.dumps(data).encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def comments(monkeypatch):
    with HTTPServer(("127.0.0.1", 0), GitHub) as server:
        server.comments = []
        monkeypatch.setenv("GITHUB_API_URL", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("GITHUB_REPOSITORY", "owner/c")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server.comments
        server.shutdown()


def again(origin, job, files):
    """The same pull request, after another push."""
    for folder in job.checkout.path, job.temp:
        shutil.rmtree(folder)
    head = origin.commit(files)
    origin.git("update-ref", "refs/pull/1/merge", head)
    sides = {"base": {"sha": origin.git("rev-parse", "main")}, "head": {"sha": head}}
    event = {"pull_request": {"number": 1, **sides}}
    return Job(origin, "pull_request", "refs/pull/1/merge", event, {"comment": "true"})


def test_one_comment_has_the_patch_and_a_later_run_updates_it(project, comments):
    planted = {"user": {"type": "User"}, "body": "<!-- strgate -->\nmine"}
    comments += [{"id": number, **planted} for number in range(150)]
    job = pull_request(project, {"a.c": FAULTY}, inputs={"comment": "true"})
    assert job.failed == "verdict" and len(comments) == 151
    assert '+     snprintf(buffer, sizeof(buffer), "%s", text);' in comments[-1]["body"]
    assert again(project, job, {"a.c": SAFE}).failed is None
    assert len(comments) == 151 and "strgate: passed" in comments[-1]["body"]
    assert {comment["body"] for comment in comments[:-1]} == {planted["body"]}


def test_a_token_that_cannot_write_gives_a_notice_and_the_same_verdict(project, comments):
    job = pull_request(project, {"a.c": FAULTY}, inputs={"comment": "true"}, token="from-a-fork")
    assert job.failed == "verdict" and comments == []
    assert "::notice title=strgate::The token may not comment" in job.log


@pytest.mark.parametrize(("text", "inputs"), [(FAULTY, {}), (SAFE, {"comment": "true"})])
def test_there_is_none_unless_it_is_asked_for_and_has_news(project, comments, text, inputs):
    job = pull_request(project, {"a.c": text}, inputs=inputs)
    assert comments == [] and "::notice" not in job.log
