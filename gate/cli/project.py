"""What a command works on: the root, and the config, baseline and contracts found there."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from gate.changes.kinds import is_c, may_be_included
from gate.changes.listing import Listing
from gate.changes.repository import Repository
from gate.changes.trees import FolderTree, Revision, Snapshot
from gate.cli import console
from gate.cli.files import (
    BASELINE,
    CONFIG,
    MEGABYTE,
    check_size,
    confined,
    inside,
    read_file,
)
from gate.cli.settings.config import Config, parse_config
from gate.cli.settings.database import find_database
from gate.cli.settings.flags import FileFlags, include_dir
from gate.cli.settings.globs import Globs
from gate.errors import GateError
from gate.findings.baseline import Entry, parse_baseline
from gate.frontend.text import decode, is_unicode

if TYPE_CHECKING:
    from gate.engine.api import Settings

MAX_CONFIG_BYTES = 1 * MEGABYTE
MAX_BASELINE_BYTES = 16 * MEGABYTE


class Project:
    """One revision of a repository or, with no revision, the files on disk.

    A `forgiving` one takes a faulty config or baseline as absent: a change may be mending it.
    """

    def __init__(
        self,
        args: Namespace,
        root: Path,
        repo: Repository | None,
        revision: Revision | None = None,
        forgiving: bool = False,
    ) -> None:
        self.args, self.root, self.repo, self.revision = args, root, repo, revision
        self._forgiving = forgiving
        baseline = getattr(args, "baseline", None)
        self.config_path = Path(args.config).absolute() if args.config else root / CONFIG
        self.baseline_path = Path(baseline).absolute() if baseline else root / BASELINE

    @classmethod
    def on_disk(cls, args: Namespace, paths: Sequence[str] = ()) -> Project:
        """The root is the repository that holds the paths, else the folder that does."""
        for path in paths:
            if not os.path.exists(path):
                raise GateError(f"{path}: no such file or folder")
        here = Path.cwd()
        repo = Repository.discover(here)
        root = repo.root if repo else here
        near = all(inside(root, Path(path)) for path in paths)
        if paths and not (repo and near):
            real = [Path(path).resolve() for path in paths]
            common = Path(os.path.commonpath([p if p.is_dir() else p.parent for p in real]))
            repo = Repository.discover(common)
            root = repo.root if repo else here if near else common
        return cls(args, root, repo)

    def name(self, path: Path) -> str:
        return inside(self.root, path) or str(path)

    def locate(self, paths: Sequence[str]) -> list[str] | None:
        """The paths from the root. None stands for all of it."""
        names = [self.name(confined(self.root, Path(path))) for path in paths]
        return None if not names or "." in names else names

    @cached_property
    def tree(self) -> Snapshot:
        return self.revision.tree() if self.revision else FolderTree(self.root)

    @property
    def listing(self) -> Listing | None:
        """What git knows of the files."""
        return self.tree.revision if isinstance(self.tree, FolderTree) else self.revision

    def source(self, path: str) -> str:
        return decode(self.tree.read(path)) if path in self.tree.paths() else ""

    def comments(self, path: str) -> str:
        """The text of a file that may hold ignores and contracts. Any other need not be there."""
        if is_c(path):
            return self.source(path)
        with suppress(GateError):
            return self.source(path)
        return ""

    def includes_any(self, paths: Iterable[str]) -> bool:
        """Whether its C includes one of these, whatever they are called."""
        if not (candidates := list(filter(may_be_included, paths))):
            return False
        from gate.program.cache import Cache
        from gate.program.included import Included
        from gate.program.words import Texts

        with closing(Cache(self._cache_dir)) as store:
            return any(map(Included(self.tree, Texts(store)).names, candidates))

    def stored(self, path: Path, limit: int) -> bytes | None:
        """A file as this revision has it. Only the disk has those outside the repository."""
        name = inside(self.root, path)
        if self.revision is None or name is None:
            data = read_file(self.root, path, limit)
            if data is not None or name is None:
                return data
        listing = self.listing  # a sparse checkout has files that are not on the disk
        data = listing.read_file(name) if listing else None
        check_size(name, len(data or b""), limit)
        return data

    def read(self, path: Path, limit: int, required: bool = False) -> str | None:
        """A file that is `required`, because the command line names it, need not be committed."""
        data = self.stored(path, limit)
        if data is None and required and not (self._forgiving and self._is_tracked(path)):
            data = read_file(self.root, path, limit)
            if data is None:
                raise GateError(f"{self.name(path)}: no such file")
        if data and not is_unicode(data):
            console.notify(f"{self.name(path)} is not UTF-8, and is read as Latin-1")
        return None if data is None else decode(data)

    def _is_tracked(self, path: Path) -> bool:
        name = inside(self.root, path)
        return bool(self.repo and name and self.repo.is_tracked(name))

    @cached_property
    def config(self) -> Config:
        with self._unless_forgiven():
            text = self.read(self.config_path, MAX_CONFIG_BYTES, bool(self.args.config))
            if text is not None:
                return parse_config(text, self.name(self.config_path))
        return Config()

    @cached_property
    def baseline(self) -> tuple[Entry, ...]:
        if self.args.no_baseline:
            return ()
        with self._unless_forgiven():
            text = self.read(self.baseline_path, MAX_BASELINE_BYTES, bool(self.args.baseline))
            if text is not None:
                return parse_baseline(text, self.name(self.baseline_path))
        return ()

    @contextmanager
    def _unless_forgiven(self) -> Iterator[None]:
        try:
            yield
        except GateError as error:
            if not self._forgiving:
                raise
            console.notify(f"in the base, {error}", "so that file is taken as absent there")

    def validate(self) -> None:
        """Report a mistake in the config or the baseline now, and not after a long analysis."""
        _ = self.config, self.baseline

    @cached_property
    def is_excluded(self) -> Callable[[str], bool]:
        return Globs(self.config.exclude)

    @cached_property
    def _caps(self) -> Callable[[str], dict[str, str]]:
        return cache(self.config.caps)

    def cap(self, rule: str, path: str) -> str:
        """The highest level that the config allows, or `off`."""
        return self._caps(path).get(rule, "error")

    def contracts(self, patterns: Sequence[str]) -> tuple[tuple[str, str], ...]:
        paths = sorted(filter(Globs(patterns), filter(is_c, self.tree.paths()))) if patterns else []
        return tuple((path, self.source(path)) for path in paths)

    def settings(self, notes: bool = False) -> Settings:
        from gate.engine.api import Settings

        args, contracts = self.args, self.contracts(self.config.contracts)
        for pattern in self.config.contracts:
            if not any(map(Globs([pattern]), dict(contracts))):
                console.notify(f"`contracts: {pattern}` matches no .h or .c file")
        return Settings(
            flags_for=self.flags,
            contracts=contracts,
            exclude=self.is_excluded,
            notes=notes,
            jobs=args.jobs or _cores(),
            cache_dir=self._cache_dir,
            shard=getattr(args, "shard", None),
            progress=None,
        )

    @cached_property
    def _cache_dir(self) -> Path | None:
        """A cache that came with the repository could hold any verdict."""
        if self.args.no_cache:
            return None
        if not self.args.cache_dir:
            return _default_cache_dir(self.repo)
        folder = confined(self.root, Path(self.args.cache_dir))
        if self.repo and (name := inside(self.root, folder)) and self.repo.is_tracked(name):
            console.notify(f"no cache is used, because files in {name} are committed")
            return None
        return folder

    @cached_property
    def flags(self) -> FileFlags:
        own = [("-I", include_dir(self.root, Path(folder))) for folder in self.args.include_dirs]
        own += [("-I", folder) for folder in self.config.include_dirs]
        own += [("-D", definition) for definition in self.config.defines]
        database = find_database(self.root, self.repo, self.args.compile_commands, self.stored)
        return FileFlags(own + self.args.macros, database)


@contextmanager
def with_progress(settings: Settings) -> Iterator[Settings]:
    with console.progress() as update:
        yield settings._replace(progress=update)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _default_cache_dir(repo: Repository | None) -> Path | None:
    """Inside `.git`, which worktrees share and a commit cannot write to; else the user's."""
    if repo is not None:
        return repo.common_dir / "strgate"
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return Path(home, "strgate") if os.path.isabs(home) else None
