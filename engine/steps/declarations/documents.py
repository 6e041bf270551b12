"""The calculation report."""

from dataclasses import replace

from ..parameters import Output, Parameter, Tool
from . import (
    flows,
    fords,
    ground,
    inventory,
    protection,
    rainfall,
    runoff,
    scour,
    sewers,
    structures,
)
from .general import LANGUAGE, REPORT, STANDARD

OPTIONS = (Parameter("TITLE", "text", "Title", "Of the report.", "Drainage study"),)
OUTPUTS: tuple[Output, ...] = (
    REPORT,
    Output("DOCX", "docx", "Editable report", by_default=False),
    Output("FIGURES", "table", "Figures of the crossings", by_default=False, on_request=True),
)

#: The layers that add a chapter, which takes their label as its title. Each has the function of
#: ``engine.report`` that writes it: ``(table, study) -> blocks``.
CHAPTERS = {
    Parameter(
        "LEVELS", "table", "Water-surface profiles", "The output of profile. Adds a chapter."
    ): "river_chapters.water_levels",
    Parameter(
        "SUBSECTIONS", "table", "Flow by subsections", "That of slopearea. Adds a chapter."
    ): "river_chapters.subsections",
    Parameter(
        "OPEN_CHANNELS", "table", "Built channels", "The output of channels. Adds a chapter."
    ): "open_channels.chapter",
    **sewers.CHAPTERS,
    Parameter(
        "DITCHES", "table", "Ditches", "Those of ditches or study. Adds a chapter."
    ): "roadside.chapter",
    Parameter("KERBS", "table", "Kerbs", "The output of kerbs."): "roadside_chapters.kerbs",
    Parameter("CHUTES", "table", "Chutes", "The output of chutes."): "roadside_chapters.chutes",
    Parameter(
        "SUBDRAINS", "table", "Subdrains", "The output of subdrains. Adds a chapter."
    ): "subdrains.chapter",
    Parameter(
        "PIPES", "table", "Pressure pipes", "From pipes. Adds a chapter."
    ): "pipe_chapters.pipes",
    Parameter(
        "PIPE_NODES", "table", "Pressure nodes", "From pipes. Adds a chapter."
    ): "pipe_chapters.nodes",
    Parameter(
        "PUMPS", "table", "Pump stations", "From pumps. Adds a chapter."
    ): "pump_chapter.pumps",
}

_LAYERS = (
    Parameter("CROSSINGS", "table", "Crossings", "From study, or any tool of its chain."),
    Parameter("BASINS", "polygons", "Basins", "Joined by id, for the maps."),
    Parameter("CHANNELS", "lines", "Main channels", "Joined by id, for the maps."),
    Parameter("STREAMS", "lines", "Streams", "For the maps."),
    replace(ground.DEM, required=False, help="For the relief on the maps. It is not routed."),
    replace(ground.ROADS, required=False, help="For the maps."),
    Parameter("ROAD_FLAGS", "points", "Road flags", "The places to check on site.", advanced=True),
    Parameter(
        "SECTIONS", "vectors", "River sections", "Those that bridges were sized on.", advanced=True
    ),
)
_SETTINGS = (
    *runoff.COVER,
    *ground.CONCENTRATION,
    *flows.FLOW_OPTIONS,
    *structures.STRUCTURE,
    *structures.SIZING,
    *scour.SCOUR,
    *protection.PROTECTION,
    *(p for p in ground.GROUND if p.name in ("BAND", "Z_UNIT", "ZERO_IS_SEA")),
    *(p for p in fords.TOOLS[0].parameters if p.kind == "number"),
    *(p for p in inventory.TOOLS[0].parameters if p.kind == "number"),
)

TOOLS: tuple[Tool, ...] = (
    Tool(
        "report",
        "Calculation report",
        "Study",
        "Writes the report again from layers that you have edited. Give the rain and the settings "
        "that they were computed with: each result is computed again, and one that differs gets a "
        "warning instead of a working. The layers are not changed.",
        (
            *_LAYERS,
            *rainfall.DESIGN_RAIN,
            *STANDARD,
            *OPTIONS,
            LANGUAGE,
            *(replace(p, advanced=True) for p in CHAPTERS),
            *{p.name: replace(p, advanced=True) for p in _SETTINGS}.values(),
        ),
        OUTPUTS,
    ),
)
