"""``ditchsize``: design or check the user's own ditches."""

from __future__ import annotations

from ..fields.gutters import DITCH_KINDS
from ..progress import Progress
from .ditch_rows import DITCH_FIELDS, ditch_setting, put_ditch
from .own_report import own_report
from .parameters import Inputs, Outputs
from .records import Record
from .roadside_rows import size_rows
from .standards import chosen_standard
from .typed_values import fill


def run(inputs: Inputs, progress: Progress) -> Outputs:
    standard, setting = chosen_standard(inputs), ditch_setting(inputs, inputs["KIND"])

    def size(record: Record) -> None:
        fill(record, "dit_kind", setting.kind)
        kind = record.choice("dit_kind", DITCH_KINDS)
        record.put("dit_work", "ditch" if kind == "roadside" else kind)  # as the schedule has it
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
    report = own_report(
        inputs, "Ditches", "roadside_chapters.ditch_chapter", table, standard=standard
    )
    return {"OUTPUT": table, **report}
