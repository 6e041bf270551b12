"""The flow, grade and length of the user's own ditches, kerbs and chutes."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ..design.standard import Standard
from ..errors import CauceError
from ..progress import Progress
from ..table import Table
from .design_rain import DesignRain, load_rain, warn_of_unused
from .ditch_rows import LEAST_FLOW, measure
from .line_measures import LineMeasures
from .parameters import Inputs
from .records import Edit, Record, require_features
from .typed_values import fill, filled, forget, lock_typed

_FILLS = (*("length_m", "slope", "area_km2", "return_yr", "tc_min", "i_mm_h", "runoff_c", "q_m3s"),)
#: The works that ``ditches`` finds share one layer.
_SIZED_BY = {
    **dict.fromkeys(("ditch", "toe", "crown", "bench"), "ditchsize"),
    **{"kerb": "kerbs", "chute": "chutes"},
}
_SHORTEST_STORM = 5.0  # minutes: where the IDF tables start


def size_rows(
    tool: str,
    owned: Sequence[str],
    result: str,
    size: Callable[[Record], None],
    inputs: Inputs,
    standard: Standard,
    progress: Progress,
    fills: Sequence[str] = (),
) -> Table:
    """Give each row its q_m3s, slope and length_m, and then ``size`` it.

    A row whose ``result`` is empty has never been sized, so what it has of ``owned`` is typed.
    """
    table = inputs["INPUT"]
    require_features(table)
    rain = None
    if inputs["RAINFALL"] or inputs["IDF"]:
        if inputs["INTENSITY"]:
            raise CauceError("The rain is given twice: clear INTENSITY, or RAINFALL and IDF.")
        warn_of_unused(inputs, progress)
        rain = load_rain(inputs, _periods(table, inputs, standard), table)
    edit = Edit(lock_typed(table, owned, [result]), tool, owned, (*fills, *_FILLS, "filled_in"))
    lines = LineMeasures(table, z_unit=inputs["Z_UNIT"])

    for record in edit.records:
        if _SIZED_BY.get(record.text("dit_work").lower(), tool) != tool:
            record.leave()

    def compute(record: Record) -> None:
        forget(record)
        try:
            _put_line(record, lines)
            _put_flow(record, inputs, standard, rain)
            size(record)
        except CauceError:
            record.put_all(**dict.fromkeys(owned))
            raise

    edit.apply(compute, progress)
    return edit.table()


def _periods(table: Table, inputs: Inputs, standard: Standard) -> set[float]:
    own = (record.values.get("return_yr") for record in Edit(table, "", ()).records)
    usable = (years for years in own if isinstance(years, int | float) and 1.01 < years <= 1e4)
    return {inputs["RETURN_PERIOD"] or standard.ditch.years, *usable}


def _put_line(record: Record, lines: LineMeasures) -> None:
    line = lines.of(record)
    record.warn(*line.warnings)
    if lines.parts(record):
        fill(record, "length_m", line.length)
    length = record.positive("length_m")
    if (
        line.length
        and not record.is_locked("length_m")
        and abs(length - line.length) > 0.02 * line.length
    ):
        record.warn(
            f"length_m is used, but the line is {line.length:.1f} m long: clear or lock it."
        )
    if line.slope is not None and line.source != "slope":
        fill(record, "slope", abs(line.slope))  # the line may be drawn either way
    if record.number("slope") is None:
        raise CauceError(
            "The row has no grade: fill in slope, or z_start and z_end, or give a line with Z."
        )


def _put_flow(record: Record, inputs: Inputs, standard: Standard, rain: DesignRain | None) -> None:
    if (hectares := record.number("area_ha")) is not None:
        fill(record, "area_km2", hectares / 100)
    if record.number("q_m3s") is not None:
        _compare_flows(record)
        return
    if record.number("area_km2") is None:
        raise CauceError("The row has no flow: fill in q_m3s, or area_km2.")
    area = measure(record, "area_km2")
    fill(record, "runoff_c", inputs["RUNOFF_C"])
    fill(record, "i_mm_h", inputs["INTENSITY"])
    if rain and record.number("i_mm_h") is None:
        fill(record, "return_yr", inputs["RETURN_PERIOD"] or standard.ditch.years)
        fill(record, "tc_min", max(standard.concentration.least_min, _SHORTEST_STORM))
        years, minutes = record.positive("return_yr"), record.positive("tc_min")
        fill(record, "i_mm_h", rain.curve(record, years).intensity(minutes))
        record.warn(*rain.warnings)
        if "tc_min" in filled(record):
            record.note(
                f"The storm is the shortest allowed, {minutes:g} min: lock tc_min to change it."
            )
        if years < standard.ditch.years:
            record.warn(
                f"The flow is for {years:g} years; the standard asks {standard.ditch.years:g} of "
                "this structure."
            )
    if record.number("i_mm_h") is None:
        raise CauceError("The row has an area but no rain: give RAINFALL, IDF or INTENSITY.")
    if not 0 < (runoff_c := record.number("runoff_c") or 0.0) <= 1:
        raise CauceError(
            "The row needs a runoff_c above 0 and up to 1: fill it in, or give RUNOFF_C."
        )
    if area > (most := standard.flows.rational_max_km2):
        record.warn(f"The area is over the rational method's {most:g} km²: check its unit.")
    fill(record, "q_m3s", _rational(record, runoff_c, measure(record, "i_mm_h", True), area))


def _rational(record: Record, runoff_c: float, intensity: float, area: float) -> float:
    return runoff_c * intensity * area / 3.6 + (record.number("q_head_m3s") or 0.0)


def _compare_flows(record: Record) -> None:
    """An area or a rain that was edited has no effect beside a flow that is filled in."""
    runoff_c, intensity, area = (record.number(n) for n in ("runoff_c", "i_mm_h", "area_km2"))
    if runoff_c and intensity and area and not record.is_locked("q_m3s"):
        flow = _rational(record, runoff_c, intensity, area)
        if abs(flow - measure(record, "q_m3s", True)) > 0.02 * flow + LEAST_FLOW:
            record.warn(
                f"q_m3s is used, but the area and the rain give {flow:.4f} m³/s: clear or lock it."
            )
