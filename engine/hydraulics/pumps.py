"""Pumps on a pipeline. Elementos básicos de la hidráulica, chapter 2.

A curve is straight between its points, and does not exist beyond them.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from .pressure_pipes import Pipe

Points = tuple[tuple[float, float], ...]  # a flow and a value, by rising flow
_SLACK = 1e-9

#: By key: the head up to which each kind of pump is advised, and its name. Section 2.4.1.
TYPES = {
    "axial": (7.0, "Axial flow, one stage"),
    "mixed": (25.0, "Mixed flow, one stage"),
    "radial": (80.0, "Radial flow, one stage, or mixed flow in stages"),
    "multistage": (float("inf"), "Radial or mixed flow, in stages"),
}


def pump_type(head: float) -> str:
    """
    >>> [pump_type(head) for head in (6.9, 7, 25, 25.1, 80.1)]
    ['axial', 'mixed', 'mixed', 'radial', 'multistage']
    """
    if head == TYPES["axial"][0]:
        return "mixed"
    return next(key for key, (most, _) in TYPES.items() if head <= most)


def value_at(points: Points, flow: float) -> float | None:
    if not points or not points[0][0] - _SLACK <= flow <= points[-1][0] + _SLACK:
        return None
    return float(np.interp(flow, [p[0] for p in points], [p[1] for p in points]))


@dataclass(frozen=True)
class Pump:
    name: str
    heads: Points
    efficiencies: Points = ()  # fractions
    powers: Points = ()  # W at the shaft
    suctions: Points = ()  # the NPSH required

    @property
    def stable(self) -> Points:
        """The head curve from its top on. Before that, a pump may hunt between two flows."""
        top = max(range(len(self.heads)), key=lambda i: (self.heads[i][1], i))
        return self.heads[top:]

    def flow_at(self, head: float) -> float:
        """Nothing above the top of the curve, where the check valve shuts."""
        rising = self.stable[::-1]
        if head > rising[-1][1] + _SLACK:
            return 0.0
        return float(np.interp(head, [p[1] for p in rising], [p[0] for p in rising]))

    def shaft_power(self, flow: float, head: float, unit_weight: float) -> float | None:
        """In W, from the maker's efficiency or else the maker's power."""
        efficiency = value_at(self.efficiencies, flow)
        if efficiency and flow > 0:
            return unit_weight * flow * head / efficiency
        return value_at(self.powers, flow)


@dataclass(frozen=True)
class System:
    """The suction and the main carry the flow of all the pumps."""

    static: float  # the lift, and any pressure head at the outlet
    main: Pipe
    suction: Pipe | None = None

    def suction_loss(self, flow: float) -> float:
        return self.suction.loss(flow) if self.suction else 0.0

    def head(self, flow: float) -> float:
        """The system curve. Eq 2.1 to 2.7."""
        return self.static + self.suction_loss(flow) + self.main.loss(flow)


def combined(pumps: Sequence[Pump], in_series: bool) -> Points:
    """Heads add at equal flows (2.3.2), or flows at equal heads (2.3.3), where every curve is
    known. Empty if they have no such range.

    >>> pump = Pump("", ((0.0, 30.0), (1.0, 10.0)))
    >>> combined([pump, pump], True), combined([pump, pump], False)
    (((0.0, 60.0), (1.0, 20.0)), ((0.0, 30.0), (2.0, 10.0)))
    """
    curves = [pump.stable for pump in pumps]
    if in_series:
        low, high = max(c[0][0] for c in curves), min(c[-1][0] for c in curves)
        flows = sorted({q for curve in curves for q, _ in curve if low <= q <= high})
        points = [(q, sum(value_at(curve, q) or 0.0 for curve in curves)) for q in flows]
    else:
        # Above its top, a pump is known to be shut only if that top is at no flow.
        high = min((c[0][1] for c in curves if c[0][0] > 0), default=float("inf"))
        low = max(c[-1][1] for c in curves)
        heads = sorted({h for curve in curves for _, h in curve if low <= h <= high}, reverse=True)
        points = [(sum(pump.flow_at(h) for pump in pumps), h) for h in heads]
    return tuple(points) if len(points) > 1 else ()


@dataclass(frozen=True)
class Operation:
    flow: float
    head: float
    shares: tuple[tuple[float, float], ...]  # each pump's flow and head


def operating_point(pumps: Sequence[Pump], in_series: bool, system: System) -> Operation | None:
    """None if the curves do not meet."""
    curve = combined(pumps, in_series)
    if not curve:
        return None

    def surplus(flow: float) -> float:
        return (value_at(curve, flow) or 0.0) - system.head(flow)

    low, high = curve[0][0], curve[-1][0]
    if surplus(low) < 0 or surplus(high) > 0:
        return None
    flow = float(brentq(surplus, low, high, xtol=1e-13))
    head = system.head(flow)
    shares = (
        (flow, value_at(pump.stable, flow) or 0.0) if in_series else (pump.flow_at(head), head)
        for pump in pumps
    )
    return Operation(flow, head, tuple(shares)) if flow > 0 else None


def npsh_available(air: float, vapour: float, weight: float, lift: float, loss: float) -> float:
    """Bernoulli from an open sump to the pump's inlet, in metres above the vapour pressure.

    >>> npsh_available(100_450, 2450, 9800, 3.0, 0.5)
    6.5
    """
    return (air - vapour) / weight - lift - loss
