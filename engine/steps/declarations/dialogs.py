"""What each tool's dialog shows at first, and what it keeps under Advanced.

Tools share their parameters, and one that is central to a tool is a detail in another.
"""

from dataclasses import replace

from ..parameters import Parameter, Tool
from . import ground

_ROAD_DETAILS = ("CORRIDOR_DEM", "ROAD_FIELD", "ROAD_PROFILE")
_STATISTICS = ("FIXED_INTERVAL", "DISTRIBUTION")
_DETAILS = {
    "study": (
        *_ROAD_DETAILS,
        *_STATISTICS,
        *("COVER_FIELD", "SOILS", "SOIL_FIELD", "LOOKUP", "C_METHOD", "MOISTURE"),
        *("TC_METHOD", "FLOW_METHOD", "STREAM_N", "DEBRIS", "MATERIAL", "FORDS"),
        *("BRIDGE_SECTIONS", "BED_D50", "SIEVES"),
    ),
    "basins": _ROAD_DETAILS,
    "ponds": _ROAD_DETAILS,
    "floodextent": _ROAD_DETAILS,
    "sections": (*_ROAD_DETAILS, "SNAP", "LAND_COVER", "COVER_FIELD"),
    "hydrograph": (*_STATISTICS, "RUNOFF_C", "BASEFLOW"),
}
#: These open the advanced parameters, which then follow the order of the work.
_FIRST = {
    "study": tuple(
        p.name for p in (*ground.GROUND, ground.TWIN_GAP, ground.STREAM_AREA, *ground.CONCENTRATION)
    )
}


def arranged(tool: Tool) -> Tool:
    details, first = _DETAILS.get(tool.name, ()), _FIRST.get(tool.name, ())

    def place(parameter: Parameter) -> tuple[bool, int]:
        early = parameter.advanced and parameter.name in first
        return parameter.advanced, first.index(parameter.name) if early else len(first)

    parameters = (replace(p, advanced=True) if p.name in details else p for p in tool.parameters)
    return replace(tool, parameters=tuple(sorted(parameters, key=place)))
