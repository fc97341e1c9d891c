"""Makes output complete or absent: it is written in a hidden folder, and moved only at the end."""

from __future__ import annotations

import contextlib
import os
import shutil
import signal
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

# Files that describe a dataset's old rows, and would mislead a reader of the new ones.
_SIDE_FILES = {
    ".shp": (".shx", ".dbf", ".prj", ".cpg", ".qix", ".sbn", ".sbx"),
    ".gpkg": (".gpkg-wal", ".gpkg-shm", ".gpkg-journal"),
    ".sqlite": (".sqlite-wal", ".sqlite-shm", ".sqlite-journal"),
    ".csv": (".csvt",),
    ".gml": (".gfs", ".xsd"),
}


def with_side_files(path: Path) -> list[Path]:
    return [path, *map(path.with_suffix, _SIDE_FILES.get(path.suffix.lower(), ()))]


class Stage:
    """The hidden folder. `root` is the folder that its contents are moved into."""

    def __init__(self, folder: Path, root: Path, inputs: list[Path], may_replace: bool) -> None:
        self._new, self._old, self._root = folder / "new", folder / "old", root
        self.scratch = folder
        self._inputs = {_identity(p) for i in inputs for p in with_side_files(i) if p.exists()}
        self._may_replace = may_replace
        self._folders: set[Path] = set()

    def check(self, target: Path) -> None:
        if not os.path.lexists(target):
            return
        if target.exists() and _identity(target) in self._inputs:
            raise FileExistsError(f"{target} is an input, and is never replaced")
        if not self._may_replace:
            raise FileExistsError(f"{target} exists already, and --no-clobber was given")
        if target.is_dir() and target.suffix.lower() != ".gdb":
            raise IsADirectoryError(f"{target} is a folder")

    def place_for(self, name: str) -> Path:
        """Where to write the file that will have this path below the root."""
        self.check(self._root / name)
        (path := self._new / name).parent.mkdir(parents=True, exist_ok=True)
        self._folders.update(path.parents)
        return path

    def written(self) -> list[Path]:
        folders = [folder for folder in self._folders if folder.is_relative_to(self._new)]
        return sorted(p for folder in folders for p in folder.iterdir() if p not in self._folders)

    def publish(self) -> None:
        """If one move fails, those before it are undone."""
        moves = {path: self._root / path.relative_to(self._new) for path in self.written()}
        for target in moves.values():
            self.check(target)
        stale = {side for target in moves.values() for side in with_side_files(target)}
        stale = {p for p in stale if p.exists() and _identity(p) not in self._inputs}
        if len(moves) == 1 and all(p in moves.values() and p.is_file() for p in stale):
            stale = set()  # One rename replaces the file, with no moment at which it is absent.
        self._old.mkdir()
        steps = [(path, self._old / str(i)) for i, path in enumerate(stale)] + list(moves.items())
        with _uninterrupted(), contextlib.ExitStack() as undo:
            for source, target in steps:
                target.parent.mkdir(parents=True, exist_ok=True)
                source.replace(target)
                undo.callback(target.replace, source)
            undo.pop_all()

    def copy_to(self, target: Path | None) -> None:
        """To a pipe or device, or for None to standard output."""
        if len(files := self.written()) != 1 or not files[0].is_file():
            raise ValueError("this format has several files, so -o must name a file")
        opened = contextlib.nullcontext(sys.stdout.buffer) if target is None else target.open("wb")
        with files[0].open("rb") as file, opened as output:
            shutil.copyfileobj(file, output)
            output.flush()


def _identity(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_dev, status.st_ino


@contextlib.contextmanager
def _uninterrupted() -> Iterator[None]:
    before = {s: signal.signal(s, signal.SIG_IGN) for s in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


@contextlib.contextmanager
def staged(root: Path | None, inputs: list[Path], may_replace: bool) -> Iterator[Stage]:
    """With no root, the output is a stream, and waits in the system's temporary folder."""
    near = None if root is None else next(p for p in (root, *root.parents) if p.exists())
    try:
        temporary = tempfile.TemporaryDirectory(prefix=".simdclip-", dir=near)
    except OSError as error:
        raise OSError(
            f"cannot write in {near or 'the temporary folder'}: {error.strerror}"
        ) from None
    with temporary as folder:
        yield Stage(Path(folder), root or Path(folder, "none"), inputs, may_replace)
