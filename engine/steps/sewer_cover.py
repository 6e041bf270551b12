"""The cover of a sewer between its manholes, where the DEM dips."""

from __future__ import annotations

import math

import numpy as np
import shapely

from .line_joints import single_line
from .line_measures import LineMeasures
from .records import Record

_STEP = 2.0  # m between samples
_MOST_SAMPLES = 10_000
_ROUGHNESS = 0.1  # m of cover that the DEM's own noise may take; ours


def check_dips(record: Record, measures: LineMeasures, is_drawn_downstream: bool) -> None:
    """The DEM gives the ground's shape along the line, and the nodes give its level."""
    line = single_line(record.feature.wkb)
    up, down = record.number("cov_up_m"), record.number("cov_dn_m")
    if line is None or up is None or down is None:
        return
    length = record.positive("length_m")
    shares = np.linspace(0, 1, min(math.ceil(length / _STEP), _MOST_SAMPLES) + 2)
    places = shapely.line_interpolate_point(line, shares, normalized=True)
    levels = measures.ground_at(shapely.get_coordinates(places))
    if levels is None:
        return
    ground = np.array(levels if is_drawn_downstream else levels[::-1])
    covers = ground + np.interp(shares, (0, 1), (up - ground[0], down - ground[-1]))
    least = int(covers.argmin())
    if covers[least] < min(up, down, record.number("cov_min_m") or 0.0) - _ROUGHNESS:
        record.warn(
            f"At {shares[least] * length:.0f} m along the pipe, a dip leaves a cover of "
            f"{covers[least]:.2f} m: add a manhole there."
        )
