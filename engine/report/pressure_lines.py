"""What the chapters on pressure pipes and pumps share: workings, rules, and edited rows."""

from __future__ import annotations

import zlib
from collections.abc import Iterable, Iterator, Sequence

from .. import notes
from ..design.site import Check
from ..fields import names
from ..hydrology.sources import TEXTBOOK
from .columns import locks
from .document import Block, Cell, Paragraph, Tabular, Verbatim, joined
from .sheets import Values, figure, filled

_COVERED = (
    *names("Pressure pipe, given", "Pressure pipe", "Pressure node, given", "Pressure node"),
    *names("Pump station, given", "Pump station", "Pump working"),
    *(name for name in names("Pressure settings") if name != "row_check"),
    *("length_m", "q_m3s"),
)
GIVEN = "Given by the engineer"


def checksum(values: Values) -> str:
    """Of a row's data and results. It starts with a letter, lest it be read as a number."""
    text = "|".join(figure(values.get(name)).strip() for name in _COVERED)
    return f"c{zlib.crc32(text.encode()):08x}"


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
    comparison = f"{rule.value:.2f} {'≤' if rule.at_most else '≥'} {rule.limit:.2f}"
    word, style = ("Passes", "ok") if rule.passes else ("Fails", "error")
    return Cell(joined(comparison, word, by=": "), style)


def rule_table(rules: Sequence[Check]) -> Tabular:
    return Tabular(("Rule", "Result"), [(rule.label, verdict(rule)) for rule in rules])
