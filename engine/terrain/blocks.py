"""A city block, in ground metres, shared among its sides: each takes what is nearest to it."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
import shapely
from scipy.spatial import KDTree, Voronoi

_SEEDS = 1500  # along the outline of a block that is not convex


def split_block(
    block: shapely.Polygon, tolerance: float
) -> list[tuple[shapely.LineString, shapely.Geometry]]:
    """Each side with its area. The divides of a convex block are exactly its bisectors.

    >>> [part.area for _, part in split_block(shapely.box(0, 0, 100, 60), 0.5)]
    [900.0, 2100.0, 900.0, 2100.0]
    """
    ring = shapely.simplify(shapely.Polygon(block.exterior), tolerance)
    corners = shapely.get_coordinates(shapely.geometry.polygon.orient(ring).exterior)
    sides = [np.array(pair) for pair in pairwise(corners) if (pair[0] != pair[1]).any()]
    sides = _without_false_corner(sides, tolerance)
    is_convex = ring.convex_hull.area <= ring.area * (1 + 1e-9)
    cells = _bisected(sides, block) if is_convex else _nearest(sides, block)
    parts = (_areal(shapely.intersection(block, cell)) for cell in cells)
    return [
        (shapely.LineString(side), part)
        for side, part in zip(sides, parts, strict=True)
        if part.area > 0
    ]


def _without_false_corner(sides: list[np.ndarray], tolerance: float) -> list[np.ndarray]:
    """Simplifying may keep the ring's first vertex, even in the middle of a side."""
    whole = np.array([sides[-1][0], sides[0][1]])
    bend = shapely.LineString(whole).distance(shapely.Point(sides[0][0]))
    return [whole, *sides[1:-1]] if len(sides) > 3 and bend <= max(tolerance, 1e-6) else sides


def _areal(shape: shapely.Geometry) -> shapely.MultiPolygon:
    return shapely.MultiPolygon([p for p in shapely.get_parts(shape) if p.area > 1e-6])


def _bisected(sides: list[np.ndarray], block: shapely.Polygon) -> list[shapely.Geometry]:
    along = np.array([(end - start) / np.hypot(*(end - start)) for start, end in sides])
    inward = along[:, ::-1] * (-1, 1)
    offsets = np.array([normal @ side[0] for normal, side in zip(inward, sides, strict=True)])
    cells = []
    for own in range(len(sides)):
        cell = shapely.get_coordinates(block.envelope)[:-1]
        for other in range(len(sides)):
            if other != own and len(cell):
                beyond = cell @ (inward[own] - inward[other]) - offsets[own] + offsets[other]
                cell = _clipped(cell, beyond)
        cells.append(shapely.MultiPoint(cell).convex_hull)
    return cells


def _clipped(corners: np.ndarray, beyond: np.ndarray) -> np.ndarray:
    """The part of a convex ring where ``beyond``, linear between its corners, is not positive."""
    kept = []
    for this in range(len(corners)):
        last = this - 1
        if beyond[last] * beyond[this] < 0:
            share = beyond[last] / (beyond[last] - beyond[this])
            kept.append(corners[last] + share * (corners[this] - corners[last]))
        if beyond[this] <= 0:
            kept.append(corners[this])
    return np.array(kept).reshape(-1, 2)


def _nearest(sides: list[np.ndarray], block: shapely.Polygon) -> list[shapely.Geometry]:
    """Thiessen polygons of points along the sides, set evenly about each corner."""
    step = block.exterior.length / _SEEDS
    seeds, owners = [], []
    for owner, (start, end) in enumerate(sides):
        length = float(np.hypot(*(end - start)))
        half = np.arange(step / 2, length / 2 - step / 4, step)
        shares = np.concatenate((half, [length / 2], length - half)) / length
        seeds += list(start + shares[:, None] * (end - start))
        owners += [owner] * len(shares)
    # Four far seeds close every cell. Qhull copes with the many seeds that share a circle.
    far = np.mean(seeds, axis=0) + 2 * block.length * np.array([(1, 0), (0, 1), (-1, 0), (0, -1)])
    diagram = Voronoi(np.vstack((seeds, far)))
    pairs = np.array([*owners, *[-1] * len(far)])[diagram.ridge_points]
    divides = np.array(diagram.ridge_vertices)[pairs[:, 0] != pairs[:, 1]]
    edges = shapely.linestrings(diagram.vertices[divides])
    cells = shapely.get_parts(shapely.polygonize([shapely.union_all(edges, grid_size=1e-6)]))
    inside = shapely.get_coordinates(shapely.point_on_surface(cells))
    owner_of = np.array(owners)[KDTree(seeds).query(inside)[1]]
    return [shapely.union_all(cells[owner_of == owner]) for owner in range(len(sides))]
