"""Steady water-surface profiles, on a sections layer or from a HEC-RAS plan."""

from __future__ import annotations

from typing import Any

from ..errors import CauceError
from ..fields import names
from ..formats.hecras.plan import read_plan
from ..hydraulics.profiles import solve
from ..notes import Note
from ..progress import Progress
from ..report.profiles import Run, profile_page
from ..report.river_figures import distances
from ..table import Table
from .parameters import Inputs, Outputs
from .profile_layer import layer_profiles
from .profile_levels import computed_row, new_row
from .records import numbered

_FROM_THE_PLAN = (
    *("SECTIONS", "FLOWS", "CROSSINGS", "MANNING"),
    *("DOWN_SLOPE", "DOWN_LEVEL", "UP_SLOPE", "UP_LEVEL"),
)


def run(inputs: Inputs, progress: Progress) -> Outputs:
    if inputs["PLAN"]:
        if given := [name for name in _FROM_THE_PLAN if inputs[name] not in (None, "")]:
            raise CauceError(f"A PLAN has its own sections, flows and limits: clear {given[0]}.")
        title, table, runs = _plan_profiles(inputs["PLAN"], progress.part(0, 0.6))
    elif inputs["SECTIONS"] is None:
        raise CauceError("There is nothing to compute: give SECTIONS and flows, or a PLAN.")
    else:
        title = inputs["SECTIONS"].name
        table, runs = layer_profiles(inputs, progress.part(0, 0.6))
    if "REPORT" not in inputs["WANTED"]:
        return {"OUTPUT": table}
    return {"OUTPUT": table, "REPORT": profile_page(title, table, runs, progress.part(0.6, 1))}


def _plan_profiles(path: str, progress: Progress) -> tuple[str, Table, list[Run]]:
    plan = read_plan(path)
    rows: list[dict[str, Any]] = []
    runs = []
    tasks = [(reach, flood) for reach in plan.reaches for flood in plan.floods[reach.name]]
    for reach, flood in progress.each(tasks):
        place = {"ras_reach": reach.name, "profile": flood.name}
        try:
            if flood.name in plan.refusals:
                raise CauceError(plan.refusals[flood.name])
            levels = solve(reach, flood)
            made = [
                computed_row(reach, index, level, **place, river_m=along)
                for index, (level, along) in enumerate(zip(levels, distances(reach), strict=True))
            ]
            runs.append(Run(reach, flood, levels, made))
        except CauceError as error:
            progress.warn(f"Profile {flood.name} was not computed. {error}")
            notes = [Note("profile", "error", str(error))]
            made = [new_row({**place, "section": s.name}, notes) for s in reach.sections]
        rows += made
    columns = ("ras_reach", "profile", "section", "river_m", *names("Water profile"))
    table = numbered(rows, "profile", columns=columns)
    for feature in table.features:
        feature.values = dict.fromkeys(table.columns) | feature.values
    return plan.title, table, runs
