"""Ditches and relief culverts along a road."""

from collections.abc import Mapping
from typing import Any

from .field import Groups, integer, real, text

RELIEF_REASONS = {
    "sag": "Relief culvert at a low point of the ditch.",
    "length": "Relief culvert at the ditch's longest run.",
    "capacity": "Relief culvert where the ditch is full.",
    "gully": "Relief culvert where a gully, or an outlet above, reaches the road.",
    "end": "Relief culvert where the road or the DEM ends, with the ditch still falling.",
}
WORKS = {
    "ditch": "Roadside ditch",
    "toe": "Toe ditch",
    "crown": "Crown ditch",
    "bench": "Bench ditch",
    "kerb": "Kerb",
    "chute": "Chute",
    "inlet": "Gully led into a culvert",
}
OUTLETS = {
    "crossing": "Crossing",
    "relief": "Relief culvert",
    "open": "Open ground",
    "chute": "Chute",
    "ditch": "Roadside ditch",
}

GROUPS: Groups = {
    "Roadside work": (
        text(
            "dit_work",
            "Kind of work",
            "ditch, toe, crown, kerb or chute; an area may be an inlet's.",
        ),
        text("road_side", "Side", "left or right, looking along the road as it is drawn."),
        real("sta_head_m", "Station of the head", "m", 2),
        real("sta_out_m", "Station of the outlet", "m", 2),
        real("z_dit_head", "Level at the head", "m", 3, "Of the edge, not of the ditch's bottom."),
        real("z_dit_out", "Level at the outlet", "m", 3),
        real("bank_m", "Greatest cut or fill", "m", 1),
        text("outlet", "Discharges to", "crossing, relief, open (ground), chute or ditch."),
        integer("outlet_id", "Id of the outlet", "Among the crossings, or else the ditches."),
        real("hill_m2", "Hillside", "m²", 1, "With any that comes from the works above."),
        real("paved_m2", "Pavement", "m²", 1, "With any that comes from the works above."),
        real("hill_c", "Runoff coefficient of the hillside", "", 3),
        real("paved_c", "Runoff coefficient of the pavement", "", 3),
    ),
    "Ditches at a crossing": (
        text(
            "relief",
            "Relief culvert",
            "Why it is there: sag, length, capacity, gully, end, or a word of yours. Empty on a "
            "stream.",
        ),
        real(
            "direct_km2", "Area that arrives directly", "km²", 6, "By no ditch or other crossing."
        ),
        real("ditch_km2", "Area of its ditches", "km²", 6, "The own areas of those that end here."),
        real("gain_km2", "Area gained", "km²", 6, "Brought from outside the basin; in area_km2."),
    ),
}


def is_relief(values: Mapping[str, Any]) -> bool:
    """
    >>> [is_relief({"relief": word}) for word in ("sag", "mine", None, " ", "No", 0)]
    [True, True, False, False, False, False]
    """
    return str(values.get("relief") or "").strip().lower() not in ("", "0", "no", "false")
