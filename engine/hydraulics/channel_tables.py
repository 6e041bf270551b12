"""The sources' full tables of roughness and permissible velocity, beyond those by lining."""

from __future__ import annotations

from functools import cache

import numpy as np

from ..errors import CauceError
from ..places import coefficients

DEPTHS = (0.5, 1.0, 3.0, 5.0)
#: The cases whose velocity depends on the depth and on a strength, with their tables.
BY_DEPTH = {
    "clay": "Elementos básicos de la hidráulica, Table 14",
    "salty_clay": "Elementos básicos de la hidráulica, Table 14",
    "concrete_grade": "Elementos básicos de la hidráulica, Table 15",
}


@cache
def roughness_cases() -> dict[str, dict[str, str]]:
    return {row["key"]: row for row in coefficients("channel_roughness")}


@cache
def velocity_cases() -> dict[str, dict[str, str]]:
    return {row["key"]: row for row in coefficients("channel_velocities")}


@cache
def _grid(case: str) -> np.ndarray:
    rows = (row for row in coefficients("channel_velocities_by_depth") if row["key"] == case)
    return np.array([list(row.values())[1:] for row in rows], float)


def velocity_at_depth(case: str, strength: float, depth: float) -> float:
    """Linear between the table's cells, and no higher than its last ones. ``strength`` is a
    clay's cohesion in kPa, or a concrete's strength in kgf/cm².

    >>> velocity_at_depth("clay", 20, 1), velocity_at_depth("concrete_grade", 200, 3)
    (1.4, 20.0)
    """
    grid = _grid(case)
    if strength < grid[0, 0]:
        raise CauceError(
            f"The table of {case} starts at a strength of {grid[0, 0]:g}, above {strength:g}: "
            "check the unit, or fill in v_max_ms."
        )
    by_depth = [np.interp(strength, grid[:, 0], column) for column in grid[:, 1:].T]
    return float(np.interp(depth, DEPTHS, by_depth))
