"""``report``: the calculation report of a study's layers."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from ..hydrology.idf import DAY
from ..progress import Progress
from ..report.pages import study_page
from ..report.study import BasinRain, Relief, Study
from ..table import Feature, Raster, Table
from ..terrain.network import Network
from .design_rain import DesignRain
from .ground import Ground
from .parameters import Inputs, Outputs, Parameter
from .rainfall import return_periods
from .records import Record
from .relief import close_ups
from .standards import chosen_standard
from .study_bridges import Bridges, bridge_views
from .times import formula_inputs
from .tools import TOOLS

_RELIEF_CELLS = 1500  # a side, at most, for the report's map


def documents(
    layers: dict[str, Table], ground: Ground, rain: DesignRain, inputs: Inputs, progress: Progress
) -> Outputs:
    if "REPORT" not in inputs["WANTED"]:
        return {}
    table, standard = layers["CROSSINGS"], chosen_standard(inputs)
    if table.features:
        rain.weigh(layers["BASINS"], inputs["STATIONS"])

    progress.at(0.0, "Writing the report.")
    grid = ground.network.grid
    study = Study(
        title=inputs["TITLE"],
        layers=layers,
        roads=[grid.frame_to_map(road.xy) for road in ground.roads.alignments]
        if ground.roads
        else [],
        relief=_relief(ground.network),
        gauges=rain.gauges,
        records=rain.records,
        rains=[_basin_rain(feature, rain) for feature in layers["BASINS"].features],
        inputs=inputs,
        periods=return_periods(standard),
        standard=standard,
        settings=[(p.name, p.title, _shown(p, inputs[p.name])) for p in TOOLS["study"].parameters],
        compared=_compared(table),
        bridges=bridge_views(Bridges(table, layers), inputs),
        time_inputs=[formula_inputs(feature.values, inputs) for feature in table.features],
        close_ups=close_ups(ground.network),
    )
    return {"REPORT": study_page(study, progress)}


def _compared(table: Table) -> Table | None:
    if not table.features:
        return None
    compared: Table = TOOLS["compareculverts"].run({"INPUT": table})["OUTPUT"]
    return compared


def _basin_rain(feature: Feature, rain: DesignRain) -> BasinRain | None:
    record, years = Record("study", feature, ()), feature.values["return_yr"]
    if feature.values["q_m3s"] is None:
        return None
    daily = [
        (share, float(rain.gauges[code].idf.curve(years).depth(DAY)))
        for code, share in rain.weights(record).items()
    ]
    areal = rain.areal_factor(feature.values["area_km2"])
    return BasinRain(
        daily, rain.climate, areal, rain.point_curve(record, years), rain.curve(record, years)
    )


def _relief(network: Network) -> Relief:
    grid = network.grid
    every = max(grid.width, grid.height) // _RELIEF_CELLS + 1
    z = network.z.reshape(grid.height, grid.width)[::every, ::every]
    dx, dy = grid.dx[grid.height // 2], grid.dy[grid.height // 2]
    corners = grid.to_map(np.array([[0, 0], [every, 0], [0, every]]))
    return Relief(z, corners, every * dx, every * dy, grid.crs.name, grid.crs.is_geographic)


def _shown(parameter: Parameter, value: Any) -> str:
    if isinstance(value, Raster):
        return Path(value.path).name
    if isinstance(value, Table):
        return f"{value.name} ({len(value.features)} features)"
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if parameter.kind == "file":
        return Path(value).name
    return dict(parameter.options).get(value) or (
        f"{value:g}" if isinstance(value, float) else str(value)
    )
