"""``ditches``: a road's ditches, with their relief culverts, crown ditches, kerbs and chutes."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..progress import Progress
from ..table import Table
from ..terrain.retraces import Retraces
from . import crossings
from .design_rain import DesignRain, load_rain, warn_of_unused
from .ditch_culverts import DitchCulverts, sized_reliefs
from .ditch_layout import plan_ditches
from .ditch_works import ditch_areas, ditch_works, no_works
from .ground import Ground, load_ground
from .parameters import Inputs, Outputs
from .rainfall import return_periods
from .standards import chosen_standard


@dataclass(frozen=True)
class Drained:
    layers: dict[str, Table]
    areas: list[bytes | None]  # for each crossing that is a relief culvert, that of its ditches


def run(inputs: Inputs, progress: Progress) -> Outputs:
    standard = chosen_standard(inputs)
    rain = load_rain(inputs, [*return_periods(standard), standard.ditch.years], None)
    warn_of_unused(inputs, progress)
    inputs = {**inputs, "RAINFALL": None, "IDF": rain.table}
    ground = load_ground(inputs, progress.part(0.0, 0.5))
    points = inputs["OUTLETS"]
    if points is None:
        points = crossings.find(ground, inputs, progress.part(0.5, 0.55))["CROSSINGS"]
        progress.info("The streams' crossings are not sized: run basins, flows and size on them.")
    layers = drain_road(points, ground, rain, inputs, progress.part(0.55, 0.9)).layers
    outputs: Outputs = {**layers, "CROSSINGS": sized_reliefs(layers["CROSSINGS"], inputs)}
    if "REPORT" in inputs["WANTED"]:
        # Slow to load, and the study has no use for them here.
        from ..report.roadside import roadside_document
        from ..report.web_page import web_page
        from .report_layers import completed

        outputs["REPORT"] = web_page(roadside_document(completed(layers["DITCHES"]), standard))
    return outputs


def drain_road(
    points: Table, ground: Ground, rain: DesignRain, inputs: Inputs, progress: Progress
) -> Drained:
    """The crossings keep their order, and new relief culverts follow them, ready for ``flows``."""
    roads = ground.roads.alignments if ground.roads else []
    retraces = Retraces(roads, max(inputs["TWIN_GAP"] / 4, 1.0))
    if retraces.metres:
        progress.warn(
            f"About {retraces.metres / 1000:.1f} km of road is drawn twice, and has its ditches "
            "only along the first line."
        )
    culverts = DitchCulverts(points, ground, retraces, inputs)
    plan = plan_ditches(ground, retraces, culverts.places, rain, inputs, progress.part(0.0, 0.4))
    if not plan.layout.runs:
        progress.warn(
            "The DEM shows no cut, and no ground that falls towards the road: give the road's "
            "design levels, or a finer DEM."
        )
    table, outlets = culverts.table(plan)
    progress.at(0.5, "Sizing the ditches.")
    works = ditch_works(plan, outlets, inputs, progress.part(0.5, 0.9))
    areas, by_culvert = ditch_areas(plan, outlets, works)
    shapes = {outlet.id: by_culvert.get(n) for n, outlet in enumerate(outlets) if outlet.is_relief}
    layers = {"CROSSINGS": table, "DITCHES": works, "DITCH_AREAS": areas}
    return Drained(layers, [shapes.get(feature.values["id"]) for feature in table.features])


def undrained(points: Table, ground: Ground) -> Drained:
    works = no_works(ground.crs)
    areas = replace(works, geometry="MultiPolygon")
    return Drained({"DITCHES": works, "DITCH_AREAS": areas}, [None] * len(points.features))
