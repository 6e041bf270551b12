"""An alignment's horizontal geometry.

Each element is fixed by its own points, so that errors do not add up and the directions, whose
origin and sense differ between programs, are never needed.
"""

from __future__ import annotations

import cmath
import itertools
import math

import numpy as np

from ...errors import CauceError
from ..design_lines import AGREE, STRAY, Path, arc, chords, straight
from .document import Document, Element, lacks, numbers

_MISFIT = 0.5  # metres by which a curve may miss its own end before it is refused
_SCALE = 0.01  # a stated length within this share may be on the ground, or along chords
_NO_LENGTH = 1e-5  # of a gap that the stations do not count
#: At a share u of its length, a spiral has made u, 3u² − 2u³ or (1 − cos πu) / 2 of its change of
#: curvature. These are the integrals.
_TRANSITIONS = {
    "clothoid": lambda u: u**2 / 2,
    "bloss": lambda u: u**3 - u**4 / 2,
    "cosine": lambda u: (u - np.sin(np.pi * u) / np.pi) / 2,
}


def read_plan(document: Document, alignment: Element, warnings: list[str]) -> Path:
    paths: list[Path] = []
    differences = []
    for element in alignment.iterfind("CoordGeom/*"):
        if element.tag == "Feature":
            continue
        if element.tag not in _READERS:
            raise CauceError(
                f"Elements of type {element.tag} are not read: export the alignment as lines, "
                "arcs and clothoids."
            )
        path = _READERS[element.tag](document, element, warnings)
        if path.length < _NO_LENGTH:
            continue
        if stated := document.length(element, "length"):
            difference = abs(stated - path.length)
            if difference > AGREE + _SCALE * path.length or stated < 0:
                warnings.append(
                    f"Element {len(paths) + 1} ({element.tag}) states a length of {stated:.3f} m "
                    f"but measures {path.length:.3f} m, which the stations follow."
                )
            else:
                differences.append(difference)
                path = Path(path.xy, path.along * stated / path.length)
        paths.append(path)
    if not paths:
        raise CauceError("The alignment has no horizontal geometry: export it with its elements.")
    if max(differences, default=0) > AGREE:
        warnings.append(
            f"The elements' stated lengths differ from their coordinates by up to "
            f"{max(differences):.3f} m: the stations follow the stated lengths."
        )
    return _joined(paths, document.length(alignment, "length"), warnings)


def _joined(paths: list[Path], stated: float | None, warnings: list[str]) -> Path:
    gaps = [math.dist(a.xy[-1], b.xy[0]) for a, b in itertools.pairwise(paths)]
    bare, missing = sum(path.length for path in paths), sum(gap for gap in gaps if gap > AGREE)
    # A gap is a missing element if the stated length has room for it, and otherwise a misfit.
    counted = not stated or abs(bare + missing - stated) < abs(bare - stated)
    xy, along = [paths[0].xy], [paths[0].along]
    for number, (gap, path) in enumerate(zip(gaps, paths[1:], strict=True), 1):
        start, first = along[-1][-1], 1
        if gap > AGREE:
            warnings.append(
                f"There is a gap of {gap:.3f} m after element {number}, {start:.2f} m from the "
                "start: it was closed with a straight line, so check the stations beyond it."
            )
            start, first = start + (gap if counted else _NO_LENGTH), 0
        xy.append(path.xy[first:])
        along.append(start + path.along[first:])
    whole = Path(np.concatenate(xy), np.concatenate(along))
    if stated and abs(whole.length - stated) > AGREE:
        warnings.append(
            f"The alignment states a length of {stated:.3f} m but its elements add up to "
            f"{whole.length:.3f} m: check that the export is complete."
        )
    return whole


def _line(document: Document, element: Element, warnings: list[str]) -> Path:
    return straight(np.array([document.point(element, end) for end in ("Start", "End")]))


def _irregular(document: Document, element: Element, warnings: list[str]) -> Path:
    inner = np.empty((0, 2))
    for tag, width in (("PntList2D", 2), ("PntList3D", 3)):
        if values := numbers(element.findtext(tag), tag):
            if len(values) % width:
                raise lacks(element, tag)
            inner = np.reshape(values, (-1, width))[:, [1, 0]] * document.unit
    start, end = ([document.coordinates(p) for p in element.findall(t)] for t in ("Start", "End"))
    return _through([*start, *inner, *end], element)


def _chain(document: Document, element: Element, warnings: list[str]) -> Path:
    return _through([document.named_point(name) for name in (element.text or "").split()], element)


def _through(points: list[np.ndarray], element: Element) -> Path:
    if len(points) < 2:
        raise lacks(element, "PntList2D")
    xy = np.array(points)
    return straight(xy[np.append(True, np.diff(xy, axis=0).any(axis=1))])


def _turn(element: Element) -> int:
    """1 to the left, and -1 to the right."""
    if (turn := {"ccw": 1, "cw": -1}.get(element.get("rot", "").lower())) is None:
        raise lacks(element, "rot")
    return turn


def _curve(document: Document, element: Element, warnings: list[str]) -> Path:
    start, end = document.point(element, "Start"), document.point(element, "End")
    turn, chord = _turn(element), math.dist(start, end)
    stated = document.length(element, "length")
    if chord < AGREE and (stated or 0) < 2 * AGREE:  # rounding could make a whole circle of it
        return straight(np.array([start, end]))
    if element.find("Center") is not None:
        centre = document.point(element, "Center")
    else:
        radius = abs(document.needed(element, "radius"))
        if not 0 < chord <= 2 * radius + AGREE:
            raise lacks(element, "Center")
        delta = stated / radius if stated else document.angle(element, "delta")
        if delta is None:
            raise lacks(element, "Center")
        left = np.array([start[1] - end[1], end[0] - start[0]]) / chord
        offset = math.sqrt(max(radius**2 - chord**2 / 4, 0))
        centre = (start + end) / 2 + left * offset * (turn if delta < math.pi else -turn)
    first, last = (cmath.phase(complex(*(point - centre))) for point in (start, end))
    sweep = math.tau if chord < STRAY else (turn * (last - first)) % math.tau
    path = arc(start, centre, turn * sweep)
    if stated and abs(path.length - stated) > _MISFIT + 0.1 * stated:
        raise CauceError(
            f"An arc of {stated:.3f} m measures {path.length:.3f} m between its points: check its "
            "rotation, and that the file has northings first."
        )
    return _closed(path, end, element, warnings)


def _curvature(document: Document, element: Element, name: str) -> float:
    if element.get(name, "").strip().upper().lstrip("+-") in ("INF", "INFINITY"):
        return 0.0
    radius = abs(document.needed(element, name))
    return 1 / radius if radius > STRAY else 0.0  # some programs write 0 for a straight


def _spiral(document: Document, element: Element, warnings: list[str]) -> Path:
    if (kind := element.get("spiType", "clothoid")).lower() not in _TRANSITIONS:
        raise CauceError(
            f"Spirals of type {kind} are not read: use clothoids, or export the centreline as a "
            "DXF polyline."
        )
    start, end = document.point(element, "Start"), document.point(element, "End")
    length, turn = document.needed(element, "length"), _turn(element)
    if length < AGREE:
        return straight(np.array([start, end]))
    first, last = (_curvature(document, element, name) for name in ("radiusStart", "radiusEnd"))
    along = np.linspace(0, length, chords(length, max(first, last)) + 1)
    # Gauss's rule integrates the heading over each short chord.
    nodes, weights = np.polynomial.legendre.leggauss(4)
    s = along[:-1, None] + along[1] * (nodes + 1) / 2
    heading = turn * (first * s + (last - first) * length * _TRANSITIONS[kind.lower()](s / length))
    points = np.append(0, np.cumsum(np.exp(1j * heading) @ weights * along[1] / 2))
    bearing = cmath.phase(complex(*(end - start))) - cmath.phase(points[-1])
    if element.find("PI") is not None:
        tangent = complex(*(document.point(element, "PI") - start)) * cmath.exp(-1j * bearing)
        if abs(tangent.imag) > 5 * AGREE:
            warnings.append(
                f"The PI of a spiral lies {abs(tangent.imag):.3f} m off its tangent: check its "
                "rotation and radii."
            )
    points *= cmath.exp(1j * bearing)
    path = Path(start + np.column_stack((points.real, points.imag)), along)
    return _closed(path, end, element, warnings)


def _closed(path: Path, end: np.ndarray, element: Element, warnings: list[str]) -> Path:
    """The curve, with its misclosure spread along it."""
    miss = math.dist(path.xy[-1], end)
    if miss > _MISFIT:
        raise CauceError(
            f"An element {element.tag} misses its own end point by {miss:.3f} m: export the file "
            "again."
        )
    if miss > AGREE:
        warnings.append(
            f"An element {element.tag} misses its own end point by {miss:.3f} m: it was bent to "
            "reach it."
        )
    return Path(path.xy + np.outer(np.linspace(0, 1, len(path.xy)), end - path.xy[-1]), path.along)


_READERS = {
    "Line": _line,
    "Curve": _curve,
    "Spiral": _spiral,
    "IrregularLine": _irregular,
    "Chain": _chain,
}
