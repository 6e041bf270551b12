"""The tools that analyse recorded storms and floods."""

from dataclasses import replace

from ..parameters import Output, Parameter, Tool
from .general import LANGUAGE, REPORT, coefficient, number


def _minutes(name: str, label: str, text: str) -> Parameter:
    return number(name, label, text, None, "min", 0.1, 100_000)


def _instant(name: str, label: str, text: str) -> Parameter:
    return coefficient(name, label, text, -1e7, 1e7, "min")


_AREA = replace(number("AREA", "Basin area", "", None, "km²", 1e-4, 1e7), required=True)

_UNIT_HYDROGRAPH = Tool(
    "unithydrograph",
    "Unit hydrograph from a recorded flood",
    "Hydrology",
    "Separates the baseflow of a gauged flood and derives the basin's unit hydrograph, for the "
    "recorded duration or another. Also gives the infiltration index, the instantaneous unit "
    "hydrograph and the flood scaled to a design peak.",
    (
        Parameter(
            "FLOOD", "file", "Recorded flood", "A CSV or xlsx of minute and q_m3s.", required=True
        ),
        replace(_AREA, help="Upstream of the gauge."),
        Parameter(
            "RAIN",
            "file",
            "Recorded rain",
            "A CSV or xlsx of minute and rain_mm, the depth in the step that ends then, in equal "
            "steps and on the flood's clock.",
        ),
        Parameter(
            "RAIN_IS_EXCESS",
            "flag",
            "The rain is already excess",
            "Otherwise the infiltration index is found and taken from it.",
            False,
        ),
        _minutes("BURST", "Duration of the recorded excess", "Only when there is no rain file."),
        Parameter(
            "BASEFLOW",
            "choice",
            "Baseflow",
            "How it is separated from direct runoff.",
            "line",
            options=(
                ("line", "Straight line from the start to the end of direct runoff"),
                ("constant", "Constant, the flow at the start"),
                ("none", "None: the record is direct runoff"),
            ),
        ),
        _instant("START", "Start of direct runoff", "Empty: the lowest flow before the peak."),
        _instant("END", "End of direct runoff", "Empty: the lowest flow after the peak."),
        Parameter(
            "METHOD",
            "choice",
            "Method",
            "Automatic is least squares where the excess spans several steps, else a single burst.",
            "auto",
            options=(
                ("auto", "Automatic"),
                ("single", "Single burst"),
                ("matrix", "Matrix least squares"),
                ("covariance", "Covariances (Eagleson)"),
                ("nash", "Nash cascade, by moments"),
            ),
        ),
        _minutes(
            "DURATION",
            "Duration wanted",
            "Of the unit hydrograph's excess, changed by the S-curve. Empty: as derived.",
        ),
        number(
            "DESIGN_PEAK",
            "Design peak",
            "Scales the whole recorded flood to it.",
            None,
            "m³/s",
            1e-4,
            1e6,
        ),
        LANGUAGE,
    ),
    (
        Output("OUTPUT", "table", "Unit hydrograph"),
        Output("SUMMARY", "table", "Figures of the flood"),
        Output("SEPARATION", "table", "Separated and scaled flood"),
        Output("CURVES", "table", "S-curve and instantaneous unit hydrographs"),
        REPORT,
    ),
)

_GAUGES = Parameter("GAUGES", "points", "Rain gauges", "Points, each with the storm's depth.")
_GAUGE_FIELDS = (
    Parameter(
        "GAUGE_DEPTH", "field", "Depth at a gauge", "In mm. Empty: rain_mm.", parent="GAUGES"
    ),
    Parameter("GAUGE_NAME", "field", "Name of a gauge", "Empty: name or nombre.", parent="GAUGES"),
)
_ISOHYETS = (
    Parameter(
        "ISOHYETS",
        "vectors",
        "Isohyets",
        "Lines that close or cross the whole basin, or polygons of the bands between them.",
    ),
    Parameter(
        "ISOHYET_DEPTH",
        "field",
        "Depth of an isohyet",
        "In mm; for a band, its mean. Empty: rain_mm.",
        parent="ISOHYETS",
    ),
)

_AREAL_RAIN = Tool(
    "arealrain",
    "Mean rain over basins",
    "Hydrology",
    "Averages a storm over each basin by Thiessen polygons, by isohyets or by both.",
    (
        Parameter("INPUT", "polygons", "Basins", "In any CRS.", required=True),
        _GAUGES,
        *_GAUGE_FIELDS,
        *_ISOHYETS,
    ),
    (
        Output("OUTPUT", "polygons", "Basins with their mean rain"),
        Output("PARTS", "table", "Shares of gauges and bands"),
    ),
)

_DEPTH_AREA = Tool(
    "deptharea",
    "Depth-area-duration curves",
    "Hydrology",
    "Finds a recorded storm's greatest mean depth for each area and duration, from its isohyets "
    "and the gauges' mass curves.",
    (
        Parameter("INPUT", "polygons", "Basin", "Several polygons count as one.", required=True),
        replace(_GAUGES, required=True, help="One that has no mass curve needs the storm's depth."),
        *_GAUGE_FIELDS,
        Parameter(
            "MASS_CURVES",
            "file",
            "Mass curves",
            "A CSV or xlsx of minute, in equal steps from the start of the storm, and one column "
            "of accumulated mm for each recording gauge, headed by its name.",
            required=True,
        ),
        replace(_ISOHYETS[0], required=True),
        _ISOHYETS[1],
        LANGUAGE,
    ),
    (
        Output("OUTPUT", "table", "Depth-area-duration"),
        Output("MASS", "table", "Adjusted mass curves"),
        REPORT,
    ),
)

_AREA_STORM = Tool(
    "areastorm",
    "Design storm for a large basin",
    "Hydrology",
    "Reads a storm for a basin's area from depth-area-duration curves, and transposes it.",
    (
        Parameter(
            "CURVES",
            "table",
            "Depth-area-duration curves",
            "Rows of area_km2, dur_min and rain_mm, as deptharea writes them.",
            required=True,
        ),
        replace(_AREA, help="Of the basin that the storm is for."),
        _minutes("DURATION", "Duration", "Empty: the longest of the curves."),
        _minutes("STEP", "Step", "Empty: the shortest duration of the curves."),
        Parameter(
            "ORDER",
            "choice",
            "Order of the blocks",
            "A peak in the middle falls on wetter ground than one at the start.",
            "alternating",
            options=(
                ("alternating", "Alternating, peak in the middle"),
                ("mass_curve", "As the mass curve, peak first"),
            ),
        ),
        number(
            "SITE_P24", "50-year 24-hour rain at the site", "To transpose.", None, "mm", 1, 2000
        ),
        number(
            "BASE_P24",
            "50-year 24-hour rain at the base station",
            "Where the storm was recorded.",
            None,
            "mm",
            1,
            2000,
        ),
    ),
    (Output("OUTPUT", "table", "Design storm"),),
)

_RETURN_PERIOD = Tool(
    "returnperiod",
    "Return period and risk",
    "Hydrology",
    "Turns a risk over a design life into a return period, or the reverse, and lists the return "
    "periods that the manuals recommend, each with its risk.",
    (
        number(
            "LIFE", "Design life", "Empty: the manual's, if it gives one.", None, "years", 1, 1000
        ),
        number("RISK", "Admissible risk", "Gives its return period.", None, "%", 0.01, 99.99),
        number("RETURN_PERIOD", "Return period", "Gives its risk.", None, "years", 1, 1e6),
        Parameter(
            "SOURCE",
            "choice",
            "Source",
            "Whose recommendations to list.",
            "all",
            options=(
                ("all", "All"),
                ("peru", "Peru (MTC)"),
                ("mexico", "Mexican road-drainage thesis"),
                ("ecuador", "Ecuadorian bridge thesis"),
                ("textbook", "Elementos básicos de la hidráulica"),
            ),
        ),
        Parameter(
            "WORK",
            "choice",
            "Kind of work",
            "Which recommendations to list.",
            "all",
            options=(
                ("all", "All"),
                ("bridge", "Bridges and scour"),
                ("culvert", "Culverts and fords"),
                ("roadside", "Ditches, pavement drainage and subdrains"),
                ("protection", "Bank protection"),
                ("road", "Roads, railways and airports"),
                ("urban", "Towns and storm drains"),
                ("building", "Industry, buildings and roofs"),
                ("study", "Frequency studies"),
            ),
        ),
    ),
    (Output("OUTPUT", "table", "Return periods"),),
)

TOOLS: tuple[Tool, ...] = (_RETURN_PERIOD, _AREAL_RAIN, _DEPTH_AREA, _AREA_STORM, _UNIT_HYDROGRAPH)
