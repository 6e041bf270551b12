"""Pressure pipes and pumps."""

from dataclasses import replace

from ...places import coefficients
from ..parameters import Output, Parameter, Tool
from . import ground
from .general import LANGUAGE, REPORT, choice, coefficient, diameters, mode, number

_FRICTION = (
    Parameter(
        "WALL",
        "choice",
        "Pipe wall",
        "It gives the Hazen-Williams C of the rows that have none of their own.",
        "new",
        options=tuple((row["key"], row["label"]) for row in coefficients("hazen_williams")),
    ),
    number(
        "HAZEN_C", "Hazen-Williams C", "Instead of the wall's, as for plastic.", None, "", 40, 170
    ),
    choice(
        "CONSTANT",
        "Constant of Hazen-Williams",
        "The textbook's gives 0.04 % more friction.",
        epanet="10.667, as in EPANET",
        textbook="10.671, as in the textbook",
    ),
)
_EXERCISE = "The default is that of the textbook's exercise."
_VELOCITIES = (
    coefficient("MIN_VELOCITY", "Least velocity", _EXERCISE, 0, 5, "m/s", default=0.4),
    coefficient("MAX_VELOCITY", "Permissible velocity", _EXERCISE, 0.1, 15, "m/s", default=3.0),
)
_PIPES = Tool(
    "pipes",
    "Pressure pipes",
    "Channels and pipes",
    "Solves a branched pressure network by Hazen-Williams, with local losses: flows, commercial "
    "diameters, velocities, heads and pressures. Lock diam_mm to check a pipe instead.",
    (
        Parameter(
            "INPUT",
            "table",
            "Pipes",
            "Lines, drawn either way; or a table with from_node, to_node and length_m.",
            required=True,
        ),
        Parameter(
            "NODES",
            "table",
            "Source and demands",
            "Points on the lines. The source has its water level in z_supply; the others have "
            "demand_ls or people. Any may have its level in z_node.",
            required=True,
        ),
        replace(ground.DEM, required=False, help="For nodes without z_node, on lines without Z."),
        diameters(
            "Inside diameters, with spaces between them. Empty: Cauce's own nominal series, from "
            "25 to 1200."
        ),
        mode("Design chooses the sizes that you have not typed or locked. Check keeps every size."),
        *_FRICTION,
        number(
            "MIN_PRESSURE",
            "Least pressure",
            "Where water is drawn; elsewhere it is zero. The default is Cauce's own.",
            *(10.0, "m", 0, 500),
        ),
        number(
            "MAX_PRESSURE",
            "Greatest static pressure",
            "At every node, with no flow. The default is Cauce's own.",
            *(50.0, "m", 1, 5000),
        ),
        number("PER_PERSON", "Supply per person", "For the field people.", None, "L/d", 1, 5000),
        number("PEAK_FACTOR", "Peak demand factor", "On the people's mean demand.", 1.0, "", 1, 20),
        *_VELOCITIES,
        coefficient(
            "TOLERANCE", "Joining distance", "Ends this close meet.", 0, 50, "m", default=0.5
        ),
        *(replace(p, advanced=True) for p in ground.GROUND if p.name == "Z_UNIT"),
        LANGUAGE,
    ),
    (
        Output("OUTPUT", "table", "Pressure pipes"),
        Output("PIPE_NODES", "table", "Pressure nodes"),
        REPORT,
    ),
)
_PUMPS = Tool(
    "pumps",
    "Pump stations",
    "Channels and pipes",
    "Gives each station its total head, type of pump, power and suction check. With the maker's "
    "curves it chooses the pumps and finds where they run. Lock pump_model, pump_count and "
    "coupling to check your own choice.",
    (
        Parameter(
            "INPUT",
            "table",
            "Pump stations",
            "Points or a table, with duty_ls, z_intake, z_deliver, main_m and main_mm; for the "
            "suction, z_pump, suct_m and suct_mm.",
            required=True,
        ),
        Parameter(
            "CURVES",
            "file",
            "Pump curves",
            "CSV or xlsx with the columns pump, q_ls and head_m, and if known eff_pct and npsh_m. "
            "Other units are read from the headings.",
        ),
        Parameter(
            "MAX_PUMPS",
            "integer",
            "Most pumps running",
            "Equal pumps are tried in series and in parallel, up to this many.",
            3,
            minimum=1,
            maximum=12,
        ),
        *_FRICTION,
        number(
            "ALTITUDE",
            "Altitude",
            "Above the sea, where altitude_m is empty. Without either, z_intake is taken for it.",
            *(None, "m", -500, 7000),
        ),
        number("TEMPERATURE", "Water temperature", "Where temp_c is empty.", 20.0, "°C", 0, 100),
        number(
            "NPSH_MARGIN",
            "Least margin of NPSH",
            "Over what the pump requires. The default is Cauce's own.",
            *(0.5, "m", 0, 20),
        ),
        coefficient(
            "EFFICIENCY", "Efficiency", "Of a pump whose curves do not give it.", 5, 100, "%"
        ),
        *_VELOCITIES,
        LANGUAGE,
    ),
    (Output("OUTPUT", "table", "Pump stations"), REPORT),
)
TOOLS: tuple[Tool, ...] = (_PIPES, _PUMPS)
