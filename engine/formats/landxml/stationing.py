"""Station equations. An internal station is the start station plus the distance, without them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from ...errors import CauceError
from ..design_lines import AGREE
from .document import Document, Element


@dataclass(frozen=True)
class Zone:
    """A length of continuous stationing, between two internal stations."""

    start: float
    end: float
    first_station: float
    sense: int = 1

    def station(self, internal: Any) -> Any:
        return self.first_station + self.sense * (internal - self.start)

    def internal(self, station: float) -> float | None:
        found = self.start + self.sense * (station - self.first_station)
        return found if self.start - AGREE <= found <= self.end + AGREE else None


def read_zones(
    document: Document, alignment: Element, length: float, notes: list[str], warnings: list[str]
) -> list[Zone]:
    start = document.length(alignment, "staStart")
    if start is None:
        start = 0.0
        warnings.append("The alignment states no start station: 0 was assumed.")
    zones = [Zone(start, start + length, start)]
    equations = alignment.findall("StaEquation")
    if all(document.length(equation, "staInternal") is not None for equation in equations):
        equations.sort(key=lambda equation: document.needed(equation, "staInternal"))
    for equation in equations:
        zone, ahead = zones[-1], document.needed(equation, "staAhead")
        back, at = document.length(equation, "staBack"), document.length(equation, "staInternal")
        if at is None:
            at = zone.internal(document.needed(equation, "staBack"))
        if at is None or not zone.start - AGREE <= at <= zone.end + AGREE:
            raise CauceError(
                f"The station equation to {ahead:.3f} lies off the alignment: correct or remove it."
            )
        reached = zone.station(at)
        if back is not None and abs(back - reached) > AGREE:
            warnings.append(
                f"The station equation to {ahead:.3f} states a back station of {back:.3f}, but "
                f"the stations reach {reached:.3f} there: check it."
            )
        notes.append(f"Station equation: {reached:.3f} back is {ahead:.3f} ahead.")
        sense = -1 if equation.get("staIncrement", "").lower() == "decreasing" else 1
        zones[-1:] = [replace(zone, end=at), Zone(at, zone.end, ahead, sense)]
    kept = [zone for zone in zones if zone.end - zone.start > AGREE]
    if not kept:
        raise CauceError("The alignment has no horizontal geometry: export it with its elements.")
    return kept
