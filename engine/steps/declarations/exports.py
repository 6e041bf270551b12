"""The schedule, the drawing and the package."""

from dataclasses import replace

from ...exports.registry import ENTRIES
from ..parameters import Output, Parameter, Tool
from . import ground
from .general import LANGUAGE, STANDARD

OPTIONS = (
    Parameter(
        "DRAWING_CRS",
        "text",
        "CRS of the drawing",
        "A projected one in metres, such as EPSG:32718. Empty: that of the crossings if it is in "
        "true metres, or else their UTM zone.",
        advanced=True,
    ),
)
_USUAL = ("CROSSINGS", "BASINS", "CHANNELS", "STREAMS", "ROADS", "DITCHES")
_FILES = (
    Output("SCHEDULE", "xlsx", "Schedule and quantities"),
    Output("DRAWING", "dxf", "Drawing"),
    Output("PACKAGE", "gpkg", "All layers with their styles"),
    Output("SCHEDULE_CSV", "csv", "Schedule as plain text", False),
)
#: As a study offers them.
OUTPUTS: tuple[Output, ...] = tuple(replace(output, by_default=False) for output in _FILES)

TOOLS: tuple[Tool, ...] = (
    Tool(
        "export",
        "Export schedule, drawing and package",
        "Study",
        "Writes the schedule of structures with its quantities, a plan for CAD, and one GeoPackage "
        "with every layer. It designs nothing again: your edits go out as they are. The standard "
        "gives only the gap between pipes.",
        (
            *(
                Parameter(e.name, e.kind, e.label, e.help, advanced=e.name not in _USUAL)
                for e in ENTRIES
            ),
            *(parameter for parameter in ground.GROUND if parameter.name == "ROAD_FIELD"),
            *(replace(parameter, advanced=True) for parameter in STANDARD),
            *OPTIONS,
            LANGUAGE,
        ),
        _FILES,
    ),
)
