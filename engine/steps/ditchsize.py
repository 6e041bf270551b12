"""``ditchsize``: design or check the user's own ditches."""

from __future__ import annotations

from ..fields.gutters import DITCH_KINDS
from ..progress import Progress
from ..report.roadside_chapters import ditch_chapter
from .ditch_rows import DITCH_FIELDS, ditch_setting, put_ditch
from .parameters import Inputs, Outputs
from .records import Record
from .roadside_rows import fill, size_rows, with_report
from .standards import chosen_standard


def run(inputs: Inputs, progress: Progress) -> Outputs:
    standard, setting = chosen_standard(inputs), ditch_setting(inputs, inputs["KIND"])

    def size(record: Record) -> None:
        if record.text("dit_work") in ("kerb", "chute"):
            return  # they share a layer with the ditches that were found on the terrain
        fill(record, "dit_kind", setting.kind)
        kind = record.choice("dit_kind", DITCH_KINDS)
        fill(
            record, "dit_work", "ditch" if kind == "roadside" else kind
        )  # what the schedule calls it
        put_ditch(record, standard.ditch, setting)

    table = size_rows(
        "ditchsize",
        DITCH_FIELDS,
        "dit_v_ms",
        size,
        inputs,
        standard,
        progress,
        ("dit_kind", "dit_work"),
    )
    return with_report(table, "Ditches", ditch_chapter, inputs, standard)
