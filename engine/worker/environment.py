"""The private Python environment: where it is, and how it is built."""

from __future__ import annotations

import contextlib
import hashlib
import os
import platform
import shutil
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from ..errors import CancelledError, CauceError
from ..places import RESOURCES, cache_folder
from ..progress import Progress
from .child import POLL_SECONDS, Child

REQUIREMENTS = RESOURCES / "requirements.txt"
LAUNCHER = Path(__file__).with_name("launch.py")
_READY = "cauce-ready"


def folder() -> Path:
    """One folder for each Python and set of pins, so an upgrade never reuses a stale one."""
    identity = REQUIREMENTS.read_bytes() + f"{sys.base_prefix}{platform.machine()}".encode()
    digest = hashlib.sha256(identity).hexdigest()[:10]
    return cache_folder() / f"env-{sys.version_info.major}.{sys.version_info.minor}-{digest}"


def _interpreter(home: Path) -> Path:
    return home / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def existing(setting: str = "") -> Path | None:
    """The interpreter to use, if there is one: the user's own, or a finished environment."""
    if chosen := os.environ.get("CAUCE_PYTHON") or setting:
        return Path(shutil.which(chosen) or chosen)
    python = _interpreter(folder())
    return python if (folder() / _READY).exists() and python.exists() else None


def base_python(executable: Path, prefix: Path, version: tuple[int, int]) -> Path:
    """The interpreter behind this process. On Windows and macOS ``executable`` is QGIS itself."""
    versioned = f"python{version[0]}.{version[1]}"
    candidates = [
        prefix / "python.exe",
        prefix / "bin" / versioned,
        executable.parent / versioned,
        executable.parent / "bin" / versioned,
        executable.parent / "bin" / "python3",
        prefix / "bin" / "python3",
    ]
    if executable.name.lower().startswith("python"):
        candidates.insert(0, executable)
    for candidate in candidates:
        if candidate.is_file():
            return candidate
    raise CauceError(
        f"No Python interpreter was found in {prefix}: install Cauce's "
        "resources/requirements.txt in any Python 3.10 or later and set CAUCE_PYTHON to it."
    )


def build(
    progress: Progress, cancelled: Callable[[], bool] = lambda: False, afresh: bool = False
) -> Path:
    """Build the environment unless another process just has. An unfinished one is started over."""
    home = folder()
    python = _interpreter(home)
    with _changing(progress, cancelled):
        if afresh:
            (home / _READY).unlink(missing_ok=True)
        if not ((home / _READY).exists() and python.exists()):
            _install(home, progress, cancelled)
    return python


def check(python: Path, progress: Progress, cancelled: Callable[[], bool]) -> None:
    """Prove an interpreter by running a small study in it."""
    progress.at(0.0, "Running a small study.")
    failure = "The interpreter does not work ({}): repair it, or install Cauce's libraries in it."
    _launch(python, ["check"], failure, progress, cancelled)


def write_example(
    python: Path, where: Path, progress: Progress, cancelled: Callable[[], bool]
) -> None:
    failure = "The example could not be written ({}): check the folder, and Cauce's set-up."
    _launch(python, ["example", str(where)], failure, progress, cancelled)


def caches() -> list[Path]:
    """What can be deleted at no cost but time. The cache folder may hold the user's files too."""
    root = cache_folder()
    older = (path for path in root.glob("env-3.*") if (path / "pyvenv.cfg").exists())
    found = (root / "routing", root / "compiled", *(path for path in older if path != folder()))
    return [path for path in found if path.is_dir()]


def size(folders: Sequence[Path]) -> int:
    """In bytes."""
    total = 0
    for parent, _, names in (entry for top in folders for entry in os.walk(top)):
        for name in names:
            with contextlib.suppress(FileNotFoundError):  # a worker has just evicted it
                total += Path(parent, name).lstat().st_size
    return total


def clear(
    progress: Progress, cancelled: Callable[[], bool], libraries: bool = False, setting: str = ""
) -> None:
    """Delete the caches, and with ``libraries`` the environment too."""
    chosen = existing(setting)
    with _changing(progress, cancelled):
        doomed = caches()
        if libraries and folder().is_dir():
            (folder() / _READY).unlink(missing_ok=True)  # first, so that half of one is not used
            doomed.append(folder())
        for path in progress.each(doomed):
            if cancelled():
                raise CancelledError
            # The user may have named an older environment as the interpreter.
            if path == folder() or not (chosen and path in chosen.parents):
                shutil.rmtree(path)


def _launch(
    python: Path, words: list[str], failure: str, progress: Progress, cancelled: Callable[[], bool]
) -> None:
    try:
        _run([str(python), "-I", "-u", str(LAUNCHER), *words], failure, progress, cancelled)
    except OSError as error:
        raise CauceError(failure.format(error.strerror)) from None


@contextlib.contextmanager
def _changing(progress: Progress, cancelled: Callable[[], bool]) -> Iterator[None]:
    home = folder()
    try:
        with _exclusive(home.with_name(f"{home.name}.lock"), progress, cancelled):
            yield
    except OSError as error:
        raise CauceError(
            f"Cauce cannot write in {home.parent} ({error.strerror}): free some space there, "
            "or set CAUCE_CACHE to another folder."
        ) from None


def _install(home: Path, progress: Progress, cancelled: Callable[[], bool]) -> None:
    base = base_python(Path(sys.executable), Path(sys.base_prefix), sys.version_info[:2])
    python = str(_interpreter(home))
    progress.at(0.0, f"Building Cauce's private Python environment in {home}; this happens once.")
    _run(
        [str(base), "-I", "-m", "venv", "--clear", str(home)],
        "The environment could not be created ({}): on Debian and Ubuntu, install python3-venv.",
        progress.part(0.0, 0.05),
        cancelled,
    )
    options = ["--prefer-binary", "--no-input", "--disable-pip-version-check"]
    _run(
        [python, "-I", "-u", "-m", "pip", "install", *options, "-r", str(REQUIREMENTS)],
        "Cauce's libraries could not be installed ({}): check the network and the free disk "
        "space and run again, or set CAUCE_PYTHON to an interpreter that has them.",
        progress.part(0.05, 0.7),
        cancelled,
    )
    progress.at(0.7, "Compiling the terrain routines.")
    _run(
        [python, "-I", "-u", str(LAUNCHER), "check"],
        "The new environment does not work ({}): run again to rebuild it.",
        progress.part(0.7, 1.0),
        cancelled,
    )
    (home / _READY).touch()


def _run(
    command: Sequence[str], failure: str, progress: Progress, cancelled: Callable[[], bool]
) -> None:
    child = Child(command)
    try:
        lines = 0
        while line := child.read(cancelled):
            lines += 1
            text = line.decode(errors="replace").strip()
            shown = text.startswith(("Collecting", "Installing"))
            progress.at(lines / (lines + 40), text.split(" (from")[0] if shown else "")
        if child.wait():
            raise CauceError(failure.format("".join(child.log()[-1:]) or "no message"))
    finally:
        child.kill()


@contextlib.contextmanager
def _exclusive(path: Path, progress: Progress, cancelled: Callable[[], bool]) -> Iterator[None]:
    """Hold a lock that the system releases if this process dies."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("ab") as handle:
        if not _try_lock(handle.fileno()):
            progress.info("Waiting for another window to finish building the environment.")
            while not _try_lock(handle.fileno()):
                if cancelled():
                    raise CancelledError
                time.sleep(POLL_SECONDS)
        yield


def _try_lock(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True
