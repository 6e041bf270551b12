"""Choosing a channel's width and height. Elementos básicos de la hidráulica, 4.2.5 and 4.3."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass

from scipy.optimize import minimize_scalar

from ..errors import CauceError
from ..hydraulics.prismatic import Circle, Parabola, Trapezoid, best_ratio, depth_at_ratio
from .channels import ALLOWED_RATIOS, BEST_RATIOS, FULLEST, Channel, Duty

_LARGEST = 500.0  # metres
_MOST_TRIALS = 200
_WIDEST_PARABOLA = 12.0  # T/y; Cauce's own


@dataclass(frozen=True)
class Brief:
    """What the engineer asks for. A ``width`` or a ``height`` that is given is kept."""

    shape: str
    left: float = 0.0
    right: float = 0.0
    method: str = "auto"  # or best, ratio, equations or widths
    erodible: bool = False
    ratio: float | None = None
    velocity: float | None = None  # for the equations; by default the permissible one
    width: float | None = None
    height: float | None = None
    step: float = 0.05
    least_width: float = 0.3

    @property
    def side(self) -> float:
        """Unequal banks are sized as their mean; depths are always those of the true section."""
        return (self.left + self.right) / 2

    def trapezoid(self, width: float) -> Trapezoid:
        return Trapezoid(width, self.left, self.right)

    def rounded(self, size: float) -> float:
        return round(max(math.ceil(size / self.step - 1e-9), 1) * self.step, 3)

    def buildable(self, width: float) -> float:
        return max(self.rounded(width), self.least_width)

    def least(self, start: float, suffices: Callable[[float], bool]) -> float:
        """The first size from ``start``, in steps, that suffices; all larger ones must too."""

        def size(steps: int) -> float:
            return round(start + steps * self.step, 3)

        most = 1
        while not suffices(size(most)):
            most *= 2
            if size(most) > _LARGEST:
                raise CauceError(
                    "No size carries the flow with its freeboard: check the flow and the slope, "
                    "or clear the sizes that are given."
                )
        return size(bisect_left(range(most), True, key=lambda steps: suffices(size(steps))))


def solve_section(
    flow: float, manning_n: float, slope: float, velocity: float, side: float
) -> tuple[float, float] | None:
    """The bed width and depth that give ``velocity``, from A and P (eq 4.16): the wider of the
    two answers. None if even the best section is slower.

    >>> [round(size, 3) for size in solve_section(4, 0.02, 0.0004 / (2 / 3) ** (4 / 3), 1, 0)]
    [4.0, 1.0]
    """
    area, banks = flow / velocity, 2 * math.hypot(1, side)
    perimeter = area / (velocity * manning_n / slope**0.5) ** 1.5
    discriminant = perimeter**2 - 4 * (banks - side) * area
    if discriminant < 0:
        return None
    depth = 2 * area / (perimeter + discriminant**0.5)
    return perimeter - banks * depth, depth


def design(brief: Brief, duty: Duty) -> tuple[Channel, str]:
    """The channel, and the method that gave its width: given, if none did."""
    if brief.shape == "circular":
        return _circle(brief, duty)
    if brief.shape == "parabolic":
        return _parabola(brief, duty)
    if brief.shape == "triangular":
        width, method = 0.0, "given" if brief.height else "direct"
    elif brief.width:
        width, method = brief.width, "given"
    else:
        width, method = _bed_width(brief, duty)
        if (limit := brief.height) and duty.height(brief.trapezoid(width)) > limit:
            width = brief.least(width, lambda b: duty.height(brief.trapezoid(b)) <= limit)
            method = "height"
    height = brief.height or brief.rounded(duty.height(brief.trapezoid(width)))
    return Channel(brief.shape, width, height, brief.left, brief.right), method


def _width_at(ratio: float, brief: Brief, duty: Duty) -> float:
    return ratio * depth_at_ratio(duty.flow, duty.manning_n, duty.slope, ratio, brief.side)


def _bed_width(brief: Brief, duty: Duty) -> tuple[float, str]:
    if brief.method == "ratio" and brief.ratio:
        return brief.buildable(_width_at(brief.ratio, brief, duty)), "ratio"
    if brief.method == "best" or (brief.method == "auto" and not brief.erodible):
        best = brief.buildable(_width_at(best_ratio(brief.side), brief, duty))
        if brief.method == "auto" and duty.erodes(brief.trapezoid(best)):
            wider = _trials(best, _width_at(ALLOWED_RATIOS[1], brief, duty), brief)
            if width := next((b for b in wider if not duty.erodes(brief.trapezoid(b))), None):
                return width, "widths"
        return best, "best"
    if brief.method != "widths" and (width := _by_equations(brief, duty)):
        return width, "equations"
    return _by_trial(brief, duty), "widths"


def _by_equations(brief: Brief, duty: Duty) -> float | None:
    """None where the velocity gives no section in proportion: another must then be tried."""
    depth = _width_at(1.0, brief, duty)
    for _ in range(8):  # the permissible velocity may depend on the depth
        velocity = brief.velocity or duty.permissible(depth)
        solved = solve_section(duty.flow, duty.manning_n, duty.slope, velocity, brief.side)
        if solved is None or not 0 < solved[0] < _LARGEST:
            return None
        depth = solved[1]
        width = brief.buildable(solved[0])
    ratios = BEST_RATIOS if brief.method == "auto" and not brief.velocity else ALLOWED_RATIOS
    return width if _suits(width, ratios, brief, duty) else None


def _suits(width: float, ratios: tuple[float, float], brief: Brief, duty: Duty) -> bool:
    prism = brief.trapezoid(width)
    return (
        ratios[0] <= width / duty.uniform(prism).depth <= ratios[1]
        and not duty.erodes(prism)
        and duty.low_velocity(prism) >= duty.least_velocity
    )


def _trials(narrowest: float, widest: float, brief: Brief) -> list[float]:
    first = brief.buildable(narrowest)
    steps = max(math.floor((widest - first) / brief.step), 0)
    tried = [*range(0, steps, steps // _MOST_TRIALS + 1), steps]
    return [round(first + count * brief.step, 3) for count in tried]


def _by_trial(brief: Brief, duty: Duty) -> float:
    """The narrowest bed that passes, in the best proportions if it can be; else the nearest."""
    for ratios in (BEST_RATIOS, ALLOWED_RATIOS):
        narrowest, widest = (_width_at(ratio, brief, duty) for ratio in ratios)
        widths = _trials(narrowest, widest, brief)
        if width := next((b for b in widths if _suits(b, ratios, brief, duty)), None):
            return width
    return next((b for b in widths if not duty.erodes(brief.trapezoid(b))), widths[-1])


def _circle(brief: Brief, duty: Duty) -> tuple[Channel, str]:
    def suffices(diameter: float) -> bool:
        prism = Circle(diameter)
        most = prism.manning_flow(FULLEST * diameter, duty.manning_n, duty.slope)
        return most >= duty.flow and duty.height(prism) <= min(brief.height or diameter, diameter)

    diameter = brief.width or brief.least(brief.buildable(brief.height or 0), suffices)
    channel = Channel("circular", diameter, brief.height or diameter)
    return channel, "given" if brief.width else "diameters"


def _parabola(brief: Brief, duty: Duty) -> tuple[Channel, str]:
    def fits(top: float, height: float) -> bool:
        return duty.height(Parabola(top, height)) <= height

    if top := brief.width:
        height = brief.height or brief.least(brief.step, lambda height: fits(top, height))
        return Channel("parabolic", top, height), "given"

    def shaped(ratio: float) -> Parabola:
        """With its water ``ratio`` depths wide."""
        carried = Parabola(ratio, 1).manning_flow(1, duty.manning_n, duty.slope)
        depth = (duty.flow / carried) ** (3 / 8)
        return Parabola(ratio * depth, depth)

    def area(ratio: float) -> float:
        return duty.uniform(shaped(ratio)).area

    if brief.method == "ratio" and brief.ratio:
        ratio, method = brief.ratio, "ratio"
    else:
        ratio, method = float(minimize_scalar(area, bounds=(1, 4)).x), "best"
    if brief.method not in ("ratio", "best"):
        # At the water's edge a parabola's bank runs T/4y for each unit of rise.
        if brief.erodible and 4 * brief.side > ratio:
            ratio, method = 4 * brief.side, "widths"
        while duty.erodes(shaped(ratio)) and ratio < _WIDEST_PARABOLA:
            ratio, method = ratio + 0.25, "widths"
    prism = shaped(ratio)
    rise = brief.height or brief.rounded(duty.height(prism))
    width = brief.buildable(prism.wetted(rise)[2])
    if not fits(width, rise):
        width, method = brief.least(width, lambda top: fits(top, rise)), "height"
    return Channel("parabolic", width, rise), method
