"""A channel's row as documents read it: its words, and whether it was edited since its run."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..fields import names
from ..fields.channels import SECTION, SHARED, SHARED_DATA
from ..language import tr
from ..places import coefficients
from .row_checks import digest

Values = Mapping[str, Any]
WORDS = {
    "ch_shape": {
        "trapezoidal": "Trapezoidal",
        "rectangular": "Rectangular",
        "triangular": "Triangular",
        "circular": "Circular",
        "parabolic": "Parabolic",
    },
    "lining": {row["key"]: row["case"] for row in coefficients("channel_linings")},
    "ch_regime": {
        "subcritical": "Subcritical",
        "critical": "Critical",
        "supercritical": "Supercritical",
    },
    "ch_class": {
        "small": "Small",
        "medium": "Medium",
        "large": "Large",
        "very_large": "Very large",
    },
}
_WORKED = tuple(
    name
    for name in (*SHARED_DATA, *SHARED, *names("Line levels", "Channel, given", "Channel"))
    if name != "length_m"
)


def _number(values: Values, name: str) -> float | None:
    value = values.get(name)
    return float(value) if isinstance(value, int | float) else None


def _text(values: Values, name: str) -> str:
    value = values.get(name)
    return "" if value is None else str(value).strip()


def stamp(values: Values) -> str:
    return f"{digest(values, SECTION)}-{digest(values, _WORKED)}"


def is_as_computed(values: Values) -> bool:
    return _text(values, "row_check") == stamp(values)


def has_its_section(values: Values) -> bool:
    return _text(values, "row_check").startswith(digest(values, SECTION))


def label(values: Values, name: str) -> str:
    known = WORDS[name].get(_text(values, name).lower())
    return tr(known) if known else _text(values, name)


def channel_name(values: Values) -> str:
    """The user's name for it, or its id."""
    named = (_text(values, key) for key in values if key.lower() in ("name", "nombre"))
    return next(filter(None, named), _text(values, "id"))


def size_text(values: Values) -> str:
    """
    >>> size_text({"ch_shape": "trapezoidal", "base_m": 0.6, "height_m": 0.85, "side_hv": 1.5})
    '0.6×0.85, 1.5:1'
    """
    shape = _text(values, "ch_shape").lower()
    base, top, diameter, height, left, right = (_number(values, name) for name in SECTION[1:])
    if shape == "circular" and diameter:
        return f"Ø{diameter:g}" + (f"×{height:g}" if height and height != diameter else "")
    width = {"parabolic": top, "triangular": 0.0}.get(shape, base)
    if width is None or height is None:
        return ""
    banks = (left, right) if shape in ("trapezoidal", "triangular") else ()
    sides = " / ".join(f"{side:g}:1" for side in banks if side is not None)
    mark = {"parabolic": "U ", "triangular": "V "}.get(shape, "")
    size = f"{width:g}×{height:g}" if width else f"{height:g}"
    return mark + ", ".join(filter(None, (size, sides)))
