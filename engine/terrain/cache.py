"""Routed DEMs kept on disk, so that moving a point does not route again."""

from __future__ import annotations

import contextlib
import hashlib
import os
import shutil
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

import numpy as np

from ..places import cache_folder
from ..scratch import PREFIX, scratch

LIMIT_BYTES = 4 * 2**30
ARRAYS = ("z", "flags", "direction", "area")


@cache
def _code() -> bytes:
    return b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py")))


def key(contents: Iterable[Path] | np.ndarray, settings: Iterable[bytes]) -> str:
    """A name for the routing of what these files hold, or of these heights."""
    digest = hashlib.sha256(_code())
    for part in settings:
        digest.update(hashlib.sha256(part).digest())
    if isinstance(contents, np.ndarray):
        digest.update(contents.data)
    else:
        for path in contents:
            with path.open("rb") as handle:
                while block := handle.read(2**22):
                    digest.update(block)
    return digest.hexdigest()[:32]


def _seal(name: str, array: str) -> bytes:
    """Ends each file, so that one cut short, or from another routing, is not taken for it."""
    return f"{name}/{array}".encode()


def load(name: str, cells: int) -> list[np.ndarray] | None:
    folder = cache_folder() / "routing" / name
    if not folder.exists():
        return None
    try:
        arrays = [_mapped(folder / f"{array}.npy", _seal(name, array), cells) for array in ARRAYS]
    except (OSError, ValueError, EOFError):  # damaged, or being evicted: route again
        shutil.rmtree(folder, ignore_errors=True)
        return None
    with contextlib.suppress(OSError):  # a read-only cache still serves
        os.utime(folder)
    return arrays


def _mapped(path: Path, seal: bytes, cells: int) -> np.ndarray:
    """Mapped, so that a small basin reads only its own part of a large DEM."""
    with path.open("rb") as file:
        end = file.seek(-len(seal), os.SEEK_END)
        if file.read() != seal:
            raise ValueError(path)
    array = np.load(path, mmap_mode="c")
    if array.shape != (cells,) or array.offset + array.nbytes != end:
        raise ValueError(path)
    return np.asarray(array)


def store(name: str, arrays: list[np.ndarray]) -> None:
    """Keep a routing if there is room. It appears whole or not at all."""
    root = cache_folder() / "routing"
    size = sum(array.nbytes for array in arrays)
    if size > LIMIT_BYTES:
        return
    with contextlib.suppress(OSError):  # a full disk, or another process that stored it first
        root.mkdir(parents=True, exist_ok=True)
        _evict(root, LIMIT_BYTES - size)
        with scratch(root) as draft:

            def save(array: str, values: np.ndarray) -> None:
                with (draft / f"{array}.npy").open("wb") as file:
                    np.save(file, values)
                    file.write(_seal(name, array))

            with ThreadPoolExecutor() as pool:
                list(pool.map(save, ARRAYS, arrays))
            draft.rename(root / name)
        _evict(root, LIMIT_BYTES)  # another process may have taken the same room


def _evict(root: Path, room: int) -> None:
    """Remove the routings used least recently, beyond ``room`` bytes."""
    entries = []
    for folder in root.iterdir():
        if not folder.name.startswith(PREFIX):
            with contextlib.suppress(FileNotFoundError):  # another process is evicting it
                size = sum(path.stat().st_size for path in folder.rglob("*.npy"))
                entries.append((folder.stat().st_mtime_ns, size, folder))
    for _, size, folder in sorted(entries, reverse=True):
        room -= size
        if room < 0:
            shutil.rmtree(folder, ignore_errors=True)
