"""Results are written as drafts beside their destinations, and put in place all or none."""

from __future__ import annotations

import contextlib
import os
import shutil
import sqlite3
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from . import sqlite_files
from .errors import CauceError
from .scratch import aside, scratch

#: What belongs to a file. A stale index or journal would spoil its successor, so they go with it.
_SIDE_FILES = {
    ".shp": (".shx", ".dbf", ".prj", ".qpj", ".cpg", ".qix", ".sbn", ".sbx"),
    ".csv": (".csvt",),
    ".gml": (".xsd", ".gfs"),
    ".tab": (".dat", ".map", ".id", ".ind"),
    ".mif": (".mid",),
}
_JOURNALS = ("-wal", "-shm", "-journal")
_LONGEST_CAUSE = 160


def unwritable(path: Path | str, cause: str) -> CauceError:
    cause = " ".join(cause.split())
    if len(cause) > _LONGEST_CAUSE:  # GDAL quotes whole SQL statements, and gives the cause last
        cause = "…" + cause[-_LONGEST_CAUSE:]
    return CauceError(
        f"{path} cannot be written ({cause}): choose a folder that exists and has "
        "room, and close the file in other programs."
    )


class Draft:
    """Entering checks that ``destination`` can be written; the result then goes to ``path``."""

    def __init__(self, destination: Path) -> None:
        self.destination = destination
        self._target = Path(os.path.realpath(destination))  # a link stays a link
        self._stack = contextlib.ExitStack()
        self._database: sqlite3.Connection | None = None

    def __enter__(self) -> Draft:
        with self.writing(), contextlib.ExitStack() as stack:
            self.path = stack.enter_context(scratch(self._target.parent)) / self._target.name
            self._check()
            self.require_room()
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._stack.close()

    @contextlib.contextmanager
    def writing(self) -> Iterator[None]:
        """Faults are told of the destination: the user has never heard of the draft."""
        try:
            yield
        except (OSError, sqlite3.Error) as error:
            cause = getattr(error, "strerror", None) or str(error)
            raise unwritable(self.destination, cause) from None
        except CauceError as error:
            draft = str(getattr(self, "path", self.destination))
            raise CauceError(str(error).replace(draft, str(self.destination))) from None

    def start_from_earlier(self, check: Callable[[], None]) -> None:
        """Copy what the destination holds, to add to it. ``check`` may raise to stop the copy."""
        if self._hold():
            sqlite_files.copy(self._target, self.path, check)
        elif self._target.exists():
            if self._target.suffix.lower() in sqlite_files.SUFFIXES:
                raise CauceError(f"{self.destination} is not a GeoPackage: choose another file.")
            for path in self._earlier():
                shutil.copyfile(path, self.path.with_name(path.name))

    def require_room(self) -> None:
        """GDAL may close an unfinished file without a word, but the disk is then still full."""
        probe = self.path.parent.with_name("probe")
        with probe.open("wb") as file:
            file.seek(max((path.stat().st_size for path in self.path.parent.iterdir()), default=0))
            file.write(bytes(8192))
        probe.unlink()

    def _earlier(self) -> list[Path]:
        target = self._target
        sides = _SIDE_FILES.get(target.suffix.lower(), ())
        paths = [target, *(target.with_name(target.name + end) for end in _JOURNALS)]
        paths += [target.with_suffix(end) for end in sides]
        return [path for path in paths if path.exists()]

    def _check(self) -> None:
        for path in self._earlier():
            if not path.is_file():
                raise CauceError(f"{path} is not a file: give the result another name.")
            if not os.access(path, os.W_OK):
                raise CauceError(f"{path} is read-only: give the result another name.")
        # Closing a database that was opened as a plain file would drop QGIS's own locks on it.
        if not sqlite_files.is_writable_database(self._target):
            for path in self._earlier():
                path.open("r+b").close()  # Windows refuses while Excel or Word has it

    def _hold(self) -> bool:
        """Keep other writers out of the destination, if it is a database."""
        if self._database is None and sqlite_files.is_writable_database(self._target):
            self._database = self._stack.enter_context(sqlite_files.held(self._target))
        return self._database is not None

    def _settle(self) -> None:
        if self._database is None:
            self._check()  # again: the computation may have been long
        if sqlite_files.is_writable_database(self.path):
            self._hold()
        for path in self.path.parent.iterdir():
            with path.open("r+b") as file:
                os.fsync(file.fileno())

    def _rename(self, undo: contextlib.ExitStack) -> None:
        """The main file leaves first and arrives last, so old and new parts never open as one."""
        new, folder = self.path.parent, self._target.parent
        made = sorted(new.iterdir(), key=lambda path: path == self.path)
        taken = [folder / path.name for path in made if (folder / path.name).is_file()]
        aside(new).mkdir()
        moves = [(path, aside(new) / path.name) for path in dict.fromkeys(self._earlier() + taken)]
        for path in taken:
            with contextlib.suppress(OSError):  # some file systems have no permissions
                shutil.copymode(path, new / path.name)
        for source, target in (*moves, *((path, folder / path.name) for path in made)):
            source.replace(target)
            undo.callback(target.replace, source)

    def _transact(self, database: sqlite3.Connection, undo: contextlib.ExitStack | None) -> None:
        earlier = self.path.parent.with_name("undo")
        if undo:
            sqlite_files.copy(self._target, earlier)
        sqlite_files.fill(database, self.path)
        if undo:
            undo.callback(sqlite_files.fill, database, earlier)


def put_in_place(drafts: Sequence[Draft]) -> None:
    """Replace every destination whose draft was written; at a fault, put all back as they were."""
    written = [draft for draft in drafts if any(draft.path.parent.iterdir())]
    for draft in written:
        with draft.writing():
            draft._settle()
    # Databases last: they are the costliest to undo, and the last one undoes itself.
    written.sort(key=lambda draft: draft._database is not None)
    with contextlib.ExitStack() as undo:
        for draft in written:
            with draft.writing():
                if draft._database is None:
                    draft._rename(undo)
                else:
                    draft._transact(draft._database, None if draft is written[-1] else undo)
        undo.pop_all()
