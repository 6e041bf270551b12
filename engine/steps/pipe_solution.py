"""The three passes over a pressure network: flows, diameters and heads."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..design.branches import Tree
from ..design.pipe_sizes import Branch, choose_diameters
from ..hydraulics.pressure_pipes import Pipe
from .line_network import Network
from .parameters import Inputs
from .pipe_nodes import Junction, put_heads
from .records import Record

_NOMINAL = "The diameter is a nominal one, taken as the bore: give the maker's in DIAMETERS."


@dataclass
class Solution:
    network: Network
    tree: Tree
    junctions: list[Junction]
    pipes: dict[int, Pipe]  # of the sound links; a diameter of zero is yet to be chosen


def put_flows(solution: Solution) -> None:
    network, tree, unsound = solution.network, solution.tree, solution.tree.unsound
    arriving = [junction.draw for junction in solution.junctions]
    for branch in reversed(tree.branches):
        record, flow = network.records[branch.link], arriving[branch.far]
        if not record.failed and (record.number("flow_ls") or 0) < 0:
            record.fail("flow_ls is below zero: give the flow away from the source.")
        if not record.failed:
            near, far = network.nodes[branch.near].name, network.nodes[branch.far].name
            record.put_all(from_node=near, to_node=far)
            if abs(record.put("flow_ls", flow) - flow) > 1e-4:
                record.warn(
                    f"The locked flow_ls is used, but the demands beyond are {flow:.3f} L/s."
                )
            flow = arriving[branch.far] = record.values["flow_ls"]
        arriving[branch.near] += flow
    unknown = {node for link in unsound for node in network.ends[link] or ()}
    for node, junction in enumerate(solution.junctions):
        for record in junction.records if node not in unknown else ():
            record.put("arrive_ls", arriving[node])


def put_diameters(solution: Solution, sizes: Sequence[float], inputs: Inputs) -> None:
    links: list[int] = []
    branches: list[Branch] = []
    feeder: dict[int, int] = {}
    for branch in solution.tree.branches:
        record, start = solution.network.records[branch.link], solution.junctions[branch.near]
        if record.failed:
            continue
        pipe, flow = solution.pipes[branch.link], record.values["flow_ls"] / 1000
        tried = [
            replace(pipe, diameter=size) for size in ([pipe.diameter] if pipe.diameter else sizes)
        ]
        tried = [p for p in tried if p.velocity(flow) <= record.values["v_max_ms"]] or tried[-1:]
        before = feeder.get(branch.near) if start.start_head is None else None
        # Beyond a line with an error no head is known, and the velocity alone gives the size.
        head = float("nan") if start.start_head is None else start.start_head
        feeder[branch.far] = len(branches)
        links.append(branch.link)
        least = solution.junctions[branch.far].least_head
        diameters, losses = [p.diameter for p in tried], [p.loss(flow) for p in tried]
        branches.append(Branch(before, head, pipe.length, diameters, losses, least))
    for link, diameter in zip(links, choose_diameters(branches), strict=True):
        record, pipe = solution.network.records[link], solution.pipes[link]
        if not (pipe.diameter or inputs["DIAMETERS"]):
            record.note(_NOMINAL)
        elif pipe.diameter and not record.is_locked("diam_mm"):
            record.repeat_notes(_NOMINAL)
        bore = record.put("diam_mm", 1000 * diameter)
        pipe = replace(pipe, diameter=bore / 1000)
        pipe = replace(pipe, k=record.put("sum_k", pipe.total_k), widens_to=())
        flow = record.values["flow_ls"] / 1000
        record.put_all(
            v_bore_ms=pipe.velocity(flow), frict_m=pipe.friction(flow), local_m=pipe.local(flow)
        )


def put_network_heads(solution: Solution) -> None:
    junctions, records = solution.junctions, solution.network.records
    heads: dict[int, tuple[float, float]] = {}  # leaving each node: with flow, and without

    def reach(node: int, head: float, still: float) -> None:
        junction = junctions[node]
        put_heads(junction, head, still)
        start, tank = junction.start_head, junction.tank
        heads[node] = (head if start is None else start, still if tank is None else tank)

    for node in solution.tree.roots:
        reach(node, junctions[node].supply or 0.0, junctions[node].supply or 0.0)
    culprit: dict[int, object] = {}
    for branch in solution.tree.branches:
        record = records[branch.link]
        if record.failed or branch.near not in heads:
            culprit[branch.far] = line = culprit.get(branch.near, record.values["id"])
            if not record.failed:
                record.fail(
                    f"No head is known here, as line {line} before it has an error: mend it."
                )
            continue
        head = record.put("z_piez_in", heads[branch.near][0])
        head = record.put("z_piez_out", head - record.values["frict_m"] - record.values["local_m"])
        reach(branch.far, head, heads[branch.near][1])
    for node, junction in enumerate(junctions):
        for record in junction.records if node not in heads else ():
            name, line = record.values["node"], culprit.get(node)
            record.fail(
                f"Node {name} is not connected to a source: join its line to the network."
                if line is None
                else f"No head is known here, as line {line} before it has an error: mend it."
            )


def warn_of_lost_demand(solution: Solution, records: Sequence[Record]) -> None:
    """A demand that reaches no pipe makes every other head look better than it is."""
    reached = {*solution.tree.roots, *(branch.far for branch in solution.tree.branches)}
    counted = {id(record) for node in reached for record in solution.junctions[node].records}
    lost = [
        str(record.values["id"])
        for record in records
        if id(record) not in counted and any(record.values.get(n) for n in ("demand_ls", "people"))
    ]
    listed = ", ".join(lost[:10]) + "…" * (len(lost) > 10)
    for record in (*solution.network.records, *records) if lost else ():
        if not record.failed:
            record.warn(
                f"The flows leave out the demand of these points, which have errors: {listed}."
            )
