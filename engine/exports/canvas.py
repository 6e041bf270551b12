"""What a layer draws with. A place or a direction is a complex number: east + north × 1j."""

from __future__ import annotations

import cmath
import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import ezdxf
import shapely
from ezdxf.enums import TextEntityAlignment

from ..design.bridges import MOST_SKEW_DEG
from ..design.culverts import MOST_SKEW
from ..language import tr
from .entries import OverallSpan, Pen, Values, text

Placed = Mapping[str, Sequence[tuple[Values, Any]]]  # by layer, each row with its shape
_STYLE = "CAUCE"
_LONGEST_TEXT = 250  # AutoCAD's limit is 255
# Ours, in metres: how far from a crossing its road or stream may be, and the chords measured.
_NEAR = 100.0
_ROAD_CHORD = 5.0
_STREAM_CHORDS = (15.0, 40.0, 100.0)
#: A radius, or corners, in text heights.
_SYMBOLS: dict[str, float | tuple[complex, ...]] = {
    "CULVERT": 0.5,
    "FORD": (-0.6 + 0.35j, 0.6 + 0.35j, -0.7j),
    "BRIDGE": (-0.5 - 0.5j, 0.5 - 0.5j, 0.5 + 0.5j, -0.5 + 0.5j),
    "CROSSING": (-0.6, 0.6j, 0.6, -0.6j),
    "RING": 0.85,
    "POINT": 0.25,
}


def literal(words: str) -> str:
    r"""For a TEXT entity, which has no braces or \P but does have %%c, ^J and \U+.

    >>> print(literal("%%c 5% a^b\n{\\P}"))
    %%%%%%c 5% a^ b {\P}
    """
    words = re.sub("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]+", " ", words)[:_LONGEST_TEXT]
    words = re.sub(r"%{2,}", lambda run: "%%%" * len(run[0]), words).replace("^", "^ ")
    return re.sub(r"\\(?=[UuMm]\+)", r"\\U+005C", words)


def _xy(place: complex) -> tuple[float, float]:
    return round(place.real, 4), round(place.imag, 4)


def place_of(point: Any) -> complex:
    return complex(point.x, point.y)


def chord(line: Any, along: float, half: float) -> complex | None:
    """The direction of a line about a distance along it."""
    start, end = (place_of(line.interpolate(max(along + d, 0.0))) for d in (-half, half))
    return (end - start) / abs(end - start) if end != start else None


class Canvas:
    def __init__(
        self, layers: Placed, height: float, overall_span: OverallSpan, warn: Callable[[str], None]
    ) -> None:
        self.layers, self.height, self.overall_span = layers, height, overall_span
        self._warn = warn
        self.remarks: list[str] = []
        self.document = ezdxf.new("R2010", units=ezdxf.units.M)
        self.document.styles.add(_STYLE, font="arial.ttf")
        self._space = self.document.modelspace()

    def remark(self, words: str) -> None:
        """A line under the drawing."""
        self.remarks.append(words)

    def warn(self, english: str) -> None:
        self._warn(english)
        self.remark(tr(english))

    def _on(self, pen: Pen) -> dict[str, Any]:
        if pen.name not in self.document.layers:
            layer = self.document.layers.add(pen.name, color=pen.colour, lineweight=pen.weight)
            layer.description = tr(pen.description)
        return {"layer": pen.name}

    def line(self, places: Sequence[complex], pen: Pen, closed: bool = False) -> None:
        line = self._space.add_lwpolyline([], close=closed, dxfattribs=self._on(pen))
        # All at once: ezdxf copies the whole array for each vertex that is appended.
        line.lwpoints.set([(*_xy(place), 0, 0, 0) for place in places])

    def symbol(self, name: str, pen: Pen, at: complex) -> None:
        block_name, outline = f"CAUCE-{name}", _SYMBOLS[name]
        if block_name not in self.document.blocks:
            block = self.document.blocks.new(block_name)
            if isinstance(outline, tuple):
                block.add_lwpolyline(map(_xy, outline), close=True)
            else:
                block.add_circle((0, 0), outline)
        self._space.add_blockref(block_name, _xy(at), self._on(pen)).set_scale(self.height)

    def write(
        self,
        words: str,
        pen: Pen,
        at: complex,
        direction: complex = 1,
        align: str = "MIDDLE_LEFT",
        scale: float = 1.0,
    ) -> None:
        if words:
            entity = self._space.add_text(
                literal(words),
                height=self.height * scale,
                rotation=math.degrees(cmath.phase(direction)),
                dxfattribs={**self._on(pen), "style": _STYLE},
            )
            entity.set_placement(_xy(at), align=TextEntityAlignment[align])

    def label(self, words: str, pen: Pen, at: complex, way: complex = 1, clear: float = 0) -> None:
        """Text that runs away from a symbol, the right way up."""
        way = way if way.real > 1e-9 or (way.real > -1e-9 and way.imag > 0) else -way
        self.write(words, pen, at + way * (max(clear, self.height) + self.height / 2), way)

    def points(self, layer: str) -> Iterator[tuple[Values, complex]]:
        others = 0
        for values, shape in self.layers.get(layer, ()):
            if shapely.get_num_coordinates(shape) == 1:
                yield values, place_of(shape.centroid)
            else:
                others += 1
        if others:
            self.warn(f"{others} rows of {layer} are not points, so they are not drawn.")

    @staticmethod
    def most_skew(structure: str) -> float:
        """Beyond which the structure was sized for a realigned stream."""
        return MOST_SKEW_DEG if structure == "bridge" else MOST_SKEW

    @cached_property
    def _lines(self) -> dict[str, tuple[list[Values], Any]]:
        found = {}
        for layer in ("ROADS", "STREAMS", "CHANNELS"):
            parts = [
                (values, part)
                for values, shape in self.layers.get(layer, ())
                for part in shapely.get_parts(shape)
                if part.geom_type == "LineString"
            ]
            found[layer] = [v for v, _ in parts], shapely.STRtree([part for _, part in parts])
        return found

    def _near(self, layer: str, point: Any) -> list[tuple[Values, Any]]:
        rows, tree = self._lines[layer]
        found = [(rows[i], tree.geometries[i]) for i in tree.query(point, "dwithin", _NEAR)]
        return sorted(found, key=lambda pair: pair[1].distance(point))

    def road_at(self, at: complex, name: str) -> complex | None:
        """The direction of the nearest road of that name, or else of the nearest road."""
        point = shapely.Point(at.real, at.imag)
        near = self._near("ROADS", point)
        for _, line in [pair for pair in near if text(pair[0], "road") == name] or near:
            return chord(line, line.project(point), _ROAD_CHORD)
        return None

    def stream_at(self, at: complex, crossing: str) -> list[complex]:
        """Downstream, by several chords of the nearest stream or else of the crossing's channel."""
        point = shapely.Point(at.real, at.imag)
        channels = [p for p in self._near("CHANNELS", point) if text(p[0], "id") == crossing]
        lines = [line for _, line in self._near("STREAMS", point)[:1] or channels[:1]]
        chords = (chord(ln, ln.project(point), half) for ln in lines for half in _STREAM_CHORDS)
        return [found for found in chords if found]
