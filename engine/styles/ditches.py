"""How a road's ditches and their areas are drawn."""

from __future__ import annotations

from collections.abc import Collection

from .look import Look
from .symbols import Rule, fill, line

_WORKS = (
    Rule(
        line("#00b3a4", 0.7),
        "Roadside ditch",
        "coalesce(\"dit_work\", '') NOT IN ('toe', 'crown', 'kerb', 'chute')",
    ),
    Rule(line("#4d9221", 0.7), "Toe ditch", "\"dit_work\" = 'toe'"),
    Rule(line("#8c510a", 0.4, "dash"), "Crown ditch", "\"dit_work\" = 'crown'"),
    Rule(line("#5e5e5e", 0.35), "Kerb", "\"dit_work\" = 'kerb'"),
    Rule(line("#c51b7d", 0.5), "Chute", "\"dit_work\" = 'chute'"),
)
_AREAS = (
    Rule(fill("#00b3a430", "#00796f", 0.15), "Drains to a crossing", "\"outlet\" = 'crossing'"),
    Rule(fill("#e6ab0238", "#a6761d", 0.15), "Drains to a relief culvert", "\"outlet\" = 'relief'"),
    Rule(
        fill("#7570b330", "#54508a", 0.15),
        "Drains to open ground",
        "coalesce(\"outlet\", '') NOT IN ('crossing', 'relief')",
    ),
)


def _name(columns: Collection[str]) -> str:
    return 'to_string("id")' if "id" in columns else "''"


DITCHES = Look(("DITCHES",), ("dit_work", "sta_head_m"), _WORKS, _name)
DITCH_AREAS = Look(("DITCH_AREAS",), ("dit_work", "outlet"), _AREAS, _name, alerts=False)
