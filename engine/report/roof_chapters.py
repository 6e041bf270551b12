"""Roof drains and the drainage areas of blocks, as chapters and as pages of their own."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ..design import roof_drains as drains
from ..design.sewers import Rule
from ..hydraulics.sewer_flow import uniform
from ..hydrology.sources import TEXTBOOK
from ..table import Table
from .columns import Attributes, field_table
from .document import Block, Paragraph
from .row_sheets import rows_of
from .sewer_workings import step, worked_row
from .sheets import Line, figure

_COLUMNS = ("id", "roof_m2", "i_mm_h", "q_roof_ls", "downpipes", "down_mm", "slope_sew", "coll_mm")
_NEEDED = (
    "q_roof_ls",
    "q_down_ls",
    "eq_roof_m2",
    "slope_sew",
    "n_sewer",
    "down_mm",
    "coll_mm",
    "fill_yd",
)


def roofs(table: Table, study: object = None) -> Iterator[Block]:
    rows = rows_of(table)
    yield field_table(_COLUMNS, rows)
    for row in rows:
        agrees = _agrees(row)
        lines, rules = (list(_lines(row)), _rules(row)) if agrees else ([], [])
        yield from worked_row(
            f"Roof {row['id']}", row, lines, rules, agrees, f"{TEXTBOOK}, 6.1.1.1"
        )


def _rules(row: Attributes) -> list[Rule]:
    """Either procedure may be adopted, so a size fails only if it is under both."""
    sizes = [row[name] for name in ("down_a_mm", "down_q_mm") if row[name]]
    return [
        *([Rule("Downpipe (mm)", row["down_mm"], min(sizes), True, "")] if sizes else []),
        Rule("Collector (mm)", row["coll_mm"], row["down_mm"], True, ""),
        Rule("Depth over diameter", row["fill_yd"], drains.FULLEST, False, ""),
    ]


def _agrees(row: Attributes) -> bool:
    if not all((row[name] or 0) > 0 for name in _NEEDED):
        return False
    bore, flow = row["coll_mm"] / 1000, row["q_roof_ls"] / 1000
    depth = uniform(bore, flow, row["n_sewer"], row["slope_sew"]).depth
    return bool(abs(depth / bore - row["fill_yd"]) < 0.002)


def _lines(row: Attributes) -> Iterator[Line]:
    line = partial(step, row)
    names = ("c_inlet", "i_mm_h", "roof_m2", "q_roof_ls", "q_down_ls", "eq_roof_m2", "slope_sew")
    c, rain, area, flow, each, equivalent, slope = (figure(row[name]) for name in names)
    count, source = row["downpipes"] or 1, f"{TEXTBOOK}, 6.1.1.1"
    for what, formula, working, name, unit, cited in (
        ("Flow from the roof", "C i A / 3600", f"{c} × {rain} × {area} / 3600", "q_roof_ls", "L/s",
         f"{TEXTBOOK}, eq 6.17b"),
        ("Flow in a downpipe", "Q / N", f"{flow} / {count}", "q_down_ls", "L/s", ""),
        ("Equivalent area at 100 mm/h", "A i / 100", f"{area} × {rain} / 100", "eq_roof_m2", "m²",
         source),
        ("Downpipe by area (mm)", "", f"{equivalent} m² / {count}", "down_a_mm", "mm",
         f"{TEXTBOOK}, Table 20"),
        ("Downpipe by flow (mm)", "", f"{each} L/s", "down_q_mm", "mm", f"{TEXTBOOK}, Table 22"),
        ("Collector by area (mm)", "", f"{equivalent} m²; S = {slope}", "coll_a_mm", "mm",
         f"{TEXTBOOK}, Table 21"),
        ("Collector by flow (mm)", "y / D ≤ 0.8",
         f"{flow} L/s; S = {slope}; n = {figure(row['n_sewer'])}", "coll_q_mm", "mm", source),
    ):  # fmt: skip
        yield from line(what, formula, working, name, unit, cited)


def block_areas(table: Table, study: object = None) -> Iterator[Block]:
    yield Paragraph(
        "Each side of a block drains the part that is nearest to it. In a rectangle, a short side "
        f"of length L takes L² / 4, and the long sides share the rest ({TEXTBOOK})."
    )
    rows = rows_of(table)
    yield field_table(("id", "block", "kerb_run_m", "area_ha", "runoff_c"), rows)
