"""How kerbs and chutes are drawn."""

from . import labels
from .look import Look
from .symbols import Rule, line, marker

_KERB, _CHUTE = ("krb_open_m", "krb_count"), ("chu_wall_m", "chu_kind")

GUTTER_LOOKS = (
    Look(("CHUTES",), _CHUTE, (Rule(marker("triangle", "#b2182b", 2.6), "Chute"),), labels.place),
    Look(("CHUTES",), _CHUTE, (Rule(line("#b2182b", 0.9), "Chute"),), labels.place),
    Look(("KERBS",), _KERB, (Rule(marker("square", "#4d4d4d", 2.0), "Kerb"),), labels.place),
    Look(("KERBS",), _KERB, (Rule(line("#4d4d4d", 0.6), "Kerb"),), labels.place),
)
