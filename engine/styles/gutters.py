"""How kerbs and chutes are drawn."""

from . import labels
from .look import Look
from .symbols import Rule, line, marker

_KERB, _CHUTE = ("krb_open_m", "krb_count"), ("chu_wall_m", "chu_kind")
_DITCHES = (
    Rule(line("#00b3a4", 0.7), "Roadside ditch", "coalesce(\"dit_kind\", 'roadside') = 'roadside'"),
    Rule(line("#4d9221", 0.7), "Toe ditch", "\"dit_kind\" = 'toe'"),
    Rule(line("#8c510a", 0.4, "dash"), "Crown ditch", "\"dit_kind\" = 'crown'"),
    Rule(line("#e6ab02", 0.4), "Bench ditch", "\"dit_kind\" NOT IN ('roadside', 'toe', 'crown')"),
)

GUTTER_LOOKS = (
    Look((), ("dit_kind", "dit_h_m", "filled_in"), _DITCHES, labels.place),
    Look(("CHUTES",), _CHUTE, (Rule(marker("triangle", "#b2182b", 2.6), "Chute"),), labels.place),
    Look(("CHUTES",), _CHUTE, (Rule(line("#b2182b", 0.9), "Chute"),), labels.place),
    Look(("KERBS",), _KERB, (Rule(marker("square", "#4d4d4d", 2.0), "Kerb"),), labels.place),
    Look(("KERBS",), _KERB, (Rule(line("#4d4d4d", 0.6), "Kerb"),), labels.place),
)
