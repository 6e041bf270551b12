"""Ditches and relief culverts along a road."""

from dataclasses import replace

from ..parameters import Output, Parameter, Tool
from . import flows, ground, gutters, rainfall, runoff, structures
from .general import LANGUAGE, REPORT, STANDARD

#: Beyond those that a study has in any case.
OPTIONS = (
    *gutters.DITCH,
    Parameter(
        "PAVED_C",
        "number",
        "Runoff coefficient of the road",
        "Half of its width drains to each side. 0.95 is the top of the range for asphalt.",
        0.95,
        advanced=True,
        minimum=0.01,
        maximum=1,
    ),
    Parameter(
        "CROWN_CUT",
        "number",
        "Lowest cut with a crown ditch",
        "The manuals give no height, so the default is Cauce's own.",
        3.0,
        "m",
        advanced=True,
        minimum=0.5,
        maximum=100,
    ),
    Parameter(
        "RESISTANT_CUTS",
        "flag",
        "The cuts resist erosion",
        "They then need no crown ditch, if they are as flat as the standard asks.",
        False,
        advanced=True,
    ),
)
OUTPUTS = (
    Output("DITCHES", "lines", "Ditches"),
    Output("DITCH_AREAS", "polygons", "Areas of the ditches"),
)
_MAIN = (
    *("DEM", "ROADS", "OUTLETS", "RAINFALL", "IDF", "STANDARD", "ROAD_PROFILE", "ROAD_WIDTH"),
    *("RUNOFF_C", "YEARLY_RAIN", "GROUND", "CUT_SLOPE", "DESIGN_SPEED", "TRAFFIC", "MIN_AREA"),
)
_PARAMETERS = (
    *(ground.DEM, ground.ROADS),
    Parameter(
        "OUTLETS",
        "points",
        "Crossings",
        "Those of a study, with any relief culverts to keep. Empty: the streams' crossings are "
        "found, but not sized.",
    ),
    *rainfall.DESIGN_RAIN,
    *STANDARD,
    replace(ground.MIN_AREA, help="Ground that drains less is a hillside, which the ditches take."),
    *runoff.COVER,
    *runoff.LAND,
    *OPTIONS,
    *structures.STRUCTURE,
    *structures.SIZING,
    *flows.FLOW_OPTIONS,
    *ground.GROUND,
    *(ground.TWIN_GAP, ground.STREAM_AREA, ground.SNAP),
    LANGUAGE,
)

TOOLS: tuple[Tool, ...] = (
    Tool(
        "ditches",
        "Lay out ditches and relief culverts",
        "Roadside drainage",
        "Finds where the road is in cut and what drains to each stretch, sizes the ditches, and "
        "adds a relief culvert at each sag and wherever a ditch is full or too long. Also places "
        "crown ditches, kerbs and chutes.",
        tuple(replace(p, advanced=p.name not in _MAIN) for p in _PARAMETERS),
        (*OUTPUTS, Output("CROSSINGS", "points", "Crossings"), REPORT),
    ),
)
