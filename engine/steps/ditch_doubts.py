"""What makes a ditch's flow or place doubtful, and so those of the relief culvert at its end."""

from __future__ import annotations

from bisect import bisect, insort
from collections import defaultdict

from ..terrain.ditches import VISIBLE_METRES
from ..terrain.roadsides import Roadside
from .ditch_layout import Plan
from .records import Record

_STREAM_METRES = 60.0  # a stream this near a crossing is that crossing's


def flow_doubts(plan: Plan) -> list[list[str]]:
    """For each run."""
    outfalls, hillsides = plan.outfalls, plan.outfalls.hillsides
    crossed: dict[Roadside, list[float]] = defaultdict(list)
    for culvert in plan.layout.culverts[: len(outfalls.under)]:
        if culvert.roadside:
            insort(crossed[culvert.roadside], culvert.roadside.along[culvert.node])
    doubts = []
    for run in plan.layout.runs:
        steps, places = outfalls.steps.of(run.roadside, run.side, run.nodes), crossed[run.roadside]
        found = [*plan.ground.warnings, *plan.runoff.doubts(steps, plan.layout.ground[steps, 0])]
        passed = run.roadside.along[run.nodes[1:][hillsides.streams[steps]]]
        around = ((at - _STREAM_METRES, at + _STREAM_METRES) for at in passed)
        if any(bisect(places, start) == bisect(places, end) for start, end in around):
            found.append(
                "A stream runs beside the road or over it here, away from any crossing. Its water "
                "is not in this flow: give it a crossing or a channel."
            )
        if hillsides.cut_off[steps].any():
            found.append(
                "Its hillside reaches the DEM's edge, so it may be larger: use a wider DEM."
            )
        doubts.append(found)
    return doubts


def note_coarseness(record: Record, cell: float, is_designed: bool) -> None:
    if cell > VISIBLE_METRES and not is_designed:
        record.warn(
            f"Cells of {cell:.0f} m cannot show a cut, a fill or the road's grade, so these "
            "are inferred from the hillside: give the road's design levels, or check on site."
        )
    elif cell > VISIBLE_METRES:
        record.note(f"Cells of {cell:.0f} m show only roughly where cuts and fills end.")
