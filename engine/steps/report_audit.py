"""Compute a saved layer's results again, so that the report works only those that still hold."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from .. import notes
from ..design.standard import Standard
from ..errors import CauceError
from ..fields import FIELDS, names
from ..fields.flows import CLASS_FIELDS
from ..hydrology import concentration, peak_methods
from ..progress import SILENT, Progress
from ..report.columns import locks
from ..report.sheets import Values, figure
from ..table import Feature, Table
from .bridge_rows import BRIDGE_FIELDS
from .design_rain import DesignRain
from .flows import add_flows
from .ford_rows import FORD_FIELDS
from .parameters import Inputs
from .protection import add_protection
from .records import Record
from .report_layers import add_note, completed
from .scour import add_scour
from .size import add_structures
from .times import add_times
from .tools import TOOLS

_MOST_NAMED = 3
_CLASS_FLOWS = tuple(name for pair in CLASS_FIELDS.values() for name in reversed(pair))
_REMARKS = ("governs", "alternates", "sized_for", "scour_fill", "brg_xs", "brg_n")
_SIZED = ("q_m3s", "z_head", *names("Structure"), *FORD_FIELDS, *BRIDGE_FIELDS)
_LAID = (
    *("structure", "shape", "material", "inlet", "span_m", "rise_m", "barrels", "barrel_m"),
    *("manning_n", "z_inlet", "z_outlet", "z_tail", "q_m3s"),
)
_OF_THE_BARREL = ("z_head", "hw_in_m", "hw_out_m", "control", "depth_m", "v_out_ms", "d50_m")
_CHECKED = ("z_head", "v_out_ms", *names("Culvert check"))
_SCOURED = names("Scour", "Scour, check flood", "Foundation")


@dataclass
class Audit:
    """``saved`` is the layer as the tools would read it, and ``rows`` as the report does."""

    saved: Table
    rows: list[Values]
    inputs: Inputs
    standard: Standard
    #: For each row, the stages that have no working, by the name of their tool.
    withheld: list[set[str]] = field(default_factory=list)
    methods: dict[str, Table] = field(default_factory=dict)

    def run(self, rain: DesignRain | None, basins: Table, progress: Progress) -> None:
        """``basins`` has the shape that weights each row's gauges."""
        self.withheld = [set() for _ in self.rows]
        self._times(rain, basins, progress.part(0.0, 0.05))
        self._flows(rain, basins, progress.part(0.05, 0.3))
        self._structures(progress.part(0.3, 0.7))
        self._by_methods("scour", "SCOUR_METHODS", add_scour, _SCOURED, progress.part(0.7, 0.9))
        stone = names("Protection")
        self._by_methods(
            "protection", "RIPRAP_METHODS", add_protection, stone, progress.part(0.9, 1)
        )

    def _subset(self, indices: Sequence[int]) -> Table:
        return replace(self.saved, features=[self.saved.features[index] for index in indices])

    def _rerun(self, tool: str, table: Table, **own: Any) -> list[Values]:
        given = {p.name: self.inputs.get(p.name) for p in TOOLS[tool].parameters}
        made: Any = TOOLS[tool].run(given | {"INPUT": table} | own)["OUTPUT"]
        return [feature.values for feature in made.features]

    def _compare(self, index: int, tool: str, again: Values, fields: Sequence[str]) -> bool:
        """Warn of any difference, and say whether the row is as the tool gives it."""
        row = self.rows[index]
        differing, lacking = _differences(row, again, fields)
        errors = [n for n in notes.parse(again.get("notes")) if n.level == "error"]
        if differing and errors and errors[0] not in notes.parse(row["notes"]):
            add_note(row, f"The results of {tool} could not be checked. {errors[0].text}")
        elif differing:
            listed = "; ".join(
                f"{name}: {figure(row[name])} → {figure(again.get(name)) or '∅'}"
                for name in differing[:_MOST_NAMED]
            )
            add_note(
                row,
                f"Running {tool} with this report's inputs changes the layer's values: run it "
                "again, or give the report the inputs that were used.",
            )
            add_note(row, f"What {tool} would change includes {listed}.", "note")
        elif lacking:
            listed = ", ".join(lacking[:_MOST_NAMED])
            add_note(row, f"The working of {tool} is left out: the layer lacks {listed}.", "note")
        return not differing and not lacking

    def _times(self, rain: DesignRain | None, basins: Table, progress: Progress) -> None:
        for index, row in enumerate(progress.each(self.rows)):
            if row["tc_min"] is None or "tc_min" in locks(row):
                continue
            if not row["tc_method"]:
                self.withheld[index].add("basins")  # typed by the engineer
                continue
            feature = Feature(dict(row), basins.features[index].wkb)
            record = Record("basins", feature, names("Concentration time"))
            try:
                record.positive("area_km2", "basins")
                curve = rain and rain.point_curve(record, self.standard.classes["minor"].years)
                add_times(record, self.inputs, self.standard, curve.intensity if curve else None)
            except CauceError as error:
                add_note(row, f"The concentration time could not be checked. {error}")
                self.withheld[index].add("basins")
                continue
            words = row["tc_method"].replace(":", " ").split()
            used = (concentration.METHODS[w].field for w in words if w in concentration.METHODS)
            if not self._compare(index, "basins", record.values, ("tc_min", "tc_method", *used)):
                self.withheld[index].add("basins")

    def _flows(self, rain: DesignRain | None, basins: Table, progress: Progress) -> None:
        computed = [index for index, row in enumerate(self.rows) if has_computed_flow(row)]
        for index in computed:
            row = self.rows[index]
            pairs = [(row[years], row[flow]) for years, flow in CLASS_FIELDS.values()]
            known = all(None not in pair for pair in pairs)
            if known and (row["return_yr"], row["q_m3s"]) not in pairs:
                add_note(row, "q_m3s or return_yr was edited: lock it, and run flows and size.")
                self.withheld[index].add("flows")
            elif not rain:
                add_note(row, "The flow is not worked or checked, for lack of the rain.", "note")
                self.withheld[index].add("flows")
        if not rain or not computed:
            return
        shaped = [Feature(self.saved.features[n].values, basins.features[n].wkb) for n in computed]
        table = replace(basins, columns=self.saved.columns, features=shaped)
        made = add_flows(table, {**self.inputs, "RAINFALL": None, "IDF": rain.table}, progress)
        for index, feature in zip(computed, made.features, strict=True):
            method = peak_methods.METHODS[self.rows[index]["q_method"]]
            cover = (name for name in ("cn", "runoff_c", "imperv_pct") if name in method.needs)
            fields = (*_CLASS_FLOWS, "q_method", "q_time_min", *cover)
            if not self._compare(index, "flows", feature.values, fields):
                self.withheld[index].add("flows")

    def _structures(self, progress: Progress) -> None:
        existing = [index for index, row in enumerate(self.rows) if row["verdict"]]
        if existing:
            checked = self._rerun("checkculverts", self._subset(existing))
            for index, again in zip(existing, checked, strict=True):
                self._compare(
                    index, "checkculverts", again, [n for n in _CHECKED if n != "priority"]
                )
        sized = [n for n, row in enumerate(self.rows) if row["z_head"] is not None]
        sized = [index for index in sized if not self.rows[index]["verdict"]]
        for index in set(range(len(self.rows))) - set(sized):
            self.withheld[index].add("size")
        for index, again in self._resized(sized, progress):
            row, tool = self.rows[index], "size"
            if row["structure"] == "ford" and any(_differences(row, again, _SIZED)):
                shape = row["shape"] if row["shape"] in _ford_shapes() else None
                tool, [again] = "fords", self._rerun("fords", self._subset([index]), SHAPE=shape)
            if not self._compare(index, tool, again, _SIZED) and not self._still_works(row, again):
                self.withheld[index].add("size")

    def _resized(self, indices: list[int], progress: Progress) -> Iterator[tuple[int, Values]]:
        if indices:
            made = add_structures(self._subset(indices), self.inputs, progress)
            yield from zip(indices, (feature.values for feature in made.features), strict=True)

    def _still_works(self, row: Values, again: Values) -> bool:
        """Other settings may choose another culvert, and leave the figures of this one right."""
        lacking = _differences(row, again, names("Structure"))[1]
        if row["structure"] != "culvert" or lacking or any(row[name] is None for name in _LAID):
            return False
        held = Feature(row | {"locked": " ".join((*locks(row), *_LAID))})
        table = replace(self.saved, features=[held])
        as_laid = {**self.inputs, "BULKING": None, "BLOCKAGE": None}
        (checked,) = add_structures(table, as_laid, SILENT).features
        return not any(_differences(row, checked.values, _OF_THE_BARREL))

    def _by_methods(
        self,
        tool: str,
        output: str,
        compute: Callable[[Table, Inputs, Progress], tuple[Table, Table]],
        fields: Sequence[str],
        progress: Progress,
    ) -> None:
        done = [n for n, row in enumerate(self.rows) if any(row[f] is not None for f in fields)]
        if done:
            made, self.methods[output] = compute(self._subset(done), self.inputs, progress)
            for index, feature in zip(done, made.features, strict=True):
                if not self._compare(index, tool, feature.values, fields):
                    self.withheld[index].add(tool)
                else:  # inputs that the tool fills in, and its working reads
                    row = self.rows[index]
                    (again,) = completed(replace(made, features=[feature])).features
                    row.update({n: v for n, v in again.values.items() if row.get(n) is None})


def has_computed_flow(row: Values) -> bool:
    is_ours = row["q_method"] in peak_methods.METHODS and "q_m3s" not in locks(row)
    return is_ours and row["q_m3s"] is not None and row["return_yr"] is not None


def _ford_shapes() -> dict[str, str]:
    return next(dict(p.options) for p in TOOLS["fords"].parameters if p.name == "SHAPE")


def _differences(row: Values, again: Values, fields: Sequence[str]) -> tuple[list[str], list[str]]:
    """The fields that hold another value, and those that hold none."""
    changed = [
        name
        for name in dict.fromkeys(fields)
        if name not in _REMARKS and not _is_same(name, row[name], again.get(name))
    ]
    return [n for n in changed if row[n] is not None], [n for n in changed if row[n] is None]


def _is_same(name: str, first: Any, second: Any) -> bool:
    if isinstance(first, int | float) and isinstance(second, int | float):
        last_place = 10 ** -FIELDS[name].decimals if FIELDS[name].kind == "real" else 0
        return math.isclose(first, second, abs_tol=1.01 * last_place)
    return figure(first).strip().lower() == figure(second).strip().lower()
