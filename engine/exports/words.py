"""A row's values as a document says them."""

from __future__ import annotations

from .. import notes
from ..fields.words import WORDS
from ..formats.channel_rows import WORDS as CHANNEL_WORDS
from ..language import tr
from .entries import Values, number, positive, text


def word(name: str, value: str) -> str:
    """One of Cauce's own words for a field, translated; anything else as it was typed."""
    known = (WORDS.get(name) or CHANNEL_WORDS.get(name, {})).get(value.lower())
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
