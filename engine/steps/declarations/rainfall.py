"""The rainfall tools, and the parameters by which other tools get their design rain."""

from dataclasses import replace

from ..parameters import Output, Parameter, Tool
from .general import LANGUAGE, REPORT, STANDARD, choice, coefficient

RAINFALL = Parameter(
    "RAINFALL",
    "file",
    "Rainfall record",
    "A station's file as its agency gives it, or a CSV or xlsx of daily rain, of monthly maxima "
    "or of year and p24_mm.",
)

#: How a record is read and fitted.
RECORD = (
    Parameter(
        "FIXED_INTERVAL",
        "number",
        "Fixed-interval factor",
        "Multiplies the rain. A gauge read once a day misses the wettest 24 hours, for which 1.13 "
        "is usual.",
        1.0,
        minimum=1,
        maximum=1.5,
    ),
    Parameter(
        "DISTRIBUTION",
        "choice",
        "Distribution",
        "The best is the sound fit with the least Kolmogorov-Smirnov distance.",
        "best",
        options=(
            ("best", "Best fit"),
            ("gumbel", "Gumbel"),
            ("normal", "Normal"),
            ("lognormal2", "Log-normal"),
            ("lognormal2_values", "Log-normal (moments of the values)"),
            ("lognormal3", "Log-normal, 3 parameters"),
            ("gamma2", "Gamma"),
            ("pearson3", "Pearson III"),
            ("log_pearson3", "Log-Pearson III"),
            ("log_gumbel", "Log-Gumbel"),
            ("gev", "GEV"),
            ("exponential", "Exponential"),
            ("double_gumbel", "Double Gumbel"),
        ),
    ),
    choice(
        "ESTIMATOR",
        "Estimator",
        "How the distributions are fitted.",
        moments="Moments",
        l_moments="L-moments",
        likelihood="Maximum likelihood",
    ),
    Parameter(
        "STATION", "text", "Gauge", "Its code or name, if the file has several.", advanced=True
    ),
    choice(
        "RAIN_UNIT",
        "Unit of the record",
        "Automatic takes the file's; without one, mm, unless the values look otherwise.",
        auto="Automatic",
        mm="Millimetres",
        inches="Inches",
        tenths_mm="Tenths of a millimetre",
    ),
    choice(
        "DATE_ORDER",
        "Order of the dates",
        "Automatic asks if the file does not prove it.",
        auto="Automatic",
        dmy="Day first",
        mdy="Month first",
    ),
    Parameter(
        "LEAST_DAYS",
        "integer",
        "Days that a year needs",
        "Years with fewer valid days are left out, and listed.",
        330,
        advanced=True,
        minimum=1,
        maximum=365,
    ),
    Parameter(
        "SKIP_YEARS", "text", "Years to leave out", "With commas between them.", advanced=True
    ),
    coefficient(
        "CYCLONIC_FROM",
        "Least maximum of a cyclonic year",
        "Splits the record for the double Gumbel; in the record's unit, as recorded.",
        0.1,
        1e6,
    ),
    replace(
        coefficient("CONFIDENCE", "Confidence", "Of the bootstrap intervals.", 50, 99, "%"),
        default=90.0,
    ),
    Parameter(
        "SEED", "integer", "Seed", "Of the bootstrap.", 1, advanced=True, minimum=0, maximum=1e9
    ),
)
_DURATION_RULE = choice(
    "DURATION_RULE",
    "From 24 hours to shorter storms",
    "At one hour Dick Peschke gives 1.8 times the rain of the coefficients, so it is the safer.",
    dick_peschke="Dick Peschke",
    coefficients="Duration coefficients",
)
_STATIONS = Parameter(
    "STATIONS",
    "points",
    "Rain gauges",
    "To weight several stations by Thiessen polygons. A field gauge has each one's code; a field "
    "file may name its own file, beside RAINFALL.",
    advanced=True,
)

#: What steps.design_rain.load_rain reads.
DESIGN_RAIN = (
    RAINFALL,
    Parameter(
        "IDF",
        "table",
        "IDF table",
        "Instead of the record: the idf tool's table, or rows of return_yr, dur_min and i_mm_h.",
    ),
    *RECORD,
    _DURATION_RULE,
    _STATIONS,
    Parameter(
        "AREAL_REDUCTION",
        "flag",
        "Reduce the rain over large basins",
        "From 10 km², by Témez's factor.",
        True,
        advanced=True,
    ),
    replace(
        coefficient("CLIMATE_FACTOR", "Climate factor", "Multiplies the design rain.", 0.5, 3),
        default=1.0,
    ),
)

_OTHER_SOURCES = (
    Parameter(
        "INTENSITIES",
        "file",
        "Recorded intensities",
        "A recording gauge's annual maxima in mm/h, with a column for each duration.",
    ),
    choice(
        "INTENSITY_FIT",
        "Fit of the recorded intensities",
        "The last two fit DISTRIBUTION to each duration; Gumbel if that is the best fit.",
        regression="One regression, i = K T^m / t^n",
        each_duration="A distribution for each duration",
        each_period="Then i = a / (t + b)^m for each return period",
    ),
    Parameter("IDF_TABLE", "file", "Your own IDF table", "Intensities by duration and period."),
    coefficient(
        "IDF_K", "Your equation: K", "In i = K T^m / (t + b)^n; mm/h and minutes.", 1e-3, 1e6
    ),
    coefficient("IDF_M", "Your equation: m", "The exponent of the return period.", 0.001, 1),
    coefficient("IDF_N", "Your equation: n", "The exponent of the duration.", 0.01, 1.5),
    coefficient("IDF_B", "Your equation: b", "Empty: 0.", 0, 1000, "min"),
    coefficient(
        "IILA_A", "IILA: a", "From the maps of the IILA-SENAMHI-UNI study.", 0.01, 1000, "mm"
    ),
    coefficient(
        "IILA_E", "IILA: ε of 24 hours", "Instead of a, which is ε/24^n.", 0.01, 2000, "mm"
    ),
    coefficient("IILA_K", "IILA: K", "The factor of log T.", 0.01, 20),
    coefficient("IILA_N", "IILA: n", "The exponent of the duration.", 0.01, 1),
    coefficient("IILA_B", "IILA: b", "For storms under three hours.", 0, 3, "h"),
    Parameter(
        "INAMHI_ZONE",
        "text",
        "INAMHI: zone",
        "8 or 9. For another, five numbers: factor and exponent for short storms, the minute at "
        "which they change, and factor and exponent for long ones.",
        advanced=True,
    ),
    Parameter(
        "INAMHI_ID",
        "text",
        "INAMHI: daily intensities",
        "Id in mm/h by return period, as 10:4.5 100:7.5. Empty: the record's rain over 24 hours.",
        advanced=True,
    ),
)

TOOLS: tuple[Tool, ...] = (
    Tool(
        "frequency",
        "Rainfall or flood frequency",
        "Hydrology",
        "Takes the annual maxima of a record, screens them for outliers, fits and ranks the "
        "distributions, and gives the value of each return period with its interval.",
        (
            replace(RAINFALL, required=True),
            *RECORD,
            choice(
                "VARIABLE",
                "The record holds",
                "Flows are in m³/s. Daily means are raised to peaks, which needs GAUGE_AREA.",
                rain="Rain",
                peaks="Peak flows",
                daily_tucci="Daily mean flows, to raise by Tucci's formulas",
                daily_by_area="Daily mean flows, to raise by the MTC's factors",
            ),
            coefficient(
                "GAUGE_AREA", "Basin area at the gauge", "For daily flows.", 0.01, 1e7, "km²"
            ),
            *STANDARD,
            LANGUAGE,
        ),
        (
            Output("OUTPUT", "table", "Quantiles"),
            Output("MAXIMA", "table", "Annual maxima"),
            Output("LEFT_OUT", "table", "Years left out"),
            Output("FITS", "table", "Ranking of the distributions"),
            REPORT,
        ),
    ),
    Tool(
        "idf",
        "IDF curves",
        "Hydrology",
        "Intensities by duration and return period, from one source: 24-hour maxima, recorded "
        "intensities, the IILA or INAMHI equations, or your own table or equation.",
        (
            RAINFALL,
            *RECORD,
            replace(_DURATION_RULE, advanced=False),
            _STATIONS,
            *_OTHER_SOURCES,
            *STANDARD,
            LANGUAGE,
        ),
        (Output("OUTPUT", "table", "IDF"), REPORT),
    ),
)
