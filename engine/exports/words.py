"""A row's values as a document says them."""

from __future__ import annotations

from .. import notes
from ..fields.gutters import CHUTE_KINDS
from ..formats.channel_rows import WORDS as CHANNEL_WORDS
from ..language import tr
from .entries import Values, number, positive, text

_WORDS = {
    **CHANNEL_WORDS,
    "status": {"ok": "OK", "note": "Note", "warning": "Warning", "error": "Error"},
    "structure": {"culvert": "Culvert", "ford": "Ford", "bridge": "Bridge"},
    "shape": {
        "circular": "Circular",
        "box": "Box",
        "ellipse": "Ellipse",
        "pipe_arch": "Pipe arch",
        "trapezoidal": "Trapezoidal",
        "triangular": "Triangular",
        "parabolic": "Parabolic",
        "vented": "Vented",
    },
    "material": {
        "concrete": "Concrete",
        "cmp": "Corrugated metal",
        "hdpe": "HDPE",
        "pvc": "PVC",
        "corrugated_pe": "Corrugated polyethylene",
        "masonry": "Masonry",
    },
    "inlet": {
        "square_headwall": "Headwall, square edge",
        "projecting": "Projecting",
        "mitered": "Mitred to the slope",
        "groove_headwall": "Headwall, groove end",
        "groove_projecting": "Projecting, groove end",
        "bevel_45": "Bevel of 45°",
        "bevel_33": "Bevel of 33°",
        "wingwall_30_75": "Wingwalls at 30° to 75°",
        "wingwall_90_15": "Wingwalls at 90° or 15°",
        "wingwall_0": "Parallel wingwalls",
    },
    "chu_kind": CHUTE_KINDS,
    "coupling": {"single": "One pump", "series": "In series", "parallel": "In parallel"},
    "pump_type": {
        "axial": "Axial flow",
        "mixed": "Mixed flow",
        "radial": "Radial flow",
        "multistage": "In stages",
    },
    "control": {"inlet": "Inlet", "outlet": "Outlet"},
    "abutment": {"vertical": "Vertical", "wingwall": "Wingwalls", "spill_through": "Spill-through"},
    # A verdict, not a password.
    "verdict": {"pass": "Passes", "fail": "Fails"},  # nosec B105
    "kind": {"sag": "Sag", "stream beside road": "Stream beside road"},
    **{f"{part}_class": {"over x": "Over X"} for part in ("out", "up", "abut", "pier", "bank")},
}


def word(name: str, value: str) -> str:
    """One of Cauce's own words for a field, translated; anything else as it was typed."""
    known = _WORDS.get(name, {}).get(value.lower())
    return tr(known) if known else value


def said(values: Values, name: str) -> object:
    value = values.get(name)
    if name == "notes":
        return "\n".join(map(_with_level, notes.parse(value))) or None
    return word(name, value) if isinstance(value, str) else value


def note_text(note: notes.Note) -> str:
    return tr(note.text) if note.tool else note.text


def _with_level(note: notes.Note) -> str:
    sentence = note_text(note)
    return sentence if note.level == "note" else f"{word('status', note.level)}: {sentence}"


def metres(value: float) -> str:
    """
    >>> metres(1.2), metres(0.914)
    ('1.20', '0.914')
    """
    return f"{value:.3f}".removesuffix("0")


def station(values: Values) -> str:
    """
    >>> station({"station_m": 3419.6}), station({"station_m": -8.2})
    ('3+420', '-0+008')
    """
    along = number(values, "station_m")
    if along is None:
        return text(values, "station")
    whole = round(along)
    return f"{'-' * (whole < 0)}{abs(whole) // 1000}+{abs(whole) % 1000:03d}"


def structure(values: Values) -> str:
    """An inventory has no such field, but whatever has a barrel's shape is a culvert."""
    has_barrel = text(values, "shape").lower() in ("circular", "box", "ellipse", "pipe_arch")
    return text(values, "structure").lower() or ("culvert" if has_barrel else "")


def barrel_size(values: Values) -> str:
    """
    >>> barrel_size({"shape": "circular", "rise_m": 1.2}), barrel_size({"span_m": 2, "rise_m": 1})
    ('Ø1.20', '2.00×1.00')
    """
    span, rise = positive(values, "span_m"), positive(values, "rise_m")
    if text(values, "shape").lower() == "circular" and (diameter := span or rise):
        return f"Ø{metres(diameter)}"
    return f"{metres(span)}×{metres(rise)}" if span and rise else ""


def crossing_label(values: Values) -> str:
    """
    >>> crossing_label({"station_m": 3420, "shape": "circular", "span_m": 1.2, "barrels": 2})
    '3+420 · 2×Ø1.20'
    """
    kind, span = structure(values), positive(values, "span_m")
    if kind == "culvert" and (size := barrel_size(values)):
        barrels = positive(values, "barrels") or 1
        what = f"{barrels:g}×{size}" if barrels > 1 else size
    else:
        what = word("structure", kind) + (f" {span:g} m" if kind and span else "")
    return " · ".join(filter(None, (station(values) or text(values, "id"), what)))
