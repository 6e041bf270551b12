"""The tools for water-surface profiles."""

from dataclasses import replace

from ..parameters import Output, Parameter, Tool
from .general import LANGUAGE, REPORT, choice, coefficient, number

_GROUP = "Rivers and bridges"
_MANNING = Parameter(
    "MANNING", "number", "Manning's n", "Where a section has none.", minimum=0.005, maximum=1
)
_FRICTION = choice(
    "FRICTION",
    "Mean friction slope",
    "HEC-RAS uses conveyance; the SICT manual prefers arithmetic.",
    conveyance="Mean conveyance",
    arithmetic="Arithmetic",
    geometric="Geometric",
    harmonic="Harmonic",
)


def _boundary(end: str, used: str) -> tuple[Parameter, ...]:
    side = f"{end.title()}stream"
    return (
        choice(
            f"{end}STREAM",
            f"{side} boundary",
            f"For {used} and mixed flow, where no level is given.",
            normal="Normal depth",
            critical="Critical depth",
        ),
        coefficient(
            f"{end}_SLOPE", f"{side} slope", "For normal depth. Empty: the bed's.", 1e-6, 1, "m/m"
        ),
        Parameter(
            f"{end}_LEVEL",
            "text",
            f"{side} water level",
            "One level, or one for each flow, with semicolons between them.",
            unit="m",
            advanced=True,
        ),
    )


TOOLS: tuple[Tool, ...] = (
    Tool(
        "profile",
        "Water-surface profiles",
        _GROUP,
        "Steady profiles by the standard step method, through bridges. Give sections and flows, "
        "or a HEC-RAS plan, which brings its own regime, friction mean and boundaries.",
        (
            Parameter(
                "SECTIONS", "table", "Sections", "With ground and river_m, as from sections."
            ),
            Parameter(
                "FLOWS",
                "text",
                "Flows",
                "Such as 120; 250 or T50=120; T100=250. Empty: q_m3s and q_rare_m3s of the "
                "crossings, or else of the sections.",
                unit="m³/s",
            ),
            Parameter(
                "CROSSINGS", "table", "Crossings", "For their flows and bridges; joined by id."
            ),
            Parameter(
                "PLAN",
                "file",
                "HEC-RAS plan",
                "Instead of sections: a steady plan such as river.p01, in its project's folder.",
            ),
            _MANNING,
            Parameter(
                "REGIME",
                "choice",
                "Regime",
                "Mixed finds the jumps by specific force.",
                "subcritical",
                options=(
                    ("subcritical", "Subcritical"),
                    ("supercritical", "Supercritical"),
                    ("mixed", "Mixed"),
                ),
            ),
            _FRICTION,
            *_boundary("DOWN", "subcritical"),
            *_boundary("UP", "supercritical"),
            LANGUAGE,
        ),
        (Output("OUTPUT", "table", "Water levels"), REPORT),
    ),
    Tool(
        "exportras",
        "Export HEC-RAS geometry",
        _GROUP,
        "Writes sections and bridges as a HEC-RAS geometry file in SI, a reach for each crossing.",
        (
            Parameter("SECTIONS", "table", "Sections", "With ground and river_m.", required=True),
            Parameter("CROSSINGS", "table", "Crossings", "For their bridges; joined by id."),
            _MANNING,
        ),
        (
            Output("OUTPUT", "table", "Exported sections"),
            Output("GEOMETRY", "g01", "HEC-RAS geometry"),
        ),
    ),
    Tool(
        "directstep",
        "Profile in a prismatic channel",
        _GROUP,
        "The direct step method, from a control to within 1 % of normal depth: upstream in "
        "subcritical flow, downstream in supercritical.",
        (
            replace(number("FLOW", "Flow", "Steady.", None, "m³/s", 1e-4, 1e6), required=True),
            replace(
                number("SLOPE", "Bed slope", "Negative if adverse.", None, "m/m", -1, 1),
                required=True,
            ),
            replace(_MANNING, help="Of the whole channel.", required=True),
            number("WIDTH", "Bed width", "Of a trapezoid; 0 for a triangle.", None, "m", 0, 1e4),
            replace(
                number("SIDE_SLOPE", "Side slope", "0 for a rectangle.", None, "H:V", 0, 100),
                default=0.0,
            ),
            Parameter("GROUND", "text", "Any other shape", "Pairs such as 0:3 4:0 9:0 12:3."),
            number("START_DEPTH", "Depth at the control", "Empty: critical.", None, "m", 1e-3, 100),
            number("END_DEPTH", "Depth to stop at", "Needed without a fall.", None, "m", 1e-3, 100),
            Parameter(
                "STEPS",
                "integer",
                "Steps",
                "Of depth.",
                100,
                advanced=True,
                minimum=1,
                maximum=10_000,
            ),
            replace(_FRICTION, default="arithmetic"),
        ),
        (Output("OUTPUT", "table", "Profile"),),
    ),
)
