"""One process at a time changes the cache folder."""

from __future__ import annotations

import contextlib
import errno
import sys
import time
from collections.abc import Callable, Iterator

from ..errors import CancelledError, CauceError
from ..places import cache_folder
from ..progress import Progress
from .child import POLL_SECONDS

_IN_USE = (5, 32)  # what Windows answers for a file that a program has open


@contextlib.contextmanager
def changing(progress: Progress, cancelled: Callable[[], bool]) -> Iterator[None]:
    """Hold a lock that the system releases if this process dies."""
    root, is_held = cache_folder(), False
    try:
        root.mkdir(parents=True, exist_ok=True)
        with (root / "setup.lock").open("ab") as handle:
            if not _try_lock(handle.fileno()):
                progress.info("Waiting for another window to finish building the environment.")
                while not _try_lock(handle.fileno()):
                    if cancelled():
                        raise CancelledError
                    time.sleep(POLL_SECONDS)
            is_held = True
            yield
    except OSError as error:
        if is_held and (getattr(error, "winerror", 0) in _IN_USE or error.errno == errno.EBUSY):
            raise CauceError(
                f"Files in {root} are in use: close the other QGIS windows, and try again."
            ) from None
        raise CauceError(
            f"Cauce cannot write in {root} ({error.strerror}): free some space there, "
            "or set CAUCE_CACHE to another folder."
        ) from None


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
