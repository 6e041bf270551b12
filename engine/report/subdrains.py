"""The chapter on subsurface drainage."""

from __future__ import annotations

import math
from collections.abc import Iterator

from ..design import subdrains as design
from ..design.subdrain_rules import rules
from ..fields import FIELDS, names
from ..fields.subdrains import WORDS
from ..hydraulics import geotextiles
from ..hydrology.sources import MTC
from ..places import coefficients
from ..table import Table
from .columns import Attributes, field_table, locks
from .document import Block, Cell, Heading, Paragraph, Tabular, joined
from .row_sheets import GIVEN, Verdict, checklist, opening, rows_of, verdict_table, working_table
from .sheets import Line
from .study import Study

_SCHEDULE = (
    *("id", "sd_kind", "length_m", "slope", "sd_wide_m", "sd_deep_m", "q_sd_ls", "diam_mm"),
    *("sd_boxes", "verdict"),
)
_DATA = (
    "length_m",
    "slope",
    "manning_n",
    *names("Subdrain, given", "Subdrain filter, given"),
)
_LAYOUT = ("diam_mm", "sd_boxes", "sd_box_at")


def chapter(table: Table, study: Study | None = None) -> Iterator[Block]:
    rows = rows_of(table)
    yield Paragraph(
        f"The methods are those of {MTC}, 4.2. It gives no formula for infiltration: Cauce takes "
        "the engineer's share f of the rain i on a strip of width W. O36 and ψ36 are the limits "
        "of its table 36."
    )
    yield field_table(_SCHEDULE, rows)
    for row in rows:
        yield from opening(f"Subdrain {row['id']}", row)
        if row["status"] != "error" and row["verdict"] and row["sd_kind"]:
            yield from _sheet(row)
    kinds = {"any", *(row["sd_kind"] for row in rows)}
    kinds |= {"geotextile" for row in rows if row["req_grab_n"] is not None}
    advice = [
        (line["text"], f"{MTC}, {line['section']}")
        for line in coefficients("subdrain_checklist")
        if kinds & set(line["kinds"].split())
    ]
    yield Heading("Checklist for subsurface drainage", 2)
    yield checklist(advice)


def _shown(value: object) -> str:
    return f"{value:.7g}" if isinstance(value, float) else str(value)


def _sheet(row: Attributes) -> Iterator[Block]:
    entries = [
        (Cell(FIELDS[name].alias, "minor"), WORDS.get(name, {}).get(row[name], _shown(row[name])))
        for name in (*_DATA, *_LAYOUT)
        if row[name] is not None
    ]
    entries += [(Cell(""), "")] * (len(entries) % 2)
    half = len(entries) // 2
    pairs = zip(entries[:half], entries[half:], strict=True)
    yield Tabular((), [(*left, *right) for left, right in pairs], (1, 3), (33, 15, 35, 17))
    formulas = (*design.flow_formulas(row), design.CAPACITY, *design.filter_formulas(row))
    if lines := [_line(f, row) for f in formulas if row[f.field] is not None]:
        yield working_table(lines)
    if row["req_grab_n"] is not None:
        yield Paragraph(
            f"The geotextile also needs a porosity over {geotextiles.LEAST_POROSITY_PCT} %, and "
            f"must keep {geotextiles.LEAST_UV_PCT} % of its strength after 500 hours of UV light."
        )
        if all(row[name] is None for name in design.PRODUCT):
            yield Paragraph("No product was given: these figures are its specification.", "minor")
    if checks := rules(row):
        yield verdict_table(
            Verdict(
                FIELDS[r.field].alias,
                _shown(r.value),
                f"{r.sign} {_shown(r.limit)}",
                r.passes,
                r.source,
            )
            for r in checks
        )
    if (row["verdict"] == "pass") != all(rule.passes for rule in rules(row)):
        yield Paragraph(
            "The layer's verdict differs from these rules: run subdrains again.", "warning"
        )


def _line(formula: design.Formula, row: Attributes) -> Line:
    field, value = FIELDS[formula.field], row[formula.field]
    result = joined(_shown(value), field.unit)
    if formula.field in locks(row):
        return Line(field.label, GIVEN, result, "")
    if not _gives(formula, row):
        return Line(field.label, "As in the layer; the formula gives another value", result, "")
    figures = {name: _shown(number) for name, number in {**row, **design.terms(row)}.items()}
    working = formula.working.format_map(figures)
    return Line(field.label, working, result, formula.source, formula.symbols)


def _gives(formula: design.Formula, row: Attributes) -> bool:
    try:
        value = formula.value(row)
    except (ArithmeticError, TypeError):  # an edit left a zero divisor, or a negative under a root
        return False
    margin = 0.51 * 10 ** -FIELDS[formula.field].decimals
    return isinstance(value, int | float) and math.isclose(
        value, row[formula.field], abs_tol=margin
    )
