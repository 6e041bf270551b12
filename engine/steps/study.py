"""``study``: the whole chain, and its report."""

from __future__ import annotations

from ..progress import Progress
from ..table import Table
from . import basins, crossings
from .design_rain import load_rain, warn_of_unused
from .export import exported
from .flows import add_flows
from .ground import Ground, load_ground
from .parameters import Inputs, Outputs
from .ponds import map_ponds
from .rainfall import return_periods
from .report import documents
from .runoff import add_runoff, join_runoff
from .size import add_structures
from .standards import chosen_standard
from .study_bridges import study_bridges


def run(inputs: Inputs, progress: Progress) -> Outputs:
    # The quick inputs first: a fault in them should not wait for the routing.
    standard = chosen_standard(inputs)
    rain = load_rain(inputs, return_periods(standard), None)
    warn_of_unused(inputs, progress)
    fitted = {**inputs, "RAINFALL": None, "IDF": rain.table}  # so that no step fits it again
    ground = load_ground(inputs, progress.part(0.0, 0.45))
    layers = crossings.find(ground, inputs, progress.part(0.45, 0.55))
    layers |= _measured(layers["CROSSINGS"], ground, fitted, progress.part(0.55, 0.75))
    # On the polygons, over which several gauges are weighted.
    table = add_flows(layers["BASINS"], fitted, progress.part(0.75, 0.8))
    table = add_structures(table, inputs, progress.part(0.8, 0.83))
    points = basins.with_shapes(table, _shapes(layers["CROSSINGS"]), "Point")
    bridges = study_bridges(points, ground, inputs, progress.part(0.83, 0.86))
    table, layers = bridges.crossings, layers | bridges.layers
    for name in ("CROSSINGS", "BASINS", "CHANNELS"):
        layers[name] = basins.with_shapes(table, _shapes(layers[name]), layers[name].geometry)
    layers["PONDS"] = map_ponds(layers["CROSSINGS"], ground, inputs, progress.part(0.86, 0.88))
    files = exported(layers, inputs, progress.part(0.88, 0.88))
    return {**layers, **files, **documents(layers, ground, rain, inputs, progress.part(0.88, 1.0))}


def _shapes(layer: Table) -> list[bytes | None]:
    return [feature.wkb for feature in layer.features]


def _measured(
    points: Table, ground: Ground, inputs: Inputs, progress: Progress
) -> dict[str, Table]:
    has_cover = inputs["LAND_COVER"] is not None and bool(points.features)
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
