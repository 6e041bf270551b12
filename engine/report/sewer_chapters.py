"""Storm sewers, their manholes and single sewers, as chapters and as pages of their own."""

from __future__ import annotations

from collections.abc import Iterator

from ..design.sewers import Rule, rules
from ..fields import names
from ..table import Table
from .columns import field_table
from .document import Block, Heading, Paragraph, Picture
from .row_sheets import SETTING, rows_of
from .sewer_lines import flow_lines, inlet_lines, pipe_agrees, pipe_lines
from .sewer_profile import long_profile
from .sewer_workings import OURS, worked_row

_FLOWS = ("id", "up_node", "dn_node", "sum_a_ha", "sum_ca_ha", "tc_min", "i_mm_h", "q_m3s")
_SIZES = (
    *("id", "length_m", "diam_m", "slope_sew", "z_inv_up", "z_inv_dn", "q_full_m3s", "fill_yd"),
    "v_sew_ms",
)
_BALANCE = ("ca_in_ha", "ca_here_ha", "ca_out_ha", "qf_in_m3s", "qf_add_m3s", "qf_out_m3s")


def sewers(table: Table, study: object = None) -> Iterator[Block]:
    rows = rows_of(table)
    yield Paragraph(
        "Each pipe carries the rational flow Qr of all the area upstream, at the longest time. It "
        "is never less than the greatest runoff Qa that arrives, and steady inflows Qs are added. "
        "Flow is uniform: backwater and losses at manholes are not computed. The limits are the "
        "engineer's, or else Cauce's defaults."
    )
    yield field_table(_FLOWS, rows)
    yield field_table(_SIZES, rows)
    if profile := long_profile(rows):
        yield Picture(profile, "The longest chain of sewers")
    for row in rows:
        agrees = pipe_agrees(row)
        lines = [*flow_lines(row), *pipe_lines(row)] if agrees else []
        yield from worked_row(
            f"Sewer {row['id']}", row, lines, rules(row) if agrees else (), agrees, SETTING
        )


def manholes(table: Table, study: object = None) -> Iterator[Block]:
    rows = rows_of(table)
    nodes = [row for row in rows if row["node_kind"] in ("manhole", "outfall")]
    if nodes:
        yield field_table(("mh_name", "z_rim", "z_mh_inv", "mh_depth_m", "mh_drop_m"), nodes)
        yield Paragraph(
            "At each node, C·A and steady flow leave as they arrive. Peaks come at different "
            "times, so the design flow is usually less than their sum."
        )
        yield field_table(("mh_name", *_BALANCE, "q_sum_m3s", "q_m3s"), nodes)
    for row in rows:
        lines = list(inlet_lines(row)) if row["q_inl_m3s"] is not None else []
        found = []
        if row["inlet_need"] is not None:
            count = 1 if row["inlet_qty"] is None else row["inlet_qty"]
            found.append(Rule("Number of inlets", count, row["inlet_need"], True, ""))
        if lines or row["notes"]:
            yield from worked_row(f"Point {row['id']}", row, lines, found, source=OURS)


def network(pipes: Table, points: Table) -> list[Block]:
    return [Heading("Sewers"), *sewers(pipes), Heading("Manholes and inlets"), *manholes(points)]


def cases(table: Table, study: object = None) -> Iterator[Block]:
    rows = rows_of(table)
    yield field_table(("id", "q_m3s", "diam_m", *names("Sewer pipe"), "v_low_ms"), rows)
    for row in rows:
        agrees = pipe_agrees(row)
        lines = list(pipe_lines(row)) if agrees else []
        yield from worked_row(
            f"Sewer {row['id']}", row, lines, rules(row) if agrees else (), agrees, SETTING
        )
