"""The Action's step that keeps one comment on a pull request up to date.

It alone gets the token, and it reads only the text that the check wrote. Whatever GitHub refuses is
a notice: the verdict does not depend on the comment.
"""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Iterator, Mapping
from http.client import HTTPException
from pathlib import Path
from typing import Any
from urllib.error import HTTPError
from urllib.request import Request, urlopen

from gate.cli import console
from gate.cli.main import guarded
from gate.reports.github import notice

MARK = "<!-- strgate -->"

_PAGE = 100  # the most that GitHub gives at once
_MAX_PAGES = 30
_SECONDS = 30
_REFUSED = (
    "The token may not comment on this pull request. It needs the permission "
    "pull-requests: write, which a pull request from a fork never has."
)


class _Issues:
    def __init__(self, env: Mapping[str, str]) -> None:
        self._url = f"{env['GITHUB_API_URL']}/repos/{env['GITHUB_REPOSITORY']}/issues"
        self._token = env["GITHUB_TOKEN"]

    def request(self, method: str, path: str, body: str | None = None) -> Any:
        data = None if body is None else json.dumps({"body": body}).encode()
        headers = {
            "Accept": "application/vnd.github+json",
            "Content-Type": "application/json",
            "X-GitHub-Api-Version": "2022-11-28",
        }
        request = Request(f"{self._url}/{path}", data, headers, method=method)
        request.add_unredirected_header("Authorization", f"Bearer {self._token}")
        with urlopen(request, timeout=_SECONDS) as response:
            return json.load(response)

    def comments(self, number: int) -> Iterator[Any]:
        for page in range(1, _MAX_PAGES + 1):
            found = self.request("GET", f"{number}/comments?per_page={_PAGE}&page={page}")
            yield from found
            if len(found) < _PAGE:
                return


def run(env: Mapping[str, str]) -> int:
    event = json.loads(Path(env["GITHUB_EVENT_PATH"]).read_text("utf-8"))
    body = f"{MARK}\n{Path(env['COMMENT_FILE']).read_text('utf-8')}"
    try:
        _publish(_Issues(env), event["pull_request"]["number"], body, env["HAS_NEWS"] == "true")
    except HTTPError as error:
        is_refused = error.code in (401, 403, 404)
        _tell(_REFUSED if is_refused else f"GitHub answered {error.code} to the comment.")
    except (OSError, HTTPException, ValueError) as error:
        _tell(f"The comment could not be sent: {error}.")
    return 0


def _publish(issues: _Issues, number: int, body: str, has_news: bool) -> None:
    """A pull request that never had anything to tell gets no comment."""
    own = next(filter(_is_ours, issues.comments(number)), None)
    if own is not None:
        issues.request("PATCH", f"comments/{own['id']}", body)
    elif has_news:
        issues.request("POST", f"{number}/comments", body)


def _is_ours(comment: Any) -> bool:
    """Anyone can write the mark, and could then edit what we put there."""
    is_by_a_bot = (comment.get("user") or {}).get("type") == "Bot"
    return is_by_a_bot and (comment.get("body") or "").startswith(MARK)


def _tell(text: str) -> None:
    console.write(notice(f"{text} The job summary has the report."))


if __name__ == "__main__":
    sys.exit(guarded(lambda: run(os.environ)))
