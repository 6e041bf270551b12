"""``pipes``: flows, diameters, heads and pressures of a branched pressure network."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..design.pressure_rules import node_rules, velocity_rules
from ..errors import CauceError
from ..fields import names
from ..hydraulics.pressure_pipes import Pipe
from ..numbers import parse_list
from ..progress import Progress
from ..report.pressure_lines import checksum
from ..table import Feature, Table
from . import pipe_walls as walls
from .line_joints import cut_at_joints
from .line_measures import LineFields, LineMeasures
from .line_network import Network, connect
from .parameters import Inputs, Outputs
from .pipe_nodes import Junction, node_rows, read_node
from .pipe_solution import (
    Solution,
    put_diameters,
    put_flows,
    put_network_heads,
    warn_of_lost_demand,
)
from .records import Edit, Record, require_features
from .report_layers import completed, in_crs

_NOMINAL_MM = "25 32 40 50 65 80 100 125 150 200 250 300 350 400 450 500 600 700 800 900 1000 1200"
_OWNED = (*names("Pressure pipe"), "length_m", "hw_const", "v_floor_ms", "v_ceil_ms", "row_check")
Levels = dict[int, tuple[float, tuple[str, ...]]]


def run(inputs: Inputs, progress: Progress) -> Outputs:
    for name in ("INPUT", "NODES"):
        require_features(inputs[name])
    walls.check_velocities(inputs)
    sizes = _diameters(inputs["DIAMETERS"] or _NOMINAL_MM)
    points = in_crs(inputs["NODES"], inputs["INPUT"].crs if inputs["NODES"].crs else None)
    table = _cut(inputs["INPUT"], points, inputs["TOLERANCE"])
    kept = ["bore_mm"] * inputs["KEEP_SIZES"]
    kept += ["length_m"] * (not any(feature.wkb for feature in table.features))
    lines = Edit(
        table, "pipes", [n for n in _OWNED if n not in kept], ("from_node", "to_node", *kept)
    )
    network = connect(table, lines.records, inputs["TOLERANCE"])
    nodes, at = node_rows(points, network)
    pipes, levels = _read_lines(table, network, inputs)
    junctions = [Junction() for _ in network.nodes]
    for record, node in zip(nodes.records, at, strict=True):
        try:
            if node is not None:
                read_node(record, junctions[node], levels.get(node), inputs)
        except CauceError as error:
            record.fail(str(error))
    tree = network.tree(_sources(junctions, nodes.records))
    solution = Solution(network, tree, junctions, pipes)
    progress.at(0.3, "Solving the network.")
    put_flows(solution)
    put_diameters(solution, sizes, inputs, progress)
    put_network_heads(solution)
    warn_of_lost_demand(solution, nodes.records)
    for records, rules in ((lines.records, velocity_rules), (nodes.records, node_rules)):
        for record in (record for record in records if not record.failed):
            record.warn(*(f"{rule}." for rule in rules(record.values) if not rule.passes))
            record.values["row_check"] = checksum(record.values)
    made = {"PIPES": lines.table(), "PIPE_NODES": nodes.table()}
    if doubted := sum(f.values["status"] != "ok" for f in made["PIPE_NODES"].features):
        progress.warn(f"{doubted} nodes have warnings or errors: see their notes.")
    if "REPORT" not in inputs["WANTED"]:
        return {**made}
    from ..report.pipe_chapters import pipes_page  # slow to load

    return {**made, "REPORT": pipes_page(*map(completed, made.values()))}


def _diameters(text: str) -> list[float]:
    sizes = sorted({round(size, 2) for size in parse_list(text, "DIAMETERS")})
    if not sizes or sizes[0] < 5 or sizes[-1] > 10_000:
        raise CauceError("DIAMETERS must be in millimetres: write them as 54.2 81.4 99.4.")
    return [size / 1000 for size in sizes]


def _cut(table: Table, points: Table, tolerance: float) -> Table:
    """Cut at the nodes. A line's fittings stay on its first piece, so that they count once."""
    tagged = [Feature({**f.values, "": row}, f.wkb) for row, f in enumerate(table.features)]
    cut = cut_at_joints(
        replace(table, features=tagged), [points], tolerance, shared=("length_m", "minor_k")
    )
    seen, column = set(), table.find_column(["fittings"])
    for feature in cut.features:
        if (row := feature.values.pop("")) in seen and column:
            feature.values[column] = None
        seen.add(row)
    return cut


def _read_lines(table: Table, network: Network, inputs: Inputs) -> tuple[dict[int, Pipe], Levels]:
    measures = LineMeasures(table, inputs["DEM"], LineFields("", "", ""), inputs["Z_UNIT"])
    pipes: dict[int, Pipe] = {}
    levels: Levels = {}
    for link, (record, ends) in enumerate(zip(network.records, network.ends, strict=True)):
        if ends is None:
            continue
        try:
            measure = measures.of(record)
            for node, level in zip(ends, (measure.z_start, measure.z_end), strict=True):
                if level is not None:
                    levels.setdefault(node, (level, measure.warnings))
            record.put("length_m", measure.length)
            walls.put_settings(record, inputs)
            for name in _OWNED[:-1]:
                record.number(name)  # a locked word is this row's error, and not the run's
            k, wider = walls.fittings(record, "fittings")
            k += walls.amount(record, "minor_k")
            if record.is_locked("sum_k"):
                k, wider = walls.amount(record, "sum_k"), ()
            is_given = record.number("bore_mm") is not None
            pipes[link] = Pipe(
                record.positive("length_m"),
                walls.diameter(record, "bore_mm") if is_given else 0.0,
                walls.roughness(record, "hazen_c", "hw_c", inputs),
                k,
                wider,
                record.positive("hw_const"),
            )
        except CauceError as error:
            record.fail(str(error))
    return pipes, levels


def _sources(junctions: Sequence[Junction], records: Sequence[Record]) -> list[int]:
    if found := [node for node, junction in enumerate(junctions) if junction.supply is not None]:
        return found
    for record in (record for record in records if record.text("z_supply")):
        raise CauceError(
            f"The source, point {record.values['id']}, cannot be used: put it on a line, and "
            "check its figures."
        )
    raise CauceError("No point of NODES is a source: write its water level in the field z_supply.")
