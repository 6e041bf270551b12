"""numba's cache of compiled code, which a full disk or a power cut can damage."""

from __future__ import annotations

import re
import shutil
from pathlib import Path

from .places import cache_folder

DAMAGED = "The compiled terrain routines are damaged; compiling them again."


def folder() -> Path:
    return cache_folder() / "compiled"


def is_blamed(traceback: str) -> bool:
    return bool(re.search(r"numba.core.caching\.py", traceback))


def forget() -> None:
    shutil.rmtree(folder(), ignore_errors=True)
