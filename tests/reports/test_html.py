"""The HTML report, in a real browser."""

import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.support import copier

BROWSER = next(filter(None, map(shutil.which, ("chromium", "google-chrome"))), None)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
MARKUP = "</td></table><script>window.ran = 1</script><img src=x onerror='window.ran = 1'> &amp; é"
ODD_NAME = '"><b>odd.c'

pytestmark = pytest.mark.skipif(BROWSER is None, reason="it needs Chromium or Chrome on the PATH")


@pytest.fixture
def page(project):
    project.write(
        {
            "a.c": copier(guard=">", comment=f" // {MARKUP}").replace(
                "return;", f"return; // {MARKUP}"
            ),
            ODD_NAME: "#include <stdlib.h>\nvoid f(void) { char *p = malloc(1); *p = 0; }\n",
            "c.c": "int g(int *p, int i) { return p[i]; }\n",
        }
    )
    project.strgate("scan", "--show=note", "--report=html:report.html")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=BROWSER, args=QUIET)
        page, seen = browser.new_page(), []
        page.on("request", lambda request: seen.append(request.url))
        page.on("console", lambda message: seen.append(message.text))
        page.goto(address := (project.path / "report.html").as_uri())
        yield page
        assert seen == [address]
        browser.close()


def shown(page):
    return [each.get_attribute("data-file") for each in page.locator("article:visible").all()]


def test_it_shows_a_finding_whole_filters_and_runs_no_markup(page):
    error = page.locator("article[data-level=error]")
    assert error.locator(".source").inner_text().count(MARKUP) == 2
    assert "strcpy(buffer, text)" in error.locator("mark").all_inner_texts()
    assert "|########|!" in error.locator(".picture").inner_text()
    assert ">= sizeof buffer" in error.locator(".patch .added").inner_text()
    assert "guard a.c:9" in error.locator(".trace").inner_text()
    assert page.evaluate("window.ran") is None and page.locator("img").count() == 0

    assert shown(page) == ["a.c", ODD_NAME, "c.c"]
    page.select_option("[name=level]", "note")
    assert shown(page) == ["c.c"]
    page.select_option("[name=file]", ODD_NAME)
    assert shown(page) == [] and page.inner_text("#shown") == "0 of 3 shown"
    page.select_option("[name=level]", "")
    assert shown(page) == [ODD_NAME]
    page.select_option("[name=file]", "")
    page.select_option("[name=rule]", "out-of-bounds-write")
    assert shown(page) == ["a.c"]
