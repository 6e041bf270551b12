"""``report``: the calculation report of a study's layers, as they are computed or as edited."""

from __future__ import annotations

import importlib
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from .. import notes
from ..exports.projection import crs_name
from ..fields import names
from ..fields.flows import CLASS_FIELDS
from ..hydrology.idf import DAY
from ..language import tr
from ..progress import Progress
from ..report.document import Picture, Verbatim
from ..report.sheet_figures import sheet_figures
from ..report.sheets import Values
from ..report.study import BasinRain, Relief, Study
from ..report.study_document import LayerChapter, Sheet, study_document
from ..report.web_page import web_page
from ..report.word_file import word_file
from ..table import Feature, Table
from ..terrain.dem import Dem, DemSource, open_dem
from ..terrain.grid import Grid
from .declarations.documents import CHAPTERS, OPTIONS, OUTPUTS
from .design_rain import DesignRain, load_rain, warn_of_unused
from .export import require_layers
from .ground import Ground
from .moved_points import note_moves
from .parameters import Inputs, Outputs, Tool
from .rainfall import return_periods
from .records import Record, numbered
from .relief import Heights, close_ups, dem_close_ups, heights_of
from .report_audit import Audit, has_computed_flow
from .report_inputs import provenance, settings
from .report_layers import completed, in_crs, joined_shapes, line_points, tidied
from .standards import chosen_standard
from .study_bridges import Bridges, bridge_views
from .times import formula_inputs
from .tools import TOOLS

_RELIEF_CELLS = 1500  # a side, at most, for the report's map
_PERIODS = ("return_yr", "t_rare_yr", *(years for years, _ in CLASS_FIELDS.values()))
_NO_LAYER = Table({})


def run(inputs: Inputs, progress: Progress) -> Outputs:
    require_layers(inputs, [parameter.name for parameter in CHAPTERS])
    warn_of_unused(inputs, progress)
    if not inputs["DEM"]:
        return _rebuilt(inputs, None, progress)
    source = DemSource(inputs["DEM"], inputs["BAND"], inputs["Z_UNIT"], inputs["ZERO_IS_SEA"])
    with open_dem(source) as dem:  # each map reads its own part
        return _rebuilt(inputs, dem, progress)


def _rebuilt(inputs: Inputs, dem: Dem | None, progress: Progress) -> Outputs:
    progress.at(0.0, "Checking the layers against their inputs.")
    saved = tidied(inputs["CROSSINGS"] or _NO_LAYER)
    crs = str(dem.grid.crs.to_wkt()) if dem else saved.crs
    crossings = in_crs(completed(saved), crs)
    note_moves(crossings, progress)
    layers = {"CROSSINGS": crossings, "SECTIONS": inputs["SECTIONS"] or _NO_LAYER}
    layers["STREAMS"] = in_crs(inputs["STREAMS"] or _NO_LAYER, crs)
    for name in ("BASINS", "CHANNELS"):
        layers[name] = (
            in_crs(joined_shapes(crossings, inputs[name]), crs) if inputs[name] else _NO_LAYER
        )
    for name in ("ROAD_FLAGS", *(parameter.name for parameter in CHAPTERS)):
        layers[name] = inputs[name] or _NO_LAYER
    progress.at(0.02)
    rows, standard = [feature.values for feature in crossings.features], chosen_standard(inputs)
    basins, rain = layers["BASINS"] if inputs["BASINS"] else saved, None
    if inputs["RAINFALL"] or inputs["IDF"]:
        periods = {row[name] for row in rows for name in _PERIODS if (row[name] or 0) > 1.01}
        rain = load_rain(inputs, {*return_periods(standard), *periods}, basins)
    audit = Audit(saved, rows, {**inputs, "SECTIONS": _usable(inputs["SECTIONS"])}, standard)
    audit.run(rain, basins, progress.part(0.04, 0.12))
    if doubted := sum("[report] warning" in (row["notes"] or "") for row in rows):
        progress.warn(f"{doubted} crossings disagree with the inputs given: see the report.")
    roads = line_points(inputs["ROADS"] and in_crs(inputs["ROADS"], crs))
    study = _study(TOOLS["report"], layers | audit.methods, basins, audit.withheld, rain, inputs)
    study = replace(study, roads=roads)
    if dem:
        study = replace(study, close_ups=dem_close_ups(dem.grid, dem.part))
        if inputs["WANTED"] & {"REPORT", "DOCX"}:
            study = replace(study, relief=_relief(dem.grid, dem.part))
    cut = [notes.CUT] if any(notes.CUT in (row["notes"] or "") for row in rows) else []
    return _outputs(TOOLS["report"], study, rows, audit.withheld, cut, progress.part(0.12, 1.0))


def _usable(sections: Table | None) -> Table | None:
    """Without the reaches that have a bad section, on which ``study`` sizes no bridge."""
    if not sections:
        return None
    bad = {f.values.get("crossing") for f in sections.features if f.values.get("status") == "error"}
    kept = [feature for feature in sections.features if feature.values.get("crossing") not in bad]
    return replace(sections, features=kept)


def documents(
    layers: dict[str, Table], ground: Ground, rain: DesignRain, inputs: Inputs, progress: Progress
) -> Outputs:
    """For ``study``, whose layers are as their inputs give them."""
    if not any(output.name in inputs["WANTED"] for output in OUTPUTS):
        return {}
    crossings, grid = completed(layers["CROSSINGS"]), ground.network.grid
    rows = [feature.values for feature in crossings.features]
    if rows:
        rain.weigh(layers["BASINS"], inputs["STATIONS"])
    withheld: list[set[str]] = [set() for _ in rows]
    tool, layers = TOOLS["study"], layers | {"CROSSINGS": crossings}
    study = replace(
        _study(tool, layers, layers["BASINS"], withheld, rain, inputs),
        roads=[grid.frame_to_map(r.xy) for r in ground.roads.alignments] if ground.roads else [],
        relief=_relief(grid, heights_of(ground.network)),
        close_ups=close_ups(ground.network),
    )
    return _outputs(tool, study, rows, withheld, ground.warnings, progress)


def _study(
    tool: Tool,
    layers: dict[str, Table],
    basins: Table,
    withheld: Sequence[Collection[str]],
    rain: DesignRain | None,
    inputs: Inputs,
) -> Study:
    """Without its ground, and without the structures that do not hold, lest they be drawn."""
    standard, crossings = chosen_standard(inputs), layers["CROSSINGS"]
    unsized = dict.fromkeys(names("Structure", "Ford", "Bridge"))
    unscoured = dict.fromkeys(names("Scour", "Scour, check flood", "Foundation"))
    features, rains = [], []
    for feature, basin, stages in zip(crossings.features, basins.features, withheld, strict=True):
        values = feature.values | (unsized if "size" in stages else {})
        values |= unscoured if "scour" in stages else {}
        features.append(Feature(values, feature.wkb))
        is_worked = "flows" not in stages and has_computed_flow(values)
        rains.append(_basin_rain(values, basin.wkb, rain) if rain and is_worked else None)
    sound = replace(crossings, features=features)
    flags = completed(tidied(layers["ROAD_FLAGS"]))
    title = inputs["TITLE"]
    return Study(
        title=title if title == OPTIONS[0].default else Verbatim(title),
        layers=layers | {"CROSSINGS": sound, "ROAD_FLAGS": flags},
        roads=[],
        relief=None,
        gauges=rain.gauges if rain else {},
        records=rain.records if rain else {},
        rains=rains,
        inputs=inputs,
        periods=return_periods(standard),
        standard=standard,
        settings=settings(tool, inputs),
        compared=None,
        bridges=bridge_views(Bridges(sound, layers), inputs),
        time_inputs=[formula_inputs(feature.values, inputs) for feature in features],
    )


def _outputs(
    tool: Tool,
    study: Study,
    rows: Sequence[Values],
    withheld: Sequence[Collection[str]],
    warnings: Sequence[str],
    progress: Progress,
) -> Outputs:
    wanted = study.inputs["WANTED"]
    progress.at(0.0, "Drawing the figures.")
    drawing = progress.part(0.0, 0.85).each(range(len(rows)))
    figures = [[Picture(*drawn) for drawn in sheet_figures(study, index)] for index in drawing]
    outputs: Outputs = {}
    if "FIGURES" in wanted:
        outputs["FIGURES"] = _figure_table(study.layers["CROSSINGS"], figures)
    if not wanted & {"REPORT", "DOCX"}:
        return outputs
    progress.at(0.85, "Writing the report.")
    study = replace(study, compared=_compared(study.layers["CROSSINGS"], progress.part(0.85, 0.87)))
    sheets = [Sheet(*parts) for parts in zip(rows, withheld, figures, strict=True)]
    origin = provenance(tool, study.inputs, warnings)
    document = study_document(study, sheets, _chapters(study), origin, progress.part(0.87, 0.95))
    if "REPORT" in wanted:
        outputs["REPORT"] = web_page(document, progress.part(0.95, 0.97))
    if "DOCX" in wanted:
        outputs["DOCX"] = word_file(document, progress.part(0.97, 1.0))
    return outputs


def _figure_table(crossings: Table, figures: Sequence[Sequence[Picture]]) -> Table:
    rows = [
        {"crossing": f.values["id"], "caption": tr(p.caption), "png": p.image.partition(",")[2]}
        for f, pictures in zip(crossings.features, figures, strict=True)
        for p in pictures
    ]
    table = numbered(rows, "report", columns=("crossing", *names("Figure")))
    table.columns["crossing"] = crossings.columns["id"]
    return table


def _chapters(study: Study) -> list[LayerChapter]:
    chapters = []
    for parameter, writer in CHAPTERS.items():
        if (table := study.layers.get(parameter.name, _NO_LAYER)).features:
            module, function = writer.split(".")
            write = getattr(importlib.import_module(f"..report.{module}", __package__), function)
            chapters.append(LayerChapter(parameter.label, completed(tidied(table)), write))
    return chapters


def _compared(table: Table, progress: Progress) -> Table | None:
    if not any(feature.values["structure"] == "culvert" for feature in table.features):
        return None
    quiet = replace(progress, info=lambda text: None, warn=lambda text: None)
    compared = TOOLS["compareculverts"].run({"INPUT": table}, quiet)["OUTPUT"]
    return compared if isinstance(compared, Table) else None


def _basin_rain(values: Values, shape: bytes | None, rain: DesignRain) -> BasinRain:
    record, years = Record("study", Feature(values, shape), ()), values["return_yr"]
    daily = [
        (share, float(rain.gauges[code].idf.curve(years).depth(DAY)))
        for code, share in rain.weights(record).items()
    ]
    areal = rain.areal_factor(values["area_km2"])
    return BasinRain(
        daily, rain.climate, areal, rain.point_curve(record, years), rain.curve(record, years)
    )


def _relief(grid: Grid, heights: Heights) -> Relief:
    every = max(grid.width, grid.height) // _RELIEF_CELLS + 1
    z = heights(slice(None, None, every), slice(None, None, every))
    dx, dy = grid.dx[grid.height // 2], grid.dy[grid.height // 2]
    corners = grid.to_map(np.array([[0, 0], [every, 0], [0, every]]))
    return Relief(z, corners, every * dx, every * dy, crs_name(grid.crs), grid.crs.is_geographic)
