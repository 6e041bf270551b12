"""``study``: the whole chain, and its report."""

from __future__ import annotations

from dataclasses import replace

from .. import notes
from ..fields.ditches import is_relief
from ..progress import SILENT, Progress
from ..table import Table
from . import basins, crossings
from .design_rain import load_rain, warn_of_unused
from .ditches import drain_road, undrained
from .export import exported
from .flows import add_flows
from .ground import Ground, load_ground
from .parameters import Inputs, Outputs
from .ponds import map_ponds
from .rainfall import return_periods
from .records import Record
from .report import documents
from .runoff import add_runoff, join_runoff
from .size import add_structures
from .standards import chosen_standard
from .study_bridges import study_bridges

_OF_EACH_CROSSING = (
    *("CROSSINGS", "BASINS", "CHANNELS"),
    *("SECTIONS", "FLOOD_EXTENT", "SCOUR_METHODS", "RIPRAP_METHODS"),
    *("DITCHES", "DITCH_AREAS"),
)
_TWIN = "The point has moved, and the distance to the twin road is the old one: check and lock it."


def run(inputs: Inputs, progress: Progress) -> Outputs:
    # The quick inputs first: a fault in them should not wait for the routing.
    standard = chosen_standard(inputs)
    of_ditches = [standard.ditch.years] if inputs["ROADSIDE"] else []
    rain = load_rain(inputs, [*return_periods(standard), *of_ditches], None)
    warn_of_unused(inputs, progress)
    fitted = {**inputs, "RAINFALL": None, "IDF": rain.table}  # so that no step fits it again
    ground = load_ground(inputs, progress.part(0.0, 0.45))
    layers = _found(ground, inputs, progress.part(0.45, 0.55))
    # Before the basins, because the ditches bring some of them water from outside.
    roadside = (
        drain_road(layers["CROSSINGS"], ground, rain, fitted, progress.part(0.55, 0.6))
        if inputs["ROADSIDE"]
        else undrained(layers["CROSSINGS"], ground)
    )
    layers |= roadside.layers
    layers |= _measured(layers["CROSSINGS"], ground, fitted, progress.part(0.6, 0.75))
    for feature, area in zip(layers["BASINS"].features, roadside.areas, strict=True):
        feature.wkb = area or feature.wkb
    if inputs["OUTLETS"] is not None:
        for name in ("CROSSINGS", "BASINS"):
            _note_moves(inputs["OUTLETS"], layers[name])
    # On the polygons, over which several gauges are weighted.
    table = add_flows(layers["BASINS"], fitted, progress.part(0.75, 0.8))
    table = add_structures(table, inputs, progress.part(0.8, 0.83))
    points = basins.with_shapes(table, _shapes(layers["CROSSINGS"]), "Point")
    bridges = study_bridges(points, ground, inputs, progress.part(0.83, 0.86))
    table, layers = bridges.crossings, layers | bridges.layers
    for name in ("CROSSINGS", "BASINS", "CHANNELS"):
        layers[name] = basins.with_shapes(table, _shapes(layers[name]), layers[name].geometry)
    if inputs["OUTLETS"] is None or inputs["WANTED"] - set(_OF_EACH_CROSSING):
        layers["PONDS"] = map_ponds(layers["CROSSINGS"], ground, inputs, progress.part(0.86, 0.88))
    files = exported(layers, inputs, progress.part(0.88, 0.88))
    return {**layers, **files, **documents(layers, ground, rain, inputs, progress.part(0.88, 1.0))}


def _found(ground: Ground, inputs: Inputs, progress: Progress) -> dict[str, Table]:
    if inputs["OUTLETS"] is None:
        return crossings.find(ground, inputs, progress)
    layers = {}
    if inputs["WANTED"] - {*_OF_EACH_CROSSING, "PONDS"}:  # the documents draw the streams too
        # Without its messages, which count crossings that are not used.
        layers = crossings.find(
            ground, inputs, replace(progress, info=SILENT.info, warn=SILENT.warn)
        )
    return layers | {"CROSSINGS": inputs["OUTLETS"]}


def _note_moves(given: Table, measured: Table) -> None:
    """What was noted when a crossing was found does not follow it to another place."""
    # Any new relief culverts come after the given rows.
    for before, after in zip(given.features, measured.features, strict=False):
        values, anchor = after.values, before.values.get("anchor")
        moved = bool(anchor) and anchor != values["anchor"]
        record = Record("crossings", after, ())
        earlier = [note for note in notes.parse(values["notes"]) if note.tool == "crossings"]
        has_twin = bool(values.get("twin_m")) and not record.is_locked("twin_m")
        for note in earlier:
            if has_twin if note.text == _TWIN else not moved or note.level != "note":
                record.note(note.text, note.level)
        if moved and has_twin:
            record.warn(_TWIN)
        record.close()


def _shapes(layer: Table) -> list[bytes | None]:
    return [feature.wkb for feature in layer.features]


def _measured(
    points: Table, ground: Ground, inputs: Inputs, progress: Progress
) -> dict[str, Table]:
    has_stream = not all(is_relief(feature.values) for feature in points.features)
    has_cover = inputs["LAND_COVER"] is not None and has_stream
    layers = basins.measure(points, ground, inputs, progress.part(0.0, 0.35 if has_cover else 1.0))
    if not has_cover:
        return layers
    covered = add_runoff(layers["BASINS"], inputs, progress.part(0.35, 0.65))
    points = join_runoff(layers["CROSSINGS"], covered, progress.part(0.65, 0.65))
    # Again, because some concentration times depend on the cover; and its notes on them go.
    layers = basins.measure(points, ground, inputs, progress.part(0.65, 1.0))
    points = join_runoff(layers["CROSSINGS"], covered, progress.part(1.0, 1.0))
    polygons = [feature.wkb for feature in covered.features]
    return layers | {"BASINS": basins.with_shapes(points, polygons, "Polygon")}
