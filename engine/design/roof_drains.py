"""Downpipes and collectors: Elementos básicos de la hidráulica, section 6.1.1.1.

Diameters are in mm and flows in L/s, as in its tables. None means that no size is enough.
"""

from __future__ import annotations

from ..hydraulics.sewer_flow import diameter_for
from ..places import coefficients

TABLE_RAIN = 100.0  # mm/h
FULLEST = 0.8  # depth over diameter
FLATTEST = 0.007  # of Table 21


def roof_flow(runoff_c: float, intensity: float, area: float) -> float:
    """Eq 6.17b, from mm/h and m².

    >>> roof_flow(1.0, 100, 360)
    10.0
    """
    return runoff_c * intensity * area / 3600


def _least(table: str, column: str, needed: float) -> int | None:
    enough = (row for row in coefficients(table) if row[column] and float(row[column]) >= needed)
    return next((int(row["diameter_mm"]) for row in enough), None)


def downpipe_by_area(area: float) -> int | None:
    """Table 20; ``area`` is the equivalent one at 100 mm/h.

    >>> downpipe_by_area(170), downpipe_by_area(171)
    (75, 100)
    """
    return _least("roof_downpipes", "roof_m2", area)


def downpipe_by_flow(flow: float) -> int | None:
    """Table 22.

    >>> downpipe_by_flow(9.02), downpipe_by_flow(58)
    (100, None)
    """
    return _least("roof_downpipes", "flow_ls", flow)


def collector_by_area(area: float, slope: float) -> int | None:
    """Table 21, in the column of the next flatter slope.

    >>> collector_by_area(697, 0.02), collector_by_area(697, 0.019)
    (150, 200)
    """
    columns = [c for c in list(coefficients("roof_collectors")[0])[1:] if float(c) <= slope]
    return _least("roof_collectors", columns[-1], area) if columns else None


def collector_by_flow(flow: float, manning_n: float, slope: float) -> int | None:
    """The least size of Table 21 that Manning's formula fills to no more than 80 %."""
    needed = 1000 * diameter_for(flow / 1000, FULLEST, manning_n, slope)
    return _least("roof_collectors", "diameter_mm", needed)
