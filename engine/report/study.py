"""What the report of a study is made from."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..design.standard import Standard
from ..design.valley import Valley
from ..fields.ditches import is_relief
from ..hydraulics.reach import Level, Reach
from ..hydrology.idf import DepthCurve, GaugeRain
from ..hydrology.record import StationRecord
from ..table import Table

Bounds = tuple[float, float, float, float]  # west, south, east and north, in the layers' CRS
MOST_DRAWN = (
    20  # bridges or relief culverts, those of the greatest flow; their plots are slow, and heavy
)


@dataclass(frozen=True)
class Relief:
    z: np.ndarray
    corners: np.ndarray  # map coordinates of the grid's origin, and one column and one row on
    dx: float  # ground metres
    dy: float
    crs_name: str
    in_degrees: bool


@dataclass(frozen=True)
class BasinRain:
    """The rain of one crossing's return period."""

    daily: list[tuple[float, float]]  # each gauge's weight and 24-hour depth
    climate: float
    areal: float
    point_curve: DepthCurve
    curve: DepthCurve


@dataclass(frozen=True)
class BridgeViews:
    at_road: Reach  # the bridge in the crossing's own section, on which scour is computed
    reach: Reach  # the bridge in the reach that it was sized on
    river_m: Sequence[float]
    floods: Mapping[str, Sequence[Level]]
    scoured: tuple[np.ndarray, np.ndarray] | None
    valley: Valley | None = None  # without the bridge, if it was sized on sections


@dataclass(frozen=True)
class Study:
    title: str
    layers: dict[str, Table]
    roads: list[np.ndarray]  # in the layers' CRS
    relief: Relief | None
    gauges: dict[str, GaugeRain]
    records: dict[str, StationRecord]
    rains: list[BasinRain | None]
    inputs: Mapping[str, Any]
    periods: list[float]
    standard: Standard
    settings: list[tuple[str, str, str]]  # name, label and value
    bridges: list[BridgeViews | None]
    compared: Table | None  # the crossings, with the classical methods' results
    time_inputs: list[dict[str, Any]]  # what each crossing's concentration times were given
    close_ups: Callable[[Bounds], Relief | None] = lambda bounds: None

    @cached_property
    def drawn_reliefs(self) -> set[int]:
        """The rows of the relief culverts that have figures: a road may have hundreds, alike."""
        rows = [feature.values for feature in self.layers["CROSSINGS"].features]
        reliefs = [index for index, row in enumerate(rows) if is_relief(row)]
        return set(sorted(reliefs, key=lambda index: -(rows[index]["q_m3s"] or 0.0))[:MOST_DRAWN])
