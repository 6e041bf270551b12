"""The terrain tools, and the study that starts from them."""

from dataclasses import replace

from ..parameters import Output, Parameter, Tool
from . import (
    ditches,
    documents,
    exports,
    flows,
    ground,
    protection,
    rainfall,
    rivers,
    runoff,
    scour,
    structures,
)
from .general import LANGUAGE, STANDARD

_CROSSINGS = Output("CROSSINGS", "points", "Crossings")
_BASINS = Output("BASINS", "polygons", "Basins")
_CHANNELS = Output("CHANNELS", "lines", "Main channels")
_STREAMS = Output("STREAMS", "lines", "Streams")
_ROAD_FLAGS = Output("ROAD_FLAGS", "points", "Road flags")
_BRIDGE_SECTIONS = Parameter(
    "BRIDGE_SECTIONS",
    "flag",
    "Size bridges on sections cut along the stream",
    "For a DEM that shows the channel. Fills the outputs SECTIONS and FLOOD_EXTENT.",
    False,
)
_ROADSIDE = Parameter(
    "ROADSIDE",
    "flag",
    "Design ditches and relief culverts",
    "Adds the relief culverts to the crossings, and fills the outputs DITCHES and DITCH_AREAS.",
    False,
)
_OUTLETS = Parameter(
    "OUTLETS",
    "points",
    "Crossings to use instead of finding them",
    "Usually those of an earlier study, moved, added to or edited. Locked values are kept.",
    advanced=True,
)
_OF_BRIDGES = (
    replace(rivers.SECTIONS, by_default=False),
    replace(rivers.FLOOD_EXTENT, by_default=False),
    Output("SCOUR_METHODS", "table", "Scour by method", False),
    Output("RIPRAP_METHODS", "table", "Riprap by method", False),
)

TOOLS: tuple[Tool, ...] = (
    Tool(
        "study",
        "Drainage study",
        "Study",
        "Finds every stream crossing of the roads, measures its basin, computes its design flow, "
        "sizes a culvert, ford or bridge, and writes the calculation report. Given the bed's "
        "material, it also computes scour and riprap.",
        (
            *(ground.DEM, ground.ROADS, ground.MIN_AREA),
            *rainfall.DESIGN_RAIN,
            *STANDARD,
            *runoff.COVER,
            *runoff.LAND,
            *flows.FLOW_OPTIONS,
            *structures.STRUCTURE,
            *structures.SIZING,
            _BRIDGE_SECTIONS,
            *rivers.SECTION_OPTIONS,
            *(
                p if p.name in ("BED_D50", "SIEVES") else replace(p, advanced=True)
                for p in scour.SCOUR
            ),
            *protection.PROTECTION,
            _ROADSIDE,
            *(replace(parameter, advanced=True) for parameter in ditches.OPTIONS),
            *ground.CONCENTRATION,
            *ground.GROUND,
            *(ground.TWIN_GAP, ground.STREAM_AREA),
            *(_OUTLETS, replace(ground.SNAP, advanced=True)),
            *documents.OPTIONS,
            LANGUAGE,
            *exports.OPTIONS,
        ),
        (
            _CROSSINGS,
            _BASINS,
            _CHANNELS,
            _STREAMS,
            _ROAD_FLAGS,
            structures.PONDS,
            *_OF_BRIDGES,
            *(replace(output, by_default=False) for output in ditches.OUTPUTS),
            *documents.OUTPUTS,
            *exports.OUTPUTS,
        ),
    ),
    Tool(
        "crossings",
        "Find stream crossings",
        "Terrain",
        "Routes the DEM through the road embankments and puts one point where each stream crosses "
        "a road, with its station, skew and area. Flags the road's sags, and the stretches where a "
        "stream runs beside it.",
        (ground.DEM, ground.ROADS, ground.MIN_AREA, *ground.GROUND, ground.TWIN_GAP),
        (_CROSSINGS, _STREAMS, _ROAD_FLAGS),
    ),
    Tool(
        "basins",
        "Delineate and measure basins",
        "Terrain",
        "Gives each point its whole upstream basin and main channel, with their measures, the "
        "concentration times, and the bed and cross-section at the point. Points that you move or "
        "add are snapped to the nearest stream.",
        (
            *(ground.DEM, ground.OUTLETS, ground.SNAP, ground.OPTIONAL_ROADS),
            *STANDARD,
            *runoff.COVER,
            *ground.CONCENTRATION,
            *ground.GROUND,
            ground.STREAM_AREA,
            *(replace(parameter, advanced=True) for parameter in rainfall.DESIGN_RAIN),
        ),
        (_CROSSINGS, _BASINS, _CHANNELS),
    ),
)
