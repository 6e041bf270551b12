"""Copying and replacing a GeoPackage through SQLite, since other programs may have it open.

Renaming a new file over an open one would pair it with the old one's journal, and corrupt it.
"""

from __future__ import annotations

import contextlib
import sqlite3
from collections.abc import Callable, Iterator
from pathlib import Path

SUFFIXES = (".gpkg", ".sqlite", ".db")
PATIENCE_SECONDS = 2.0
_BUSY = (5, 6)  # SQLITE_BUSY and SQLITE_LOCKED
_PAGES = 1024


def _opened(path: Path) -> contextlib.closing[sqlite3.Connection]:
    return contextlib.closing(sqlite3.connect(path, timeout=PATIENCE_SECONDS, isolation_level=None))


def is_writable_database(path: Path) -> bool:
    """False for any other file. A database that is locked raises ``sqlite3.OperationalError``."""
    if path.suffix.lower() not in SUFFIXES or not path.is_file():
        return False
    with _opened(path) as database:
        try:
            database.execute("BEGIN EXCLUSIVE")
            return bool(database.execute("SELECT count(*) FROM sqlite_master").fetchone()[0])
        except sqlite3.OperationalError:
            raise
        except sqlite3.DatabaseError:
            return False


def layers(path: Path) -> list[str]:
    """The names of a GeoPackage's layers and rasters; none for any other file."""
    if path.suffix.lower() != ".gpkg" or not path.is_file():
        return []
    with _opened(path) as database:
        found = database.execute("SELECT table_name FROM gpkg_contents")
        return [name for (name,) in found if name != "layer_styles"]


@contextlib.contextmanager
def held(path: Path) -> Iterator[sqlite3.Connection]:
    """Others can read meanwhile, but cannot save an edit that :func:`fill` would then lose."""
    with _opened(path) as database:
        database.execute("BEGIN IMMEDIATE")
        yield database


def copy(source: Path, target: Path, check: Callable[[], None] = lambda: None) -> None:
    with _opened(source) as original, _opened(target) as duplicate:
        _backup(original, duplicate, check)


def fill(database: sqlite3.Connection, source: Path) -> None:
    """Give ``database`` the contents of ``source``, in one transaction."""
    with _opened(source) as new:
        new.execute("PRAGMA journal_mode=DELETE")
        (size,) = database.execute("PRAGMA page_size").fetchone()
        if new.execute("PRAGMA page_size").fetchone() != (size,):  # fixed while QGIS has it open
            new.executescript(f"PRAGMA page_size={size:d}; VACUUM")
        database.rollback()
        _backup(new, database, lambda: None)


def _backup(
    source: sqlite3.Connection, target: sqlite3.Connection, check: Callable[[], None]
) -> None:
    def after_step(status: int, *_: int) -> None:
        if status in _BUSY:  # Python would try again for ever
            raise sqlite3.OperationalError("database is locked")
        check()

    source.backup(target, pages=_PAGES, progress=after_step)
