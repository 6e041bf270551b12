"""The cover of a sewer between its manholes, where the ground dips."""

from __future__ import annotations

import numpy as np

from .line_measures import LineMeasures
from .records import Record

_ROUGHNESS = 0.1  # m of cover that the DEM's own noise may take; ours


def check_dips(record: Record, measures: LineMeasures, is_drawn_downstream: bool) -> None:
    """The line's Z or the DEM gives the ground's shape along it, and the nodes give its level."""
    up, down = record.number("cov_up_m"), record.number("cov_dn_m")
    if up is None or down is None or not (humps := measures.humps(record)):
        return
    length = record.positive("length_m")
    shares = humps[0] if is_drawn_downstream else 1 - humps[0]
    covers = humps[1] + np.interp(shares, (0, 1), (up, down))
    least = int(covers.argmin())
    if covers[least] < min(up, down, record.number("cov_min_m") or 0.0) - _ROUGHNESS:
        record.warn(
            f"At {shares[least] * length:.0f} m along the pipe, a dip leaves a cover of "
            f"{covers[least]:.2f} m: add a manhole there."
        )
