"""The chapters on a pressure network: its pipes, and its nodes."""

from __future__ import annotations

from collections.abc import Iterator

from ..design.pressure_rules import node_rules, velocity_rules
from ..hydrology.sources import TEXTBOOK
from ..table import Table
from .columns import field_table
from .document import Block, Cell, Heading, Paragraph, Tabular, Verbatim
from .pressure_lines import alerts, edited, friction_source, is_intact, label, verdict, worked
from .row_sheets import rows_of
from .sheets import Values
from .study import Study

_PIPE = ("flow_ls", "length_m", "diam_mm", "hw_c", "sum_k", "v_bore_ms")
_NODE = ("z_tap", "draw_ls", "arrive_ls", "z_piez", "press_m", "still_m")
_VELOCITY = "{flow_ls} / 1000 / (0.785398 × ({diam_mm} / 1000)^2)"
_FRICTION = "{hw_const} × {length_m} × ({flow_ls} / 1000 / {hw_c})^1.852 / ({diam_mm} / 1000)^4.871"


def network(lines: Table, points: Table) -> list[Block]:
    return [
        *alerts(rows_of(lines), "Line"),
        *alerts(rows_of(points), "Point"),
        *(Heading("Pressure pipes"), *pipes(lines)),
        *(Heading("Pressure nodes"), *nodes(points)),
    ]


def _named(rows: list[Values], columns: tuple[str, ...], head: str, *keys: str) -> Tabular:
    """A table of fields, after a column of the user's names."""
    table = field_table(("id", *columns), rows)
    body = [
        [cells[0], Verbatim(" → ".join(str(row[key]) for key in keys if row[key])), *cells[1:]]
        for row, cells in zip(rows, table.rows, strict=True)
        if isinstance(cells, list)
    ]
    return Tabular([table.head[0], head, *table.head[1:]], body, range(2, len(table.head) + 1))


def pipes(table: Table, study: Study | None = None) -> Iterator[Block]:
    rows = rows_of(table)
    yield Paragraph(
        f"Each pipe carries the demands beyond it ({TEXTBOOK}, 3.4). Unless it is given, its "
        "diameter is the least that keeps the greatest velocity, enlarged by Cauce's own rule "
        "until the nodes have their pressure. The limits are settings of the tool."
    )
    yield friction_source(rows)
    yield from edited(rows, "pipes")
    yield _named(rows, _PIPE, "Nodes", "from_node", "to_node")
    if sound := [row for row in rows if is_intact(row)]:
        yield Heading("Losses and heads", 2)
        head = (
            "Line",
            "Velocity (m/s)",
            "Friction loss (m)",
            "Local loss (m)",
            "Head at the end (m)",
        )
        yield Tabular(head, [_pipe_working(row) for row in sound], widths=(6, 22, 32, 18, 22))
        yield Heading("Rules", 2)
        checked: list[list[str | Cell]] = [
            [label(row), *map(verdict, velocity_rules(row))] for row in sound
        ]
        yield Tabular(("Line", "Least velocity (m/s)", "Greatest velocity (m/s)"), checked)


def _pipe_working(row: Values) -> list[str]:
    return [
        label(row),
        worked(row, "v_bore_ms", _VELOCITY),
        worked(row, "frict_m", _FRICTION),
        worked(row, "local_m", "{sum_k} × {v_bore_ms}^2 / 19.62"),
        worked(row, "z_piez_out", "{z_piez_in} − {frict_m} − {local_m}"),
    ]


def nodes(table: Table, study: Study | None = None) -> Iterator[Block]:
    rows = rows_of(table)
    yield Paragraph(
        "The demand of the people is their number × the daily supply of each × the peak factor. "
        "The head falls from the source by each pipe's losses, and the pressure is the head less "
        f"the node's level; the velocity head is neglected ({TEXTBOOK}, 1.4 and 3.4). Pressures "
        "are checked only at the nodes, and without water hammer."
    )
    yield from edited(rows, "pipes")
    yield _named(rows, _NODE, "Node", "node")
    if sound := [row for row in rows if is_intact(row)]:
        yield Heading("Demands and pressures", 2)
        head = ("Node", "Demand of the people (L/s)", "Pressure (m)", "Static pressure (m)")
        yield _without_empty(head, [_node_working(row) for row in sound])
        yield Heading("Rules", 2)
        head = ("Node", "Pressure (m)", "Static pressure (m)", "Head that reaches the tank (m)")
        yield _without_empty(head, [_node_verdicts(row) for row in sound])


def _node_working(row: Values) -> list[str | Cell]:
    return [
        label(row, "node"),
        worked(row, "people_ls", "{people} × {person_ld} × {peak_fact} / 86400"),
        worked(row, "press_m", "{z_piez} − {z_tap}"),
        worked(row, "still_m", "{z_still} − {z_tap}"),
    ]


def _node_verdicts(row: Values) -> list[str | Cell]:
    found = {rule.key: verdict(rule) for rule in node_rules(row)}
    return [label(row, "node"), *(found.get(k, "") for k in ("p_min_m", "p_max_m", "z_break"))]


def _without_empty(head: tuple[str, ...], rows: list[list[str | Cell]]) -> Tabular:
    used = [column for column in range(len(head)) if any(row[column] for row in rows)]
    return Tabular([head[c] for c in used], [[row[c] for c in used] for row in rows])
