"""The nodes of a pressure network: their rows, demands, levels and pressures."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace

import shapely

from ..errors import CauceError
from ..fields import names
from ..table import Feature, Table
from .line_network import Network, node_name
from .parameters import Inputs
from .pipe_walls import amount
from .records import Edit, Record

OWNED = (*names("Pressure node"), "p_min_m", "p_max_m", "person_ld", "peak_fact", "row_check")


@dataclass
class Junction:
    """A node, with the sound rows of all the points on it."""

    records: list[Record] = field(default_factory=list)
    draw: float = 0.0  # L/s
    supply: float | None = None
    tank: float | None = None
    given_head: float | None = None

    @property
    def start_head(self) -> float | None:
        """The head of the pipes that leave it, if that does not depend on the pipe that arrives."""
        return next((h for h in (self.tank, self.given_head, self.supply) if h is not None), None)

    @property
    def least_head(self) -> float:
        if self.given_head is not None:
            return -math.inf
        levels = [r for r in self.records if r.values["z_tap"] is not None]
        heads = [r.values["z_tap"] + r.values["p_min_m"] for r in levels]
        return max([*heads, -math.inf if self.tank is None else self.tank])


def node_rows(points: Table, network: Network) -> tuple[Edit, list[int | None]]:
    """The user's points, and a new row for each node without one; and the node of each row."""
    at = network.attach(points, Edit(points, "pipes", ()).records)
    network.name_nodes()
    column, taken = points.find_column(["node"]) or "node", set(at)
    added = []
    for node in (node for index, node in enumerate(network.nodes) if index not in taken):
        place = shapely.force_2d(node.point) if points.geometry else None
        if place and (points.geometry or "").startswith("Multi"):
            place = shapely.MultiPoint([place])
        added.append(Feature({column: node.name}, place.wkb if place else None))
    whole = replace(
        points, columns={**points.columns, column: "text"}, features=[*points.features, *added]
    )
    edit = Edit(whole, "pipes", OWNED, ("node",))
    at = network.attach(whole, edit.records)
    for record, index in zip(edit.records, at, strict=True):
        own = node_name(record, "node")
        record.values["node"] = own or (None if index is None else network.nodes[index].name)
    return edit, at


def read_node(
    record: Record, junction: Junction, level: tuple[float, tuple[str, ...]] | None, inputs: Inputs
) -> None:
    """``level`` is that of the lines or the DEM there, with its doubts."""
    supply, tank, own = (record.number(name) for name in ("z_supply", "z_break", "z_node"))
    for name in OWNED[:-1]:
        record.number(name)  # a locked word is this row's error, and not the run's
    for name, new, old in (("z_supply", supply, junction.supply), ("z_break", tank, junction.tank)):
        if None not in (new, old) and new != old:
            raise CauceError(f"Another point at this node has a different {name}: keep one.")
    if supply is not None and tank is not None:
        raise CauceError("The node has both z_supply and z_break: keep one.")
    draw = amount(record, "demand_ls")
    if people := amount(record, "people"):
        daily = record.put("person_ld", inputs["PER_PERSON"])
        if daily is None:
            raise CauceError("The node has people but no supply for each: give PER_PERSON.")
        peak = record.put("peak_fact", inputs["PEAK_FACTOR"])
        draw += record.put("people_ls", people * daily * peak / 86_400)
    record.put("draw_ls", draw)
    draw = amount(record, "draw_ls")
    if own is None and level:
        own = level[0]
        record.warn(*level[1])
    if record.put("z_tap", own) is None and supply is None and tank is None:
        record.warn("The node has no level, so its pressure is not checked: give z_node or a DEM.")
    is_served = draw > 0 and supply is None and tank is None
    record.put_all(p_min_m=inputs["MIN_PRESSURE"] * is_served, p_max_m=inputs["MAX_PRESSURE"])
    junction.records.append(record)
    junction.draw += draw
    junction.supply = junction.supply if supply is None else supply
    junction.tank = junction.tank if tank is None else tank
    if record.is_locked("z_piez"):
        junction.given_head = record.number("z_piez")


def put_heads(junction: Junction, head: float, still: float) -> None:
    for record in junction.records:
        piezometric, static = record.put("z_piez", head), record.put("z_still", still)
        if abs(piezometric - head) > 0.001:
            record.warn(f"The locked z_piez is used, but the pipes bring a head of {head:.2f} m.")
        if (level := record.values["z_tap"]) is not None:
            record.put_all(press_m=piezometric - level, still_m=static - level)
        if (record.values["press_m"] or 0) < 0:
            record.warn(
                f"The pressure at node {record.values['node']} is below zero, so these flows "
                "cannot be relied on: raise the source, lower the pipe or enlarge it."
            )
