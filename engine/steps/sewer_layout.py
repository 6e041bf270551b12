"""The nodes of a storm network: their points, their ground, and which are outfalls."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, replace

import shapely

from ..design.branches import Tree, parts
from ..errors import CauceError
from ..fields import names
from ..progress import Progress
from ..table import Feature, Table
from .line_joints import cut_at_joints
from .line_measures import LineFields, LineMeasures
from .line_network import Network, connect
from .parameters import Inputs
from .records import Edit, Record, require_features
from .report_layers import in_crs
from .sewer_pipes import OWNED, TYPED
from .typed_values import lock_typed

_POINT_FIELDS = (*names("Inlet results", "Manholes"), "tc_min", "q_m3s")
_GROUNDS_AGREE = 0.05  # m; ours


@dataclass(frozen=True)
class Layout:
    pipes: Edit
    points: Edit
    network: Network
    tree: Tree
    at_node: dict[int, list[Record]]
    manholes: dict[int, Record]  # the one of them that stands for the node
    ground: dict[int, float]
    measures: LineMeasures


def lay_out(inputs: Inputs, progress: Progress) -> Layout:
    lines, given, tolerance = inputs["INPUT"], inputs["INLETS"], inputs["TOLERANCE"]
    require_features(lines)
    require_features(given)
    given, lines = in_crs(given, lines.crs), lock_typed(lines, TYPED, ["sum_a_ha"])
    levels = [("z_street_a", "z_street_b")]
    lines = cut_at_joints(
        lines, [given], tolerance, [*levels, ("z_inv_up", "z_inv_dn")], ["length_m"]
    )
    pipes = Edit(lines, "sewers", OWNED)
    network = connect(lines, pipes.records, tolerance)
    points, at_node, manholes = _points(given, network, inputs)
    measures = LineMeasures(
        lines, inputs["DEM"], LineFields("z_street_a", "z_street_b", ""), inputs["Z_UNIT"]
    )
    ground = _ground(measures, pipes, network, manholes, progress)
    marked = [
        node
        for node, records in at_node.items()
        if any(r.text("outfall").lower() not in ("", "0", "no", "false") for r in records)
    ]
    roots = marked or [_outfall(network, manholes)]
    tree = network.tree(roots, outfalls=True)
    for node, records in at_node.items():
        for record in records:
            record.put_all(mh_name=network.nodes[node].name, node_kind="inlet")
        kind = "outfall" if node in tree.roots else "manhole"
        manholes[node].put_all(node_kind=kind, z_rim=ground.get(node))
    for node, record in manholes.items():
        if not record.failed and not isinstance(record.values["z_rim"], str | None):
            ground[node] = record.values["z_rim"]
    return Layout(pipes, points, network, tree, at_node, manholes, ground, measures)


def _points(
    given: Table, network: Network, inputs: Inputs
) -> tuple[Edit, dict[int, list[Record]], dict[int, Record]]:
    """The user's points, and a new one at each node that has none."""
    standing = set(network.attach(given, Edit(given, "sewers", ()).records))
    network.name_nodes()
    column = given.find_column(["node"]) or "node"
    added = [
        Feature({column: node.name}, node.point and shapely.force_2d(node.point).wkb)
        for number, node in enumerate(network.nodes)
        if number not in standing
    ]
    features = [*given.features, *added]
    table = replace(given, columns={column: "text", **given.columns}, features=features)
    if network.plane:
        table = _as_points(table, network.plane.crs)
    points = Edit(table, "sewers", _POINT_FIELDS)
    exact = network.attach(table, Edit(table, "sewers", ()).records)
    near = network.attach(table, points.records, max(inputs["INLET_REACH"], network.tolerance))
    at_node: dict[int, list[Record]] = defaultdict(list)
    manholes: dict[int, Record] = {}
    for record, node, on in zip(points.records, near, exact, strict=True):
        if node is not None:
            at_node[node].append(record)
            if on is not None:
                manholes.setdefault(node, record)
    for node, record in manholes.items():
        if record.feature.wkb is None and (point := network.nodes[node].point):
            record.feature.wkb = shapely.force_2d(point).wkb
    return points, {node: at_node[node] for node in manholes}, manholes


def _as_points(table: Table, crs: str | None) -> Table:
    shapes = shapely.from_wkb([feature.wkb for feature in table.features])
    if (shapely.get_dimensions(shapes) > 0).any():
        raise CauceError(f"The layer {table.name or 'given'} is not of points: give the inlets.")
    centres = shapely.to_wkb(shapely.centroid(shapes))
    features = [Feature(f.values, wkb) for f, wkb in zip(table.features, centres, strict=True)]
    return replace(table, features=features, geometry="Point", crs=crs)


def _ground(
    measures: LineMeasures,
    pipes: Edit,
    network: Network,
    manholes: dict[int, Record],
    progress: Progress,
) -> dict[int, float]:
    """Each node's typed level, or else the lowest that its lines give, which is safe for cover."""
    ends = dict(zip(map(id, pipes.records), network.ends, strict=True))
    found: dict[int, list[float]] = defaultdict(list)

    def measure(record: Record) -> None:
        line = measures.of(record)
        record.put("length_m", line.length)
        record.warn(*line.warnings)
        if line.source == "z":
            record.note("The Z values of the line are taken as the ground, not as its inverts.")
        for node, level in zip(ends[id(record)] or (), (line.z_start, line.z_end), strict=True):
            if level is not None:
                found[node].append(level)

    pipes.apply(measure, progress)
    ground = {node: min(levels) for node, levels in found.items()}
    for node, record in manholes.items():
        try:
            typed = record.number("z_street")
        except CauceError as error:
            record.fail(str(error))
            continue
        if typed is not None:
            ground[node] = typed
        elif node in ground and max(found[node]) - ground[node] > _GROUNDS_AGREE:
            record.warn(
                f"The lines give ground levels from {ground[node]:.2f} to {max(found[node]):.2f} m "
                "here, and the lowest is used: fill in z_street."
            )
    return {node: round(level, 3) for node, level in ground.items()}


def _outfall(network: Network, manholes: dict[int, Record]) -> int:
    """Where the lines of the largest part end, as they were drawn."""
    found = parts(network.ends)
    pairs = [pair for link in (found[0] if found else ()) if (pair := network.ends[link])]
    starts = {start for start, _ in pairs}
    sinks = list(dict.fromkeys(end for _, end in pairs if end not in starts))
    if len(sinks) != 1:
        raise CauceError(
            f"The lines, as drawn, end at {len(sinks)} places, so the outfall is unknown: add a "
            "point there to INLETS, with 1 in its field outfall."
        )
    manholes[sinks[0]].note("It is taken as the outfall, because the lines are drawn towards it.")
    return sinks[0]
