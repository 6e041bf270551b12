"""The diameter and the inverts of one sewer, laid as shallow as its limits allow."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..errors import CauceError
from ..hydraulics.sewer_flow import diameter_for, slope_for_velocity

#: Ours. A trickle would need a very steep pipe to reach the least velocity, so the slope is that
#: of a flow this deep, as a share of the diameter, and the row warns.
SHALLOWEST = 0.2
DEPRESSION = 0.06  # m, of a kerb opening's sill; Mexican road-drainage thesis, eq 3.28
_SLACK = 0.0006  # half of the last place that is stored


@dataclass(frozen=True)
class Limits:
    manning_n: float
    fill: float
    least_velocity: float
    most_velocity: float
    cover: float
    least_slope: float
    least_drop: float


@dataclass(frozen=True)
class Run:
    """A pipe's task. The last three are the engineer's, where given."""

    flow: float
    length: float
    ground: tuple[float, float] | None
    arriving: Sequence[tuple[float, float]] = ()  # the invert and diameter of each pipe
    z_up: float | None = None
    z_down: float | None = None
    slope: float | None = None


@dataclass(frozen=True)
class Laid:
    diameter: float
    slope: float
    z_up: float | None
    z_down: float | None


def _below(level: float) -> float:
    """To the millimetre."""
    return math.floor(level * 1000 + 1e-6) / 1000


def lay(run: Run, diameter: float, limits: Limits) -> Laid:
    """Crowns do not rise through a manhole. On steep ground the pipe starts deep, below a drop.

    The slope is not above zero where given levels leave no fall.
    """
    z_up, z_down, length = run.z_up, run.z_down, run.length
    if z_up is not None and z_down is not None:
        return Laid(diameter, (z_up - z_down) / length, z_up, z_down)
    tops = [z - max(diameter - size, limits.least_drop) for z, size in run.arriving]
    top_down = math.inf
    if run.ground:
        tops.append(run.ground[0] - limits.cover - diameter)
        top_down = _below(run.ground[1] - limits.cover - diameter)
    top_up = _below(min(tops)) if tops else None
    if run.slope is not None:
        fall = run.slope * length
        if z_down is not None:
            z_up = z_down + fall
        elif z_up is None and top_up is not None:
            z_up = _below(min(top_up, top_down + fall))
        return Laid(diameter, run.slope, z_up, None if z_up is None else z_up - fall)
    if run.ground is None or top_up is None:
        raise CauceError(
            "The line has no ground levels and no slope: give a DEM, or fill in z_street_a and "
            "z_street_b, or slope."
        )
    flow, n, fill = run.flow, limits.manning_n, limits.fill
    cleansing = slope_for_velocity(
        diameter, flow, limits.least_velocity, n, (min(SHALLOWEST, fill), fill)
    )
    scouring = slope_for_velocity(diameter, flow, limits.most_velocity, n, (0.01, fill))
    least = -_below(-max(cleansing, limits.least_slope) * length)
    most = max(_below(scouring * length), least)
    if z_down is not None:
        z_up = min(top_up, z_down + most)
    elif z_up is not None:
        z_down = min(z_up - least, top_down)
    else:
        z_down = min(top_up - least, top_down)
        z_up = min(top_up, z_down + most)
    return Laid(diameter, (z_up - z_down) / length, z_up, z_down)


def choose(run: Run, sizes: Sequence[float], limits: Limits) -> Laid:
    """The least of the rising ``sizes`` that carries the flow, or else the one that carries most.

    That need not be the largest: above a given outlet, a larger pipe starts lower and is flatter.
    """
    tried = []
    for size in sizes:
        laid = lay(run, size, limits)
        if laid.slope > 0 and size >= diameter_for(
            run.flow, limits.fill, limits.manning_n, laid.slope
        ):
            return laid
        tried.append(laid)
    return max(tried, key=lambda laid: laid.diameter ** (8 / 3) * max(laid.slope, 0.0) ** 0.5)


@dataclass(frozen=True)
class Rule:
    name: str
    value: float
    limit: float
    is_least: bool
    breach: str  # what to tell the engineer if it is not met

    @property
    def is_met(self) -> bool:
        return (self.value - self.limit) * (1 if self.is_least else -1) >= -_SLACK


def rules(pipe: Mapping[str, Any]) -> list[Rule]:
    """The checks of a pipe, from its fields. One that lacks a figure is left out."""
    found = []

    def add(name: str, value: float | None, limit: str | float, least: bool, breach: str) -> None:
        bound = pipe.get(limit) if isinstance(limit, str) else limit
        if value is not None and bound is not None:
            found.append(Rule(name, value, bound, least, breach))

    def known(*names: str) -> list[float]:
        return [pipe[name] for name in names if pipe.get(name) is not None]

    covers, speed = known("cov_up_m", "cov_dn_m"), pipe.get("v_sew_ms")
    slowest = min(known("v_sew_ms", "v_low_ms"), default=None)
    deepest = max(covers) + pipe["diam_m"] if covers else None
    for row in (
        ("Depth over diameter", pipe.get("fill_yd"), "fill_max", False,
         "The pipe runs too full: make it larger or steeper."),
        ("Least velocity (m/s)", slowest, "v_min_ms", True,
         "The flow is too slow to clean the pipe: make it steeper, or plan to flush it."),
        ("Greatest velocity (m/s)", speed, "v_max_ms", False,
         "The flow is too fast for the pipe: make it flatter, with a drop."),
        ("Cover (m)", min(covers, default=None), "cov_min_m", True,
         "The pipe has too little cover: lower it, or protect it."),
        ("Depth to the invert (m)", deepest, "dig_max_m", False,
         "The trench is too deep: add a manhole, or change the route."),
        ("Drop at its start (m)", pipe.get("fall_in_m"), 0.0, True,
         "The pipe starts above one that arrives, where water will stand: lower it."),
        ("Diameter against those upstream (m)", pipe.get("diam_m"), "diam_in_m", True,
         "The pipe is smaller than one upstream, and may block: make it larger."),
        ("Run between manholes (m)", pipe.get("length_m"), "mh_gap_m", False,
         "The run is too long to clean: add a manhole."),
    ):  # fmt: skip
        add(*row)
    return found
