"""Folders for unfinished files, which a later run can tell from those of a living one."""

from __future__ import annotations

import contextlib
import secrets
import shutil
import sqlite3
import time
from collections.abc import Iterator
from pathlib import Path

PREFIX = ".cauce-unfinished-"
_STARTING_SECONDS = 60


@contextlib.contextmanager
def scratch(parent: Path) -> Iterator[Path]:
    """An empty folder under ``parent``, removed afterwards; after a kill, by the next such call."""
    _sweep(parent)
    # Not mkdtemp: on Windows, results would inherit its privacy and be closed to colleagues.
    folder = parent / f"{PREFIX}{secrets.token_hex(4)}"
    folder.mkdir()
    try:
        with _claim(folder):
            (folder / "new").mkdir()
            yield folder / "new"
    finally:
        _remove(folder)


def aside(new: Path) -> Path:
    """Where the files that those in ``new`` replace can wait. They go back unless it is emptied."""
    return new.with_name("earlier")


def _sweep(parent: Path) -> None:
    for folder in parent.glob(f"{PREFIX}*"):
        with contextlib.suppress(OSError):  # another run swept it first
            age = time.time() - folder.stat().st_mtime
            if (folder / "new").exists() or age > _STARTING_SECONDS:
                with _claim(folder) as abandoned:
                    pass
                if abandoned:
                    _remove(folder)


@contextlib.contextmanager
def _claim(folder: Path) -> Iterator[bool]:
    """SQLite's lock works on every system, between threads too, and ends with its process."""
    with contextlib.ExitStack() as stack:
        try:
            lock = sqlite3.connect(folder / "lock", timeout=0, isolation_level=None)
            stack.callback(lock.close)
            lock.execute("PRAGMA journal_mode=OFF")
            lock.execute("BEGIN EXCLUSIVE")
            claimed = True
        except sqlite3.Error:
            claimed = False
        yield claimed


def _remove(folder: Path) -> None:
    new = folder / "new"
    with contextlib.suppress(OSError):  # what cannot go back is kept for the next sweep
        earlier = list(aside(new).glob("*"))
        unplaced = {path.name for path in new.glob("*")}
        # A name that is taken again holds a later result, which must not be undone.
        if unplaced and not any(
            (folder.parent / path.name).exists() for path in earlier if path.name in unplaced
        ):
            for path in earlier:
                path.replace(folder.parent / path.name)
        shutil.rmtree(aside(new), ignore_errors=True)
        shutil.rmtree(folder, ignore_errors=True)
