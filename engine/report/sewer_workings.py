"""The working of one row of a layer, left out if the row's figures no longer give its results."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..design.sewers import Rule
from .arithmetic import holds
from .columns import Attributes, locks
from .document import Block
from .row_sheets import GIVEN, OUTDATED, Verdict, opening, verdict_table, working_table
from .sheets import Line, figure

OURS = "Cauce's own"


def step(
    row: Attributes, what: str, formula: str, working: str, name: str, unit: str, source: str
) -> Iterator[Line]:
    """The line that gives the field ``name``, if it has a value."""
    if row[name] is not None:
        result = f"{_with_places(row[name])} {unit}".strip()
        if name in locks(row):
            yield Line(what, GIVEN, result, "")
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
    source: str = "",
) -> Iterator[Block]:
    yield from opening(title, row)
    if row["status"] == "error":
        return
    if not (agrees and all(map(holds, lines))):
        yield OUTDATED
        return
    if lines:
        yield working_table(lines)
    if rules:
        yield verdict_table(
            Verdict(
                rule.name,
                f"{rule.value:.3f}",
                f"{'≥' if rule.is_least else '≤'} {rule.limit:.3f}",
                rule.is_met,
                source,
            )
            for rule in rules
        )
