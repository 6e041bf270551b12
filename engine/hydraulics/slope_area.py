"""The section-and-slope method: uniform flow by subsections, and floods from their marks."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.optimize import brentq

from ..errors import CauceError
from .constants import GRAVITY

SICT = "SICT, Análisis Hidráulicos"
STEEPEST = 0.02  # for Manning's formula; SICT, D.2.4
SHORTEST_REACH = 60.0  # m, for the slope-area method
_TRIALS = 24  # levels between the bed and the top, to find the lowest that carries a flow


@dataclass(frozen=True)
class Wetted:
    """The water in each subsection. The verticals between them add no perimeter."""

    areas: np.ndarray
    perimeters: np.ndarray
    widths: np.ndarray
    radii: np.ndarray
    conveyances: np.ndarray

    @property
    def area(self) -> float:
        return float(self.areas.sum())

    @property
    def radius(self) -> float:
        return self.area / float(self.perimeters.sum()) if self.area else 0.0

    @property
    def conveyance(self) -> float:
        return float(self.conveyances.sum())

    @property
    def alpha(self) -> float:
        wet = self.areas > 0
        cubes = self.conveyances[wet] ** 3 / self.areas[wet] ** 2
        return float(cubes.sum()) * self.area**2 / self.conveyance**3

    @property
    def critical_flow(self) -> float:
        """Q = A √(g A / T). MTC, 3.12.5, with the hydraulic depth."""
        return self.area * float(GRAVITY * self.area / self.widths.sum()) ** 0.5 if self.area else 0


class DividedSection:
    """Ground, and pairs of a station and the n to its right. Walls stand at the two ends.

    >>> box = DividedSection(np.array([[0, 2], [0, 0], [4, 0], [4, 2]]), [(0, 0.025)])
    >>> water = box.wetted(2.0)
    >>> water.area, water.radius, round(water.conveyance)
    (8.0, 1.0, 320)
    """

    def __init__(self, ground: np.ndarray, manning: Sequence[tuple[float, float]]) -> None:
        x, z = np.asarray(ground, float).T
        starts, values = np.array(manning, float).T
        bounds = np.clip(np.append(starts, x[-1]), x[0], x[-1])
        bounds[0] = x[0]
        kept = np.diff(bounds) > 0
        self.bounds, self.manning = np.append(bounds[:-1][kept], x[-1]), values[kept]
        added = np.setdiff1d(self.bounds, x)
        at = np.searchsorted(x, added)
        self.x, self.z = np.insert(x, at, added), np.insert(z, at, np.interp(added, x, z))
        # A vertical face on a boundary belongs to the side whose water it holds.
        middles = (self.x[1:] + self.x[:-1]) / 2
        left, right = (np.searchsorted(self.bounds[1:-1], middles, s) for s in ("left", "right"))
        self._owner = np.where(np.diff(self.z) > 0, left, right)
        self.bed, self.brim = float(z.min()), float(min(z[0], z[-1]))

    def wetted(self, level: float) -> Wetted:
        """SICT, D.1 and D.5."""
        depth, run = level - self.z, np.diff(self.x)
        deep, shallow = np.maximum(depth[:-1], depth[1:]), np.minimum(depth[:-1], depth[1:])
        wet = np.maximum(deep, 0)
        share = wet / np.maximum(wet - np.minimum(shallow, 0), 1e-300)
        areas, perimeters, widths = (
            np.bincount(self._owner, share * each, len(self.manning))
            for each in (
                run * (deep + np.maximum(shallow, 0)) / 2,
                np.hypot(run, deep - shallow),
                run,
            )
        )
        perimeters[0] += max(depth[0], 0)
        perimeters[-1] += max(depth[-1], 0)
        radii = areas / np.maximum(perimeters, 1e-12)
        return Wetted(areas, perimeters, widths, radii, areas * radii ** (2 / 3) / self.manning)

    def normal_level(self, flow: float, slope: float) -> float:
        """SICT, E."""
        return self._level(lambda water: water.conveyance, flow / slope**0.5)

    def critical_level(self, flow: float) -> float:
        """The lowest level at which the whole section's Froude number is 1."""
        return self._level(lambda water: water.critical_flow, flow)

    def _level(self, measure: Callable[[Wetted], float], wanted: float) -> float:
        """What a section carries can dip as a plain floods, so look from the bed upwards."""
        if wanted <= 0:
            return self.bed
        ranks = np.linspace(0, len(self.z) - 1, _TRIALS).astype(int)
        levels = np.unique(np.sort(self.z)[ranks]).tolist()
        low = high = levels.pop(0)
        while measure(self.wetted(high)) < wanted:
            low, high = high, levels.pop(0) if levels else 2 * high - self.bed + 1
        return float(brentq(lambda z: measure(self.wetted(z)) - wanted, low, high, xtol=1e-7))


def mean_slope(chainages: np.ndarray, levels: np.ndarray) -> float:
    """The fall as the chainage grows, each stretch weighted by its sloping length. SICT, D.2.1.

    >>> round(mean_slope(np.array([0, 20, 40]), np.array([60.32, 59.66, 59.43])), 4)
    0.0223
    """
    runs, falls = np.diff(chainages), -np.diff(levels)
    return float(np.average(falls / runs, weights=np.hypot(runs, falls)))


def slope_length(width: float) -> float:
    """How far upstream of a section its slope is measured. SICT, D.2.1."""
    return max(200.0, 2 * width)


def slope_area_flow(
    waters: Sequence[Wetted],
    lengths: Sequence[float],
    fall: float,
    losses: Sequence[tuple[float, float]],
) -> float:
    """The flow whose friction and change of velocity head use up the ``fall`` of its marks.

    Mexican road-drainage thesis, eq 2.6-2.7: the limit of its successive approximations.
    ``waters`` run from upstream. Each reach between two has a length, and its coefficients of
    contraction and expansion, which the thesis leaves out. Its conveyance is the geometric mean.
    """
    if fall <= 0:
        raise CauceError("The high-water marks do not fall downstream: check z_mark and river_m.")
    per_flow_squared = 0.0
    for (up, down), length, (contraction, expansion) in zip(
        pairwise(waters), lengths, losses, strict=True
    ):
        gain = (down.alpha / down.area**2 - up.alpha / up.area**2) / (2 * GRAVITY)
        friction = length / (up.conveyance * down.conveyance)
        per_flow_squared += friction + gain * (1 + contraction if gain > 0 else 1 - expansion)
    if per_flow_squared <= 0:
        raise CauceError(
            "The reach widens so much that no flow fits its marks: use a uniform or narrowing one."
        )
    return float((fall / per_flow_squared) ** 0.5)
