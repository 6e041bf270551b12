"""What the figures of a study add up to, and the place for the engineer's signature."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from .columns import Attributes, locks
from .document import Block, Bullets, Heading, Paragraph, Tabular
from .schedules import clearance
from .warning_list import id_list
from .workings import Calculation

_FINDINGS: dict[str, Callable[[Calculation], object]] = {
    "Culverts": lambda c: c.values["structure"] == "culvert" and not c.values["verdict"],
    "Fords": lambda c: c.values["structure"] == "ford",
    "Bridges": lambda c: c.values["structure"] == "bridge",
    "Existing culverts that pass": lambda c: c.values["verdict"] == "pass",
    "Existing culverts that fail": lambda c: c.values["verdict"] == "fail",
    "Crossings without a structure": lambda c: c.structure == "Not sized",
    "Structures that meet every rule checked": lambda c: (
        c.checks and all(check.passes for check in c.checks)
    ),
    "Structures that break a rule": lambda c: any(not check.passes for check in c.checks),
    "Structures that this report could not check": lambda c: (
        c.structure != "Not sized" and not c.checks and not c.values["verdict"]
    ),
    "The road must be raised": lambda c: c.values["raise_m"],
    "The road's level is not known": lambda c: c.values["structure"] and c.values["z_road"] is None,
    "Bridges without a scour calculation": lambda c: (
        c.values["structure"] == "bridge" and c.values["ys_total_m"] is None
    ),
    "Basins cut by the DEM's edge or a void": lambda c: c.values["truncated"],
    "Crossings with values fixed by the engineer": lambda c: locks(c.values),
    "Crossings with errors": lambda c: c.values["status"] == "error",
}


def conclusions(crossings: Sequence[Calculation]) -> Iterator[Block]:
    yield Heading("Conclusions")
    yield Paragraph("These follow from the tables above. The judgement on them is the engineer's.")
    found = {label: [c.values for c in crossings if test(c)] for label, test in _FINDINGS.items()}
    if rows := [(label, str(len(own)), id_list(own)) for label, own in found.items() if own]:
        yield Tabular(("Finding", "Number", "Crossings"), rows, (1,), (45, 10, 45))
    if extremes := list(_extremes([crossing.values for crossing in crossings])):
        yield Bullets([Paragraph(text) for text in extremes])
    yield Heading("Signatures", 2)
    blank = [(role, "", "", "", "") for role in ("Prepared by", "Reviewed by", "Approved by")]
    head = ("", "Name", "Registration number", "Date", "Signature")
    yield Tabular(head, blank, (), (14, 28, 17, 13, 28), form=True)


def _extremes(rows: Sequence[Attributes]) -> Iterator[str]:
    def greatest(name: str) -> Attributes | None:
        return max((row for row in rows if row[name]), key=lambda row: row[name], default=None)

    if row := greatest("q_m3s"):
        yield f"The greatest design flow is {row['q_m3s']:.2f} m³/s, at crossing {row['id']}."
    if row := greatest("v_out_ms"):
        yield f"The greatest outlet velocity is {row['v_out_ms']:.2f} m/s, at crossing {row['id']}."
    if row := greatest("raise_m"):
        yield f"The road must rise most at crossing {row['id']}, by {row['raise_m']:.2f} m."
    if gaps := [(gap, str(row["id"])) for row in rows if (gap := clearance(row)) is not None]:
        least, name = min(gaps)
        yield f"The least clearance under a bridge is {least:.2f} m, at crossing {name}."
    if row := greatest("ys_total_m"):
        yield (
            f"The deepest scour in the design flood is {row['ys_total_m']:.2f} m, at crossing "
            f"{row['id']}."
        )
