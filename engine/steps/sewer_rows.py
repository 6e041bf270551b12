"""What the sewer tools share: rain, sizes, and the uniform flow and checks of a pipe's row."""

from __future__ import annotations

from ..design.sewers import rules
from ..errors import CauceError
from ..hydraulics.sewer_flow import SewerFlow
from ..hydrology.idf import DepthCurve
from ..numbers import parse_list
from ..progress import Progress
from .design_rain import load_rain, warn_of_unused
from .parameters import Inputs
from .records import Record

_LARGEST = 6.0  # m; anything more is surely in other units


def point_rain(inputs: Inputs, progress: Progress) -> tuple[DepthCurve, tuple[str, ...]]:
    """The design rain of one gauge, and its warnings."""
    years = inputs["RETURN_PERIOD"]
    warn_of_unused(inputs, progress)
    rain = load_rain({**inputs, "STATIONS": None, "AREAL_REDUCTION": False}, [years], None)
    return rain.point_curve(Record.scratch("sewers", {}), years), rain.warnings


def intensity(record: Record, curve: DepthCurve, minutes: float) -> float:
    if not curve.minutes[0] <= minutes <= curve.minutes[-1]:
        record.warn(
            f"The IDF runs from {curve.minutes[0]:g} to {curve.minutes[-1]:g} min, and "
            f"{minutes:g} min is needed: add that duration to it."
        )
    return curve.intensity(minutes)


def commercial_sizes(inputs: Inputs) -> list[float]:
    """Also refuses velocity limits that leave no room."""
    if inputs["MIN_VELOCITY"] >= inputs["MAX_VELOCITY"]:
        raise CauceError("MIN_VELOCITY is not below MAX_VELOCITY: correct one of them.")
    sizes = sorted({round(size, 3) for size in parse_list(inputs["DIAMETERS"], "DIAMETERS")})
    if not sizes or sizes[0] < 0.05 or sizes[-1] > _LARGEST:
        raise CauceError("DIAMETERS cannot be used: give metres from 0.05 to 6, parted by spaces.")
    return sizes


def checked_bore(record: Record) -> float:
    bore = record.positive("bore_m")
    if bore > _LARGEST:
        raise CauceError(f"bore_m is {bore:g}: give it in metres.")
    return bore


def optional(record: Record, name: str, default: float | None = None) -> float | None:
    """A field that may be empty, but not negative."""
    value = record.number(name)
    if value is not None and value < 0:
        raise CauceError(f"{name} is {value:g}: give zero or more.")
    return default if value is None else value


def runoff_coefficient(record: Record, default: float | None) -> float:
    value = optional(record, "runoff_c", default)
    if value is None:
        raise CauceError("runoff_c is empty: fill it in, or give RUNOFF_C.")
    if value > 1:
        raise CauceError(f"runoff_c is {value:g}: give a value from 0 to 1.")
    return value


def roughness(record: Record, inputs: Inputs) -> float:
    record.put("n_sewer", optional(record, "manning_n", inputs["MANNING"]))
    return record.positive("n_sewer")


def put_limits(record: Record, inputs: Inputs) -> None:
    record.put_all(
        fill_max=inputs["MAX_FILL"],
        v_least_ms=inputs["MIN_VELOCITY"],
        v_most_ms=inputs["MAX_VELOCITY"],
    )
    if record.positive("fill_max") > 1:
        raise CauceError("fill_max is above 1: give the depth as a share of the diameter.")


def put_flow(record: Record, bore: float, flow: SewerFlow) -> None:
    record.put_all(
        q_full_m3s=flow.full_flow,
        v_full_ms=flow.full_velocity,
        fill_yd=flow.depth / bore,
        v_sew_ms=flow.velocity,
    )
    if flow.depth >= bore and (record.number("q_m3s") or 0.0) > 1.01 * flow.full_flow:
        record.warn(
            f"Line {record.values['id']} is surcharged: it carries only {flow.full_flow:.3f} m³/s "
            "when full, and the water will back up."
        )


def check(record: Record, names: tuple[str, ...]) -> None:
    """Warn of each rule that the numbers in these fields break."""
    found = rules({name: record.number(name) for name in names})
    record.warn(*(rule.breach for rule in found if not rule.is_met))
