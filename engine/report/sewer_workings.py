"""The working of one row of a layer, left out if the row's figures no longer give its results."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from .. import notes
from ..design.sewers import Rule
from .arithmetic import holds
from .columns import Attributes, locks, note_paragraph
from .document import Block, Bullets, Cell, Heading, Paragraph, Tabular
from .sheets import Line, figure

OURS = "Cauce's own"


def step(
    row: Attributes, what: str, formula: str, working: str, name: str, unit: str, source: str
) -> Iterator[Line]:
    """The line that gives the field ``name``, if it has a value."""
    if row[name] is not None:
        result = f"{_with_places(row[name])} {unit}".strip()
        if name in locks(row):
            yield Line(what, "Given by the engineer", result, "")
        else:
            yield Line(what, working, result, source, formula)


def _with_places(value: float) -> str:
    """With enough decimals that a whole number does not pass for a rounded one."""
    text = figure(value)
    return f"{value:.2f}" if isinstance(value, float) and len(text.partition(".")[2]) < 2 else text


def worked_row(
    title: str,
    row: Attributes,
    lines: Sequence[Line],
    rules: Sequence[Rule] = (),
    agrees: bool = True,
) -> Iterator[Block]:
    yield Heading(title, 2)
    if found := notes.parse(row["notes"]):
        yield Bullets([note_paragraph(note) for note in found])
    if row["status"] == "error":
        return
    if not (agrees and all(map(holds, lines))):
        yield Paragraph(
            "The figures of this row no longer agree with one another: run its tool again.",
            "warning",
        )
        return
    if lines:
        body = [(n.what, n.formula, n.working, n.result, Cell(n.source, "minor")) for n in lines]
        head = ("Step", "Formula", "Working", "Result", "Source")
        yield Tabular(head, body, (3,), (18, 21, 29, 12, 20))
    if rules:
        verdicts = [
            (
                rule.name,
                f"{rule.value:.3f}",
                f"{'≥' if rule.is_least else '≤'} {rule.limit:.3f}",
                Cell("Passes", "ok") if rule.is_met else Cell("Fails", "error"),
            )
            for rule in rules
        ]
        yield Tabular(("Rule", "Value", "Limit", "Result"), verdicts, (1, 2), (46, 18, 18, 18))
