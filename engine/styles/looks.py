"""How each kind of result is drawn. A new kind is one entry in ``LOOKS``."""

from __future__ import annotations

from collections.abc import Collection

from . import ditches, labels, open_channels, pipes
from .gutters import GUTTER_LOOKS
from .look import Look
from .sewer_looks import SEWER_LOOKS
from .subdrains import SUBDRAINS
from .symbols import Rule, fill, line, marker

_WATER = "#1f6fb2"
_POINT = marker("circle", "#ffe14d", 2.6)
_STRUCTURES = (
    Rule(_POINT, "Culvert", "\"structure\" = 'culvert'"),
    Rule(marker("diamond", "#2ec4d6", 3.6), "Ford", "\"structure\" = 'ford'"),
    Rule(marker("square", "#7b3294", 3.0), "Bridge", "\"structure\" = 'bridge'"),
    Rule(
        marker("cross_fill", "#ffffff", 3.0),
        "Not sized",
        "coalesce(\"structure\", '') NOT IN ('culvert', 'ford', 'bridge')",
    ),
)
_VERDICTS = (
    Rule(marker("circle", "#4dac26", 2.6), "Passes", "\"verdict\" = 'pass'"),
    Rule(marker("cross_fill", "#d01c8b", 3.4), "Fails", "\"verdict\" = 'fail'"),
    Rule(
        marker("circle", "#ffffff", 2.6),
        "Not checked",
        "coalesce(\"verdict\", '') NOT IN ('pass', 'fail')",
    ),
)
_FLAGS = (
    Rule(marker("triangle", "#f4a6d7", 2.2), "Sag", "\"kind\" = 'sag'"),
    Rule(marker("star", "#c6e8ff", 2.8), "Stream beside road", "\"kind\" IS NOT 'sag'"),
)
_AREA = 'coalesce("area_km2", 0)'
_STREAMS = tuple(
    Rule(line(_WATER, width), label, f"{_AREA} >= {low} AND {_AREA} < {high}")
    for label, low, high, width in (
        ("< 0.1 km²", 0, 0.1, 0.15),
        ("0.1 – 1 km²", 0.1, 1, 0.28),
        ("1 – 10 km²", 1, 10, 0.5),
        ("10 – 100 km²", 10, 100, 0.85),
        ("≥ 100 km²", 100, 10**9, 1.3),
    )
)
_POND = (Rule(fill("#4196dc82", _WATER, 0.2), "Under water"),)
_BASIN = (Rule(fill("#1b783712", "#1b7837", 0.3), "Basin"),)
_CHANNEL = (Rule(line("#0b3c68", 0.3, "dash"), "Main channel"),)
_SECTION = (Rule(line("#8c510a", 0.25), "River section"),)

_RELIEF = "lower(trim(coalesce(\"relief\", ''))) NOT IN ('', '0', 'no', 'false')"
_WITH_RELIEFS = (
    Rule(_POINT, "Culvert", f"{_STRUCTURES[0].condition} AND NOT ({_RELIEF})"),
    Rule(
        marker("circle", "#00b3a4", 1.9),
        "Relief culvert",
        f"{_STRUCTURES[0].condition} AND {_RELIEF}",
    ),
    *_STRUCTURES[1:],
)

#: From the top of the map to its bottom. The first that fits a layer is used.
LOOKS = (
    Look(("CROSSINGS",), ("verdict",), _VERDICTS, labelled=True),
    Look(("CROSSINGS",), ("structure", "relief"), _WITH_RELIEFS, labelled=True),
    Look(("CROSSINGS",), ("structure",), _STRUCTURES, labelled=True),
    Look(("ROAD_FLAGS",), ("kind", "stretch_m"), _FLAGS, labels.place, alerts=False),
    *SEWER_LOOKS,
    ditches.DITCHES,  # before the kerbs and chutes, whose fields it has too
    *GUTTER_LOOKS,
    *pipes.POINTS,
    Look(("CROSSINGS",), (), (Rule(_POINT, "Crossing"),), labelled=True),
    open_channels.LOOK,
    SUBDRAINS,
    Look(("SECTIONS",), ("section",), _SECTION, labels.section),
    pipes.LINES,
    Look(("CHANNELS",), ("long_prof",), _CHANNEL, alerts=False),
    Look(("STREAMS",), ("area_km2",), _STREAMS, labels.place, alerts=False),
    Look((), (), (Rule(line("#0b3c68", 0.4), "Line"),)),
    Look(("PONDS",), ("pond_m2",), _POND),
    Look(("FLOOD_EXTENT",), ("z_water",), _POND),
    ditches.DITCH_AREAS,
    Look(("BASINS",), (), _BASIN, alerts=False),
)
#: The first word that is in a geometry's name gives the kind of its symbol.
_KINDS = {
    "point": "marker",
    "polygon": "fill",
    "surface": "fill",
    "string": "line",
    "curve": "line",
}


def look_of(columns: Collection[str], geometry: str | None, output: str) -> Look | None:
    """None for a table, or a layer of mixed geometries."""
    kind = next((kind for word, kind in _KINDS.items() if word in (geometry or "").lower()), None)
    drawable = [look for look in LOOKS if look.kind == kind]
    fitting = [look for look in drawable if all(name in columns for name in look.needs)]
    named = [look for look in fitting if output in look.outputs]
    # A single symbol reads no column, so its name is enough.
    named += [k for k in drawable if output in k.outputs and not k.rules[0].condition]
    return next(iter(named + fitting), None)


def height(columns: Collection[str], geometry: str | None, output: str) -> int:
    """Where the layer goes among the results: the greater, the nearer the top."""
    look = look_of(columns, geometry, output)
    if look is None:
        return 0
    # Crossings stay above the road's flags, sized or not.
    return len(LOOKS) - (0 if "CROSSINGS" in look.outputs else LOOKS.index(look))
