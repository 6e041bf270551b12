"""A crossing's calculation, stage by stage, without any formula that does not give its result."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from .. import notes
from ..design.site import Check
from ..design.standard import Standard
from ..fields.ditches import is_relief
from ..hydraulics.shapes import SHAPES
from . import sheets, structure_lines
from .arithmetic import holds, printed_result
from .columns import is_overruled_ford, locks
from .document import joined
from .flow_lines import flow_lines
from .protection_lines import protection_lines
from .scour_lines import scour_lines
from .sheets import Line, Values, figure
from .study import Study

STAGES = {
    "basins": "Concentration time",
    "flows": "Design flow",
    "size": "Structure",
    "scour": "Scour",
    "protection": "Protection",
}
_GIVEN = "Given by the engineer"


@dataclass(frozen=True)
class Calculation:
    values: Values
    structure: str
    stages: dict[str, list[Line]]  # by their titles
    checks: Sequence[Check]


def describe(values: Values, standard: Standard) -> str:
    """The structure in a few words, however little of it the row has."""
    shape, span = values["shape"], values["span_m"]
    rise = span if shape == "circular" else values["rise_m"]
    if values["structure"] in ("ford", "bridge"):
        return structure_lines.describe(values, standard)
    if shape in SHAPES and span and rise:
        sizes = {"span": span, "rise": rise, "barrels": values["barrels"] or 1}
        return str(replace(standard.catalogue[0], shape=shape, **sizes))
    return "Culvert" if values["structure"] == "culvert" else "Not sized"


def calculation(
    study: Study,
    values: Values,
    index: int,
    withheld: Collection[str],
    methods: dict[str, list[Values]],
) -> Calculation:
    """``withheld`` names the stages that cannot be worked, and ``methods`` has the crossing's rows
    of scour and riprap.
    """
    standard = study.standard
    failed = {note.tool for note in notes.parse(values["notes"]) if note.level == "error"}
    # A tool that stopped on this row left only a part of its results.
    withheld = {*withheld, *("size" if tool == "fords" else tool for tool in failed)}
    if is_overruled_ford(values):
        withheld.add("size")
    makers = {
        "basins": lambda: _time_lines(study, values, index),
        "flows": lambda: _flow_lines(study, values, index),
        "size": lambda: structure_lines.structure_lines(values, standard, study.bridges[index]),
        "scour": lambda: scour_lines(values, methods["SCOUR_METHODS"]),
        "protection": lambda: protection_lines(values, methods["RIPRAP_METHODS"], study.inputs),
    }
    stages = {
        STAGES[stage]: [_honest(line, values) for line in make()]
        for stage, make in makers.items()
        if stage not in withheld
    }
    is_checked = "size" not in withheld and values["z_head"] is not None
    structure = describe(values, standard)
    return Calculation(
        values,
        joined("Relief culvert", structure, by=": ") if is_relief(values) else structure,
        {title: lines for title, lines in stages.items() if lines},
        structure_lines.checks(values, standard) if is_checked else (),
    )


def _time_lines(study: Study, values: Values, index: int) -> Iterator[Line]:
    if "tc_min" in locks(values):
        yield Line("Concentration time", _GIVEN, f"{figure(values['tc_min'])} min", "")
    else:
        yield from sheets.time_lines(values, study.time_inputs[index], study.standard)


def _flow_lines(study: Study, values: Values, index: int) -> Iterator[Line]:
    if rain := study.rains[index]:
        yield from sheets.rain_lines(values, rain)
        yield from flow_lines(values, rain.curve, rain.point_curve, study.inputs)
    elif values["q_m3s"] is not None:
        is_given = "q_m3s" in locks(values) or values["q_method"] == "given"
        origin = _GIVEN if is_given else "As in the layer"
        yield Line("Design flow", origin, f"{values['q_m3s']:.3f} m³/s", "")


def _honest(line: Line, values: Values) -> Line:
    if holds(line) or not (result := printed_result(line)):
        return line
    numbers = (values[name] for name in locks(values) if not isinstance(values[name], str))
    is_locked = any(abs(number - result[0]) <= 1.01 * result[1] for number in numbers)
    origin = _GIVEN if is_locked else "As in the layer; the formula gives another value"
    return Line(line.what, origin, line.result, "")
