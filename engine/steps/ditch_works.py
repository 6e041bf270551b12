"""The layers of ditches and of their areas."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
import shapely

from ..fields import names
from ..progress import Progress
from ..table import Feature, Table
from ..terrain.hillsides import outlines
from .ditch_banks import BANK_FIELDS, Work, crown_ditches, kerbs, work_along
from .ditch_culverts import Outlet
from .ditch_doubts import flow_doubts, note_coarseness
from .ditch_layout import Plan
from .ditch_rows import DITCH_FIELDS
from .ditch_sections import put_graded_ditch
from .parameters import Inputs
from .records import Edit, Record, new_table

_COLUMNS = (
    *(*names("Every row"), "road", "alignment", *names("Roadside work"), "length_m", "slope"),
    *("own_km2", "area_km2", "runoff_c", "return_yr", "tc_min", "i_mm_h", "q_m3s", "dit_kind"),
    *DITCH_FIELDS,
    *BANK_FIELDS,
)
_OF_AN_AREA = ("id", "road", "dit_work", "road_side", "outlet", "outlet_id", "own_km2")
_UNEVEN_METRES = 0.5  # a ditch that rises more than this on its way is not just uneven


def no_works(crs: str) -> Table:
    return new_table(dict.fromkeys(_COLUMNS), [], None, "LineString", crs)


def ditch_works(plan: Plan, outlets: Sequence[Outlet], inputs: Inputs, progress: Progress) -> Table:
    """The runs of the layout come first, in its order."""
    works = list(_runs(plan, outlets, inputs))
    works += crown_ditches(plan, inputs, len(works) + 1)
    works += kerbs(plan, len(works) + 1)
    rows = ({"id": number, **work.values} for number, work in enumerate(works, 1))
    lines = (shapely.LineString(plan.ground.on_map(work.xy)).wkb for work in works)
    edit = Edit(new_table(_COLUMNS, rows, lines, "LineString", plan.ground.crs), "ditches", ())
    designs = dict(zip(edit.records, works, strict=True))
    edit.apply(lambda record: _finish(designs[record], record), progress)
    return edit.table()


def _runs(plan: Plan, outlets: Sequence[Outlet], inputs: Inputs) -> Iterator[Work]:
    doubts = flow_doubts(plan)
    for index, run in enumerate(plan.layout.runs):
        side, is_toe = run.roadside.sides[run.side], run.is_toe()
        end = None if run.culvert is None else outlets[run.culvert]
        values = {
            "dit_work": "toe" if is_toe else "ditch",
            "dit_kind": "toe" if is_toe else "roadside",
            "bank_m": (side.fill if is_toe else side.cut)[run.nodes].max(),
            "outlet": "open" if end is None else "relief" if end.is_relief else "crossing",
            "outlet_id": end and end.id,
            "own_km2": plan.layout.water.own[index] / 1e6,
        }
        design = partial(_design, plan, index, doubts[index], inputs)
        yield work_along(run.roadside, run.side, side.ditch, run.nodes, values, design)


def _design(plan: Plan, index: int, doubts: list[str], inputs: Inputs, record: Record) -> None:
    run, water = plan.layout.runs[index], plan.layout.water
    plan.runoff.put(record, water.carried[index])
    put_graded_ditch(record, plan.layout.grades[index], plan.standard.ditch, inputs)
    steps = plan.outfalls.steps.of(run.roadside, run.side, run.nodes)
    if above := water.received[steps, :2].sum():
        record.note(f"It also carries {above:.0f} m² that outlets above it discharge.")
    if (rise := (run.z - np.minimum.accumulate(run.z)).max()) > _UNEVEN_METRES:
        record.warn(f"The ground rises {rise:.1f} m on its way: dig the ditch deeper there.")
    record.warn(*doubts)


def _finish(work: Work, record: Record) -> None:
    note_coarseness(record, work.cell, work.is_designed)
    if not shapely.LineString(work.xy).is_simple:
        record.warn("The road bends so sharply that this line crosses itself: check the road.")
    work.design(record)


def ditch_areas(
    plan: Plan, outlets: Sequence[Outlet], works: Table
) -> tuple[Table, dict[int, bytes]]:
    """Each has its ditch's id. Also the areas together that end at each culvert."""
    runs, water, hillsides = plan.layout.runs, plan.layout.water, plan.outfalls.hillsides
    found = outlines(
        plan.ground.network, hillsides, np.where(hillsides.step < 0, 0, water.owner + 1)
    )
    rows, together = [], defaultdict(list)
    of_inlets = np.bincount(water.owner + 1, hillsides.area * (hillsides.step >= 0))
    inlets = sorted(
        (n for n in found if n > len(runs)), key=lambda n: str(outlets[n - len(runs) - 1].id)
    )
    ids = dict(zip(inlets, itertools.count(len(works.features) + 1), strict=False))
    for label in (*sorted(found.keys() - ids.keys()), *inlets):
        if label <= len(runs):
            culvert = runs[label - 1].culvert
            values = {name: works.features[label - 1].values[name] for name in _OF_AN_AREA}
        else:
            culvert = label - len(runs) - 1
            values = {
                "id": ids[label],
                "dit_work": "inlet",
                "outlet": "relief" if outlets[culvert].is_relief else "crossing",
                "outlet_id": outlets[culvert].id,
                "own_km2": round(float(of_inlets[label]) / 1e6, 6),
            }
        rows.append(Feature(values, found[label].wkb))
        if culvert is not None:
            together[culvert].append(found[label])
    columns = {name: works.columns[name] for name in _OF_AN_AREA}
    table = Edit(Table(columns, rows, "MultiPolygon", plan.ground.crs), "ditches", ()).table()
    return table, {n: _largest(shapely.union_all(parts)) for n, parts in together.items()}


def _largest(area: shapely.Geometry) -> bytes:
    """The basins are single polygons."""
    return bytes(max(shapely.get_parts(area), key=lambda part: part.area).wkb)
