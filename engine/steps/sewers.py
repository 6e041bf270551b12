"""A branched storm network, designed from its heads down to its outfalls."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from ..design.branches import Branch
from ..errors import CauceError
from ..progress import Progress
from .own_report import own_report
from .parameters import Inputs, Outputs
from .records import Record
from .sewer_cover import check_dips
from .sewer_inlets import Storm, Water, check_capacity, hectares, take_in
from .sewer_layout import Layout, lay_out
from .sewer_pipes import design_flow, gathered, size_pipe
from .sewer_rows import commercial_sizes, point_rain
from .standards import chosen_standard


@dataclass
class Junction:
    """What has reached a node so far."""

    inlets: list[Water] = field(default_factory=list)
    piped: list[Water] = field(default_factory=list)
    pipes: list[Record] = field(default_factory=list)  # those that arrive and were laid
    unknown: object = None  # the id of a point upstream whose water is unknown
    skipped: object = None  # the id of a line upstream that has an error
    is_tangled: bool = False  # on a loop or between outfalls, where the water's way is unknown


def run(inputs: Inputs, progress: Progress) -> Outputs:
    sizes, standard = commercial_sizes(inputs), chosen_standard(inputs)
    has_rain = inputs["RAINFALL"] or inputs["IDF"]
    curve, doubts = point_rain(inputs, progress) if has_rain else (None, ())
    storm = Storm(curve, doubts, standard.concentration.least_min)
    layout = lay_out(inputs, progress.part(0.0, 0.3))
    junctions = _junctions(layout, storm, inputs)
    for branch in progress.part(0.3, 0.8).each(layout.tree.branches[::-1]):
        _carry(layout, branch, junctions, storm, sizes, inputs)
    for root in layout.tree.roots:
        _discharge(layout.manholes[root], junctions[root], storm, inputs)
    _warn_of_lost(layout, progress)
    limit = standard.flows.rational_max_km2
    for record in layout.pipes.records:
        if not record.failed and (record.number("sum_a_ha") or 0.0) > 100 * limit:
            record.warn(
                f"The area is over {limit:g} km², the standard's limit for the rational method."
            )
    layout.points.apply(lambda record: check_capacity(record, inputs), progress.part(0.8, 0.85))
    pipes, points = layout.pipes.table(), layout.points.table()
    report = own_report(inputs, "Storm sewers", "sewer_chapters.network", pipes, points)
    return {"OUTPUT": pipes, "MANHOLES": points, **report}


def _junctions(layout: Layout, storm: Storm, inputs: Inputs) -> dict[int, Junction]:
    junctions: dict[int, Junction] = defaultdict(Junction)
    for node, records in layout.at_node.items():
        for record in records:
            try:
                junctions[node].inlets.append(take_in(record, storm, inputs))
            except CauceError as error:
                record.fail(str(error))
                junctions[node].unknown = record.values["id"]
    for link in layout.tree.unsound:
        for node in layout.network.ends[link] or ():
            junctions[node].is_tangled = True
    return junctions


def _carry(
    layout: Layout,
    branch: Branch,
    junctions: dict[int, Junction],
    storm: Storm,
    sizes: Sequence[float],
    inputs: Inputs,
) -> None:
    record, manhole = layout.pipes.records[branch.link], layout.manholes[branch.far]
    above, below = junctions[branch.far], junctions[branch.near]
    nodes, arrivals = layout.network.nodes, [*above.inlets, *above.piped]
    record.put_all(up_node=nodes[branch.far].name, dn_node=nodes[branch.near].name)
    if above.unknown is not None:
        below.unknown = above.unknown
        record.fail(
            f"Point {above.unknown} upstream has an error, so the flow is unknown: mend it."
        )
        return
    water = gathered(arrivals)
    if not record.failed:
        try:
            water = design_flow(record, arrivals, storm, inputs)
            _balance(manhole, above, water, record.number("q_m3s"))
            size_pipe(record, _ground(layout, branch, record), above.pipes, sizes, inputs)
            water = replace(water, minutes=water.minutes + (record.number("travel_min") or 0.0))
        except CauceError as error:
            record.fail(str(error))
    below.piped.append(water)
    if record.failed:
        below.skipped = record.values["id"]
        return
    below.pipes.append(record)
    as_drawn = layout.network.ends[branch.link] == (branch.far, branch.near)
    check_dips(record, layout.measures, as_drawn)
    _levels(manhole, above.pipes, record)
    if above.skipped is not None:
        below.skipped = above.skipped
        record.warn(_skipped(above))


def _skipped(junction: Junction) -> str:
    return (
        f"Line {junction.skipped} upstream has an error: its water is counted, but its "
        "travel time, "
        "size and levels are not."
    )


def _ground(layout: Layout, branch: Branch, record: Record) -> tuple[float, float] | None:
    up = record.put("z_gnd_up", layout.ground.get(branch.far))
    down = record.put("z_gnd_dn", layout.ground.get(branch.near))
    return None if up is None or down is None else (up, down)


def _balance(manhole: Record, junction: Junction, leaving: Water, flow: float | None) -> None:
    if junction.is_tangled:
        return
    piped, here = gathered(junction.piped), gathered(junction.inlets)
    manhole.put_all(
        ca_in_ha=piped.effective,
        ca_here_ha=here.effective,
        ca_out_ha=leaving.effective,
        qf_in_m3s=piped.steady,
        qf_add_m3s=here.steady,
        qf_out_m3s=leaving.steady,
        q_sum_m3s=sum(w.runoff + w.steady for w in (*junction.piped, *junction.inlets)),
        tc_min=leaving.minutes or None,
        q_m3s=flow,
    )


def _levels(manhole: Record, arriving: Sequence[Record], leaving: Record | None) -> None:
    inverts = [pipe.number("z_inv_dn") for pipe in arriving]
    inverts.append(leaving.number("z_inv_up") if leaving else None)
    if known := [level for level in inverts if level is not None]:
        manhole.put("z_mh_inv", min(known))
        if leaving and len(known) > 1:
            manhole.put("mh_drop_m", max(known) - min(known))
        if isinstance(rim := manhole.values["z_rim"], int | float):
            manhole.put("mh_depth_m", rim - min(known))


def _discharge(outfall: Record, junction: Junction, storm: Storm, inputs: Inputs) -> None:
    _levels(outfall, junction.pipes, None)
    if isinstance(depth := outfall.values["mh_depth_m"], float) and depth > 0:
        outfall.note(
            f"The sewer ends {depth:.2f} m below the ground: check that it can discharge there, or "
            "lock the last pipe's z_inv_dn."
        )
    if junction.unknown is not None:
        outfall.fail(
            f"Point {junction.unknown} upstream has an error, so the flow is unknown: mend it."
        )
        return
    total = Record.scratch("sewers", {})
    water = design_flow(total, [*junction.inlets, *junction.piped], storm, inputs)
    _balance(outfall, junction, water, total.number("q_m3s"))
    if junction.skipped is not None:
        outfall.warn(_skipped(junction))


def _warn_of_lost(layout: Layout, progress: Progress) -> None:
    """Water that was meant for the network may be missing from any of its pipes."""
    reached = {*layout.tree.roots, *(branch.far for branch in layout.tree.branches)}
    drained = {id(r) for node in reached for r in layout.at_node[node]}
    lost = []
    for record in (r for r in layout.points.records if id(r) not in drained):
        if not record.failed:
            record.fail(
                f"Point {record.values['id']} reaches no outfall: join its line to the network."
            )
        with suppress(CauceError):  # the row has its error already
            if hectares(record) or record.number("q_add_m3s"):
                lost.append(record.values["id"])
    if lost:
        text = (
            f"The water of some points is in no pipe's flow ({len(lost)} in all, from point "
            f"{lost[0]} on): connect them."
        )
        progress.warn(text)
        for record in layout.pipes.records:
            if not record.failed:
                record.warn(text)
