"""The limits that a subdrain and its filter must keep."""

from __future__ import annotations

import operator
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ..fields import FIELDS
from ..hydraulics import geotextiles
from ..hydrology.sources import MTC
from .subdrains import (
    BLANKET_THICKNESS_M,
    CUTOFF_DEPTH_M,
    GEOTEXTILE,
    GRANULAR,
    OURS,
    STRENGTHS,
    TABLE_35,
    TABLE_36,
    Values,
)

_SIGNS = {"<": operator.lt, "≤": operator.le, "≥": operator.ge, ">": operator.gt}
#: Bores of 3 to 4 inches and pipes of 2 or 3, from the metric size below to the exact one above.
_HORIZONTAL = {
    "hd_bore_mm": (75, 101.6),
    "diam_mm": (50, 76.2),
    "hd_hole_mm": (1.5, 5),
    "hd_holes_m": (15, 30),
}


@dataclass(frozen=True)
class Rule:
    field: str
    value: float
    sign: str
    limit: float
    source: str

    @property
    def label(self) -> str:
        return FIELDS[self.field].label

    @property
    def passes(self) -> bool:
        return bool(_SIGNS[self.sign](round(self.value, 10), round(self.limit, 10)))


def rules(row: Values) -> list[Rule]:
    """Those for which the row has both the value and the limit."""
    return [
        Rule(field, row[field], sign, limit, source)
        for field, sign, limit, source in (*_of_drain(row), *_of_filter(row))
        if row.get(field) is not None and limit is not None
    ]


def _times(factor: float | None, value: float | None) -> float | None:
    return None if factor is None or value is None else factor * value


def _of_drain(row: Values) -> Iterator[tuple[str, str, Any, str]]:
    kind = row["sd_kind"]
    yield "sd_cap_ls", "≥", row.get("q_sd_ls"), f"{MTC}, eq 121"
    yield "sd_gap_m", "≤", 100, f"{MTC}, 4.2.2"
    if kind == "trench":
        yield "sd_wet_m", "≤", row.get("sd_deep_m"), f"{MTC}, 4.2.1.4 c"
        for side in ("sd_wide_m", "sd_deep_m"):
            yield "diam_mm", "<", _times(1000, row.get(side)), OURS
    elif kind == "synthetic" and row.get("length_m"):
        yield "core_lsm", "≥", _times(1 / row["length_m"], row.get("q_sd_ls")), OURS
    elif kind == "horizontal":
        for field, (least, most) in _HORIZONTAL.items():
            yield field, "≥", least, f"{MTC}, 4.2.3"
            yield field, "≤", most, f"{MTC}, 4.2.3"
        yield "diam_mm", "<", row.get("hd_bore_mm"), OURS
    elif kind == "blanket":
        yield "bl_t_m", "≥", BLANKET_THICKNESS_M, f"{MTC}, 4.2.7"
        yield "bl_deep_m", "<", row.get("wt_deep_m"), f"{MTC}, 4.2.7"
    elif kind in ("cutoff", "membrane"):
        yield "sd_deep_m", "≥", CUTOFF_DEPTH_M, f"{MTC}, 4.2.6"


def _of_filter(row: Values) -> Iterator[tuple[str, str, Any, str]]:
    if row.get("sd_filter") == "granular":
        yield "fil_lo_mm", "<", row.get("fil_hi_mm"), GRANULAR
        yield "fil_d15_mm", ">", row.get("fil_lo_mm"), GRANULAR
        yield "fil_d15_mm", "<", row.get("fil_hi_mm"), GRANULAR
        yield "fil_d50_mm", "<", row.get("fil_50_mm"), GRANULAR
    elif row.get("req_grab_n") is not None:
        yield "gt_class", "≤", geotextiles.SUBDRAIN_CLASS, TABLE_36
        # An opening may equal the table's limit, but must be under the other two.
        opening, fines = row.get("gt_max_mm"), row.get("fines_pct")
        if fines is not None and opening == geotextiles.drainage_limits(fines)[1]:
            yield "gt_aos_mm", "≤", opening, TABLE_36
        else:
            yield "gt_aos_mm", "<", opening, GEOTEXTILE
        yield "gt_k_cms", "≥", row.get("gt_min_cms"), GEOTEXTILE
        yield "gt_psi_s", "≥", row.get("gt_min_s"), f"{MTC}, eq 122 and table 36"
        yield "gt_por_pct", ">", geotextiles.LEAST_POROSITY_PCT, GEOTEXTILE
        for field, least in STRENGTHS.items():
            yield field, "≥", row.get(least), TABLE_35
        yield "gt_uv_pct", "≥", geotextiles.LEAST_UV_PCT, TABLE_36
