"""Storm sewers and roof drains."""

from dataclasses import replace

from ..parameters import Output, Parameter, Tool
from . import ground
from .general import LANGUAGE, REPORT, STANDARD, diameters, number
from .rainfall import DESIGN_RAIN

_GROUP = "Channels and pipes"


def _advanced(*parameters: Parameter) -> tuple[Parameter, ...]:
    return tuple(replace(parameter, advanced=True) for parameter in parameters)


_OURS = "Cauce's default: use your authority's figure."
# A town's network or a roof lies under one gauge, and is too small for an areal reduction.
_RAIN = (
    *(
        replace(p, advanced=p.name not in ("RAINFALL", "IDF"))
        for p in DESIGN_RAIN
        if p.name not in ("STATIONS", "AREAL_REDUCTION")
    ),
    number("RETURN_PERIOD", "Return period", "Of the design rain.", 10.0, "years", 1.1, 1000),
)
_MANNING = number(
    "MANNING",
    "Manning's n",
    "Where manning_n is empty. The default is for sound concrete, clay or plastic.",
    0.013,
    "",
    0.005,
    0.1,
)
_PIPE = (
    _MANNING,
    diameters(
        "Inside diameters, with spaces between them. The default is Cauce's own.",
        "300 375 450 525 600 750 900 1050 1200 1350 1500 1800 2100 2400",
    ),
    number("MAX_FILL", "Greatest depth over diameter", _OURS, 0.8, "", 0.2, 0.93),
    number("MIN_VELOCITY", "Least velocity", _OURS, 0.75, "m/s", 0.1, 3),
    number("MAX_VELOCITY", "Permissible velocity", _OURS, 5.0, "m/s", 0.5, 15),
)
_Z_UNIT = next(parameter for parameter in ground.GROUND if parameter.name == "Z_UNIT")

#: For the report.
CHAPTERS = {
    Parameter(name, "table", label, "Adds a chapter."): writer
    for name, label, writer in (
        ("BLOCK_AREAS", "Drainage areas of blocks", "roof_chapters.block_areas"),
        ("ROOFS", "Roof drains", "roof_chapters.roofs"),
        ("SEWERS", "Sewers", "sewer_chapters.sewers"),
        ("MANHOLES", "Manholes and inlets", "sewer_chapters.manholes"),
    )
}

TOOLS: tuple[Tool, ...] = (
    Tool(
        "sewers",
        "Storm sewers",
        _GROUP,
        "Designs a branched storm network by the rational method: time, flow, diameter and "
        "inverts of each pipe, and the inlets that each area needs. Lock diam_m, z_inv_up and "
        "z_inv_dn to check a pipe instead. Flow is uniform: no backwater is computed.",
        (
            Parameter(
                "INPUT",
                "table",
                "Sewer lines",
                "Lines, or a table with from_node, to_node and length_m. Ground levels come from "
                "z_street_a and z_street_b, from Z values or from the DEM.",
                required=True,
            ),
            Parameter(
                "INLETS",
                "table",
                "Inlets and manholes",
                "Points with area_ha, runoff_c and entry_min, or with q_add_m3s; outfall is 1 at "
                "an outfall. Without geometry, node names their place.",
                required=True,
            ),
            replace(
                ground.DEM, required=False, help="The finished ground, where no level is typed."
            ),
            *_RAIN,
            number("RUNOFF_C", "Runoff coefficient", "Where runoff_c is empty.", None, "", 0.01, 1),
            number("INLET_TIME", "Inlet time", "Where entry_min is empty.", None, "min", 0.1, 120),
            *_PIPE,
            number("MIN_COVER", "Least cover", _OURS, 1.0, "m", 0, 10),
            *_advanced(
                number("MIN_SLOPE", "Least slope of a sewer", _OURS, 0.001, "m/m", 0.0001, 0.1),
                number("MIN_DROP", "Least drop at a manhole", _OURS, 0.03, "m", 0, 1),
                number("MAX_DEPTH", "Greatest depth to the invert", _OURS, 5.0, "m", 0.5, 50),
                number(
                    "MANHOLE_SPACING", "Longest run between manholes", _OURS, 120.0, "m", 5, 5000
                ),
                number(
                    "INLET_CAPACITY",
                    "Given capacity of an inlet",
                    "Where a point has neither q_each_m3s nor a kerb opening.",
                    None,
                    "m³/s",
                    0.001,
                    10,
                ),
                number(
                    "TOLERANCE",
                    "Joining distance",
                    "Ends this close meet.",
                    0.5,
                    "m",
                    0.001,
                    20,
                ),
                number(
                    "INLET_REACH",
                    "Reach of an inlet",
                    "It drains to the nearest node this near.",
                    20.0,
                    "m",
                    0,
                    500,
                ),
                _Z_UNIT,
                *STANDARD,
            ),
            LANGUAGE,
        ),
        (
            Output("OUTPUT", "table", "Sewers"),
            Output("MANHOLES", "table", "Manholes and inlets"),
            REPORT,
        ),
    ),
    Tool(
        "sewercases",
        "Single sewer: diameter, slope, flow or depth",
        _GROUP,
        "Solves uniform flow in a circular pipe. Give three of diam_m, slope_sew, q_m3s and "
        "y_sew_m to find the fourth, or only slope_sew and q_m3s to choose a commercial diameter.",
        (
            Parameter("INPUT", "table", "Sewers", "One case in each row.", required=True),
            *_PIPE,
            LANGUAGE,
        ),
        (Output("OUTPUT", "table", "Sewer cases"), REPORT),
    ),
    Tool(
        "roofs",
        "Roof drains",
        _GROUP,
        "Gives each roof its flow, its downpipes and the collector that takes them all, both from "
        "its area and from its flow.",
        (
            Parameter(
                "INPUT",
                "table",
                "Roofs",
                "Polygons, or any rows with roof_m2. They may have runoff_c, downpipes and slope.",
                required=True,
            ),
            number("INTENSITY", "Intensity", "Instead of RAINFALL or IDF.", None, "mm/h", 1, 1000),
            *_RAIN,
            number("DURATION", "Duration of the rain", _OURS, 5.0, "min", 1, 120),
            number(
                "RUNOFF_C",
                "Runoff coefficient",
                "Where runoff_c is empty. The default is the top of the textbook's range "
                "for roofs.",
                0.95,
                "",
                0.01,
                1,
            ),
            number(
                "SLOPE", "Slope of the collector", "Where slope is empty.", 0.01, "m/m", 0.001, 0.5
            ),
            _MANNING,
            Parameter(
                "METHOD",
                "choice",
                "Sizes adopted",
                "The two procedures can differ by a size.",
                "larger",
                options=(
                    ("larger", "The larger of the two"),
                    ("area", "By roof area"),
                    ("flow", "By flow"),
                ),
            ),
            LANGUAGE,
        ),
        (Output("OUTPUT", "table", "Roof drains"), REPORT),
    ),
    Tool(
        "blocks",
        "Split urban blocks into drainage areas",
        "Roadside drainage",
        "Gives each side of a block the part that is nearest to it, and an inlet for the sewers "
        "tool. It does not suit steep ground, where a block drains to its lower sides.",
        (
            Parameter(
                "INPUT",
                "polygons",
                "Blocks",
                "Draw them to the streets' centrelines, so that the streets are counted too.",
                required=True,
            ),
            replace(
                ground.DEM, required=False, help="Puts each inlet at the lower end of its side."
            ),
            *_advanced(
                number(
                    "TOLERANCE",
                    "Straightness of a side",
                    "A smaller bend is no corner.",
                    0.5,
                    "m",
                    0,
                    20,
                ),
                _Z_UNIT,
            ),
            LANGUAGE,
        ),
        (
            Output("OUTPUT", "polygons", "Drainage areas of blocks"),
            Output("INLETS", "points", "Inlets"),
            REPORT,
        ),
    ),
)
