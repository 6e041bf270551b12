"""The protection tools."""

from ..parameters import Output, Parameter, Tool
from .general import choice, coefficient, crossings_input

_MAYNORD, _USDOT = ("maynord", "Maynord"), ("usdot", "US Department of Transportation")
_LARGEST = ("largest", "The largest stone of any method")


def _method(name: str, part: str, *options: tuple[str, str]) -> Parameter:
    label, text = f"Riprap method, {part}", "The one adopted; the others are shown beside it."
    return choice(name, label, text, **dict(options))


def _soil(size: int) -> Parameter:
    text = f"For the filter, in rows without bed_d{size}_mm."
    return coefficient(f"BASE_D{size}", f"D{size} of the soil under riprap", text, 1e-4, 2000, "mm")


#: All but INPUT, for a tool that includes this one.
PROTECTION: tuple[Parameter, ...] = (
    _method(
        "ABUTMENT_RIPRAP",
        "abutments",
        ("hec23", "HEC-23"),
        _MAYNORD,
        _USDOT,
        ("safety_slope", "Safety factor, slope"),
        ("safety_toe", "Safety factor, toe"),
        _LARGEST,
    ),
    _method(
        "PIER_RIPRAP", "piers", ("isbash", "Isbash (HEC-23)"), ("maza", "Maza Álvarez"), _LARGEST
    ),
    _method("BANK_RIPRAP", "banks", _MAYNORD, _USDOT, _LARGEST),
    coefficient(
        "ROCK_GRAVITY", "Specific gravity of the rock", "Usually 2.65.", 1.5, 4, default=2.65
    ),
    coefficient("RIPRAP_SLOPE", "Riprap slope", "Horizontal over vertical.", 1, 10, default=2.0),
    Parameter(
        "RIVER_BEND",
        "choice",
        "Bend of the river",
        "Sets Maynord's C2 and the Department of Transportation's safety factor.",
        "straight",
        advanced=True,
        options=(
            ("straight", "Straight, or a radius over 30 widths"),
            ("bend", "Bend of 10 to 30 widths"),
            ("sharp_bend", "Bend of under 10 widths"),
            ("spur", "Head of a spur"),
        ),
    ),
    Parameter(
        "UNDER_WATER",
        "flag",
        "Riprap is placed under water",
        "Makes it half as thick again.",
        False,
        advanced=True,
    ),
    coefficient(
        "REPOSE",
        "Angle of repose of the riprap",
        "The Department of Transportation's and the safety-factor methods run only with it.",
        20,
        50,
        "°",
    ),
    coefficient(
        "USDOT_SAFETY",
        "Safety factor, Department of Transportation",
        "By default the top of MTC's range: 1.2, 1.6 or 2 by the bend, and 2 at abutments.",
        1,
        3,
    ),
    coefficient(
        "RIPRAP_SAFETY", "Safety factor sought", "By the safety-factor method.", 1, 3, default=1.5
    ),
    coefficient(
        "LEWIS_RATIO",
        "Lewis's velocity ratio",
        "Reference velocity over that beside the abutment, from figure 26 of MTC's manual.",
        0.1,
        3,
    ),
    coefficient(
        "LEWIS_ANGLE", "Lewis's flow angle", "Down the slope, from the same figure.", 0, 90, "°"
    ),
    coefficient(
        "LEWIS_ALPHA", "Velocity coefficient upstream", "For Lewis's method.", 1, 3, default=1.0
    ),
    coefficient(
        "PIER_POSITION",
        "Pier position factor",
        "On the mean velocity: 0.9 by the bank of a straight river, 1.7 on the outside of a bend. "
        "By default the velocity at the pier is used.",
        0.9,
        1.7,
    ),
    coefficient(
        "PIER_REACH",
        "Reach of pier riprap",
        "In pier widths: HEC-23 asks 2, MTC 2.5.",
        2,
        10,
        default=2.0,
    ),
    coefficient(
        "RIPRAP_RETURN",
        "Least return of abutment riprap",
        "Along the fill's downstream side. The source computes with 7.5 m, but its text asks 15.",
        0,
        100,
        "m",
        default=7.5,
    ),
    coefficient("GABION_MESH", "Gabion mesh", "Its least opening; sizes the fill.", 20, 300, "mm"),
    _soil(15),
    _soil(50),
    _soil(85),
)

TOOLS: tuple[Tool, ...] = (
    Tool(
        "protection",
        "Design riprap and gabions",
        "Rivers and bridges",
        "Sizes riprap for a bridge's abutments, piers and banks by each method, and lays out the "
        "one adopted: class, thickness, extent, volume and filter, with gabions as an alternative. "
        "Gives the stone at culverts and fords its class and filter.",
        (
            crossings_input("From size or scour, or a table with v_open_ms and y_open_m."),
            *PROTECTION,
        ),
        (Output("OUTPUT", "table", "Protection"), Output("METHODS", "table", "Riprap by method")),
    ),
)
