"""The chapters on the user's own ditches, kerbs and chutes."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence

from ..design.standard import Standard
from ..fields.gutters import CHUTE_KINDS, DITCH_KINDS, DITCH_SHAPES, LININGS
from ..places import coefficients
from ..table import Table
from .columns import field_table, locks
from .ditch_lines import ditch_workings
from .document import Block, Heading, Paragraph, Verbatim, joined
from .kerb_lines import chute_workings, kerb_workings
from .row_sheets import checklist, opening, rows_of
from .sheets import Values
from .study import Study

_RUN = ("id", "length_m", "slope", "q_m3s")
_WORDS = {
    "dit_kind": DITCH_KINDS,
    "dit_lining": LININGS,
    "dit_shape": {shape: shape.capitalize() for shape in DITCH_SHAPES},
    "chu_kind": CHUTE_KINDS,
}


def ditch_chapter(table: Table, standard: Standard) -> Iterator[Block]:
    columns = (*_RUN, "dit_kind", "dit_lining", "dit_h_m", "dit_b_m", "dit_top_m", "dit_v_ms")
    rows = [row for row in rows_of(table) if row["dit_work"] not in ("kerb", "chute")]
    yield Paragraph(f"The standard is {standard.name}.")
    yield from _sheets(rows, columns, "Ditch", lambda row: ditch_workings(row, standard))
    yield from roadside_checklist({str(row["dit_kind"]).lower() for row in rows})


def kerb_chapter(table: Table, standard: Standard) -> Iterator[Block]:
    columns = (*_RUN, "krb_count", "krb_gap_m", "krb_open_m", "krb_t_m", "krb_by_m3s")
    rows = [row for row in rows_of(table) if row["dit_work"] in (None, "kerb")]
    yield Paragraph(f"The standard is {standard.name}.")
    yield from _sheets(rows, columns, "Kerb", lambda row: kerb_workings(row, standard))
    yield from roadside_checklist({"kerb"})


def chute_chapter(table: Table, standard: Standard) -> Iterator[Block]:
    columns = (*_RUN, "chu_kind", "chu_b_m", "chu_wall_m", "chu_y_m", "chu_v_ms")
    rows = [row for row in rows_of(table) if row["dit_work"] in (None, "chute")]
    yield Paragraph(f"The standard is {standard.name}.")
    yield from _sheets(rows, columns, "Chute", lambda row: chute_workings(row, standard))
    yield from roadside_checklist({"chute"})


def kerbs(table: Table, study: Study) -> Iterator[Block]:
    return kerb_chapter(table, study.standard)


def chutes(table: Table, study: Study) -> Iterator[Block]:
    return chute_chapter(table, study.standard)


def roadside_checklist(structures: Collection[str]) -> Iterator[Block]:
    """``structures``: kinds of ditch, kerb or chute."""
    advice = [row for row in coefficients("roadside_checklist") if row["structure"] in structures]
    if advice:
        yield Heading("Checklist for the detailed design", 2)
        yield checklist((row["text"], row["source"]) for row in advice)


def _sheets(
    rows: Sequence[Values],
    columns: Sequence[str],
    title: str,
    workings: Callable[[Values], Iterator[Block]],
) -> Iterator[Block]:
    worded = [
        row | {name: words.get(row[name], row[name]) for name, words in _WORDS.items()}
        for row in rows
    ]
    yield field_table(columns, worded)
    for row in rows:
        yield from opening(joined(title, Verbatim(row["id"]), Verbatim(row["road"] or "")), row)
        if fixed := locks(row):
            names = Verbatim(", ".join(fixed))
            yield Paragraph(joined("Fixed by the engineer, and used as given.", names), "minor")
        yield from workings(row)
