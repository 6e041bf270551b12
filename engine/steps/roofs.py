"""The flow, downpipes and collector of each roof."""

from __future__ import annotations

import shapely

from ..design import roof_drains as drains
from ..errors import CauceError
from ..fields import names
from ..hydraulics.sewer_flow import uniform
from ..progress import Progress
from .line_joints import Plane
from .own_report import own_report
from .parameters import Inputs, Outputs
from .records import Edit, Record, require_features
from .sewer_rows import intensity, optional, point_rain, roughness, runoff_coefficient
from .typed_values import lock_typed

_OWNED = (
    *("roof_m2", "return_yr", "rain_min", "i_mm_h", "c_inlet", "slope_sew", "n_sewer"),
    *(*names("Roof drains"), "fill_yd", "v_sew_ms"),
)


def run(inputs: Inputs, progress: Progress) -> Outputs:
    table = inputs["INPUT"]
    require_features(table)
    if bool(inputs["INTENSITY"]) == bool(inputs["RAINFALL"] or inputs["IDF"]):
        raise CauceError(
            "The rain comes from INTENSITY, RAINFALL or IDF: give exactly one of them."
        )
    curve, doubts = (None, ()) if inputs["INTENSITY"] else point_rain(inputs, progress)
    edit = Edit(lock_typed(table, ("i_mm_h", "down_mm", "coll_mm"), ["c_inlet"]), "roofs", _OWNED)
    shapes = Plane(table).flat(shapely.from_wkb([feature.wkb for feature in table.features]))
    outlines = dict(zip(map(id, edit.records), shapes, strict=True))

    def design(record: Record) -> None:
        record.put("c_inlet", runoff_coefficient(record, inputs["RUNOFF_C"]))
        _measure(record, outlines[id(record)])
        rain = inputs["INTENSITY"]
        if curve is not None and not record.is_locked("i_mm_h"):
            record.put_all(return_yr=inputs["RETURN_PERIOD"], rain_min=inputs["DURATION"])
            rain = intensity(record, curve, record.positive("rain_min"))
            record.warn(*doubts)
        record.put("i_mm_h", rain)
        _size(record, inputs)

    edit.apply(design, progress)
    roofs = edit.table()
    return {"OUTPUT": roofs, **own_report(inputs, "Roof drains", "roof_chapters.roofs", roofs)}


def _measure(record: Record, outline: shapely.Geometry | None) -> None:
    typed = record.before.get("roof_m2")
    if outline is None or shapely.get_dimensions(outline) < 2 or record.is_locked("roof_m2"):
        record.values["roof_m2"] = typed
    elif not outline.is_valid:
        raise CauceError("The polygon is not valid: repair it with Fix geometries.")
    else:
        record.put("roof_m2", outline.area)


def _size(record: Record, inputs: Inputs) -> None:
    area, rain = record.positive("roof_m2"), record.positive("i_mm_h")
    count = optional(record, "downpipes", 1.0) or 0.0
    if count < 1 or count % 1:
        raise CauceError(f"downpipes is {count:g}: give a whole number above zero.")
    runoff_c = optional(record, "c_inlet") or 0.0
    record.put("slope_sew", optional(record, "slope", inputs["SLOPE"]))
    slope, n = record.positive("slope_sew"), roughness(record, inputs)
    record.put("q_roof_ls", drains.roof_flow(runoff_c, rain, area))
    flow = record.positive("q_roof_ls")
    each = record.put("q_down_ls", flow / count)
    equivalent = record.put("eq_roof_m2", area * rain / drains.TABLE_RAIN)
    downpipes = {
        "area": record.put("down_a_mm", drains.downpipe_by_area(equivalent / count)),
        "flow": record.put("down_q_mm", drains.downpipe_by_flow(each)),
    }
    collectors = {
        "area": record.put("coll_a_mm", drains.collector_by_area(equivalent, slope)),
        "flow": record.put("coll_q_mm", drains.collector_by_flow(flow, n, slope)),
    }
    procedure = inputs["METHOD"]
    down = _adopt(record, "down_mm", downpipes, procedure, 0)
    if down is None:
        raise CauceError(
            "No downpipe in the tables is large enough: raise the number in downpipes."
        )
    if slope < drains.FLATTEST:
        record.warn("The collector is flatter than 0.7 %, the least slope in the table of areas.")
        procedure = "flow"
    collector = _adopt(record, "coll_mm", collectors, procedure, down)
    if collector is None:
        raise CauceError(
            "No collector in the tables is large enough: steepen it, or split the roof."
        )
    found = uniform(collector / 1000, flow / 1000, n, slope)
    record.put("v_sew_ms", found.velocity)
    if record.put("fill_yd", found.depth * 1000 / collector) > drains.FULLEST:
        record.warn("The pipe runs too full: make it larger or steeper.")


def _adopt(
    record: Record, name: str, sizes: dict[str, int | None], procedure: str, least: float
) -> float | None:
    wanted = [size for key, size in sizes.items() if procedure in (key, "larger")]
    needed = None if None in wanted else max([least, *filter(None, wanted)])
    if record.put(name, needed) is None:
        return None
    adopted = record.positive(name)
    if needed is None or adopted < needed:
        record.warn(f"The locked {name} is smaller than the tables ask: make it larger.")
    return adopted
