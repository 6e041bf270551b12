"""The loops over cells, compiled by numba.

Every array is flat and has a rim of one outside cell, so that a neighbour always exists.

Large arrays are made by numpy and handed to the kernels. Its zeros cost nothing until touched and
come in large pages of memory, while numba writes its own out in full, in small pages.
"""

from __future__ import annotations

import hashlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import numpy as np

from ... import compiled


def _choose_cache() -> None:
    # numba does not notice a change in a constant or a function that a kernel takes from another
    # file, so each state of this package has a folder of its own.
    sources = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    folder = compiled.folder() / hashlib.sha256(sources).hexdigest()[:12]
    os.environ["NUMBA_CACHE_DIR"] = str(folder)
    numba.config.reload_config()


_choose_cache()
kernel: Callable[[Callable[..., Any]], Any] = numba.njit(
    cache=True, nogil=True, error_model="numpy"
)

# Directions 0 to 7 run clockwise from north.
ROW_STEP = np.array([-1, -1, 0, 1, 1, 1, 0, -1])
COLUMN_STEP = np.array([0, 1, 1, 1, 0, -1, -1, -1])
DRAINS_OUT = 8  # the direction of a cell that drains off the DEM, or lies outside it

# Bits of the flags array.
OUTSIDE = 1
EDGE = 2  # next to an outside cell
VOID = 4  # no data, but surrounded by data
PONDED = 8  # deep in a closed depression
ROAD = 16
NEAR_ROAD = 32

# Conditioning works on whole numbers of this fraction of a metre, so that it is exact.
LEVELS_PER_METRE = 8192
NO_LEVEL = 2**31 - 1


@kernel
def neighbours(width: int) -> np.ndarray:
    """What to add to a cell's index to step in each direction."""
    return ROW_STEP * width + COLUMN_STEP


@kernel
def step_length(direction: int, dx: float, dy: float) -> float:
    if direction & 1:
        return np.sqrt(dx * dx + dy * dy)
    return dx if direction & 2 else dy
