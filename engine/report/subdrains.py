"""The chapter on subsurface drainage."""

from __future__ import annotations

import math
from collections.abc import Iterator

from .. import notes
from ..design import subdrains as design
from ..design.subdrain_rules import rules
from ..fields import FIELDS, names
from ..fields.subdrains import WORDS
from ..hydraulics import geotextiles
from ..hydrology.sources import MTC
from ..places import coefficients
from ..table import Table
from .columns import Attributes, field_table, locks, note_paragraph
from .document import Block, Bullets, Cell, Document, Heading, Paragraph, Row, Tabular, joined
from .study import Study
from .web_page import web_page

_SCHEDULE = (
    *("id", "sd_kind", "sd_len_m", "slope_sd", "sd_wide_m", "sd_deep_m", "q_sd_ls", "sd_pipe_mm"),
    *("sd_boxes", "sd_verdict"),
)
_DATA = ("sd_len_m", "slope_sd", *names("Subdrain, given", "Subdrain filter, given"))
_LAYOUT = ("sd_pipe_mm", "sd_boxes", "sd_box_at")


def subdrains_page(table: Table) -> str:
    return web_page(Document("Subdrains", list(chapter(table))))


def chapter(table: Table, study: Study | None = None) -> Iterator[Block]:
    rows = [feature.values for feature in table.features]
    yield Paragraph(
        f"The methods are those of {MTC}, 4.2. It gives no formula for infiltration: Cauce takes "
        "the engineer's share f of the rain i on a strip of width W. O36 and ψ36 are the limits "
        "of its table 36."
    )
    yield field_table(_SCHEDULE, rows)
    for row in rows:
        yield Heading(f"Subdrain {row['id']}", 2)
        if found := notes.parse(row["notes"]):
            yield Bullets([note_paragraph(note) for note in found])
        if row["status"] != "error" and row["sd_verdict"] and row["sd_kind"]:
            yield from _sheet(row)
    kinds = {"any", *(row["sd_kind"] for row in rows)}
    kinds |= {"geotextile" for row in rows if row["req_grab_n"] is not None}
    advice = [
        ("☐", line["text"], Cell(f"{MTC}, {line['section']}", "minor"))
        for line in coefficients("subdrain_checklist")
        if kinds & set(line["kinds"].split())
    ]
    yield Heading("Checklist for subsurface drainage", 2)
    yield Tabular(("", "To check", "Source"), advice, (), (3, 65, 32))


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
        head = ("Calculation", "Formula", "Working", "Result", "Source")
        yield Tabular(head, lines, (3,), (20, 18, 29, 12, 21))
    if row["req_grab_n"] is not None:
        yield Paragraph(
            f"The geotextile also needs a porosity over {geotextiles.LEAST_POROSITY_PCT} %, and "
            f"must keep {geotextiles.LEAST_UV_PCT} % of its strength after 500 hours of UV light."
        )
        if all(row[name] is None for name in design.PRODUCT):
            yield Paragraph("No product was given: these figures are its specification.", "minor")
    checks = [
        (
            FIELDS[rule.field].alias,
            _shown(rule.value),
            f"{rule.sign} {_shown(rule.limit)}",
            Cell("Passes", "ok") if rule.passes else Cell("Fails", "error"),
            Cell(rule.source, "minor"),
        )
        for rule in rules(row)
    ]
    if checks:
        head = ("Rule", "Value", "Limit", "Result", "Source")
        yield Tabular(head, checks, (1, 2), (33, 11, 12, 11, 33))
    if (row["sd_verdict"] == "pass") != all(rule.passes for rule in rules(row)):
        yield Paragraph(
            "The layer's verdict differs from these rules: run subdrains again.", "warning"
        )


def _line(formula: design.Formula, row: Attributes) -> Row:
    field, value = FIELDS[formula.field], row[formula.field]
    result = joined(_shown(value), field.unit)
    if formula.field in locks(row):
        return field.label, "", "Given by the engineer", result, ""
    if not _gives(formula, row):
        return field.label, "", "As in the layer; the formula gives another value", result, ""
    figures = {name: _shown(number) for name, number in {**row, **design.terms(row)}.items()}
    working = formula.working.format_map(figures)
    return field.label, formula.symbols, working, result, Cell(formula.source, "minor")


def _gives(formula: design.Formula, row: Attributes) -> bool:
    try:
        value = formula.value(row)
    except (ArithmeticError, TypeError):  # an edit left a zero divisor, or a negative under a root
        return False
    margin = 0.51 * 10 ** -FIELDS[formula.field].decimals
    return isinstance(value, int | float) and math.isclose(
        value, row[formula.field], abs_tol=margin
    )
