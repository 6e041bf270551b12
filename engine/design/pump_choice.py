"""What a set of pumps does at a station, and the choice among the maker's curves."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..hydraulics.pumps import Operation, Pump, System, npsh_available, operating_point, value_at


@dataclass(frozen=True)
class Station:
    system: System
    lift: float | None  # of the pump above the sump's water
    air: float  # Pa
    vapour: float  # Pa
    weight: float  # N/m³
    margin: float  # of NPSH

    def npsh(self, flow: float) -> float | None:
        if self.lift is None:
            return None
        loss = self.system.suction_loss(flow)
        return npsh_available(self.air, self.vapour, self.weight, self.lift, loss)


@dataclass(frozen=True)
class PumpSet:
    pumps: tuple[Pump, ...]  # in series, from the sump on
    in_series: bool


@dataclass(frozen=True)
class Duty:
    pump_set: PumpSet
    point: Operation
    power: float | None  # W, at all the shafts
    npsh_required: float | None
    cavitates: bool


def duty(pump_set: PumpSet, station: Station) -> Duty | None:
    """None if the set never meets the system curve."""
    point = operating_point(pump_set.pumps, pump_set.in_series, station.system)
    if point is None:
        return None
    working = list(zip(pump_set.pumps, point.shares, strict=True))
    powers = [pump.shaft_power(flow, head, station.weight) for pump, (flow, head) in working]
    drawing = working[:1] if pump_set.in_series else working
    needs = [value_at(pump.suctions, flow) for pump, (flow, _) in drawing if flow > 0]
    power = None if None in powers else sum(filter(None, powers))
    required = None if None in needs else max(need or 0.0 for need in needs)
    available = station.npsh(point.flow)
    cavitates = available is not None and available < (required or 0.0) + station.margin
    return Duty(pump_set, point, power, required, cavitates)


def ranked(duties: Sequence[Duty], flow: float) -> list[Duty]:
    """Those that give the flow, best first, in Cauce's own order: a safe suction, the fewest
    pumps, and the least power. If any power is unknown, the least flow stands for it.
    """
    enough = [each for each in duties if each.point.flow >= flow]
    by_power = all(each.power for each in enough)
    return sorted(
        enough,
        key=lambda each: (
            each.cavitates,
            len(each.pump_set.pumps),
            each.power if by_power else each.point.flow,
        ),
    )
