"""Hydrographs and their routing."""

from dataclasses import replace

from ...fields import FIELDS
from ..parameters import Output, Parameter, Tool
from . import rainfall, runoff
from .general import STANDARD, coefficient, crossings_input


def _number(
    field: str, text: str, low: float, high: float, default: float | None = None
) -> Parameter:
    label, unit = FIELDS[field].label, FIELDS[field].unit
    return coefficient("", label, text, low, high, unit, default)


def _choice(label: str, text: str, **options: str) -> Parameter:
    return Parameter("", "choice", label, text, next(iter(options)), options=tuple(options.items()))


_SETTINGS = (
    (
        "STORM_TYPE",
        "storm_type",
        _choice(
            "Design storm",
            "Built from the design rain when there is no STORM.",
            blocks="Alternating blocks",
            type_i="NRCS type I",
            type_ia="NRCS type IA",
            type_ii="NRCS type II",
            type_iii="NRCS type III",
        ),
    ),
    ("DURATION", "storm_min", _number("storm_min", "Of the alternating blocks.", 1, 14400, 1440.0)),
    ("PEAK_AT", "peak_at", _number("peak_at", "As a share of the duration.", 0, 1, 0.5)),
    (
        "LOSS",
        "loss",
        _choice(
            "Losses",
            "On the pervious share; imperv_pct loses nothing.",
            curve_number="Curve number",
            initial_constant="Initial and constant",
            deficit_constant="Deficit and constant",
            green_ampt="Green-Ampt",
            phi="φ index",
            exponential="Exponential",
            none="None",
        ),
    ),
    (
        "INITIAL_LOSS",
        "initial_mm",
        _number(
            "initial_mm",
            "With the curve number, it replaces 0.2 S. For exponential losses, the initial range.",
            0,
            1000,
        ),
    ),
    ("LOSS_RATE", "loss_mm_h", _number("loss_mm_h", "Also the φ index.", 0, 500)),
    ("MAX_DEFICIT", "deficit_mm", _number("deficit_mm", "To which the soil can dry.", 0, 1000)),
    (
        "EVAPORATION",
        "dry_mm_day",
        _number("dry_mm_day", "Dries the soil in rainless steps.", 0, 30, 0.0),
    ),
    ("CONDUCTIVITY", "ksat_mm_h", _number("ksat_mm_h", "For Green-Ampt.", 0.001, 1000)),
    ("SUCTION", "suction_mm", _number("suction_mm", "For Green-Ampt.", 0, 3000)),
    (
        "MOISTURE_DEFICIT",
        "moist_def",
        _number("moist_def", "Porosity less initial water content.", 0, 1),
    ),
    ("EXP_COEFFICIENT", "exp_coef", _number("exp_coef", "STRKR, calibrated in mm.", 0, 500)),
    ("EXP_RATIO", "exp_ratio", _number("exp_ratio", "RTIOL, calibrated in mm.", 1, 100)),
    ("EXP_POWER", "exp_power", _number("exp_power", "ERAIN.", 0, 1)),
    (
        "TRANSFORM",
        "transform",
        _choice(
            "Transform",
            "From excess rain to flow.",
            nrcs="NRCS curvilinear",
            triangular="Triangular, Tp = step/2 + lag (Peru)",
            triangular_mx="Triangular, Tp = √tc + 0.6 tc (Mexico)",
            scs_mx="SCS dimensionless, Tp = √tc + 0.6 tc (Mexico)",
            snyder="Snyder",
            clark="Clark",
            modclark="ModClark",
            kinematic="Kinematic wave",
            nash="Nash cascade",
            user="Your own unit hydrograph",
        ),
    ),
    ("PAVED", "paved_pct", _number("paved_pct", "Shortens a natural basin's lag.", 0, 100)),
    ("LINED", "lined_pct", _number("lined_pct", "Shortens a natural basin's lag.", 0, 100)),
    ("SNYDER_CT", "snyder_ct", _number("snyder_ct", "Empty: lag_min is Snyder's lag.", 0.01, 20)),
    ("SNYDER_CP", "snyder_cp", _number("snyder_cp", "Usually 0.4 to 0.8.", 0.1, 1)),
    ("STORAGE", "store_min", _number("store_min", "Clark's R, or Nash's K.", 0.01, 1e5)),
    ("NASH_N", "cascade_n", _number("cascade_n", "Nash's n; it need not be whole.", 0.1, 200)),
    ("OVERLAND_N", "overland_n", _number("overland_n", "For the kinematic wave.", 0.005, 1)),
    (
        "BASEFLOW",
        "baseflow",
        _choice(
            "Baseflow",
            "An intermittent stream has none.",
            none="None",
            constant="Constant",
            recession="Recession",
            monthly="Constant in each month",
        ),
    ),
    (
        "RECESSION",
        "recess_k",
        _number("recess_k", "Baseflow over that of a day earlier.", 0.001, 1),
    ),
    (
        "RECESSION_AT",
        "recess_at",
        _number(
            "recess_at", "The share of the peak below which the whole flow recedes.", 0, 1, 0.0
        ),
    ),
    (
        "ROUTING",
        "routing",
        _choice(
            "Routing",
            "From each crossing to its drains_to. None: each row is one whole basin.",
            none="None",
            lag="Lag",
            muskingum="Muskingum",
            muskingum_cunge="Muskingum-Cunge",
            kinematic="Kinematic wave",
        ),
    ),
    ("TRAVEL_TIME", "travel_min", _number("travel_min", "The lag, or Muskingum's K.", 0, 1e5)),
    (
        "WAVE_SPEED",
        "wave_ms",
        _number("wave_ms", "Gives the travel time from the reach's length.", 0.01, 30),
    ),
    ("MUSKINGUM_X", "musk_x", _number("musk_x", "From 0 to 0.3 in rivers.", 0, 0.5, 0.2)),
    (
        "SUBREACHES",
        "subreaches",
        replace(
            _number("subreaches", "For Muskingum. More of them flatten the flood less.", 1, 500, 1),
            kind="integer",
        ),
    ),
    (
        "CHANNEL_SHAPE",
        "chan_shape",
        replace(
            _choice(
                "Channel shape",
                "For Muskingum-Cunge and the kinematic wave.",
                xsection="The crossing's cross-section",
                trapezoid="Trapezoid",
                triangle="Triangle",
                circle="Circle",
            ),
            advanced=True,
        ),
    ),
    ("CHANNEL_WIDTH", "chan_b_m", _number("chan_b_m", "At the bed.", 0.01, 5000)),
    ("CHANNEL_SIDE", "chan_side", _number("chan_side", "0 for upright banks.", 0, 1000)),
    (
        "STREAM_N",
        "chan_n",
        _number("chan_n", "Empty: 0.04 is assumed, with a warning.", 0.005, 0.3),
    ),
)
#: By name, each parameter that a row can override, and the field that does so.
SETTINGS = {
    name: (
        replace(parameter, name=name, help=f"{parameter.help} A row's {field} overrides it."),
        field,
    )
    for name, field, parameter in _SETTINGS
}

_STORM = (
    Parameter(
        "STORM",
        "file",
        "Storm",
        "A CSV or xlsx of minute and rain_mm, the depth in the step that ends then. "
        "Empty: a storm is built from the design rain.",
    ),
    Parameter(
        "STEP",
        "number",
        "Time step",
        "Empty: the storm's own, or for a design storm about a tenth of the lag.",
        unit="min",
        minimum=0.1,
        maximum=1440,
    ),
    replace(
        _choice(
            "Depths in the storm file",
            "How rain_mm is read in STORM and PATTERN.",
            check="Per step; refuse what looks cumulative",
            steps="Per step",
            cumulative="Cumulative",
        ),
        name="STORM_DEPTHS",
        advanced=True,
    ),
    Parameter(
        "RETURN_PERIOD",
        "number",
        "Return period",
        "For rows whose return_yr is not locked. Empty: the row's return_yr, or else the "
        "standard's for the stream's importance.",
        unit="years",
        minimum=1.1,
        maximum=10_000,
    ),
    Parameter(
        "P24",
        "number",
        "24-hour rain",
        "For an NRCS storm, instead of the design rain. It is used as given.",
        unit="mm",
        advanced=True,
        minimum=0.1,
        maximum=3000,
    ),
    Parameter(
        "PATTERN",
        "file",
        "Local storm pattern",
        "A table like STORM. The blocks are put in the order of its depths.",
        advanced=True,
    ),
)
_TABLES = (
    Parameter(
        "UNIT_HYDROGRAPH",
        "file",
        "Your own unit hydrograph",
        "A table of minute and uh_m3s_mm, the flow per mm, with id if it differs by crossing.",
        advanced=True,
    ),
    Parameter(
        "UNIT_DURATION",
        "number",
        "Duration of its excess rain",
        "Empty: its dur_min, or else the interval between its ordinates.",
        unit="min",
        advanced=True,
        minimum=0.1,
        maximum=14400,
    ),
    Parameter(
        "CELLS",
        "file",
        "Cells for ModClark",
        "A table of id, distance_m to the outlet, and area_km2.",
        advanced=True,
    ),
    Parameter(
        "RESERVOIRS",
        "file",
        "Reservoirs",
        "A table of id (the crossing just below), z_pool, volume_m3 or area_m2, and q_m3s.",
        advanced=True,
    ),
    Parameter(
        "BASE_YIELD",
        "number",
        "Baseflow per area",
        "For rows without base_m3s.",
        unit="m³/s per km²",
        advanced=True,
        minimum=0,
        maximum=2,
    ),
    Parameter(
        "MONTHLY_YIELDS",
        "text",
        "Monthly baseflows per area",
        "Twelve, from January, between spaces; for rows without base_month.",
        unit="m³/s per km²",
        advanced=True,
    ),
    Parameter(
        "MONTH",
        "integer",
        "Month of the storm",
        "Empty: that of the highest baseflow.",
        advanced=True,
        minimum=1,
        maximum=12,
    ),
)

TOOLS: tuple[Tool, ...] = (
    Tool(
        "hydrograph",
        "Flood hydrographs",
        "Hydrology",
        "Turns a storm into each crossing's hydrograph, and can route it through the crossings "
        "and reservoirs downstream. Its peak becomes the design flow.",
        (
            crossings_input(
                "With area_km2, cn, lag_min and imperv_pct. A table without geometry will do."
            ),
            *_STORM,
            *rainfall.DESIGN_RAIN,
            *STANDARD,
            *runoff.COVER,
            *(parameter for parameter, _ in SETTINGS.values()),
            *_TABLES,
        ),
        (
            Output("OUTPUT", "table", "Crossings with flood peaks"),
            Output("HYDROGRAPHS", "table", "Hydrographs"),
        ),
    ),
)
