"""The flows that a row holds for several return periods."""

from __future__ import annotations

import itertools
import re

from ..design.standard import CLASSES
from ..fields.flows import CLASS_FIELDS
from .records import Record

_BY_PERIOD = re.compile(r"q([1-9][0-9]*)_m3s", re.IGNORECASE)


def floods_by_period(record: Record) -> dict[float, float]:
    """Flows by years, from fields such as q25_m3s and from those of the classes."""
    pairs: list[tuple[float | None, float | None]] = [
        (float(match[1]), record.number(name))
        for name in record.values
        if (match := _BY_PERIOD.fullmatch(name))
    ]
    pairs += [(record.number(years), record.number(q)) for years, q in CLASS_FIELDS.values()]
    if not any(years and q is not None for years, q in pairs):
        pairs = [(record.number("return_yr"), record.number("q_m3s"))]
    floods = dict(sorted((years, q) for years, q in pairs if years and years > 0 and q is not None))
    if any(rarer < q for q, rarer in itertools.pairwise(floods.values())):
        record.warn("The basin's flows fall as the return period rises, so no period is given.")
        return {}
    return floods


def is_flow_given(record: Record) -> bool:
    """Whether the engineer set q_m3s, which then stands for the flow of every class."""
    fields = [field for _, field in CLASS_FIELDS.values()]
    # With a class's flow locked, q_m3s differs from them all because it is older, not edited.
    return record.is_locked("q_m3s") or (
        record.number("q_m3s") not in (None, *map(record.number, fields))
        and not any(map(record.is_locked, fields))
    )


def replacement_flows(record: Record, flow: float) -> dict[str, float]:
    """The flow for a new structure of each class: at least ``flow``, and only it if it is given."""
    flows = {name: record.number(field) for name, (_, field) in CLASS_FIELDS.items()}
    if is_flow_given(record) or record.is_locked("return_yr"):
        return dict.fromkeys(CLASSES, flow)
    return {name: max(flows[name] or 0.0, flow) for name in CLASSES}
