"""What one crossing adds to the bill of quantities."""

from __future__ import annotations

import math
from collections.abc import Iterator

from ..hydraulics.gradations import class_for
from ..language import tr
from .entries import Item, Measure, OverallSpan, Values, number, positive, text
from .words import barrel_size, metres, structure, word

_BARRELS = {
    "circular": "Pipe",
    "box": "Box culvert",
    "ellipse": "Elliptical pipe",
    "pipe_arch": "Pipe arch",
}
_BRIDGE_STONE = {
    "abut": "Riprap at abutments",
    "pier": "Riprap at piers",
    "bank": "Riprap on banks",
}


def measures(values: Values, overall_span: OverallSpan) -> Iterator[Measure]:
    kind = structure(values)
    if kind == "culvert":
        yield from _culvert(values, overall_span)
    elif kind == "ford":
        yield from _ford(values)
    elif kind == "bridge":
        yield from _bridge(values)
    else:
        reason = tr("The row has no culvert, ford or bridge: run size.")
        yield Measure(Item(tr("Crossings without a structure")), None, reason)


def lacking(item: Item, values: Values, *names: str) -> Measure | None:
    """The measure that says which of these fields cannot be used, if any."""
    if fields := ", ".join(name for name in names if not positive(values, name)):
        return Measure(item, None, tr(f"A number above zero is needed in {fields}."))
    return None


def product(item: Item, values: Values, *names: str) -> Measure:
    if missing := lacking(item, values, *names):
        return missing
    factors = [values[name] for name in names]
    return Measure(item, math.prod(factors), " × ".join(f"{factor:g}" for factor in factors))


def _culvert(values: Values, overall_span: OverallSpan) -> Iterator[Measure]:
    shape, size = text(values, "shape").lower(), barrel_size(values)
    # Checked but never sized: it is on the road already, and must not be bought again.
    existing = text(values, "verdict") and not text(values, "governs")
    name = "Existing culvert" if existing else _BARRELS.get(shape, "Culvert")
    material = word("material", text(values, "material")) or tr("Material not given")
    item = Item(tr(name), "m", material, size)
    if not size:
        yield Measure(item, None, tr("The size is not known: fill in span_m and rise_m."))
    elif shape == "box" and not existing:
        # The cells share their walls, so a double box is another item, not twice a single one.
        cells = positive(values, "barrels") or 1
        item = Item(item.name, "m", material, f"{cells:g}×{size}" if cells > 1 else size)
        yield lacking(item, values, "barrels", "barrel_m") or product(item, values, "barrel_m")
    else:
        yield product(item, values, "barrels", "barrel_m")
    if not existing:
        yield _outlet_apron(values, overall_span)


def _outlet_apron(values: Values, overall_span: OverallSpan) -> Measure:
    """A trapezoid that widens from the barrels to ``apron_w_m``."""
    item = Item(tr("Riprap at culvert outlets"), "m³", _stone(values, "out_class", "d50_m"))
    if number(values, "apron_m") == 0:
        return Measure(item, 0.0, tr("The apron has no length."))
    needed = ("apron_m", "apron_w_m", "apron_t_m", "span_m", "barrels")
    if missing := lacking(item, values, *needed):
        return missing
    length, far, thickness, span, barrels = (values[name] for name in needed)
    near = min(round(overall_span(text(values, "shape").lower(), span, barrels), 3), far)
    working = f"{length:g} × ({near:g} + {far:g}) / 2 × {thickness:g}"
    return Measure(item, length * (near + far) / 2 * thickness, working)


def _ford(values: Values) -> Iterator[Measure]:
    shape = text(values, "shape")
    yield product(Item(tr("Ford"), "m", word("shape", shape)), values, "span_m")
    vent = positive(values, "vent_m")
    if vent or shape.lower() == "vented":
        size = f"Ø{metres(vent)}" if vent else ""
        item = Item(tr("Pipe under fords"), "m", word("material", "concrete"), size)
        yield lacking(item, values, "vent_m") or product(item, values, "barrels", "barrel_m")
    for length, grade in (
        ("apron_m", _stone(values, "out_class", "d50_m")),
        ("apron_up_m", _stone(values, "up_class", "d50_up_m")),
    ):
        # No tool gives a ford's aprons a thickness: their area is known even if their volume is not.
        yield product(Item(tr("Area of ford aprons"), "m²", grade), values, "span_m", length)
        item = Item(tr("Riprap at fords"), "m³", grade)
        yield product(item, values, "span_m", length, "apron_t_m")


def _bridge(values: Values) -> Iterator[Measure]:
    yield product(Item(tr("Bridge"), "m"), values, "span_m")
    for part, name in _BRIDGE_STONE.items():
        if part == "pier" and number(values, "spans") == 1:
            continue
        item = Item(tr(name), "m³", _stone(values, f"{part}_class", f"{part}_d50_m"))
        field = f"{part}_m3"
        volume = number(values, field)
        if volume is not None and volume >= 0:
            yield Measure(item, volume, f"{field} = {volume:g}")
        elif part == "bank" and not positive(values, "bank_len_m"):
            yield Measure(item, None, tr("Fill in bank_len_m, and run protection."))
        else:
            yield Measure(item, None, tr(f"There is no volume in {field}: run protection."))


def _stone(values: Values, class_field: str, size_field: str) -> str:
    d50 = positive(values, size_field)
    name = text(values, class_field).upper() or (class_for(d50).name.upper() if d50 else "")
    if name == "OVER X":
        return tr("Over class X")
    return tr(f"Class {name}") if name else tr("Class not given")
