"""What guards the cuts and fills: crown ditches, kerbs, and the chutes that they end at."""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from ..design.chutes import ChuteSetting
from ..design.ditch_surfaces import surface
from ..design.ditches import needs_crown_ditch, needs_kerb
from ..design.kerbs import KerbSetting
from ..terrain.ditch_grades import REACH_STEPS, Grades, grades
from ..terrain.roadsides import LEFT, Course, Roadside, falls, stretches, tidied, turning_points
from .chutes import CHUTE_FIELDS, put_chute
from .ditch_layout import Plan
from .ditch_sections import put_graded_ditch
from .kerbs import KERB_FIELDS, put_kerb
from .parameters import Inputs
from .records import Record

BANK_FIELDS = (*KERB_FIELDS, *CHUTE_FIELDS)
_CROSS_SLOPE, _CHUTE_WIDTH = 0.02, 0.6  # as the kerbs and chutes tools have them by default
_STEEPEST_CHUTE = 10.0
#: By road, side and node: the id of each chute, and the areas that it takes.
_Chutes = dict[tuple[Roadside, int, int], tuple[int, np.ndarray]]
_CREST_DIP = 1.0  # metres; a crown ditch is dug through a smaller rise


@dataclass(frozen=True)
class Work:
    """A line in the direction of flow, with what is known of it and how to size it."""

    xy: np.ndarray
    values: dict[str, Any]
    design: Callable[[Record], None]
    cell: float  # of the DEM that it was placed on
    is_designed: bool  # whether the road has design levels all along it


def work_along(
    roadside: Roadside,
    side: int,
    course: Course,
    nodes: np.ndarray,
    values: dict[str, Any],
    design: Callable[[Record], None],
) -> Work:
    ends = nodes[[0, -1]]
    measures = _measures(course.lengths(nodes).sum(), *course.z[ends])
    values = _placed(roadside, side, *ends) | measures | values
    cell, is_designed = roadside.dem.grid.cell_size, bool(roadside.designed[nodes].all())
    return Work(course.xy[nodes], values, design, cell, is_designed)


def _placed(roadside: Roadside, side: int, head: int, outlet: int) -> dict[str, Any]:
    road = roadside.road
    return {
        "road": road.name,
        "alignment": road.number,
        "road_side": "left" if side == LEFT else "right",
        "sta_head_m": road.station(roadside.along[head]),
        "sta_out_m": road.station(roadside.along[outlet]),
    }


def _measures(length: float, high: float, low: float) -> dict[str, float]:
    length = max(length, 0.01)
    slope = min(max((high - low) / length, 0.0), 1.0)
    return {"length_m": length, "z_dit_head": high, "z_dit_out": low, "slope": slope}


def crown_ditches(plan: Plan, inputs: Inputs, first_id: int) -> list[Work]:
    """Each is above one run and hands its water to it, so it owns no area of its own."""
    if not needs_crown_ditch(plan.standard.ditch, inputs["CUT_SLOPE"], inputs["RESISTANT_CUTS"]):
        return []
    steps, water = plan.outfalls.steps, plan.layout.water
    arriving = np.where(water.direct[:, None], 0, plan.layout.ground) + water.received
    chutes: _Chutes = {}
    works: list[Work] = []
    for number, run in enumerate(plan.layout.runs, 1):
        roadside, side, nodes = run.roadside, run.roadside.sides[run.side], np.sort(run.nodes)
        is_high = tidied(side.cut[nodes] >= inputs["CROWN_CUT"], roadside.along[nodes])
        for start, end in stretches(is_high):
            z, dip = side.crest.z[nodes[start : end + 1]], max(roadside.least_dip, _CREST_DIP)
            pieces = []
            for fall in (nodes[start] + each for each in falls(z, turning_points(z, dip))):
                by_step = arriving[steps.of(roadside, run.side, fall)]
                taken = by_step.sum(axis=0)
                # More than the road and its own cut, or no hillside drains over the crest.
                offset = np.hypot(*(side.crest.xy[fall] - roadside.xy[fall]).T).mean()
                if taken[:2].sum() > offset * np.ptp(roadside.along[fall]):
                    values = {
                        "dit_work": "crown",
                        "dit_kind": "crown",
                        "bank_m": side.cut[fall].max(),
                    }
                    found = _grades(side.crest, fall, by_step @ plan.runoff.per_m2, plan)
                    design = partial(_crown, plan, inputs, number, taken, found)
                    work = work_along(roadside, run.side, side.crest, fall, values, design)
                    pieces.append((work, int(fall[-1]), taken))
            slope = _Slope(
                roadside, run.side, side.crest, side.ditch, dict.fromkeys(nodes.tolist(), number)
            )
            works += _with_chutes(pieces, slope, first_id + len(works), plan, chutes)
    return works


def _grades(course: Course, nodes: np.ndarray, inflows: np.ndarray, plan: Plan) -> Grades:
    distance = np.append(0.0, np.cumsum(course.lengths(nodes)))
    return grades(distance, course.z[nodes], inflows, plan.standard.ditch.min_slope)


def _crown(
    plan: Plan, inputs: Inputs, ditch: int, taken: np.ndarray, found: Grades, record: Record
) -> None:
    plan.runoff.put(record, taken)
    put_graded_ditch(record, found, plan.standard.ditch, inputs)
    record.note(f"Its hillside is that of ditch {ditch}, which is sized as if this one had failed.")


def kerbs(plan: Plan, first_id: int) -> list[Work]:
    rules = plan.standard.ditch
    works: list[Work] = []
    below: dict[tuple[Roadside, int], dict[int, int]] = defaultdict(dict)
    for number, run in enumerate(plan.layout.runs, 1):
        side = run.roadside.sides[run.side]
        is_low = side.edge.z[run.nodes] - run.z > side.fill[run.nodes] / 2  # at the fill's foot
        below[run.roadside, run.side] |= dict.fromkeys(run.nodes[is_low].tolist(), number)
    for roadside in plan.roadsides:
        known = ~np.isnan(roadside.z)
        for hand, side in roadside.sides.items():
            is_high = np.array([needs_kerb(rules, height) for height in side.fill.tolist()])
            for start, end in stretches(tidied(is_high, roadside.along) & known[1:] & known[:-1]):
                z, pieces = roadside.z[start : end + 1], []
                for fall in falls(z, turning_points(z, roadside.least_dip)):
                    for nodes in _even_parts(side.edge, start + fall, rules.kerb_max_run_m):
                        taken = np.array([0.0, plan.half_width * np.ptp(roadside.along[nodes]), 0])
                        values = {"dit_work": "kerb", "bank_m": side.fill[nodes].max()}
                        # The water is widest, and must turn out, at the opening.
                        last = nodes[-REACH_STEPS - 1 :]
                        values["slope"] = _grades(side.edge, last, np.zeros(1), plan).mean
                        design = partial(_kerb, plan, taken)
                        work = work_along(roadside, hand, side.edge, nodes, values, design)
                        pieces.append((work, int(nodes[-1]), taken))
                slope = _Slope(roadside, hand, side.edge, side.toe, below[roadside, hand])
                works += _with_chutes(pieces, slope, first_id + len(works), plan, {})
    return works


def _even_parts(course: Course, nodes: np.ndarray, longest: float) -> Iterator[np.ndarray]:
    """The fewest, of equal numbers of steps, that are no longer than ``longest``."""
    distance = np.append(0.0, np.cumsum(course.lengths(nodes)))
    count = min(max(math.ceil(distance[-1] / longest - 1e-4), 1), len(nodes) - 1)
    while True:
        ends = np.linspace(0, len(nodes) - 1, count + 1).round().astype(int)
        if np.diff(distance[ends]).max() <= longest + 1e-3 or count == len(nodes) - 1:
            return (nodes[start : end + 1] for start, end in itertools.pairwise(ends))
        count = min(count + 1 + count // 50, len(nodes) - 1)


def _kerb(plan: Plan, taken: np.ndarray, record: Record) -> None:
    plan.runoff.put(record, taken)
    _give_fall(record, plan)
    setting = KerbSetting(_CROSS_SLOPE, surface("concrete").manning_n, None)
    rules = replace(plan.standard.ditch, kerb_catch=1.0)  # the next kerb is not sized for a bypass
    with record.acting_as("kerbs"):
        kerb = put_kerb(record, rules, setting)
    if kerb.count > 1:
        record.warn("It needs more than one opening, and only the last one's chute is drawn.")


def _give_fall(record: Record, plan: Plan) -> None:
    least = max(plan.standard.ditch.min_slope, 0.001)
    if (record.number("slope") or 0.0) < least:
        record.put("slope", least)
        record.warn(f"It is nearly level, and was sized for a grade of {least:.1%}: build it so.")


@dataclass(frozen=True)
class _Slope:
    """A cut or a fill that chutes go down, and what is at its foot."""

    roadside: Roadside
    side: int
    top: Course
    foot: Course
    ditches: dict[int, int]  # the id of that at each node, if any


def _with_chutes(
    pieces: list[tuple[Work, int, np.ndarray]],
    slope: _Slope,
    first_id: int,
    plan: Plan,
    chutes: _Chutes,
) -> list[Work]:
    """Each piece comes with its last node and its areas. Two that meet share a chute."""
    works = [work for work, *_ in pieces]
    for work, node, taken in pieces:
        if (place := (slope.roadside, slope.side, node)) not in chutes:
            chutes[place] = (first_id + len(works), np.zeros(3))
            works.append(_chute(slope, node, partial(_size_chute, plan, chutes[place][1])))
        number, areas = chutes[place]
        areas += taken  # in place, since the chute is sized later
        work.values.update(outlet="chute", outlet_id=number)
    return works


def _chute(slope: _Slope, node: int, design: Callable[[Record], None]) -> Work:
    foot = slope.roadside.sides[slope.side].ditch if node in slope.ditches else slope.foot
    xy = np.array([slope.top.xy[node], foot.xy[node]])
    if np.hypot(*(xy[1] - xy[0])) < 1.0:  # where the fill runs out, it only clears the shoulder
        xy[1] = xy[0] + slope.side * slope.roadside.left[node]
    high, low = slope.top.z[node], foot.z[node]
    run, fall = float(np.hypot(*(xy[1] - xy[0]))), max(high - low, 0.0)
    values = _placed(slope.roadside, slope.side, node, node) | _measures(run, high, low)
    values |= {"dit_work": "chute", "bank_m": fall}
    values |= {
        "slope": min(fall / run, _STEEPEST_CHUTE),
        "outlet": "ditch" if node in slope.ditches else "open",
        "outlet_id": slope.ditches.get(node),
    }
    cell, is_designed = slope.roadside.dem.grid.cell_size, bool(slope.roadside.designed[node])
    return Work(xy, values, design, cell, is_designed)


def _size_chute(plan: Plan, taken: np.ndarray, record: Record) -> None:
    plan.runoff.put(record, taken)
    _give_fall(record, plan)
    with record.acting_as("chutes"):
        put_chute(record, plan.standard.ditch, ChuteSetting("concrete", _CHUTE_WIDTH))
