"""What the sheet of any row is made of: its notes, its working, its rules and a checklist."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from .. import notes
from ..design.site import Check
from ..table import Table
from .columns import Attributes, note_paragraph
from .document import Band, Block, Bullets, Cell, Heading, Paragraph, Tabular
from .sheets import Line, Values

GIVEN = "Given by the engineer"
SETTING = "A setting of the tool"
OUTDATED = Paragraph(
    "The row was edited, a result is locked or the standard is another, so there is no working: "
    "run its tool again.",
    "warning",
)


class Verdict(NamedTuple):
    rule: str
    value: str
    limit: str  # with its sign
    passes: bool
    source: str


def rows_of(table: Table) -> list[Values]:
    return [feature.values for feature in table.features]


def opening(title: str, row: Attributes) -> Iterator[Block]:
    yield Heading(title, 2)
    if found := notes.parse(row["notes"]):
        yield Bullets([note_paragraph(note) for note in found])


def working_table(lines: Iterable[Line | Band]) -> Tabular:
    rows = [
        n
        if isinstance(n, Band)
        else (n.what, n.formula, n.working, n.result, Cell(n.source, "minor"))
        for n in lines
    ]
    head = ("Calculation", "Formula", "Working", "Result", "Source")
    return Tabular(head, rows, (3,), (18, 21, 29, 12, 20))


def result_cell(passes: bool) -> Cell:
    return Cell("Passes", "ok") if passes else Cell("Fails", "error")


def verdict_table(verdicts: Iterable[Verdict]) -> Tabular:
    rows = [(*v[:3], result_cell(v.passes), Cell(v.source, "minor")) for v in verdicts]
    return Tabular(
        ("Rule", "Value", "Limit", "Result", "Source"), rows, (1, 2), (33, 11, 12, 11, 33)
    )


def rule_table(checks: Iterable[Check], source: Callable[[str], str]) -> Tabular:
    """``source`` gives that of a check's key."""
    return verdict_table(
        Verdict(c.label, c.figures[0], f"{c.sign} {c.figures[1]}", c.passes, source(c.key))
        for c in checks
    )


def checklist(advice: Iterable[tuple[str, str]]) -> Tabular:
    """Of each text and its source."""
    rows = [("☐", text, Cell(source, "minor")) for text, source in advice]
    return Tabular(("", "To check", "Source"), rows, (), (3, 65, 32))
