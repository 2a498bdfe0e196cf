"""The drawing of an overflow, and the one-line format."""

import pytest

from gate.findings.finding import Overflow
from gate.reports.formats import render
from gate.reports.picture import picture
from tests.support import copier, finding, report


@pytest.mark.parametrize(
    ("overflow", "buffer", "write"),
    [
        ((4, 0, 6), "|....|    `b`: 4 bytes", "|####|!!  6 bytes at offset 0: 2 past the end"),
        ((4, 5, 1), "|....|    `b`: 4 bytes", "|    | !  1 byte at offset 5: 1 past the end"),
        ((4, -1, 2), " |....|  `b`: 4 bytes", "!|#   |  2 bytes at offset -1: 1 before the start"),
        ((1, 90, 1), "|.|      `b`: 1 byte", "| | ~ !  1 byte at offset 90: 1 past the end"),
        ((0, 0, 99), "||        `b`: 0 bytes", "||!!!~!!  99 bytes at offset 0: 99 past the end"),
    ],
)
def test_it_shows_the_buffer_the_write_and_what_falls_outside(overflow, buffer, write):
    drawn = picture(finding(buffer="b", overflow=Overflow(*overflow)))
    assert drawn == [f"buffer: {buffer}", f"write:  {write}"]


def test_a_large_buffer_is_drawn_to_scale():
    _, write = picture(finding(overflow=Overflow(1 << 30, (1 << 30) - 1, 1 << 64)))
    assert write.startswith(f"write:  |{' ' * 31}#|!!!~!!  ")


def test_a_real_finding_has_one(project):
    project.write({"a.c": copier(guard=">")})
    assert (
        "  write:  |########|!  9 bytes at offset 0: 1 past the end\n"
        in project.strgate("scan").out
    )


def test_the_line_format_is_a_compilers():
    assert render("line", report(finding())) == (
        "src/path.c:31:5: error: strcat can write 65 bytes into `full`, which holds 64 "
        "[out-of-bounds-write]\n"
    )
    assert render("line", report()) == ""
