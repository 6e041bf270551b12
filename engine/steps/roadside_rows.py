"""The flow, grade and length of the user's own ditches, kerbs and chutes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from ..design.standard import Standard
from ..errors import CauceError
from ..progress import Progress
from ..report.document import Document
from ..report.roadside_chapters import Chapter, opening_blocks
from ..report.web_page import web_page
from ..table import Feature, Table
from .design_rain import DesignRain, load_rain, warn_of_unused
from .ditch_rows import measure
from .line_measures import LineFields, LineMeasures
from .parameters import Inputs, Outputs
from .records import Edit, Record, require_features
from .report_layers import completed

_FILLS = ("length_m", "slope_dit", "return_yr", "tc_min", "i_mm_h", "runoff_c", "q_m3s")
_SHORTEST_STORM = 5.0  # minutes: where the IDF tables start


def fill(record: Record, name: str, value: Any) -> None:
    """Write a field that the user left empty, and write it again on later runs."""
    filled = record.text("dit_filled").split()
    if value is not None and not is_typed(record, name):
        record.put(name, value)
        record.put("dit_filled", " ".join(dict.fromkeys((*filled, name))))


def is_typed(record: Record, name: str) -> bool:
    is_ours = name in record.text("dit_filled").split()
    return record.is_locked(name) or (record.values.get(name) not in (None, "") and not is_ours)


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
    """Give each row its q_m3s, slope_dit and length_m, and then ``size`` it.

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
    edit = Edit(_with_locks(table, owned, result), tool, owned, (*fills, *_FILLS, "dit_filled"))
    lines = LineMeasures(table, fields=LineFields(slope="slope_dit"))

    def compute(record: Record) -> None:
        try:
            _put_line(record, lines)
            _put_flow(record, inputs, standard, rain)
            size(record)
        except CauceError:
            record.put_all(**dict.fromkeys(owned))
            raise

    edit.apply(compute, progress)
    return edit.table()


def with_report(
    table: Table, title: str, chapter: Chapter, inputs: Inputs, standard: Standard
) -> Outputs:
    if "REPORT" not in inputs["WANTED"]:
        return {"OUTPUT": table}
    whole = completed(table)
    blocks = [*opening_blocks(whole, standard), *chapter(whole, standard)]
    return {"OUTPUT": table, "REPORT": web_page(Document(title, blocks))}


def _with_locks(table: Table, owned: Sequence[str], result: str) -> Table:
    columns = {name: column for name in owned if (column := table.find_column([name]))}
    locks = table.find_column(["locked"]) or "locked"
    features = []
    for feature in table.features:
        values = dict(feature.values)
        if values.get(columns.get(result, result)) in (None, ""):
            held = str(values.get(locks) or "")
            typed = [
                name for name, column in columns.items() if values.get(column) not in (None, "")
            ]
            new = [name for name in typed if name not in held.lower()]
            values[locks] = ", ".join(filter(None, (held, *new))) or None
        features.append(Feature(values, feature.wkb))
    return replace(table, columns={**table.columns, locks: "text"}, features=features)


def _periods(table: Table, inputs: Inputs, standard: Standard) -> set[float]:
    own = (record.values.get("return_yr") for record in Edit(table, "", ()).records)
    usable = (years for years in own if isinstance(years, int | float) and 1.01 < years <= 1e4)
    return {inputs["RETURN_PERIOD"] or standard.ditch.years, *usable}


def _put_line(record: Record, lines: LineMeasures) -> None:
    earlier = record.values.get("slope_dit")
    if not is_typed(record, "slope_dit"):
        record.values["slope_dit"] = None
    try:
        line = lines.of(record)
    finally:
        record.values["slope_dit"] = earlier
    record.warn(*line.warnings)
    if lines.parts(record):
        fill(record, "length_m", line.length)
    length = record.positive("length_m")
    if line.length and abs(length - line.length) > 0.02 * line.length:
        record.warn(
            f"length_m is used, but the line is {line.length:.1f} m long: clear or lock it."
        )
    if line.slope is not None and line.source != "slope":
        fill(record, "slope_dit", abs(line.slope))  # the line may be drawn either way
    if record.number("slope_dit") is None:
        raise CauceError(
            "The row has no grade: fill in slope_dit, or z_start and z_end, or give a line with Z."
        )


def _put_flow(record: Record, inputs: Inputs, standard: Standard, rain: DesignRain | None) -> None:
    if is_typed(record, "q_m3s"):
        return
    if record.number("area_km2") is None:
        raise CauceError("The row has no flow: fill in q_m3s, or area_km2.")
    area = measure(record, "area_km2")
    fill(record, "runoff_c", inputs["RUNOFF_C"])
    fill(record, "i_mm_h", inputs["INTENSITY"])
    if rain and not is_typed(record, "i_mm_h"):
        fill(record, "return_yr", inputs["RETURN_PERIOD"] or standard.ditch.years)
        fill(record, "tc_min", max(standard.concentration.least_min, _SHORTEST_STORM))
        years, minutes = record.positive("return_yr"), record.positive("tc_min")
        fill(record, "i_mm_h", rain.curve(record, years).intensity(minutes))
        record.warn(*rain.warnings)
        if not is_typed(record, "tc_min"):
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
    head_flow = record.number("q_head_m3s") or 0.0
    fill(record, "q_m3s", runoff_c * measure(record, "i_mm_h", True) * area / 3.6 + head_flow)
