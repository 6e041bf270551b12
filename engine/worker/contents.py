"""The files of an environment, to tell when an antivirus or a disk cleaner has taken one."""

from __future__ import annotations

import contextlib
import json
import os
from collections.abc import Iterator
from pathlib import Path

_RECORD = "cauce-files.json"


def files(top: str | Path, compiled: bool = True) -> Iterator[tuple[str, int]]:
    """Each file with its size. Those that vanish meanwhile are left out."""
    with contextlib.suppress(OSError), os.scandir(top) as entries:
        for entry in entries:
            if not entry.is_dir(follow_symlinks=False):
                with contextlib.suppress(FileNotFoundError):
                    yield entry.path, entry.stat(follow_symlinks=False).st_size
            elif compiled or entry.name != "__pycache__":
                yield from files(entry.path, compiled)


def _sizes(home: Path) -> dict[str, int]:
    return {path.removeprefix(str(home)): size for path, size in files(home, compiled=False)}


def record(home: Path) -> None:
    (home / _RECORD).write_text(json.dumps(_sizes(home)), "ascii")


def is_as_recorded(home: Path) -> bool:
    """Files that were added since do no harm."""
    try:
        recorded = json.loads((home / _RECORD).read_bytes())
    except (OSError, ValueError):
        return False
    return bool(recorded.items() <= _sizes(home).items())
