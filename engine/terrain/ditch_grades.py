"""The grades that govern a ditch whose fall is uneven: its mean would hide both."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

REACH_STEPS = 6  # about 30 m; a shorter change of grade is evened out as the ditch is dug


@dataclass(frozen=True)
class Grades:
    mean: float
    sizing: float  # on which the whole flow is as deep as the water is where it is deepest
    is_dug: bool  # whether that place has less than the least grade, and was given it
    steepest: float  # where the water is fastest
    share: float  # of the whole flow, there


def grades(distance: np.ndarray, z: np.ndarray, inflows: np.ndarray, least: float) -> Grades:
    """``inflows`` enter between the nodes. By Manning, depth goes with Q / √S, and velocity in a
    V with Q^(1/4) S^(3/8).

    >>> z = np.array([9.0, 8, 7, 6, 5, 4, 3, 2.9, 2.8, 2.7, 2.6, 2.5, 2.4])
    >>> found = grades(10.0 * np.arange(13), z, np.ones(12), 0.005)
    >>> [round(each, 3) for each in (found.mean, found.sizing, found.steepest, found.share)]
    [0.055, 0.01, 0.1, 0.5]
    """
    mean = float(np.clip((z[0] - z[-1]) / max(distance[-1] - distance[0], 1e-6), 0.0, 1.0))
    flows, n = np.cumsum(inflows), REACH_STEPS
    if len(flows) <= n or flows[-1] <= 0:
        return Grades(mean, mean, False, mean, 1.0)
    local = np.clip((z[:-n] - z[n:]) / np.maximum(distance[n:] - distance[:-n], 1e-6), 0.0, 1.0)
    shares = np.maximum(flows[n - 1 :] / flows[-1], 1e-6)
    equivalent = np.maximum(local, min(least, mean)) / shares**2
    deepest, fastest = np.argmin(equivalent), np.argmax(shares**2 * local**3)
    sizing = min(float(equivalent[deepest]), mean)
    is_dug = bool(sizing < mean and local[deepest] < least)
    return Grades(mean, sizing, is_dug, float(local[fastest]), float(shares[fastest]))
