"""The lines of a DXF drawing's model space, in world coordinates."""

from __future__ import annotations

import contextlib
import math
import pathlib
import struct
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import ezdxf
import ezdxf.math
import numpy as np
from scipy.interpolate import BSpline

from ...errors import CauceError
from ...limits import DXF_ENTITIES
from ..design_lines import FOOT, LARGEST, STRAY, SURVEY_FOOT, Path, arc, straight
from ..text import read_bytes

#: Metres in each value of $INSUNITS that a road could be drawn in.
_METRES = {
    **{1: FOOT / 12, 2: FOOT, 3: 5280 * FOOT, 4: 0.001, 5: 0.01, 6: 1.0, 7: 1000.0},
    **{10: 3 * FOOT, 14: 0.1, 21: SURVEY_FOOT},
}
_KINDS = ("LINE", "ARC", "LWPOLYLINE", "POLYLINE", "SPLINE", "ELLIPSE")
# What starts an entity: its class, or in older drawings only the group code 0.
_ENTITY_MARKS = (b"AcDbEntity", b"\n  0\n", b"\n  0\r\n")
_DEEPEST_BLOCK = 4
_SPLINE_FRAME = 16  # flags a vertex that steers a smoothed polyline and is not on it
# ezdxf lets a damaged file fail in whichever built-in error it first meets.
_DAMAGE = (
    *(ezdxf.DXFError, OSError, ValueError, TypeError, LookupError, ArithmeticError),
    *(AttributeError, AssertionError, StopIteration, RuntimeError, struct.error),
)


@dataclass(frozen=True)
class Stroke:
    path: Path
    z: np.ndarray | None = None  # only of entities that can rise and fall
    directed: bool = True  # an ARC always runs anticlockwise, however it was drawn


@contextlib.contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        with np.errstate(all="raise", under="ignore"):
            yield
    except _DAMAGE as error:
        cause = " ".join(str(error).split())[:120] or type(error).__name__
        raise CauceError(
            f"The drawing {name} cannot be read ({cause}): save it again as DXF."
        ) from None


class Drawing:
    def __init__(self, path: pathlib.Path) -> None:
        self.name = path.name
        self.layers: dict[str, list[Any]] = {}
        self._spelled: dict[str, str] = {}  # layer names ignore case
        self._count = 0
        self._check(max(map(read_bytes(path).count, _ENTITY_MARKS)))  # parsing them takes minutes
        with _reading(self.name):
            document = ezdxf.readfile(path)
            # Older drawings cannot state a unit, whatever default the library gives them.
            stated = document.header.get("$INSUNITS") if document.dxfversion > "AC1009" else None
            self.unit = _METRES.get(stated or 0)
            self._collect(document.modelspace(), "0", 0)
            self.hidden = {
                self._spelled.get(layer.dxf.name.casefold())
                for layer in document.layers
                if layer.is_off() or layer.is_frozen()
            }
        if not self.layers:
            raise CauceError(
                f"The drawing {self.name} has no lines in its model space: explode the alignment "
                "to a polyline, or export it as LandXML."
            )

    def _check(self, entities: int) -> None:
        if entities > DXF_ENTITIES:
            raise CauceError(
                f"The drawing {self.name} has too many entities: save the centreline alone."
            )

    def _collect(self, entities: Iterable[Any], inherited: str, depth: int) -> None:
        for entity in entities:
            self._count += 1
            self._check(self._count)
            kind = entity.dxftype()
            if kind not in (*_KINDS, "INSERT"):
                continue
            layer = ezdxf.decode_dxf_unicode(entity.dxf.layer)
            layer = inherited if layer == "0" else self._spelled.setdefault(layer.casefold(), layer)
            if kind == "INSERT":
                if depth < _DEEPEST_BLOCK and entity.block() is not None:
                    self._collect(entity.virtual_entities(), layer, depth + 1)
            elif kind != "POLYLINE" or entity.is_2d_polyline or entity.is_3d_polyline:
                self.layers.setdefault(layer, []).append(entity)

    def strokes(self, layer: str, unit: float) -> list[Stroke]:
        """In metres, if the drawing's unit is ``unit`` metres."""
        with _reading(self.name):
            found = (_READERS[entity.dxftype()](entity, unit) for entity in self.layers[layer])
            return [stroke for stroke in found if stroke and stroke.path.length > STRAY]


def _metres(values: Any, unit: float) -> np.ndarray:
    array = np.array(values, float)
    if not (np.abs(array) < LARGEST).all():
        raise ValueError(np.abs(array).max())
    return array * unit


def _spatial(xyz: np.ndarray) -> Stroke | None:
    if len(xyz) < 2:
        return None
    xyz = xyz[np.append(True, np.diff(xyz[:, :2], axis=0).any(axis=1))]
    return Stroke(straight(xyz[:, :2]), xyz[:, 2])


def _in_world(entity: Any, path: Path, elevation: float) -> Path:
    """From the entity's own plane, which is upside down in a mirrored one."""
    plane = entity.ocs()
    if not plane.transform:
        return path
    axes = _metres([plane.ux.xyz, plane.uy.xyz, plane.uz.xyz], 1.0)
    xy = path.xy @ axes[:2, :2] + elevation * axes[2, :2]
    return Path(xy, path.along) if abs(axes[2, 2]) > 1 - 1e-12 else straight(xy)


def _line(entity: Any, unit: float) -> Stroke | None:
    return _spatial(_metres([entity.dxf.start.xyz, entity.dxf.end.xyz], unit))


def _arc(entity: Any, unit: float) -> Stroke | None:
    *centre, z, radius = _metres([*entity.dxf.center.xyz, entity.dxf.radius], unit)
    first, last = np.radians(_metres([entity.dxf.start_angle, entity.dxf.end_angle], 1.0))
    start = np.array(centre) + radius * np.array([math.cos(first), math.sin(first)])
    path = arc(start, np.array(centre), (last - first) % math.tau)
    return Stroke(_in_world(entity, path, z), directed=False)


def _bulged(entity: Any, rows: list[Any], z: float, unit: float) -> Stroke | None:
    """Rows of x, y and bulge: the tangent of a quarter of the angle of the arc that follows."""
    if len(rows) < 2:
        return None
    table = _metres(rows + rows[:1] if entity.is_closed else rows, 1.0)
    table = table[np.append(np.diff(table[:, :2], axis=0).any(axis=1), True)]
    points, bulges = table[:, :2] * unit, table[:-1, 2]
    path = straight(points)
    if bulges.any():
        xy, along = [points[:1]], [np.zeros(1)]
        for start, end, bulge in zip(points[:-1], points[1:], bulges, strict=True):
            part = straight(np.array([start, end]))
            if abs(bulge) > 1e-7:
                left = np.array([start[1] - end[1], end[0] - start[0]])
                centre = (start + end) / 2 + left * (1 / bulge - bulge) / 4
                part = arc(start, centre, 4 * math.atan(bulge))
            xy.append(part.xy[1:])
            along.append(along[-1][-1] + part.along[1:])
        path = Path(np.concatenate(xy), np.concatenate(along))
    return Stroke(_in_world(entity, path, float(_metres(z, unit))))


def _light_polyline(entity: Any, unit: float) -> Stroke | None:
    return _bulged(entity, list(entity.get_points("xyb")), entity.dxf.elevation, unit)


def _polyline(entity: Any, unit: float) -> Stroke | None:
    vertices = [v.dxf for v in entity.vertices if not v.dxf.flags & _SPLINE_FRAME]
    if entity.is_2d_polyline:
        rows = [(v.location.x, v.location.y, v.bulge) for v in vertices]
        return _bulged(entity, rows, entity.dxf.elevation.z, unit)
    closing = vertices[:1] if entity.is_closed else []
    return _spatial(_metres([v.location.xyz for v in vertices + closing], unit))


def _spline(entity: Any, unit: float) -> Stroke | None:
    curve = entity.construction_tool()
    if entity.dxftype() == "ELLIPSE":
        curve = ezdxf.math.rational_bspline_from_ellipse(curve)
    points = _metres([point.xyz for point in curve.control_points], unit)
    weights = _metres(curve.weights() or np.ones(len(points)), 1.0)[:, None]
    knots = _metres(curve.knots(), 1.0)
    weighted = BSpline(knots, np.hstack((points * weights, weights)), curve.degree)

    def at(t: np.ndarray) -> np.ndarray:
        values = weighted(t)
        return _metres(values[:, :3] / values[:, 3:], 1.0)

    spans = np.unique(knots[curve.degree : len(points) + 1])
    t = np.unique(np.linspace(spans[:-1], spans[1:], 4))
    for _ in range(10):
        xyz, middles = at(t), (t[:-1] + t[1:]) / 2
        coarse = np.linalg.norm(at(middles) - (xyz[:-1] + xyz[1:]) / 2, axis=1) > STRAY
        if not coarse.any():
            break
        t = np.union1d(t, middles[coarse])
    return _spatial(at(t))


_READERS: dict[str, Callable[[Any, float], Stroke | None]] = {
    "LINE": _line,
    "ARC": _arc,
    "LWPOLYLINE": _light_polyline,
    "POLYLINE": _polyline,
    "SPLINE": _spline,
    "ELLIPSE": _spline,
}
