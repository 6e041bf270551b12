"""``runoff``: each basin's curve number and runoff coefficient, from land cover and soils."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

from .. import notes
from ..errors import CauceError
from ..fields import names
from ..fields.ditches import is_relief
from ..formats.lookup import COLUMNS, class_key, lookup_row, presets
from ..hydrology.concentration import scs_lag_equation
from ..hydrology.land import Land
from ..progress import Progress
from ..table import Feature, Table
from .parameters import Inputs, Outputs
from .records import Edit, Record, new_table, require_features
from .runoff_maps import LandSurvey, survey_land
from .runoff_values import weigh

# Owning ``filled`` empties it, so that later tools take these values for the basin's own.
_OWNED = names("Runoff", "Land cover")
_STALE = "tc_scs_min is for another curve number"


def run(inputs: Inputs, progress: Progress) -> Outputs:
    require_features(inputs["INPUT"])
    basins, survey = _measured(inputs["INPUT"], inputs, progress)
    outputs: Outputs = {
        "OUTPUT": basins,
        "CLASSES": _classes(survey),
        "PRESETS": new_table(COLUMNS, (lookup_row(*item) for item in presets().items())),
    }
    if (points := inputs["CROSSINGS"]) is not None:
        # By the ids as given: one that a row has just been handed could be another basin's.
        given = [
            Feature(f.values | {"id": i})
            for f, i in zip(basins.features, _ids(inputs["INPUT"]), strict=True)
        ]
        outputs["OUTPUT_CROSSINGS"] = join_runoff(
            points, replace(basins, features=given), progress.part(1.0, 1.0)
        )
    return outputs


def add_runoff(basins: Table, inputs: Inputs, progress: Progress) -> Table:
    """``inputs`` are those of ``LAND``. Without a land cover, the basins stay as they are."""
    if inputs["LAND_COVER"] is not None:
        return _measured(basins, inputs, progress)[0]
    if inputs["SOILS"] is not None or inputs["LOOKUP"]:
        progress.warn("SOILS and LOOKUP are not used without LAND_COVER.")
    return basins


def _measured(basins: Table, inputs: Inputs, progress: Progress) -> tuple[Table, LandSurvey]:
    if inputs["C_METHOD"] == "curve_number" and inputs["C_RAIN"] is None:
        raise CauceError("C from the curve number depends on the storm's depth: give C_RAIN.")
    if inputs["RAIN_5DAY"] is not None and inputs["MOISTURE"] != "normal":
        raise CauceError("MOISTURE and RAIN_5DAY both set the antecedent moisture: give only one.")
    survey = survey_land(basins, inputs, progress.part(0.0, 0.9))
    edit = Edit(basins, "runoff", _OWNED)
    _leave_reliefs(edit)
    areas = dict(zip(edit.records, survey.basins, strict=True))

    def compute(record: Record) -> None:
        weigh(record, areas[record], survey.lookup, inputs)
        if record.values.get("mapped_pct"):
            record.note(f"The values of the classes are from {survey.origin}.")
        _check_time(record)

    edit.apply(compute, progress.part(0.9, 1.0))
    return edit.table(), survey


def _leave_reliefs(edit: Edit) -> None:
    """Their coefficient is that of their ditches, pavement included."""
    for record in edit.records:
        if is_relief(record.values):
            record.leave()


def _check_time(record: Record) -> None:
    length, slope, cn, time = map(record.number, ("length_m", "slope_land", "cn", "tc_scs_min"))
    if not (length and slope and cn and time) or min(length, slope) < 0:
        return
    if abs(scs_lag_equation(length, slope, cn) - time) > 0.01 * time + 0.01:
        governs = "scs" in record.text("tc_method")
        record.note(
            f"{_STALE}: to renew it, run basins on the crossings with this cn.",
            "warning" if governs else "note",
        )


def join_runoff(points: Table, basins: Table, progress: Progress) -> Table:
    """The points, each with the values and notes of the basin that has its id."""
    by_id = defaultdict(list)
    for key, feature in zip(_ids(basins), basins.features, strict=True):
        by_id[key].append(feature.values)
    edit = Edit(points, "runoff", _OWNED)
    _leave_reliefs(edit)
    ids = dict(zip(edit.records, _ids(points), strict=True))

    def copy(record: Record) -> None:
        matches = by_id[ids[record]] if ids[record] else []
        if len(matches) != 1:
            count = f"{len(matches)} basins" if matches else "No basins"
            raise CauceError(
                f"{count} have this crossing's id: give the crossings and the basins of one run "
                "of basins."
            )
        record.put_all(**{name: matches[0].get(name) for name in _OWNED})
        for note in notes.parse(matches[0].get("notes")):
            if note.tool == "runoff" and not note.text.startswith(_STALE):
                record.note(note.text, note.level)
        _check_time(record)

    edit.apply(copy, progress)
    return edit.table()


def _ids(table: Table) -> list[str]:
    column = table.find_column(["id"]) or "id"
    return [class_key(feature.values.get(column)) for feature in table.features]


def _classes(survey: LandSurvey) -> Table:
    rows = []
    for key, share in sorted(survey.shares.items(), key=lambda item: (-item[1], item[0])):
        land = survey.lookup.get(key, Land())
        land = replace(land, name=survey.names.get(key) or land.name)
        rows.append(lookup_row(key, land) | {"lc_pct": 100 * share})
    return new_table(COLUMNS, rows)
