"""Compiles the core of the analysis with mypyc, for `make compiled-wheel`. Off by default.

It works on a copy, so no compiled module is left beside a source that is edited later. Each folder
becomes one library, and the libraries are built side by side.
"""

import os
import shutil
import sysconfig
import tempfile
from contextlib import chdir
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from mypyc.build import mypycify
from setuptools import setup

ROOMS = ("calls", "control", "joins", "library", "memory", "run", "semantics")
FOLDERS = ("gate/domains", *(f"gate/analysis/{room}" for room in ROOMS))
LEFT_AS_SOURCE = {
    "gate/domains/linear.py",  # a compiled class cannot inherit from `int`
    "gate/analysis/control/flow.py",  # nor have a `cached_property`
    "gate/analysis/run/obligation.py",  # mypyc 2.5 crashes on it
}


class Compile(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._copy = tempfile.TemporaryDirectory()
        shutil.copytree(Path(self.root, "gate"), Path(self._copy.name, "gate"))
        with chdir(self._copy.name):
            compile_in_place()
            for library in Path("gate").rglob(f"*{sysconfig.get_config_var('EXT_SUFFIX')}"):
                build_data["force_include"][str(library.resolve())] = library.as_posix()
        build_data.update(infer_tag=True, pure_python=False)

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._copy.cleanup()


def compile_in_place() -> None:
    groups = [(modules_in(folder), folder.replace("/", ".")) for folder in FOLDERS]
    modules = [module for members, _ in groups for module in members]
    options = ["--ignore-missing-imports", "--follow-imports=silent"]
    extensions = mypycify([*options, *modules], separate=groups, opt_level="2", debug_level="0")
    command = ["--quiet", "build_ext", "--inplace", f"--parallel={os.cpu_count() or 1}"]
    setup(name="strgate", packages=[], ext_modules=extensions, script_args=command)


def modules_in(folder: str) -> list[str]:
    sources = {path.as_posix() for path in Path(folder).glob("[!_]*.py")}
    return sorted(sources - LEFT_AS_SOURCE)
