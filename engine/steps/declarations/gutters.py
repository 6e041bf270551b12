"""Ditch sections, kerbs and chutes."""

from dataclasses import replace

from ...fields.gutters import CHUTE_KINDS, DITCH_KINDS, GROUNDS, LININGS
from ..parameters import Output, Parameter, Tool
from . import ground
from .general import LANGUAGE, REPORT, STANDARD, coefficient, number
from .rainfall import DESIGN_RAIN

_GROUP = "Roadside drainage"


#: For every tool that sizes a ditch.
DITCH = (
    number(
        "YEARLY_RAIN",
        "Yearly rain",
        "The mean. It sets a ditch's least size and longest run.",
        None,
        "mm",
        0,
        15_000,
    ),
    Parameter(
        "GROUND",
        "choice",
        "Ground under the ditches",
        "For rows without their own dit_ground. On unknown ground every ditch is lined.",
        "unknown",
        options=(("unknown", "Unknown"), *GROUNDS.items()),
    ),
    Parameter(
        "DITCH_LINING",
        "choice",
        "Lining of the ditches",
        "Choose a lining if seepage from a bare ditch could reach the pavement.",
        "auto",
        advanced=True,
        options=(("auto", "Concrete where the ground would erode"), *LININGS.items()),
    ),
    number("DESIGN_SPEED", "Design speed", "It sets a ditch's inner side.", 60, "km/h", 10, 200),
    number("TRAFFIC", "Traffic", "It sets a ditch's inner side.", 400, "vehicles/day", 0, 1e6),
    number("CUT_SLOPE", "Cut slope", "Also a ditch's outer side.", 0.5, "H:V", 0, 10),
)

_INFLOW = (
    *(replace(p, advanced=p.name not in ("RAINFALL", "IDF")) for p in DESIGN_RAIN),
    number(
        "INTENSITY", "Intensity", "Instead of a record or an IDF table.", None, "mm/h", 0.1, 1000
    ),
    number(
        "RUNOFF_C",
        "Runoff coefficient",
        "For rows with an area and no runoff_c.",
        None,
        "",
        0.01,
        1,
    ),
    coefficient(
        "RETURN_PERIOD",
        "Return period",
        "By default the standard's for ditches.",
        1.1,
        10_000,
        "years",
    ),
    *(p for p in ground.GROUND if p.name == "Z_UNIT"),
    *STANDARD,
    LANGUAGE,
)


def _input(label: str) -> Parameter:
    text = (
        "Lines or a table, with q_m3s or area_km2, and slope. Lines give their length, and "
        "with Z their grade; a table needs length_m."
    )
    return Parameter("INPUT", "table", label, text, required=True)


def _kind(label: str, text: str, options: dict[str, str]) -> Parameter:
    return Parameter(
        "KIND", "choice", label, text, next(iter(options)), options=(*options.items(),)
    )


_STONE = "For set stone. Measure it, or read it from the stones' size on a chart."

TOOLS: tuple[Tool, ...] = (
    Tool(
        "ditchsize",
        "Design or check ditches",
        _GROUP,
        "Gives each of your roadside, crown, toe or bench ditches the shallowest section that "
        "keeps the standard's freeboard, and a lining where the ground would erode. It needs no "
        "DEM. Fill in dit_h_m, dit_b_m, dit_in_hv, dit_out_hv and dit_lining to check a ditch.",
        (
            _input("Ditches"),
            _kind("Kind of ditch", "For rows without their own dit_kind.", DITCH_KINDS),
            *DITCH,
            *_INFLOW,
        ),
        (Output("OUTPUT", "table", "Ditches"), REPORT),
    ),
    Tool(
        "kerbs",
        "Design or check kerbs",
        _GROUP,
        "Spaces the outlets along each of your kerbs, and sizes their openings by Izzard's "
        "formula. Fill in krb_count and krb_open_m to check a kerb.",
        (
            _input("Kerbs"),
            number(
                "CROSS_SLOPE",
                "Cross slope at the kerb",
                "Of the pavement.",
                0.02,
                "m/m",
                0.001,
                0.5,
            ),
            number(
                "MAX_SPREAD",
                "Greatest spread allowed",
                "Such as the shoulder's width. Empty: a spread over 3 m only warns.",
                None,
                "m",
                0.1,
                30,
            ),
            coefficient("MANNING", "Manning's n", "By default that of concrete.", 0.005, 0.1),
            *_INFLOW,
        ),
        (Output("OUTPUT", "table", "Kerbs"), REPORT),
    ),
    Tool(
        "chutes",
        "Design or check chutes",
        _GROUP,
        "Finds the height of each chute's walls and the velocity at its foot, in concrete, in "
        "masonry, or in set stone with the air that it draws in. Fill in chu_b_m and chu_wall_m "
        "to check a chute.",
        (
            _input("Chutes"),
            _kind("Kind of chute", "For rows without their own chu_kind.", CHUTE_KINDS),
            number("WIDTH", "Width of the chute", "Of its bottom.", 0.6, "m", 0.1, 20),
            number(
                "SIDE_SLOPE",
                "Sides of the chute",
                "In concrete or masonry; 0 is upright.",
                0,
                "H:V",
                0,
                10,
            ),
            coefficient("STONES", "Stones in a square metre", _STONE, 1, 1000),
            coefficient("MEAN_ROUGHNESS", "Mean roughness of the stones", _STONE, 0.005, 1, "m"),
            coefficient("MAX_ROUGHNESS", "Greatest roughness of the stones", _STONE, 0.005, 1, "m"),
            coefficient(
                "VELOCITY",
                "Velocity in a parabola",
                "Its depth and width follow from this.",
                0.1,
                20,
                "m/s",
            ),
            coefficient(
                "MAX_VELOCITY",
                "Permissible velocity in the chute",
                "By default the standard's for the lining; set stone has none.",
                0.1,
                30,
                "m/s",
            ),
            *_INFLOW,
        ),
        (Output("OUTPUT", "table", "Chutes"), REPORT),
    ),
)
