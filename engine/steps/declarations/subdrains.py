"""The tool for subsurface drainage."""

from dataclasses import replace

from ...fields import FIELDS
from ...fields.subdrains import WORDS
from ..parameters import Output, Parameter, Tool
from . import ground
from .general import LANGUAGE, REPORT, choice, coefficient, diameters

_OF_PRODUCT = "Of the product to check, from its data sheet."
_OF_SOIL = "Of the soil to be held, where SIEVES does not give it."
_OF_FILTER = "Of the granular filter to check."
_OF_HORIZONTAL = "Of a horizontal drain. Checked against the manual's usual range."
_OWN = "The default is Cauce's own."


def _number(
    field: str, name: str, text: str, low: float, high: float, default: float | None = None
) -> tuple[str, Parameter]:
    label, unit = FIELDS[field].label, FIELDS[field].unit
    return field, coefficient(name, label, text, low, high, unit, default)


_MAIN = (
    ("sd_kind", choice("KIND", "Kind of drain", "Where a row does not say.", **WORDS["sd_kind"])),
    _number("slope", "SLOPE", "Where a row has no slope, levels or Z values.", 1e-5, 1),
    _number("sd_wide_m", "WIDTH", _OWN, 0.1, 10, 0.6),
    _number(
        "sd_deep_m",
        "DEPTH",
        "Of its bottom below the subgrade; of a cut-off, below the shoulder. Empty: 1.20 m, or "
        "more if the aggregate needs it.",
        0.1,
        20,
    ),
    _number("wt_deep_m", "WATER_DEPTH", "At its highest; negative above the subgrade.", -50, 200),
    _number("k_soil_cms", "PERMEABILITY", "Of the soil beside the drain.", 1e-9, 100),
    _number(
        "sd_reach_m",
        "DRAINED_WIDTH",
        "Half the road's width, or the distance between cross drains.",
        0.1,
        1000,
    ),
    _number("sd_i_mm_h", "INTENSITY", "Of the rain or irrigation that may soak in.", 0, 1000),
    _number("sd_inf_pct", "INFILTRATION", "The share of that rain that reaches the drain.", 0, 100),
    (
        "sd_filter",
        choice(
            "FILTER",
            "Kind of filter",
            "Between the soil and the drain.",
            **WORDS["sd_filter"],
        ),
    ),
)
_DETAILS = (
    _number("sd_strip_m", "STRIP_WIDTH", "On which the rain falls. Empty: DRAINED_WIDTH.", 0, 5000),
    _number("q_add_ls", "OTHER_INFLOW", "From springs, or from drains upstream.", 0, 10_000),
    _number(
        "v_agg_cms",
        "AGGREGATE_VELOCITY",
        "Read it from figure 36 of the MTC manual, by slope and stone size.",
        0.001,
        100,
    ),
    _number(
        "manning_n",
        "MANNING",
        "The default is the manual's, for perforated pipe.",
        0.005,
        0.1,
        0.013,
    ),
    _number("core_lsm", "CORE_CAPACITY", _OF_PRODUCT, 1e-6, 1000),
    _number("sd_lap_m", "OVERLAP", _OWN, 0, 5, 0.3),
    _number("sd_d10_mm", "SOIL_D10", _OF_SOIL, 1e-4, 500),
    _number("sd_d15_mm", "SOIL_D15", _OF_SOIL, 1e-4, 500),
    _number("sd_d50_mm", "SOIL_D50", _OF_SOIL, 1e-4, 500),
    _number("sd_d60_mm", "SOIL_D60", _OF_SOIL, 1e-4, 500),
    _number("sd_d85_mm", "SOIL_D85", _OF_SOIL, 1e-4, 500),
    _number("fines_pct", "FINES", "What passes the 0.075 mm sieve.", 0, 100),
    _number("fil_d15_mm", "FILTER_D15", _OF_FILTER, 1e-3, 500),
    _number("fil_d50_mm", "FILTER_D50", _OF_FILTER, 1e-3, 500),
    (
        "sd_service",
        choice(
            "SERVICE",
            "Service",
            "In critical service the geotextile must be ten times as permeable as the soil.",
            **WORDS["sd_service"],
        ),
    ),
    (
        "gt_class",
        replace(
            _number("gt_class", "GEO_CLASS", "Subdrains need 2, or the stronger 1.", 1, 3, 2)[1],
            kind="integer",
        ),
    ),
    _number("gt_head_m", "GEO_HEAD", "Empty: half the depth of the drain.", 0.001, 50),
    _number("gt_elo_pct", "GEO_ELONGATION", "Empty: 50 % or more only if nonwoven.", 0, 500),
    _number("gt_aos_mm", "GEO_OPENING", _OF_PRODUCT, 0.001, 10),
    _number("gt_k_cms", "GEO_PERMEABILITY", _OF_PRODUCT, 1e-9, 100),
    _number("gt_psi_s", "GEO_PERMITTIVITY", _OF_PRODUCT, 1e-4, 100),
    _number("gt_por_pct", "GEO_POROSITY", _OF_PRODUCT, 0, 100),
    _number("gt_grab_n", "GEO_GRAB", _OF_PRODUCT, 0, 100_000),
    _number("gt_tear_n", "GEO_TEAR", _OF_PRODUCT, 0, 100_000),
    _number("gt_punc_n", "GEO_PUNCTURE", _OF_PRODUCT, 0, 100_000),
    _number("gt_bu_kpa", "GEO_BURST", _OF_PRODUCT, 0, 100_000),
    _number("gt_seam_n", "GEO_SEAM", _OF_PRODUCT, 0, 100_000),
    _number("gt_uv_pct", "GEO_UV", _OF_PRODUCT, 0, 100),
    _number("hd_bore_mm", "BORE", _OF_HORIZONTAL, 10, 1000, 100),
    _number("hd_hole_mm", "HOLE_SIZE", _OF_HORIZONTAL, 0.1, 50, 3),
    _number("hd_holes_m", "HOLES", _OF_HORIZONTAL, 1, 1000, 20),
    _number("bl_wide_m", "BLANKET_WIDTH", "For its volume.", 0.1, 500),
    _number("bl_t_m", "BLANKET_THICKNESS", "The default is the manual's least.", 0.01, 10, 0.3),
    _number("bl_deep_m", "BLANKET_DEPTH", "Of its underside, below the subgrade.", 0, 100),
)
#: Each field that a row may give, and the parameter that fills it where it is empty.
GIVEN = dict((*_MAIN, *_DETAILS))

TOOLS: tuple[Tool, ...] = (
    Tool(
        "subdrains",
        "Design subdrains",
        "Roadside drainage",
        "Gives each subdrain its inflow, trench, pipe and inspection boxes, and the filter or "
        "geotextile that its soil needs. It also checks a given geotextile, horizontal drains, "
        "blankets and cut-offs. A row's own fields override the parameters.",
        (
            Parameter(
                "INPUT",
                "table",
                "Subdrains",
                "One line from each drain's head to its outlet, or a table with length_m.",
                required=True,
            ),
            *(replace(parameter, advanced=False) for _, parameter in _MAIN),
            Parameter(
                "SIEVES",
                "file",
                "Sieve analyses of the soil",
                "CSV or xlsx with sieve_mm, and passing_pct or retained_g. A column id ties a "
                "sample to one drain.",
            ),
            LANGUAGE,
            replace(
                ground.DEM,
                required=False,
                advanced=True,
                help="For the slope of a drain that follows the ground, where SLOPE is empty.",
            ),
            *(parameter for parameter in ground.GROUND if parameter.name == "Z_UNIT"),
            replace(
                diameters(
                    "Inside diameters, with spaces between them. The default is Cauce's own.",
                    "100 150 200 250 300",
                ),
                advanced=True,
            ),
            replace(
                coefficient(
                    "BOX_SPACING",
                    "Spacing of the boxes",
                    "The manual gives 80 to 100.",
                    5,
                    1000,
                    "m",
                ),
                default=100,
            ),
            replace(
                coefficient("BOX_BEND", "Turn that needs a box", _OWN, 1, 180, "°"), default=15
            ),
            *(parameter for _, parameter in _DETAILS),
        ),
        (Output("OUTPUT", "table", "Subdrains"), REPORT),
    ),
)
