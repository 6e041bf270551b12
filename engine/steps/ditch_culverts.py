"""The crossings' rows as the ditches see them, and those of the relief culverts."""

from __future__ import annotations

import itertools
from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..design.ditches import greatest_depth
from ..errors import CauceError
from ..fields.ditches import RELIEF_REASONS, is_relief
from ..hydrology.concentration import LAG_RATIO
from ..progress import SILENT
from ..table import Feature, Table
from ..terrain import shapes, snapping
from ..terrain.ditch_runs import Culvert
from ..terrain.ditch_water import gains
from ..terrain.retraces import Retraces
from .crossings import ON_ROAD, on_road
from .ditch_doubts import flow_doubts, note_coarseness
from .ditch_layout import Place, Plan
from .ditch_rows import ditch_setting
from .flows import add_flows
from .ground import Ground
from .outlets import place
from .parameters import Inputs
from .records import Edit, Record
from .size import add_structures

_OWNED = ("direct_km2", "ditch_km2", "gain_km2")
_OF_A_RELIEF = (
    *(*ON_ROAD, "relief", "area_km2", "own_km2", "runoff_c", "tc_min", "lag_min", "tc_method"),
    *("skew_deg", "z_grade", "z_road", "z_bed", "slope_bed"),
)
BARREL_SLOPE = 0.02  # ours: enough to keep the barrel clean
_SPARE_COVER = 0.05
_FREE_DROP = 1.5  # metres down a fill; ours, and what the MTC manual allows without a kerb
_DAYLIGHT_METRES = np.array([5.0, 10.0, 20.0, 30.0])  # beyond the road's edge


@dataclass(frozen=True)
class Outlet:
    id: Any
    is_relief: bool


class DitchCulverts:
    def __init__(self, points: Table, ground: Ground, retraces: Retraces, inputs: Inputs) -> None:
        self.ground, self.retraces, self.inputs = ground, retraces, inputs
        # Numbered and spelt as ours, but with their values and notes as they were.
        self.given = replace(_tidied(points), geometry="Point", crs=ground.crs)
        self.faults: dict[int, str] = {}
        found = {}
        parts = shapes.parts(points, ground.network.grid) if points.features else []
        for row, (feature, own) in enumerate(zip(self.given.features, parts, strict=True)):
            feature.wkb = ground.point(own[0][0, :2]) if own else None
            try:
                found[row] = self._place(feature.values, own)
            except CauceError as error:
                self.faults[row] = str(error)
        self.rows = sorted(found, key=lambda row: found[row].cell is None)
        self.places = [found[row] for row in self.rows]

    def _place(self, values: dict[str, Any], parts: list[np.ndarray]) -> Place:
        ground, within = self.ground, snapping.default_radius(self.ground.network)
        if not is_relief(values):
            outlet = place(Record.scratch("ditches", values), parts, ground, self.inputs)
            road, along = self.retraces.nearest(outlet.xy, within) or (None, 0.0)
            return Place(road, along, outlet.cell)
        nearest = self.retraces.nearest(parts[0][0, :2], within) if parts else None
        if nearest is None or not ground.network.covers(nearest[0].at(nearest[1])):
            raise CauceError(
                "The relief culvert is not on a road within the DEM: move it onto one."
            )
        return Place(*nearest, None)

    def table(self, plan: Plan) -> tuple[Table, list[Outlet]]:
        """With the relief culverts added; and what each of the layout's culverts is called."""
        culverts, count = plan.layout.culverts, len(self.given.features)
        added = sorted(range(len(self.rows), len(culverts)), key=lambda n: _order(culverts[n]))
        ids = [feature.values["id"] for feature in self.given.features]
        numbers = itertools.count(max((i for i in ids if isinstance(i, int)), default=0) + 1)
        new = []
        for culvert in (culverts[n] for n in added):
            point = self.ground.point(culvert.beside.xy[culvert.node])
            new.append(Feature({"id": next(numbers), "relief": culvert.reason}, point))
        columns = self.given.columns | {"relief": "text"}
        table = replace(self.given, columns=columns, features=[*self.given.features, *new])
        edit = Edit(table, "ditches", _OWNED, _OF_A_RELIEF)
        rows = dict(enumerate(self.rows)) | dict(zip(added, itertools.count(count), strict=False))
        records = [edit.records[rows[number]] for number in range(len(culverts))]
        for row, fault in self.faults.items():
            edit.records[row].fail(fault)
        self._fill(edit, records, plan)
        return edit.table(), [Outlet(r.values["id"], is_relief(r.values)) for r in records]

    def _fill(self, edit: Edit, records: list[Record], plan: Plan) -> None:
        runs, water, hillsides = plan.layout.runs, plan.layout.water, plan.outfalls.hillsides
        gained, by_ditch = gains(water, plan.outfalls, len(runs)), water.own[len(runs) :].copy()
        doubts: dict[int, list[str]] = defaultdict(list)
        for index, (run, found) in enumerate(zip(runs, flow_doubts(plan), strict=True)):
            if run.culvert is not None:
                doubts[run.culvert] += found
                by_ditch[run.culvert] += water.own[index]
        number = {record: n for n, record in enumerate(records)}

        def areas(record: Record) -> None:
            n = number[record]
            direct = hillsides.area[n] if n < len(gained) else 0.0
            record.put_all(direct_km2=direct / 1e6, ditch_km2=(by_ditch[n] - direct) / 1e6)
            if n < len(gained):
                _put_gain(record, gained[n] / 1e6)
            else:
                record.put("own_km2", by_ditch[n] / 1e6)
                _put_relief(record, plan.layout.culverts[n], water.carried[len(runs) + n], plan)
                record.warn(*doubts[n])

        edit.apply(areas, SILENT)
        # The inlet is sunk as far as the barrel needs, so the barrel is first sized without a road.
        reliefs = [r for r in records if is_relief(r.values) and not r.failed]
        bare = [Feature(r.values | {"z_road": None}, r.feature.wkb) for r in reliefs]
        columns = self.given.columns | dict.fromkeys((*_OF_A_RELIEF, *_OWNED), "real")
        trial = sized_reliefs(replace(self.given, columns=columns, features=bare), self.inputs)
        rises = {r: f.values.get("rise_m") for r, f in zip(reliefs, trial.features, strict=True)}

        def sink(record: Record) -> None:
            if isinstance(rise := rises.get(record), float | int):
                _put_inlet(record, plan.layout.culverts[number[record]], rise, plan, self.inputs)

        edit.apply(sink, SILENT)


def sized_reliefs(table: Table, inputs: Inputs) -> Table:
    """``flows`` and ``size`` for the relief culverts alone."""
    rows = [n for n, feature in enumerate(table.features) if is_relief(feature.values)]
    if not rows:
        return table
    chosen = replace(table, features=[table.features[n] for n in rows])
    sized = add_structures(add_flows(chosen, inputs, SILENT), inputs, SILENT)
    features = dict(enumerate(table.features)) | dict(zip(rows, sized.features, strict=True))
    both = replace(table, columns=table.columns | sized.columns, features=[*features.values()])
    return _tidied(both)


def _tidied(table: Table) -> Table:
    """As a tool that has no fields and no notes would leave it."""
    return Edit(table, "export", ()).table()


def _order(culvert: Culvert) -> tuple[int, int]:
    return culvert.roadside.road.number if culvert.roadside else 0, culvert.node


def _put_gain(record: Record, gain: float) -> None:
    earlier = Record.scratch("ditches", record.before).number("gain_km2") or 0.0
    gain, area = record.put("gain_km2", gain), record.number("area_km2")
    if gain and record.is_locked("area_km2"):
        record.warn(
            f"Ditches bring it {gain:.4f} km² from outside its basin: add them to the locked area."
        )
    elif gain:
        record.note(f"Its area includes {gain:.4f} km² that ditches bring from outside its basin.")
    if area is not None and gain != earlier and not record.is_locked("area_km2"):
        record.put("area_km2", area - earlier + gain)
        if record.number("q_m3s") is not None and not record.is_locked("q_m3s"):
            record.warn_until(
                "flows", "The ditches have changed its area: run flows and size again."
            )


def _put_relief(record: Record, culvert: Culvert, carried: np.ndarray, plan: Plan) -> None:
    roadside, runoff = culvert.beside, plan.runoff
    hill, paved, _ = carried.tolist()
    z_road = roadside.z[culvert.node]
    record.put_all(
        **on_road(roadside.road, roadside.along[culvert.node]),
        area_km2=max(hill + paved, 1.0) / 1e6,
        runoff_c=runoff.coefficient(carried),
        tc_min=runoff.minutes,
        lag_min=LAG_RATIO * runoff.minutes,
        tc_method="floor" if runoff.minutes == plan.standard.concentration.least_min else None,
        skew_deg=0.0,
        z_grade=z_road if roadside.designed[culvert.node] else None,
        z_road=z_road,
        slope_bed=max(BARREL_SLOPE, plan.standard.culvert.min_slope),
    )
    record.put("z_bed", z_road)
    if reason := RELIEF_REASONS.get(record.text("relief").lower()):
        record.note(reason)
    if not hill + paved:
        record.warn("No ditch ends at this relief culvert: move it, or delete it.")
    elif hill:
        runoff.say_origin(record)
    note_coarseness(record, roadside.dem.grid.cell_size, bool(roadside.designed[culvert.node]))


def _put_inlet(record: Record, culvert: Culvert, rise: float, plan: Plan, inputs: Inputs) -> None:
    roadside, node = culvert.beside, culvert.node
    slope, z_road = record.number("slope_bed") or 0.0, record.number("z_road") or 0.0
    inlet, outfall = (roadside.sides[side] for side in (-culvert.outfall, culvert.outfall))
    floor = inlet.fill[node]
    if inlet.at_toe[node]:  # under the bottom of any toe ditch, at the end of a longer barrel
        floor += greatest_depth(plan.standard.ditch, ditch_setting(inputs, "toe"))
        floor += slope * inputs["FILL_SLOPE"] * floor
    depth = max(rise + plan.standard.culvert.cover_m + _SPARE_COVER, floor)
    depth += slope * plan.half_width
    z_bed = record.put("z_bed", z_road - depth)
    if (drop := z_bed - outfall.toe.z[node]) > _FREE_DROP:
        record.warn(
            f"It discharges onto the fill, about {drop:.1f} m above its toe: add a chute below it."
        )
    record.note("It takes the ditch's water through a drop inlet, whose floor is z_inlet.")
    offsets = plan.half_width + _DAYLIGHT_METRES
    beyond = roadside.xy[node] + culvert.outfall * offsets[:, None] * roadside.left[node]
    if (roadside.dem.heights(beyond) > z_bed - plan.standard.culvert.min_slope * offsets).all():
        record.warn(
            f"The ground within {_DAYLIGHT_METRES[-1]:g} m of its outlet is higher than the "
            "barrel: it needs an outlet channel, or another place."
        )
