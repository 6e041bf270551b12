"""Subdrains that meet: the box that they share, and the flow that one brings to the other."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from ..design.subdrains import COLLECTORS
from ..table import Table
from .line_joints import Plane
from .line_measures import LineMeasures
from .records import Record

_NEAR_M = 0.5  # ours


def join_drains(table: Table, records: Sequence[Record], lines: LineMeasures) -> None:
    drains, paths = [], []
    for record in records:
        if not record.failed and record.values["sd_kind"] in COLLECTORS:
            parts = lines.parts(record)
            if len(parts) == 1:
                drains.append(record)
                paths.append(shapely.LineString(parts[0][:, :2]))
    if len(drains) > 1:
        flat = Plane(table).flat(paths)
        _share_boxes(drains, flat)
        _check_arrivals(drains, flat, lines)


def _share_boxes(drains: Sequence[Record], paths: np.ndarray) -> None:
    """The first drain in the layer keeps a box that several have."""
    boxes = [
        (index, place)
        for index, record in enumerate(drains)
        if not (record.is_locked("sd_box_at") or record.is_locked("sd_boxes"))
        for place in record.text("sd_box_at").split()
    ]
    if not boxes:
        return
    shares = [float(place) / drains[index].values["length_m"] for index, place in boxes]
    points = shapely.line_interpolate_point(paths[[i for i, _ in boxes]], shares, normalized=True)
    owners: dict[int, int] = {}
    for box, other in shapely.STRtree(points).query(points, "dwithin", _NEAR_M).T.tolist():
        if boxes[other][0] < owners.get(box, boxes[box][0]):
            owners[box] = boxes[other][0]
    for box, owner in sorted(owners.items()):
        record = drains[boxes[box][0]]
        places = record.text("sd_box_at").split()
        places.remove(boxes[box][1])
        record.put_all(sd_boxes=len(places), sd_box_at=" ".join(places) or None)
        record.note(
            f"The box that it shares with drain {drains[owner].values['id']} is counted there."
        )


def _check_arrivals(drains: Sequence[Record], paths: np.ndarray, lines: LineMeasures) -> None:
    outlets = shapely.get_point(paths, [0 if _is_reversed(r, lines) else -1 for r in drains])
    arriving = [0.0] * len(drains)
    for upper, lower in shapely.STRtree(paths).query(outlets, "dwithin", _NEAR_M).T.tolist():
        if shapely.distance(outlets[upper], outlets[lower]) > _NEAR_M:
            arriving[lower] += drains[upper].values["q_sd_ls"]
    for record, flow in zip(drains, arriving, strict=True):
        if (record.values["q_add_ls"] or 0.0) < flow - 0.001 and not record.is_locked("q_sd_ls"):
            record.warn(
                f"Other drains end on this one with {flow:.3f} L/s, which it is not sized for: "
                "put that in q_add_ls, unless they discharge elsewhere."
            )


def _is_reversed(record: Record, lines: LineMeasures) -> bool:
    """By its levels alone, since the row's slope has no sign."""
    bare = Record.scratch(record.tool, {**record.values, "slope": None})
    bare.feature.wkb = record.feature.wkb
    return (lines.of(bare).slope or 0.0) < 0
