"""River sections, the section-and-slope method, and flood maps."""

from dataclasses import replace

from ...places import coefficients
from ..parameters import Output, Parameter, Tool
from . import ground, runoff, structures
from .general import LANGUAGE, REPORT, choice, coefficient, number

_SHARED = {p.name: p for p in (*structures.STRUCTURE, *structures.SIZING, *runoff.LAND)}
_STREAM_N = replace(_SHARED["STREAM_N"], help="Of the channel, where its roughness is a value.")


def _types(place: str) -> dict[str, str]:
    return {r["key"]: r["case"] for r in coefficients("stream_roughness") if r["place"] == place}


def _cowan(factor: str, label: str) -> Parameter:
    cases = {r["key"]: r["case"] for r in coefficients("cowan") if r["factor"] == factor}
    return choice(f"COWAN_{factor.upper()}", f"Cowan: {label}", "For Cowan's method.", **cases)


_LAYOUT = (
    choice(
        "SURVEY_EXTENT",
        "Length of river",
        "From the Peruvian manual, and at least 150 m each way.",
        contracted="The bridge narrows the flood: 12 widths upstream, 6 downstream",
        free="It does not, and the river is steep: 8 widths upstream, 4 downstream",
    ),
    coefficient(
        "CHANNEL_WIDTH",
        "Width of the main channel",
        "Sets the length of river and the spacing. Empty: measured on the DEM.",
        0.5,
        5000,
        "m",
    ),
    coefficient("UPSTREAM_LENGTH", "Length upstream", "Empty: the manual's.", 1, 50_000, "m"),
    coefficient("DOWNSTREAM_LENGTH", "Length downstream", "Empty: the manual's.", 1, 50_000, "m"),
    coefficient(
        "SECTION_SPACING",
        "Spacing of the sections",
        "Empty: half the channel's width, and at least one cell.",
        0.5,
        5000,
        "m",
    ),
    Parameter(
        "MAX_SECTIONS",
        "integer",
        "Most sections for a crossing",
        "The spacing grows to keep within this.",
        60,
        advanced=True,
        minimum=4,
        maximum=500,
    ),
    coefficient(
        "SECTION_WIDTH", "Width of the sections", "Empty: enough for the flood.", 2, 20_000, "m"
    ),
)
_ROUGHNESS = (
    choice(
        "N_METHOD",
        "Roughness of the channel",
        "Jarrett's needs a flow and a slope.",
        value="Manning's n of the streams",
        table="By type of stream (SICT)",
        cowan="Cowan",
        strickler="Strickler",
        jarrett="Jarrett",
    ),
    choice("STREAM_TYPE", "Type of stream", "For roughness by type.", **_types("channel")),
    choice(
        "PLAIN_METHOD",
        "Roughness of the flood plains",
        "Land cover needs LAND_COVER, and sections that have lines.",
        value="Manning's n of the flood plains",
        table="By type of flood plain (SICT)",
        cover="By land cover",
    ),
    coefficient("PLAIN_N", "Manning's n of the flood plains", "Empty: the channel's.", 0.01, 1),
    choice("PLAIN_TYPE", "Type of flood plain", "For roughness by type.", **_types("plain")),
    choice(
        "N_IN_RANGE",
        "Value in a table's range of n",
        "For the types, the land covers and Cowan's terms.",
        usual="The usual one, or else the middle",
        min="The lowest",
        max="The highest",
    ),
    _cowan("material", "bed material"),
    _cowan("irregularity", "irregularity"),
    _cowan("variation", "changes of section"),
    _cowan("obstructions", "obstructions"),
    _cowan("vegetation", "vegetation"),
    _cowan("meanders", "meanders"),
    coefficient(
        "STRICKLER_D",
        "Stone size for Strickler's n",
        "D65, or D90 to D95 of an armoured bed. In Cowan's method it replaces the bed material.",
        0.001,
        3,
        "m",
    ),
)
_N_LOOKUP = Parameter(
    "N_LOOKUP",
    "file",
    "Your look-up table of roughness",
    "lc_class, and manning_n or n_type. Empty: Cauce's own match to ESA WorldCover.",
    advanced=True,
)
#: What ``cut_sections`` reads, beyond the ground, STREAM_N, ROAD_WIDTH, LAND_COVER and COVER_FIELD.
SECTION_OPTIONS = (*_LAYOUT, *_ROUGHNESS, _N_LOOKUP)
SECTIONS = Output("SECTIONS", "lines", "River sections")
FLOOD_EXTENT = Output("FLOOD_EXTENT", "polygons", "Flood extent")

_SURVEY = Parameter(
    "SURVEY",
    "file",
    "Surveyed sections",
    "CSV or xlsx, one row a point, from left to right facing downstream: station and elevation, "
    "and if you have them section, river_m, crossing, n, bank and z_mark.",
)
_TERRAIN = (ground.OPTIONAL_ROADS, *ground.GROUND)


def _flow(name: str, label: str, text: str) -> Parameter:
    return number(name, label, text, None, "m³/s", 1e-4, 1e6)


TOOLS: tuple[Tool, ...] = (
    Tool(
        "sections",
        "Cut river sections",
        "Rivers and bridges",
        "Cuts sections of the stream above and below each bridge, with banks, roughness and reach "
        "lengths, or takes them from your lines or your survey. Edit the result and give it back "
        "as LINES to bring it up to date.",
        (
            Parameter("INPUT", "points", "Crossings", "Needed with a DEM. With their flows."),
            replace(ground.DEM, required=False, help="Not needed for surveyed sections."),
            Parameter(
                "ALL_CROSSINGS",
                "flag",
                "Every crossing",
                "Otherwise, if the layer has a structure field, only its bridges.",
                False,
            ),
            Parameter(
                "LINES", "lines", "Section lines", "Drawn either way round, or an earlier result."
            ),
            _SURVEY,
            _flow("FLOW", "Flow", "For crossings without q_m3s."),
            _STREAM_N,
            *SECTION_OPTIONS,
            *(_SHARED[name] for name in ("LAND_COVER", "COVER_FIELD", "ROAD_WIDTH")),
            *(*_TERRAIN, ground.SNAP, ground.STREAM_AREA),
        ),
        (SECTIONS, Output("N_CLASSES", "table", "Roughness of the land covers", False)),
    ),
    Tool(
        "slopearea",
        "Section and slope",
        "Rivers and bridges",
        "Uniform flow in each section by subsections, its rating curve, the flood that left the "
        "high-water marks, and the choice of design flood, as in the SICT manual.",
        (
            Parameter("SECTIONS", "table", "Sections", "From the sections tool; marks in z_mark."),
            _SURVEY,
            Parameter("INPUT", "table", "Crossings", "For their flows and bed slopes."),
            Parameter(
                "HIGH_WATER",
                "number",
                "High-water mark",
                "At the most reliable section, if it has no z_mark.",
                unit="m",
                minimum=-500,
                maximum=9000,
            ),
            Parameter(
                "RELIABLE_SECTION",
                "text",
                "Section with the most reliable mark",
                "Its name. Empty: the marked one nearest to the crossing.",
            ),
            Parameter(
                "SLOPE",
                "number",
                "Slope",
                "Empty: from the levelled profile, or else from the sections' lowest points.",
                unit="m/m",
                minimum=1e-6,
                maximum=1,
            ),
            Parameter(
                "BED_PROFILE",
                "file",
                "Levelled profile",
                "Chainage and elevation of the bed or the water upstream, without pools or pits.",
            ),
            _flow("FLOW", "Theoretical design flood", "For crossings without q_m3s."),
            _flow(
                "PERIOD_FLOW",
                "Theoretical flood of the observed one's return period",
                "Empty: read from the crossing's flows at OBSERVED_YEARS.",
            ),
            coefficient(
                "OBSERVED_YEARS",
                "Return period of the observed flood",
                "As estimated in the field.",
                1.01,
                10_000,
                "years",
            ),
            Parameter(
                "OTHER_FLOWS",
                "text",
                "Other flows",
                "In m³/s, separated by spaces: those of construction, and of 500 and 1000 years.",
            ),
            choice(
                "OBSERVED_BY",
                "Method of the observed flood",
                "The others are computed beside it.",
                manning="Manning, at the most reliable section",
                slope_area="Slope-area, over all the marked sections",
                critical="Critical flow at the most reliable section",
                jarrett="Jarrett, at the most reliable section",
            ),
            choice(
                "ADJUSTMENT",
                "Adjustment factor that governs",
                "Both are reported.",
                inverse="QTDI / QT, which carries the flood to the design period",
                printed="QT / QTDI, as the manual prints it",
            ),
            Parameter(
                "TRANSITION_LOSSES",
                "flag",
                "Contraction and expansion losses in the slope-area method",
                "By each section's k_contract and k_expand. The source has none.",
                False,
                advanced=True,
            ),
            _STREAM_N,
            *(
                replace(p, options=p.options[:2], help="Of surveyed sections that have no n.")
                if p.name == "PLAIN_METHOD"
                else p
                for p in _ROUGHNESS
            ),
            LANGUAGE,
        ),
        (
            Output("OUTPUT", "table", "Sections with their flows"),
            Output("FLOODS", "table", "Observed and design floods"),
            Output("SUBSECTIONS", "table", "Flow by subsections"),
            Output("RATING", "table", "Rating curves"),
            REPORT,
        ),
    ),
    Tool(
        "floodextent",
        "Map the flood",
        "Rivers and bridges",
        "Maps the ground under each water profile that is connected to the stream.",
        (
            Parameter(
                "INPUT", "lines", "Water levels", "The profile tool's result.", required=True
            ),
            ground.DEM,
            *_TERRAIN,
        ),
        (FLOOD_EXTENT,),
    ),
)
