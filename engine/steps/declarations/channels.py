"""Built channels."""

from dataclasses import replace

from ...formats.channel_rows import WORDS
from ...places import coefficients
from ..parameters import Output, Parameter, Tool
from . import ground
from .general import LANGUAGE, REPORT, coefficient, mode

_ROUGHNESS = tuple(
    (row["key"], f"{row['case']}: n = {row['usual']} (from {row['source']})")
    for row in coefficients("channel_roughness")
)
_VELOCITIES = tuple(
    (row["key"], f"{row['case']}: {row['velocity']} m/s (from {row['source']})")
    for row in coefficients("channel_velocities")
)
_Z_UNIT = next(parameter for parameter in ground.GROUND if parameter.name == "Z_UNIT")


def _plain(parameter: Parameter, default: float | None = None) -> Parameter:
    return replace(parameter, advanced=False, default=default)


def _choice(name: str, label: str, text: str, options: dict[str, str]) -> Parameter:
    return Parameter(name, "choice", label, text, next(iter(options)), options=(*options.items(),))


PARAMETERS = (
    Parameter(
        "INPUT",
        "table",
        "Channels",
        "Lines drawn downstream, in any CRS, or a table. What you type in a row outranks the "
        "parameters: q_m3s, slope or z_start and z_end, ch_shape, lining, base_m, height_m.",
        required=True,
    ),
    mode("Design chooses the sizes that you have not typed or locked. Check keeps every size."),
    _plain(coefficient("FLOW", "Design flow", "Where q_m3s is empty.", 1e-4, 1e5, "m³/s")),
    replace(
        ground.DEM, required=False, help="For the slope of lines that have no levels of their own."
    ),
    _plain(coefficient("SLOPE", "Slope", "Where nothing else gives one.", 1e-6, 1, "m/m")),
    _choice("SHAPE", "Shape", "Where ch_shape is empty.", WORDS["ch_shape"]),
    _choice(
        "LINING",
        "Lining or ground",
        "Where lining is empty. It gives the roughness and the permissible velocity.",
        WORDS["lining"],
    ),
    _plain(
        coefficient(
            "SIDE_SLOPE", "Side slope", "Run per unit rise, as the ground can stand.", 0, 100, "H:V"
        ),
        1.5,
    ),
    _choice(
        "METHOD",
        "Design method",
        "Automatic takes the best section for a rigid lining, and designs any other channel by "
        "its permissible velocity.",
        {
            "auto": "Automatic",
            "best": "Best hydraulic section",
            "ratio": "Fixed ratio of width to depth",
            "equations": "Permissible velocity, by simultaneous equations",
            "widths": "Permissible velocity, by trial widths",
        },
    ),
    _plain(
        coefficient(
            "FREEBOARD", "Freeboard, share of the depth", "The source gives 5 to 30.", 0, 200, "%"
        ),
        30.0,
    ),
    LANGUAGE,
    coefficient("MIN_FREEBOARD", "Least freeboard", "Whatever the depth.", 0, 5, "m"),
    coefficient(
        "RATIO", "Ratio of width to depth", "b/y, or a parabola's T/y, for that method.", 0.1, 100
    ),
    coefficient(
        "VELOCITY",
        "Design velocity",
        "For the simultaneous equations. Empty: the permissible one.",
        0.05,
        30,
        "m/s",
    ),
    coefficient("MANNING", "Manning's n", "It outranks the tables.", 0.005, 0.5),
    replace(
        _choice(
            "N_CASE",
            "Row of roughness",
            "Where n_case is empty.",
            {"lining": "That of the lining", **dict(_ROUGHNESS)},
        ),
        advanced=True,
    ),
    coefficient("MAX_VELOCITY", "Permissible velocity", "It outranks the tables.", 0.05, 30, "m/s"),
    replace(
        _choice(
            "V_CASE",
            "Row of permissible velocity",
            "Where v_case is empty.",
            {
                "lining": "That of the lining",
                "clay": "Clay, by cohesion and depth",
                "salty_clay": "Clay with 0.2 to 0.3 % of salts, by cohesion and depth",
                "concrete_grade": "Concrete, by strength and depth",
                **dict(_VELOCITIES),
            },
        ),
        advanced=True,
    ),
    coefficient("COHESION", "Cohesion of the clay", "Where cohes_kpa is empty.", 0.5, 1000, "kPa"),
    coefficient(
        "STRENGTH", "Strength of the concrete", "Where fc_kgcm2 is empty.", 100, 1000, "kgf/cm²"
    ),
    replace(
        _choice(
            "FLOW_KIND",
            "Kind of flow",
            "Bare ground stands less of a permanent flow.",
            {"intermittent": "Intermittent", "permanent": "Permanent"},
        ),
        advanced=True,
    ),
    coefficient(
        "MIN_VELOCITY", "Least velocity", "Against silting. Empty: the MTC's 0.25.", 0, 5, "m/s"
    ),
    replace(
        coefficient("STEP", "Step of the sizes", "Sizes are rounded up to it.", 0.001, 1, "m"),
        default=0.05,
    ),
    replace(
        coefficient("MIN_WIDTH", "Least width", "Of a bed, or a diameter.", 0.05, 50, "m"),
        default=0.3,
    ),
    coefficient("THICKNESS", "Thickness of the lining", "Only for the quantities.", 0.001, 3, "m"),
    replace(_Z_UNIT, label="Unit of the Z values and the DEM's heights"),
)

TOOLS: tuple[Tool, ...] = (
    Tool(
        "channels",
        "Design or check channels",
        "Channels and pipes",
        "Sizes lined and unlined channels in uniform flow, or checks those that you give: normal "
        "and critical depth, regime, shear, permissible velocity and freeboard.",
        PARAMETERS,
        (Output("OUTPUT", "table", "Built channels"), REPORT),
    ),
)
