"""A chute down a fill or a cut: its walls, and the velocity at its foot."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ..errors import CauceError
from ..hydraulics.constants import GRAVITY
from ..hydraulics.gutters import Gutter, varied_flow
from ..hydraulics.rough_chutes import AeratedFlow, Stones, parabolic_flow, rectangular_flow
from .ditch_surfaces import surface
from .ditches import DEPTH_STEP
from .site import Check
from .standard import DitchRules


@dataclass(frozen=True)
class ChuteSetting:
    kind: str = "concrete"  # or masonry, rough_rectangle or rough_parabola
    width: float = 0.6  # of the bottom. That of a parabola follows from its velocity.
    side: float = 0.0  # across per metre of rise, in concrete or masonry
    stones: Stones | None = None
    velocity: float | None = None  # chosen for a parabola
    # The rest are the engineer's, where they are given.
    wall: float | None = None
    manning_n: float | None = None
    max_velocity: float | None = None


@dataclass(frozen=True)
class Chute:
    width: float
    sloping_length: float
    critical_depth: float
    sill_energy: float
    depth: float  # at the foot
    velocity: float
    wall: float
    manning_n: float | None
    max_velocity: float | None
    aerated: AeratedFlow | None
    checks: tuple[Check, ...]


def size_chute(
    flow: float, slope: float, length: float, rules: DitchRules, setting: ChuteSetting
) -> Chute:
    """The sill is the control, and the walls stand above yc + Vc²/2g (the thesis, 3.5.5).

    ``length`` is in plan, and ``slope`` is the fall per metre of it.

    >>> chute = size_chute(0.2, 0.5, 6, DitchRules(), ChuteSetting())
    >>> round(chute.sill_energy / chute.critical_depth, 3), chute.wall
    (1.5, 0.45)
    """
    sine, along = slope / math.hypot(1, slope), length * math.hypot(1, slope)
    manning_n, limit, aerated, width = None, setting.max_velocity, None, setting.width
    if setting.kind in ("concrete", "masonry"):
        lining, gutter = (
            surface(setting.kind, rules.velocity_table),
            Gutter(width, *[setting.side] * 2),
        )
        manning_n, limit = setting.manning_n or lining.manning_n, limit or lining.max_velocity
        critical = gutter.critical_depth(flow)
        if gutter.manning_flow(critical, manning_n, sine) <= flow:
            raise CauceError("The slope is too mild for a chute: size it with ditchsize.")
        energy = critical + (flow / gutter.area(critical)) ** 2 / (2 * GRAVITY)
        depth = varied_flow(gutter, flow, along, sine, manning_n, flow, steps=200)[-1].depth
        velocity = flow / gutter.area(depth)
    else:
        aerated = _aerated(flow, sine, setting)
        critical, depth, velocity = aerated.critical_depth, aerated.depth, aerated.velocity
        energy = critical * (4 / 3 if setting.kind == "rough_parabola" else 3 / 2)
        width = aerated.width
    highest = round(max(energy, depth), 3)
    steps = math.ceil((highest + rules.freeboard_m) / DEPTH_STEP - 1e-9)
    wall = setting.wall or round(DEPTH_STEP * steps, 3)
    checks = [Check("Freeboard (m)", wall - highest, rules.freeboard_m, False, "ditch.freeboard_m")]
    if limit:
        checks.append(Check("Velocity (m/s)", velocity, limit, True, "ditch.velocity_table"))
    return Chute(
        *(width, along, critical, energy, depth, velocity, wall),
        manning_n,
        limit,
        aerated,
        tuple(checks),
    )


def _aerated(flow: float, sine: float, setting: ChuteSetting) -> AeratedFlow:
    if setting.stones is None:
        raise CauceError(
            "A chute of set stone needs its roughness: give STONES, MEAN_ROUGHNESS and "
            "MAX_ROUGHNESS."
        )
    if setting.stones.mean_roughness > setting.stones.max_roughness:
        raise CauceError("The stones' mean roughness is above their greatest: correct one.")
    if setting.kind == "rough_rectangle":
        return rectangular_flow(flow, sine, setting.width, setting.stones)
    if not setting.velocity:
        raise CauceError("A parabolic chute is sized for a velocity: give VELOCITY.")
    found = parabolic_flow(flow, sine, setting.velocity, setting.stones)
    if found.width < found.depth:
        raise CauceError("At this velocity the parabola is deeper than wide: lower VELOCITY.")
    return found
