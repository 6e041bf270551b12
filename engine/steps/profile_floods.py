"""The floods of a sections layer: their names, flows and boundaries."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from ..design.valley import thalweg
from ..errors import CauceError
from ..hydraulics.reach import Boundary, Reach
from ..numbers import column_mark, parse_number
from ..report.river_figures import distances
from .parameters import Inputs
from .records import Record

#: The floods that rows carry, and their fields.
ROW_FLOODS = {"design": "q_m3s", "check": "q_rare_m3s"}
_MOST_FLOW = 1e7  # m³/s
_FLATTEST = 1e-6  # ours; a bed that falls less gives no normal depth


def typed_list(text: str | None, name: str) -> list[tuple[str, float]]:
    """Numbers, each with its label if it has one. A comma is decimal only among semicolons.

    >>> typed_list("80, 120.5", "FLOWS"), typed_list("T 100 = 12,5;", "FLOWS")
    ([('', 80.0), ('', 120.5)], [('T 100', 12.5)])
    """
    text = text or ""
    if ";" not in text and re.search(r",\S", text):
        raise CauceError(
            f"In {name}, a comma may mark decimals or part two values: put a semicolon after "
            "each value."
        )
    parts = (
        text.split(";") if ";" in text else re.sub(r"\s*=\s*", "=", text).replace(",", " ").split()
    )
    found = []
    entries = [part.rpartition("=") for part in parts if part.strip()]
    mark = column_mark([figure.strip() for _, _, figure in entries])
    for label, _, figure in entries:
        try:
            number = parse_number(figure, mark)
        except CauceError as error:
            raise CauceError(f"In the field {name}, {error}") from None
        if number is None:
            raise CauceError(f"In {name}, “{label.strip()}” has no value: give it one.")
        found.append((label.strip(), number))
    return found


def typed_flows(text: str | None) -> dict[str, float]:
    typed = typed_list(text, "FLOWS")
    flows = {label or f"Q {flow:.10g}": flow for label, flow in typed}
    if len(flows) < len(typed) or not all(0 < flow < _MOST_FLOW for flow in flows.values()):
        raise CauceError("FLOWS has a repeated or impossible flow: give each once, above zero.")
    return flows


def row_flows(name: str, records: Sequence[Record], crossing: Record | None) -> list[float]:
    """A section's flow holds downstream. The crossing's replaces any that is not locked."""
    field = ROW_FLOODS[name]
    flow, flows = None, []
    if crossing and crossing.number(field) is not None:
        bulking = crossing.positive("bulking") if crossing.number("bulking") else 1.0
        flow = bulking * crossing.positive(field)
        if bulking != 1:
            records[0].note(f"The crossing's flow is multiplied by its bulking of {bulking:g}.")
    joined = flow is not None
    for record in records:
        if record.number(field) is not None and (not joined or record.is_locked(field)):
            flow = record.positive(field)
        if flow is None:
            raise CauceError(
                f"The reach has no flow: give FLOWS, or CROSSINGS with {field}, or fill in "
                f"{field} on its upstream section."
            )
        if flow >= _MOST_FLOW:
            raise CauceError(f"{field} is {flow:g}, beyond any river's: correct it.")
        flows.append(flow)
    return flows


def typed_level(inputs: Inputs, name: str, flood: int, floods: int) -> float | None:
    levels = [level for _, level in typed_list(inputs[name], name)]
    if len(levels) not in (0, 1, floods):
        raise CauceError(
            f"{name} has {len(levels)} levels for {floods} flows: give one, or one for each."
        )
    return levels[flood % len(levels)] if levels else None


def boundary(
    end: str, reach: Reach, record: Record, level: float | None, inputs: Inputs
) -> Boundary:
    """``end`` is DOWN or UP, and ``record`` the section there."""
    if record.is_locked("z_water"):
        level = record.number("z_water")
    if level is not None:
        return Boundary("level", level)
    if inputs[f"{end}STREAM"] == "critical":
        return Boundary("critical")
    slope = inputs[f"{end}_SLOPE"]
    if slope is None:
        slope = _bed_slope(reach)
        if slope < _FLATTEST:
            raise CauceError(
                f"The sections' bed does not fall, so it gives no normal depth: give {end}_SLOPE "
                f"or {end}_LEVEL."
            )
        record.note(f"The boundary is normal depth on the reach's bed slope, {slope:.6f}.")
    return Boundary("normal", slope)


def _bed_slope(reach: Reach) -> float:
    if len(reach.sections) < 2:
        return 0.0
    return float(np.polyfit(distances(reach), [thalweg(s)[1] for s in reach.sections], 1)[0])
