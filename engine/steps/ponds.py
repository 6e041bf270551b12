"""``ponds``: the ground that each structure's headwater floods."""

from __future__ import annotations

import shapely

from ..errors import CauceError
from ..fields import names
from ..fields.ditches import is_relief
from ..progress import Progress
from ..table import Feature, Table
from ..terrain import shapes
from ..terrain.grid import between, transform
from ..terrain.ponds import MOST_CELLS, find_pond
from .ground import Ground, load_ground
from .outlets import place
from .parameters import Inputs, Outputs
from .records import Edit, Record, require_features

_CARRIED = ("id", "road", "station", "structure", "z_head")
_FEW_CELLS = 10


def run(inputs: Inputs, progress: Progress) -> Outputs:
    require_features(inputs["INPUT"])
    ground = load_ground(inputs, progress.part(0.0, 0.7))
    return {"PONDS": map_ponds(inputs["INPUT"], ground, inputs, progress.part(0.7, 1.0))}


def map_ponds(points: Table, ground: Ground, inputs: Inputs, progress: Progress) -> Table:
    """One row for each crossing; a bridge's, and one with no water on the DEM, has no shape."""
    given = Edit(points, "ponds", ()).records
    features = [Feature({name: record.values.get(name) for name in _CARRIED}) for record in given]
    blank = Table(dict.fromkeys(_CARRIED, "text"), features, "MultiPolygon", ground.crs)
    edit = Edit(blank, "ponds", names("Pond"))
    sources = dict(
        zip(
            edit.records,
            zip(given, shapes.parts(points, ground.network.grid), strict=True),
            strict=True,
        )
    )
    crs = ground.network.grid.crs
    from_survey = between(ground.survey.grid.crs, crs) if ground.survey else None

    def flood(record: Record) -> None:
        level = record.number("z_head")
        if record.text("structure").lower() == "bridge":
            record.note("A bridge is taken to make no pond.")
            return
        if is_relief(sources[record][0].values):
            record.note("A relief culvert is taken to make no pond.")
            return
        if level is None:
            raise CauceError("z_head is empty: run size or checkculverts first.")
        outlet = place(*sources[record], ground, inputs)
        pond = find_pond(outlet.local, outlet.local_cell, level, ground.toe_metres)
        if pond is None:
            record.note("No cell of the DEM upstream is below the headwater.")
            return
        outline = pond.outline
        if from_survey and outlet.local is ground.survey:
            outline = shapely.transform(outline, lambda xy: transform(from_survey, xy))
        record.feature.wkb = outline.wkb
        record.put_all(pond_m2=pond.area, pond_m3=pond.volume, pond_max_m=pond.depth)
        if pond.cells < _FEW_CELLS:
            record.warn(f"The pond is only {pond.cells} cells of the DEM, too few to measure it.")
        elif pond.cells >= MOST_CELLS:
            record.warn("The pond is too large to trace whole: check z_head.")

    progress.at(0.0, "Mapping the ponds.")
    edit.apply(flood, progress)
    return edit.table()
