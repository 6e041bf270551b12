"""Hydrographs as arrays: m³/s at 0, 1, 2... steps."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..errors import CauceError
from ..limits import FLOOD_STEPS

LEFT_BEHIND = 5e-4  # of a flood's volume, where an endless recession is cut


def instants(minutes: float, step_min: float) -> np.ndarray:
    """The times from zero until just past ``minutes``."""
    if minutes / step_min > FLOOD_STEPS:
        raise CauceError(
            f"The flood lasts more than {FLOOD_STEPS} steps of {step_min:g} min: check the times "
            "and lengths given, or give a longer STEP."
        )
    return np.arange(int(minutes / step_min) + 2) * float(step_min)


def padded(flow: np.ndarray, count: int) -> np.ndarray:
    return np.pad(flow, (0, max(count - len(flow), 0)))


def joined(flows: Sequence[np.ndarray]) -> np.ndarray:
    """
    >>> joined([np.array([0.0, 1.0]), np.array([0.0, 2.0, 3.0])]).tolist()
    [0.0, 3.0, 3.0]
    """
    count = max(map(len, flows))
    return np.asarray(np.sum([padded(flow, count) for flow in flows], axis=0))


def trimmed(flow: np.ndarray) -> np.ndarray:
    """Without the tail that holds the last hundred-thousandth of the volume."""
    to_come = np.cumsum(flow[::-1])[::-1]
    return flow[: int(np.count_nonzero(to_come > 1e-5 * to_come[0])) + 1]
