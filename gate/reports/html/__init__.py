"""The HTML report: a page, with the style sheet and the script that go into it."""
