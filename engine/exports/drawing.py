"""The study in plan, as DXF."""

from __future__ import annotations

import io
import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import shapely
from ezdxf import bbox
from pyproj import CRS
from pyproj.exceptions import ProjError

from ..errors import CauceError
from ..language import tr
from ..progress import Progress
from ..table import Table
from .canvas import Canvas, Placed, chord, place_of
from .entries import Entry, OverallSpan, Pen
from .projection import crs_name, drawing_crs, projected
from .registry import ENTRIES

_NOTES = Pen("CAUCE-NOTES", 7, "Notes")
# Ours. Text is 2.5 mm high when the drawing fills 500 mm of paper, unless labels would touch.
_HEIGHTS_ACROSS = 200
_LEAST_HEIGHT = 0.5
_SCREEN = 1.3  # the narrowest, width over height


def as_dxf(
    layers: Mapping[str, Table], chosen: str | None, overall_span: OverallSpan, progress: Progress
) -> bytes:
    warnings: list[str] = []
    placed, crs = _placed(layers, chosen, warnings)
    shapes = [shape for rows in placed.values() for _, shape in rows]
    west, south, east, north = shapely.total_bounds(shapes) if shapes else (0.0, 0.0, 0.0, 0.0)
    size = max(east - west, north - south)
    canvas = Canvas(placed, _text_height(placed, size), overall_span, progress.warn)
    if crs is not None:
        sentence = f"The drawing is in metres, in {crs_name(crs)}."
        progress.info(sentence)
        canvas.remark(tr(sentence))
    for warning in warnings:
        canvas.warn(warning)
    # The first entry is drawn last, on top.
    for entry in progress.each([entry for entry in ENTRIES[::-1] if entry.name in placed]):
        if entry.pen:
            _draw_shapes(canvas, entry, entry.pen)
        if entry.draw:
            entry.draw(canvas, layers[entry.name])
    scale = max(size / _HEIGHTS_ACROSS / canvas.height, 1.0)
    for line, remark in enumerate(canvas.remarks):
        below = (18 + 2 * line * scale) * canvas.height  # clear of a label that points south
        canvas.write(remark, _NOTES, complex(west, south - below), scale=scale)
    _frame(canvas.document, (west, south), (east, north))
    file = io.StringIO()
    canvas.document.write(file)
    return file.getvalue().encode("utf-8")


def _placed(
    layers: Mapping[str, Table], chosen: str | None, warnings: list[str]
) -> tuple[Placed, CRS | None]:
    """The rows that have a shape, in the CRS that the first layer with any leads to."""
    placed, crs = {}, None
    for name in (e.name for e in ENTRIES if e.name in layers and (e.pen or e.draw)):
        table = layers[name]
        shapes = shapely.from_wkb(np.array([f.wkb for f in table.features], object))
        shapes[~np.isfinite(shapely.bounds(shapes)).all(axis=1)] = None
        if shapely.is_geometry(shapes).any():
            try:
                if crs is None:
                    middle = np.nanmedian(shapely.bounds(shapes), axis=0).reshape(2, 2).mean(axis=0)
                    crs = drawing_crs(table.crs or "", middle[0], middle[1], chosen)
                shapes = projected(shapes, table.crs or "", crs)
            except ProjError:
                raise CauceError(
                    f"The layer given as {name} has no usable CRS: set the one that its "
                    "coordinates are in, or ask for no drawing."
                ) from None
        rows = zip(table.features, shapes, strict=True)
        placed[name] = [(feature.values, shape) for feature, shape in rows if shape is not None]
        # A crossing that makes no pond keeps its row among the ponds.
        if (lost := len(shapes) - len(placed[name])) and name != "PONDS":
            warnings.append(f"{lost} rows of {name} have no place on the map and are not drawn.")
    return placed, crs


def _text_height(placed: Placed, size: float) -> float:
    height = size / _HEIGHTS_ACROSS
    points = shapely.centroid([shape for _, shape in placed.get("CROSSINGS", ())])
    if len(points) > 1:
        _, gaps = shapely.STRtree(points).query_nearest(points, None, True, exclusive=True)
        if len(gaps):
            height = min(height, float(np.quantile(gaps, 0.1)) / 2)
    height = max(height, _LEAST_HEIGHT)
    power = 10.0 ** math.floor(math.log10(height))
    return max(step for step in (1, 2, 2.5, 5) if step * power <= height * 1.001) * power


def _draw_shapes(canvas: Canvas, entry: Entry, pen: Pen) -> None:
    lettering, written = replace(pen, name=f"{pen.name}-LABELS", weight=18), set()
    for values, shape in canvas.layers[entry.name]:
        parts = [p for p in shapely.get_parts(shapely.get_parts(shape)) if not p.is_empty]
        for part in parts:
            if part.geom_type == "Point":
                canvas.symbol("POINT", pen, place_of(part))
                continue
            closed = part.geom_type == "Polygon"
            for line in shapely.get_rings(part) if closed else [part]:
                places = (shapely.get_coordinates(line) @ (1, 1j)).tolist()
                canvas.line(places[:-1] if closed else places, pen, closed)
        words = entry.caption(values) if entry.caption else ""
        if words and words not in written:  # a road in many pieces is named once
            written.add(words)
            _caption(canvas, words, lettering, max(parts, key=lambda part: part.length))


def _caption(canvas: Canvas, words: str, pen: Pen, shape: Any) -> None:
    if shape.geom_type == "Point":
        canvas.write(words, pen, place_of(shape) - canvas.height, 1, "MIDDLE_RIGHT", 0.8)
    elif shape.geom_type == "Polygon":
        canvas.write(words, pen, place_of(shape.point_on_surface()), 1, "MIDDLE_CENTER", 0.8)
    else:
        way = chord(shape, shape.length / 2, 5 * canvas.height) or 1
        way = way if way.real >= 0 else -way
        at = place_of(shape.interpolate(shape.length / 2)) + way * 2j * canvas.height
        canvas.write(words, pen, at, way, "MIDDLE_CENTER")


def _frame(document: Any, *corners: tuple[float, float]) -> None:
    """Record the extent, and open on it."""
    space = document.modelspace()
    box = bbox.extents(space.query("TEXT INSERT"), fast=True)
    box.extend(corners)
    space.reset_extents(box.extmin, box.extmax)
    document.header["$EXTMIN"], document.header["$EXTMAX"] = box.extmin, box.extmax
    height = 1.1 * max(box.size.y, box.size.x / _SCREEN, 50.0)
    document.set_modelspace_vport(height, box.center.vec2)
