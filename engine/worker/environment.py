"""The private Python environment: where it is, and how it is built, checked and removed."""

from __future__ import annotations

import contextlib
import hashlib
import os
import platform
import re
import shutil
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from .. import compiled
from ..errors import CancelledError, CauceError
from ..places import RESOURCES, ROOT, cache_folder
from ..progress import Progress
from . import child, contents, interpreters, libraries
from .interpreters import base_python
from .libraries import Source
from .lock import changing

REQUIREMENTS = RESOURCES / "requirements.txt"
LAUNCHER = child.LAUNCHER
NEEDED_BYTES = 1.5e9  # 1 GB of libraries, and their wheels while they are unpacked
_READY = "cauce-ready"  # names the plugin that built it; its date is that of the last use
_IDLE_DAYS = 60
_NAME = re.compile(r"env-3\.\d+-[0-9a-f]{10}(-earlier)?")


def folder() -> Path:
    """One folder for each Python and set of pins, so an upgrade never reuses a stale one."""
    identity = REQUIREMENTS.read_bytes() + os.fsencode(sys.base_prefix + platform.machine())
    digest = hashlib.sha256(identity).hexdigest()[:10]
    return cache_folder() / f"env-{sys.version_info.major}.{sys.version_info.minor}-{digest}"


def existing(setting: str = "") -> Path | None:
    """The interpreter to use, if there is one: the user's own, or a finished environment."""
    if chosen := (os.environ.get("CAUCE_PYTHON") or setting).strip('"'):
        return Path(shutil.which(chosen) or chosen).expanduser()
    home = folder()
    if not _is_ready(home):
        return None
    with contextlib.suppress(OSError):  # a read-only environment still works
        os.utime(home / _READY)
    return interpreters.inside(home)


def _is_ready(home: Path) -> bool:
    return all(p.exists() for p in (home / _READY, home / "pyvenv.cfg", interpreters.inside(home)))


def build(
    progress: Progress,
    cancelled: Callable[[], bool] = lambda: False,
    afresh: bool = False,
    source: Source | None = None,
) -> Path:
    """Build the environment, unless another process just has. If that fails, nothing changes."""
    home = folder()
    with changing(progress, cancelled):
        if afresh or not _is_ready(home) or is_damaged():
            _remove_abandoned()
            _require_space()
            if afresh:
                compiled.forget()
            with _replacing(home):
                _install(home, source or Source(), progress, cancelled)
            _remove_abandoned(superseded=True)
    return interpreters.inside(home)


def _require_space() -> None:
    if (free := shutil.disk_usage(cache_folder()).free) < NEEDED_BYTES:
        raise CauceError(
            f"Cauce's libraries need {NEEDED_BYTES / 1e9:.1f} GB, and the disk of {cache_folder()} "
            f"has {free // 1e8 / 10:.1f} GB free: free some space, or set CAUCE_CACHE to a folder "
            "on another disk."
        )


@contextlib.contextmanager
def _replacing(home: Path) -> Iterator[None]:
    """A repair without a network must not cost the user an environment that worked."""
    earlier = home.with_name(f"{home.name}-earlier")
    if home.exists():
        home.rename(earlier)  # which Windows refuses while another window's worker runs in it
    try:
        yield
    except BaseException:
        shutil.rmtree(home, ignore_errors=True)
        if earlier.exists() and not home.exists():
            earlier.rename(home)
        raise
    shutil.rmtree(earlier, ignore_errors=True)


def _install(home: Path, source: Source, progress: Progress, cancelled: Callable[[], bool]) -> None:
    prefix = Path(sys.base_prefix)
    base = base_python(Path(sys.executable), prefix, sys.version_info[:2])
    progress.at(0.0, f"Building Cauce's private Python environment in {home}; this happens once.")
    interpreters.create(home, base, prefix, cancelled)
    libraries.install(home, REQUIREMENTS, source, progress.part(0.02, 0.7), cancelled)
    contents.record(home)
    progress.at(0.7, "Compiling the terrain routines.")
    check(interpreters.inside(home), progress.part(0.7, 1.0), cancelled)
    (home / _READY).write_bytes(_builder())


def _builder() -> bytes:
    return os.fsencode(f"{ROOT}\n{sys.base_prefix}")


def is_damaged() -> bool:
    return not contents.is_as_recorded(folder())


def check(python: Path, progress: Progress, cancelled: Callable[[], bool]) -> None:
    """Prove an interpreter by running a small study in it."""

    def heard(line: str) -> None:
        if re.fullmatch(r"[01]\.\d+", line):
            progress.at(float(line))

    progress.at(0.0, "Running a small study.")
    for is_first in (True, False):
        try:
            return child.run(child.launching(python, "check"), cancelled, heard=heard)
        except child.FailedError as failure:
            if is_first and compiled.is_blamed(failure.log):
                compiled.forget()
            elif re.search(r"different Team IDs", failure.log):
                raise CauceError(
                    "macOS does not let QGIS's Python load downloaded libraries: install Python "
                    f"{sys.version_info.major}.{sys.version_info.minor} from python.org, which "
                    "Cauce will then use, and run again."
                ) from None
            else:
                raise CauceError(
                    f"The interpreter does not work ({failure}): press Repair in Cauce's set-up, "
                    "or name an interpreter that has Cauce's libraries."
                ) from None


def write_example(
    python: Path, where: Path, progress: Progress, cancelled: Callable[[], bool]
) -> None:
    try:
        child.run(child.launching(python, "example", str(where)), cancelled)
    except child.FailedError as failure:
        raise CauceError(
            f"The example could not be written ({failure}): check the folder, and press Check in "
            "Cauce's set-up."
        ) from None
    progress.at(1.0)


def _others() -> list[Path]:
    found = (path for path in cache_folder().glob("env-3.*") if path != folder())
    # The folder may hold the user's files too, and a removal cut short leaves no pyvenv.cfg.
    return [path for path in found if _NAME.fullmatch(path.name) or (path / "pyvenv.cfg").exists()]


def _remove_abandoned(superseded: bool = False) -> None:
    """Another QGIS, or another profile's Cauce, keeps its environment while it is used."""
    for home in (path for path in _others() if _NAME.fullmatch(path.name)):
        with contextlib.suppress(OSError):  # in use: the next build tries again
            if _is_ready(home) and not home.name.endswith("-earlier"):
                builder = (home / _READY).read_bytes()
                is_orphan = not Path(os.fsdecode(builder.partition(b"\n")[2])).exists()
                is_idle = time.time() - (home / _READY).stat().st_mtime > _IDLE_DAYS * 86_400
                if not (is_orphan or is_idle or (superseded and builder == _builder())):
                    continue
            _remove(home)


def _remove(path: Path) -> None:
    if (path / _READY).exists() and not path.name.endswith("-earlier"):
        # First, so that half of one is never used, and none is taken from a worker on Windows.
        aside = path.with_name(f"{path.name}-earlier")
        shutil.rmtree(aside, ignore_errors=True)
        path = path.rename(aside)
    with contextlib.suppress(FileNotFoundError):
        shutil.rmtree(path)


def caches() -> list[Path]:
    """What can be deleted at no cost but time."""
    found = (cache_folder() / "routing", compiled.folder(), *_others())
    return [path for path in found if path.is_dir()]


def size(folders: Sequence[Path]) -> int:
    """In bytes."""
    return sum(size for top in folders for _, size in contents.files(top))


def clear(
    progress: Progress, cancelled: Callable[[], bool], libraries: bool = False, setting: str = ""
) -> None:
    """Delete the caches, and with ``libraries`` the environment too."""
    chosen = existing(setting)
    with changing(progress, cancelled):
        # The user may have named an older environment as the interpreter.
        doomed = [path for path in caches() if not (chosen and path in chosen.parents)]
        for path in progress.each([*doomed, folder()] if libraries else doomed):
            if cancelled():
                raise CancelledError
            _remove(path)
