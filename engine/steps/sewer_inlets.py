"""The water that each point of a storm network takes in, and the inlets that it needs."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ..design.kerbs import opening_length
from ..design.sewers import DEPRESSION
from ..errors import CauceError
from ..hydrology.idf import DepthCurve
from .parameters import Inputs
from .records import Record
from .sewer_rows import intensity, optional, runoff_coefficient

#: Areas are read from the first of these that is filled in; each has its hectares.
_AREAS = {"area_ha": 1.0, "area_km2": 100.0}


@dataclass(frozen=True)
class Water:
    """What reaches a node from one inlet or one pipe."""

    area: float = 0.0  # ha
    effective: float = 0.0  # C·A, ha
    steady: float = 0.0  # m³/s
    minutes: float = 0.0
    runoff: float = 0.0  # its own peak, m³/s


@dataclass(frozen=True)
class Storm:
    curve: DepthCurve | None  # None in a network that has only steady inflows
    warnings: tuple[str, ...]
    least_minutes: float

    def intensity(self, record: Record, minutes: float) -> float:
        if self.curve is None:
            raise CauceError("An area drains here, but there is no rain: give RAINFALL or IDF.")
        record.warn(*self.warnings)
        return intensity(record, self.curve, max(minutes, self.least_minutes))


def rational(effective_ha: float, intensity_mm_h: float) -> float:
    """
    >>> rational(3.6, 100)
    1.0
    """
    return effective_ha * intensity_mm_h / 360


def hectares(record: Record) -> float:
    areas = (
        value * size for n, size in _AREAS.items() if (value := optional(record, n)) is not None
    )
    return next(areas, 0.0)


def take_in(record: Record, storm: Storm, inputs: Inputs) -> Water:
    area, steady = hectares(record), round(optional(record, "q_add_m3s") or 0.0, 4)
    if not area:
        if steady == 0 and record.number("runoff_c") and optional(record, "area_ha") is None:
            record.warn("The point has a runoff coefficient but no area: fill in area_ha.")
        return Water(steady=steady)
    runoff_c = record.put("c_inlet", runoff_coefficient(record, inputs["RUNOFF_C"]))
    effective = record.put("own_ca_ha", area * runoff_c)
    minutes = optional(record, "entry_min", inputs["INLET_TIME"])
    if minutes is None and not record.is_locked("t_own_min"):
        minutes = storm.least_minutes
        record.warn(
            f"The inlet time is assumed to be {minutes:g} min: fill in entry_min, or give "
            "INLET_TIME."
        )
    record.put("t_own_min", minutes)
    minutes = record.positive("t_own_min")
    rain = record.put("i_own_mm_h", storm.intensity(record, minutes))
    peak = record.put("q_inl_m3s", rational(effective, rain))
    return Water(area, effective, steady, minutes, peak)


def check_capacity(record: Record, inputs: Inputs) -> None:
    peak = record.number("q_inl_m3s")
    if not peak:
        return
    each = optional(record, "q_each_m3s")
    if each is None and record.number("sill_m") is not None:
        depression = optional(record, "sill_a_m")
        if depression is None:
            depression = DEPRESSION
            record.note(f"The sill is taken to be {DEPRESSION:g} m below the gutter.")
        metres_per_m3s = opening_length(1.0, record.positive("sill_y_m"), depression)
        each = record.positive("sill_m") / metres_per_m3s
    if record.put("q_take_m3s", inputs["INLET_CAPACITY"] if each is None else each) is None:
        record.note("The inlet is not checked: give q_each_m3s, a kerb opening or INLET_CAPACITY.")
        return
    each = record.positive("q_take_m3s")
    needed = record.put("inlet_need", math.ceil(peak / each - 1e-9))
    if gutter := optional(record, "kerb_run_m"):
        record.put("inl_gap_m", math.floor(10 * gutter * each / peak) / 10)
    present = optional(record, "inlet_qty", 1.0) or 0.0
    if needed > present:
        record.warn(
            f"The peak of {peak:.3f} m³/s needs {needed:g} inlets, and inlet_qty is "
            f"{present:g}: add "
            "inlets, as the pipes are sized for all of it."
        )
