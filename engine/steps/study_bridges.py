"""The bridges of a study: their reach, scour and protection, and what the report draws."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..errors import CauceError
from ..fields import names
from ..hydraulics.profiles import solve
from ..hydraulics.reach import Boundary, Flood
from ..progress import Progress
from ..report.study import MOST_DRAWN, BridgeViews
from ..table import Feature, Table
from .bridge_reaches import CrossingSections
from .bridge_rows import bridged_valley
from .floodextent import map_floods
from .ground import Ground
from .parameters import Inputs
from .profile_layer import layer_profiles
from .protection import add_protection
from .records import Record, new_table
from .scour import add_scour
from .scour_profile import scoured_bed
from .sections import cut_sections
from .size import add_structures
from .tools import TOOLS

_BED = ("BED_D50", "SIEVES", "BED_WEIGHT")
_FLOODS = {"Design flood": "q_m3s", "Check flood": "q_rare_m3s"}


@dataclass(frozen=True)
class Bridges:
    crossings: Table
    layers: dict[str, Table]  # the outputs that only bridges fill


def study_bridges(sized: Table, ground: Ground, inputs: Inputs, progress: Progress) -> Bridges:
    """``sized`` has the crossings as points, after ``size``."""
    layers = {
        "SECTIONS": _empty("River section", "LineString", ground.crs),
        "FLOOD_EXTENT": _empty("Flood extent", "MultiPolygon", ground.crs),
        "SCOUR_METHODS": _empty("Scour by method"),
        "RIPRAP_METHODS": _empty("Riprap by method"),
    }
    has_bridges = any(feature.values["structure"] == "bridge" for feature in sized.features)
    if inputs["BRIDGE_SECTIONS"] and has_bridges:
        sections = cut_sections(sized, ground, inputs, progress.part(0.0, 0.3))
        usable = _usable(sections, progress)
        sized = add_structures(sized, {**inputs, "SECTIONS": usable}, progress.part(0.3, 0.5))
        layers["SECTIONS"] = sections
        if usable.features:
            given = {p.name: p.default for p in TOOLS["profile"].parameters}
            given |= {"SECTIONS": usable, "CROSSINGS": sized}
            levels, _ = layer_profiles(given, progress.part(0.5, 0.6))
            layers["FLOOD_EXTENT"] = map_floods(levels, ground, progress.part(0.6, 0.8))
    if sized.features and any(inputs[name] for name in _BED):
        sized, layers["SCOUR_METHODS"] = add_scour(sized, inputs, progress.part(0.8, 0.9))
        sized, layers["RIPRAP_METHODS"] = add_protection(sized, inputs, progress.part(0.9, 1.0))
    return Bridges(sized, layers)


def _empty(group: str, geometry: str | None = None, crs: str | None = None) -> Table:
    return new_table((*names("Every row"), "crossing", *names(group)), [], None, geometry, crs)


def _usable(sections: Table, progress: Progress) -> Table:
    """A reach with a bad section is left out whole, so that its bridge keeps to ``xsection``."""
    bad = {f.values["crossing"] for f in sections.features if f.values["status"] == "error"}
    if bad:
        progress.warn(f"The sections of {len(bad)} bridges could not be cut: see SECTIONS.")
    kept = [feature for feature in sections.features if feature.values["crossing"] not in bad]
    return Table(sections.columns, kept, sections.geometry, sections.crs, sections.name)


def bridge_views(bridges: Bridges, inputs: Inputs) -> list[BridgeViews | None]:
    sections = CrossingSections(bridges.layers["SECTIONS"], inputs["STREAM_N"])
    rows = [feature.values for feature in bridges.crossings.features]
    sized = [i for i, row in enumerate(rows) if row["z_natural"] is not None]
    drawn = set(sorted(sized, key=lambda i: -rows[i]["q_m3s"])[:MOST_DRAWN])
    return [_views(row, sections) if i in drawn else None for i, row in enumerate(rows)]


def _views(values: dict[str, Any], sections: CrossingSections) -> BridgeViews:
    natural = None
    if values["brg_reach"] != "sections":
        own = valley = bridged_valley(values)
    else:
        own = bridged_valley(values | {"xsection": values["brg_xs"], "z_bed": values["z_brg_bed"]})
        record = Record("study", Feature(dict(values)), ())
        natural = sections.valley(record, values["slope_brg"])
        valley = bridged_valley(values, natural)
    floods, count = {}, len(valley.reach.sections)
    for name, field in _FLOODS.items():
        if flow := (values[field] or 0.0) * (values["bulking"] or 1.0):
            flood = Flood(name, (flow,) * count, Boundary("normal", valley.slope))
            floods[name] = solve(valley.reach, flood)
    try:
        scoured = scoured_bed(values, "check") or scoured_bed(values)
    except CauceError:
        scoured = None  # the row has that error already
    return BridgeViews(own.reach, valley.reach, valley.river_m, floods, scoured, natural)
