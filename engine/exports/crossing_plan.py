"""Crossings in the drawing: a symbol, a label, and the structure to scale."""

from __future__ import annotations

import cmath
import math
from collections import Counter
from typing import TYPE_CHECKING

from ..language import tr
from ..table import Table
from .entries import Pen, Values, number, positive, text
from .words import crossing_label, structure

if TYPE_CHECKING:
    from .canvas import Canvas

_SYMBOLS = {
    "culvert": ("CULVERT", Pen("CAUCE-CULVERTS", 94, "Culverts", 35)),
    "ford": ("FORD", Pen("CAUCE-FORDS", 32, "Fords", 35)),
    "bridge": ("BRIDGE", Pen("CAUCE-BRIDGES", 202, "Bridges", 35)),
}
_UNSIZED = ("CROSSING", Pen("CAUCE-CROSSINGS", 8, "Crossings without a structure", 35))
_FLAGS = {
    "warning": Pen("CAUCE-WARNINGS", 40, "Crossings with warnings"),
    "error": Pen("CAUCE-ERRORS", 1, "Crossings with errors", 50),
}
_LABELS = Pen("CAUCE-LABELS", 7, "Labels of the crossings")
_TO_SCALE = Pen("CAUCE-STRUCTURES", 7, "Structures to scale", 35)
_ROUGH = Pen("CAUCE-STRUCTURES-APPROX", 6, "Structures to scale, direction to be checked", 35)
_SQUARE = math.radians(1.0)  # a skew too small for its side to matter


def draw(canvas: Canvas, table: Table) -> None:
    counts: Counter[Pen | None] = Counter()
    for values, at in canvas.points("CROSSINGS"):
        kind, road = structure(values), canvas.road_at(at, text(values, "road"))
        canvas.symbol(*_SYMBOLS.get(kind, _UNSIZED), at)
        if flag := _FLAGS.get(text(values, "status")):
            canvas.symbol("RING", flag, at)
        reach = 0.0
        if kind in _SYMBOLS and text(values, "status") != "error":
            pen, reach = _structure(canvas, values, at, road)
            counts[pen] += 1
        # Square to the road, as stations are lettered, so that neighbours do not overlap.
        canvas.label(crossing_label(values), _LABELS, at, road * 1j if road else 1, reach)
    if rough := counts[_ROUGH]:
        canvas.warn(
            f"The direction of {rough} structures is approximate: check them on the layer "
            f"{_ROUGH.name}."
        )
    if undrawn := counts[None]:
        canvas.warn(
            f"{undrawn} structures are drawn only as symbols: they need their sizes, ROADS, and "
            "CHANNELS or STREAMS."
        )
    if counts[_TO_SCALE] or rough:
        canvas.remark(tr("Structures are to scale and centred on the crossing; symbols are not."))


def _structure(
    canvas: Canvas, values: Values, at: complex, road: complex | None
) -> tuple[Pen | None, float]:
    """Draw it if it can be; give the layer used, and how far it reaches from the centreline."""
    kind, span = structure(values), positive(values, "span_m")
    courses = canvas.stream_at(at, text(values, "id"))
    flow, sure = _direction(number(values, "skew_deg"), road, courses, canvas.most_skew(kind))
    pen = _TO_SCALE if sure else _ROUGH
    if not (flow and span):
        return None, 0.0
    if kind == "culvert":
        length, barrels = positive(values, "barrel_m"), positive(values, "barrels")
        if not (length and barrels):
            return None, 0.0
        count = math.ceil(barrels)
        between = canvas.overall_span(text(values, "shape").lower(), span, count) - span
        for index in range(count):
            offset = between * (index / (count - 1) - 0.5) if count > 1 else 0.0
            _outline(canvas, pen, at + flow * 1j * offset, flow * length, flow * 1j * span)
        return pen, length / 2
    if not road:
        return None, 0.0
    if kind == "ford":  # no field gives its width, so it is a line along the road
        canvas.line([at - road * span / 2, at + road * span / 2], _TO_SCALE)
        return _TO_SCALE, 0.0
    if not (width := positive(values, "deck_w_m")):
        return None, 0.0
    left, right = number(values, "abut_l_m"), number(values, "abut_r_m")
    if left is not None and right is not None and right > left:
        rightwards = road if (road / flow).imag < 0 else -road
        at += rightwards * span * (left + right) / 2 / (right - left)
        pen = pen if courses else _ROUGH  # without a stream, left and right are not known
    _outline(canvas, pen, at, flow * width, road * span)
    return pen, width / 2


def _outline(canvas: Canvas, pen: Pen, centre: complex, along: complex, across: complex) -> None:
    corners = ((-1, -1), (1, -1), (1, 1), (-1, 1))
    canvas.line([centre + (a * along + b * across) / 2 for a, b in corners], pen, closed=True)


def _direction(
    skew_deg: float | None, road: complex | None, courses: list[complex], most_deg: float
) -> tuple[complex | None, bool]:
    """Downstream along the structure, and whether that is sure.

    skew_deg has no sign: its side is that of the stream, if all the stream's chords agree on it.
    """
    course = sum(courses, 0j)
    if road is None or skew_deg is None:
        return (course / abs(course) if course else None), False
    normal = road * 1j if not course or (course / (road * 1j)).real >= 0 else road * -1j
    skew = math.radians(min(abs(skew_deg), most_deg))
    if skew < _SQUARE and not course:
        return normal, True
    if not course:
        return None, False
    side = math.copysign(1, (course / normal).imag)
    agreed = all(side * (chord / normal).imag > 0 for chord in courses)
    return normal * cmath.rect(1, side * skew), agreed or skew < _SQUARE
