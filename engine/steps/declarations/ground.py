"""The parameters of the terrain tools."""

from dataclasses import replace

from ..parameters import Parameter
from .general import coefficient

DEM = Parameter(
    "DEM", "raster", "DEM", "Ground levels that cover the basins, in any CRS.", required=True
)
ROADS = Parameter("ROADS", "lines", "Roads", "Centrelines, in any CRS.", required=True)
OPTIONAL_ROADS = replace(
    ROADS,
    required=False,
    help="The roads given to the crossings tool: their embankments are breached in the same way, "
    "and moved or added points get a station.",
)
OUTLETS = Parameter(
    "OUTLETS", "points", "Outlets", "Crossings, or any points on streams.", required=True
)
MIN_AREA = Parameter(
    "MIN_AREA",
    "number",
    "Smallest basin",
    "Streams that drain less get no crossing.",
    0.1,
    "km²",
    minimum=1e-6,
    maximum=1e7,
)
SNAP = Parameter(
    "SNAP",
    "number",
    "Snapping distance",
    "How far a point may move to the nearest stream. Empty: 50 m or two cells, whichever is more.",
    unit="m",
    minimum=0,
    maximum=2000,
)
TWIN_GAP = Parameter(
    "TWIN_GAP",
    "number",
    "Widest gap between carriageways",
    "Parallel roads closer than this share one crossing; others, within half of it.",
    40.0,
    "m",
    advanced=True,
    minimum=0,
    maximum=500,
)
STREAM_AREA = Parameter(
    "STREAM_AREA",
    "number",
    "Area that starts a stream",
    "For snapping, drainage density and stream order.",
    0.05,
    "km²",
    advanced=True,
    minimum=1e-6,
    maximum=1e7,
)

#: Everything that the routing and the stations depend on, beyond the DEM and the roads.
GROUND = (
    Parameter(
        "CORRIDOR_DEM",
        "raster",
        "Fine DEM of the corridor",
        "A survey along the road. Where it reaches, it gives each crossing's position, bed level, "
        "bed slope, road level and section.",
    ),
    Parameter(
        "ROAD_FIELD",
        "field",
        "Field with the road's name",
        "Empty: a field called name, nombre or road.",
        parent="ROADS",
    ),
    Parameter(
        "ROAD_PROFILE",
        "file",
        "Road profile",
        "A table of station_m and z_road, with road if there are several. It outranks Z values.",
    ),
    Parameter(
        "ROAD_Z",
        "flag",
        "The roads' Z values are their levels",
        "Zeros, and grades that no road has, are ignored in any case.",
        True,
        advanced=True,
    ),
    Parameter(
        "START_STATION",
        "number",
        "Start station",
        "Of every road that has no M values.",
        0.0,
        "m",
        advanced=True,
        minimum=-1e7,
        maximum=1e7,
    ),
    Parameter(
        "CULVERTS",
        "vectors",
        "Known culverts",
        "Points or lines at which water passes under a road.",
        advanced=True,
    ),
    Parameter(
        "MAPPED_STREAMS",
        "lines",
        "Mapped streams",
        "Lines that the flow must follow. Their direction does not matter.",
        advanced=True,
    ),
    Parameter(
        "BAND",
        "band",
        "Band of the DEM",
        "Empty: the only band, or the one named as elevation.",
        advanced=True,
        parent="DEM",
    ),
    Parameter(
        "Z_UNIT",
        "choice",
        "Unit of the DEM's heights",
        "Automatic reads the file; if that says nothing, it takes the unit of the coordinates, or "
        "metres for degrees.",
        "auto",
        advanced=True,
        options=(
            ("auto", "Automatic"),
            ("metres", "Metres"),
            ("feet", "Feet"),
            ("us_feet", "US survey feet"),
        ),
    ),
    Parameter(
        "ZERO_IS_SEA",
        "flag",
        "Level ground of height 0 at the DEM's edge is sea or padding",
        "Turn it off for a survey whose local datum puts level ground at exactly 0.",
        True,
        advanced=True,
    ),
    Parameter(
        "BREACH",
        "number",
        "Widest embankment",
        "The longest cut under a mapped road; other obstacles are cut for up to 60 m. With 0, "
        "depressions are only filled.",
        200.0,
        "m",
        advanced=True,
        minimum=0,
        maximum=2000,
    ),
    Parameter(
        "DITCH",
        "number",
        "Longest roadside ditch",
        "On cells over 5 m, hillside flow that meets a road this near to one of its low points "
        "crosses there. 0 turns this off.",
        200.0,
        "m",
        advanced=True,
        minimum=0,
        maximum=2000,
    ),
)


CONCENTRATION = (
    Parameter(
        "TC_METHOD",
        "choice",
        "Concentration time to adopt",
        "The others are computed beside it, where their inputs are given.",
        "standard",
        options=(
            ("standard", "As the standard says"),
            ("mean", "Mean of those in range"),
            ("least", "Least of Kirpich, Chow's lag and California"),
            ("kirpich", "Kirpich"),
            ("scs", "SCS lag equation"),
            ("california", "California Culverts"),
            ("temez", "Témez"),
            ("chow", "Chow"),
            ("faa", "FAA"),
            ("izzard", "Izzard"),
            ("kinematic", "Kinematic wave"),
            ("linsley", "Linsley"),
            ("snyder", "Snyder"),
            ("velocity", "Velocity method"),
            ("inlet", "Inlet plus travel time"),
        ),
    ),
    coefficient(
        "SURFACE_FACTOR",
        "Kirpich's surface factor",
        "0.4 on paving, 0.2 in concrete channels.",
        0.1,
        5,
    ),
    coefficient(
        "RETARDANCE",
        "Izzard's retardance",
        "From 0.007 on smooth paving to 0.06 on dense grass. Needs the rainfall.",
        0.001,
        0.2,
    ),
    coefficient(
        "OVERLAND_N", "Overland roughness", "For the kinematic wave. Needs the rainfall.", 0.005, 1
    ),
    coefficient(
        "LINSLEY_CT",
        "Linsley's Ct",
        "1.35 to 1.65 in natural basins, 0.16 to 0.24 in towns.",
        0.01,
        10,
    ),
    coefficient("SNYDER_CT", "Snyder's Ct", "From gauged basins of the region.", 0.01, 20),
    coefficient("VELOCITY", "Mean flow velocity", "For the velocity method.", 0.01, 20, "m/s"),
    Parameter(
        "FLOW_SURFACE",
        "choice",
        "Surface of the flow path",
        "With no velocity given, takes it from the table of mean velocities by slope.",
        "none",
        advanced=True,
        options=(
            ("none", "Not given"),
            ("woodland", "Woodland"),
            ("pasture", "Pasture"),
            ("crops", "Crops"),
            ("pavement", "Pavement"),
            ("channel", "Ill-defined natural channel"),
        ),
    ),
    coefficient(
        "INLET_TIME", "Inlet time", "Added to the time of the velocity method.", 0.1, 120, "min"
    ),
)
