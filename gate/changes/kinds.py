"""What a file's name says of it.

A file is C by its suffix, or because C includes it. Some others become C or are linked with it.
They cannot be analysed, and are named so that a pass is not taken to cover them.
"""

from __future__ import annotations

import posixpath

HEADER_SUFFIXES = (".h", ".inc", ".incl", ".inl", ".def", ".tbl")
C_SUFFIXES = (".c", *HEADER_SUFFIXES)

_NEVER_CODE = (".md", ".rst", ".adoc", ".yml", ".yaml")
_CPP = (".C", ".H", ".cc", ".cpp", ".cxx", ".c++", ".CPP", ".hh", ".hpp", ".hxx", ".h++", ".ipp")
_OTHER_LANGUAGES = {
    **dict.fromkeys(_CPP, "it is C++"),
    **dict.fromkeys((".m", ".mm"), "it may be Objective-C"),
    **dict.fromkeys((".cu", ".cuh"), "it is CUDA"),
    ".ino": "it is an Arduino sketch",
    **dict.fromkeys(
        (".y", ".yy", ".ypp", ".l", ".lex", ".lpp", ".re", ".rl", ".gperf", ".pgc", ".xs"),
        "it is the input of a generator of C",
    ),
}
_TEMPLATES = (
    ".in", ".cmake", ".cmakein", ".meson", ".m4", ".SH", ".src", ".tmpl", ".tpl", ".template",
    ".j2", ".jinja", ".jinja2", ".erb", ".mako",
)  # fmt: skip


def is_c(path: str) -> bool:
    return path.endswith(C_SUFFIXES)


def may_be_included(path: str) -> bool:
    """Whether an `#include` can make C of it. Prose cannot, so an edit to it costs no search."""
    return not path.endswith(_NEVER_CODE + _CPP)


def why_not_c(path: str) -> str:
    """Empty for C, and for a file that has nothing to do with C."""
    stem, suffix = posixpath.splitext(path)
    if suffix in _TEMPLATES and (is_c(stem) or why_not_c(stem)):
        return "it is a template that the build fills in"
    return _OTHER_LANGUAGES.get(suffix, "")
