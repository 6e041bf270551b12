"""What the chapters on pressure pipes and pumps share: workings, rules, and edited rows."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from .. import notes
from ..design.site import Check
from ..fields import names
from ..formats.row_checks import digest
from ..hydrology.sources import TEXTBOOK
from .columns import locks
from .document import Block, Cell, Paragraph, Verbatim, joined
from .row_sheets import GIVEN, result_cell
from .sheets import Values, figure, filled

_COVERED = (
    *names("Pressure pipe, given", "Pressure pipe", "Pressure node, given", "Pressure node"),
    *names("Pump station, given", "Pump station", "Pump working"),
    *names("Pressure settings"),
    *("length_m", "q_m3s", "diam_mm", "v_min_ms", "v_max_ms"),
)


def checksum(values: Values) -> str:
    return digest(values, _COVERED)


def is_intact(values: Values) -> bool:
    return bool(values["row_check"] == checksum(values))


def label(values: Values, name: str = "id") -> Verbatim:
    return Verbatim(figure(values[name]))


def edited(rows: Sequence[Values], tool: str) -> Iterator[Block]:
    stale = [figure(row["id"]) for row in rows if row["status"] != "error" and not is_intact(row)]
    if stale:
        listed = ", ".join(stale)
        yield Paragraph(
            f"These rows have changed since {tool} ran, so they have no working and no rules, and "
            f"others may be out of date: {listed}. Run it again.",
            "warning",
        )


def alerts(rows: Sequence[Values], kind: str) -> Iterator[Block]:
    """For a tool's own page; the study's report has its list of them."""
    for row in rows:
        for note in (note for note in notes.parse(row["notes"]) if note.level != "note"):
            yield Paragraph(joined(joined(kind, label(row)), note.text, by=": "), note.level)


def worked(values: Values, name: str, formula: str) -> str:
    """The formula with its numbers and its result, unless that is locked."""
    if values[name] is None:
        return ""
    if name in locks(values):
        return joined(figure(values[name]), GIVEN, by=": ")
    return Verbatim(f"{filled(formula, values)} = {figure(values[name])}")


def friction_source(rows: Iterable[Values]) -> Paragraph:
    constants = ", ".join(sorted({figure(row["hw_const"]) for row in rows if row["hw_const"]}))
    return Paragraph(
        f"Friction by Hazen-Williams, hf = k L (Q / C)^1.852 / D^4.871, and local losses hm = ΣK "
        f"V² / 2g, with V = Q / A ({TEXTBOOK}, 1.3 and eq 1.2 to 1.7). Here k is {constants}: the "
        "textbook has 10.671, and EPANET 10.66683."
    )


def verdict(rule: Check) -> Cell:
    (value, limit), result = rule.figures, result_cell(rule.passes)
    return Cell(joined(f"{value} {rule.sign} {limit}", result.text, by=": "), result.style)
