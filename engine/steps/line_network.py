"""A layer of lines, or a table with from_node and to_node, as a branched network.

table = cut_at_joints(lines, [points], tolerance)
edit = Edit(table, tool, owned)
network = connect(table, edit.records, tolerance)
at = network.attach(points, point_edit.records)
tree = network.tree(roots)

A link's number is its record's place in ``edit.records``.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ..design.branches import Tree, grow
from ..errors import CauceError
from ..table import Table
from .line_joints import Plane, single_line, tips
from .records import Record


@dataclass
class Node:
    name: str = ""  # empty until a point, a line or ``name_nodes`` gives it one
    point: shapely.Point | None = None  # in the lines' CRS, with the Z of a line's end if it has one


@dataclass
class Network:
    records: Sequence[Record]
    nodes: list[Node]
    ends: list[tuple[int, int] | None]  # as drawn; None for a row that has failed for want of them
    tolerance: float
    plane: Plane | None = None  # None for a table without geometry

    def attach(
        self, points: Table, records: Sequence[Record], reach: float | None = None
    ) -> list[int | None]:
        """The node of each point: the nearest within ``reach`` metres, by default the tolerance.

        Without geometry it is the one named in its field ``node``. A point without a node fails.
        A node takes the name of its first point that has one.
        """
        reach = self.tolerance if reach is None else reach
        found: list[int | None] = [None] * len(records)
        placed = [False] * len(records)
        if self.plane and records:
            places = self.plane.places(points)
            placed = [place is not None for place in places]
            index = shapely.STRtree(self.plane.flat([node.point for node in self.nodes]))
            near = index.query_nearest(places, max(reach, 1e-9), all_matches=False)
            for row, at in near.T.tolist():
                found[row] = at
        named = {node.name: at for at, node in enumerate(self.nodes) if node.name}
        for row, record in enumerate(records):
            name, label = node_name(record, "node"), record.values["id"]
            node = found[row] if placed[row] else named.get(name)
            found[row] = node
            if node is None and placed[row]:
                record.fail(
                    f"Point {label} is more than {reach:g} m from every node: move it onto a line."
                )
            elif node is None:
                record.fail(f"Point {label} is at no node: write in node the name of a line's end.")
            elif name and name not in named and not self.nodes[node].name:
                self.nodes[node].name, named[name] = name, node
        return found

    def name_nodes(self) -> None:
        """Give N1, N2... to the nodes that have no name."""
        taken = {node.name for node in self.nodes}
        free = (f"N{number}" for number in itertools.count(1) if f"N{number}" not in taken)
        for node in self.nodes:
            node.name = node.name or next(free)

    def tree(self, roots: Iterable[int], outfalls: bool = False) -> Tree:
        """Turn the links away from the roots, which are sources or else outfalls.

        A line on a loop, between two roots or joined to none fails, with a message that names it.
        """
        self.name_nodes()
        tree = grow(self.ends, roots)
        for link in sorted(tree.unsound):
            self.records[link].fail(self._fault(tree, link, outfalls))
        return tree

    def _fault(self, tree: Tree, link: int, outfalls: bool) -> str:
        line = self.records[link].values["id"]
        if link in tree.looped:
            closing = self.records[tree.looped[link]].values["id"]
            return (
                f"Line {line} is on a loop that line {closing} closes: remove a line of the loop, "
                "as only branched networks are solved."
            )
        if link in tree.between_roots:
            if outfalls:
                return f"Line {line} lies between two outfalls: keep one, or part the network."
            return f"Line {line} lies between two sources: keep one, or part the network."
        if outfalls:
            return (
                f"Line {line} is not connected to an outfall: join it to the network, or give it "
                "an outfall of its own."
            )
        return (
            f"Line {line} is not connected to a source: join it to the network, or give it a "
            "source of its own."
        )


def node_name(record: Record, field: str) -> str:
    """The name in a field, where 7, 7.0 and "7" are the same node."""
    value = record.values.get(field)
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else str(value).strip()


def connect(table: Table, records: Sequence[Record], tolerance: float = 0.5) -> Network:
    """Join the ends that are within ``tolerance`` ground metres, or that have the same name.

    With geometry, ``from_node`` and ``to_node`` join nothing, so that a moved line is seen to move.
    """
    if any(feature.wkb for feature in table.features):
        return _by_place(table, records, tolerance)
    if not (table.find_column(["from_node"]) and table.find_column(["to_node"])):
        raise CauceError(
            f"The table {table.name or 'given'} has no lines: give a line layer, or add the "
            "columns from_node and to_node."
        )
    numbers: dict[str, int] = {}
    ends: list[tuple[int, int] | None] = []
    for record in records:
        names = node_name(record, "from_node"), node_name(record, "to_node")
        if all(names):
            first, last = (numbers.setdefault(name, len(numbers)) for name in names)
            ends.append((first, last))
        else:
            record.fail(f"Line {record.values['id']} lacks from_node or to_node: fill in both.")
            ends.append(None)
    return Network(records, [Node(name) for name in numbers], ends, tolerance)


def _by_place(table: Table, records: Sequence[Record], tolerance: float) -> Network:
    plane = Plane(table)
    lines = [single_line(record.feature.wkb) for record in records]
    on_map, flat = tips(np.array(lines, object)), tips(plane.flat(lines))
    # A line shorter than the tolerance keeps its two nodes: each end joins the nearest node that
    # is not the line's own start.
    near: list[list[int]] = [[] for _ in flat]
    pairs = shapely.STRtree(flat).query(flat, "dwithin", tolerance)
    pairs = pairs[:, pairs[1] < pairs[0]]
    gaps = shapely.distance(flat[pairs[0]], flat[pairs[1]])
    for tip, other in pairs[:, np.argsort(gaps, kind="stable")].T.tolist():
        near[tip].append(other)
    nodes: list[Node] = []
    node_of: dict[int, int] = {}
    ends: list[tuple[int, int] | None] = []
    for row, record in enumerate(records):
        start, end = 2 * row, 2 * row + 1
        if flat[start] is None:
            record.fail(
                f"Line {record.values['id']} is not one unbroken line: redraw it, or split its parts."
            )
            ends.append(None)
            continue
        for tip in (start, end):
            options = [node_of[other] for other in near[tip]]
            if tip == end and not flat[start].equals(flat[end]):
                options = [node for node in options if node != node_of[start]]
            node_of[tip] = options[0] if options else len(nodes)
            if not options:
                nodes.append(Node(point=on_map[tip]))
        ends.append((node_of[start], node_of[end]))
    return Network(records, nodes, ends, tolerance, plane)
