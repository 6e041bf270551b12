"""The pressure along a pipe, where its line rises or dips between two nodes."""

from __future__ import annotations

import numpy as np

from .line_measures import LineMeasures
from .pipe_solution import Solution

_ROUGHNESS = 0.5  # m of head that the DEM's own noise may take; ours


def check_crests(solution: Solution, measures: LineMeasures) -> None:
    """The line's Z or the DEM gives the pipe's shape, and the nodes give its level."""
    for branch in solution.tree.branches:
        record, ends = solution.network.records[branch.link], (branch.near, branch.far)
        start, end = (
            next(
                (r.values for r in solution.junctions[n].records if r.values["z_tap"] is not None),
                None,
            )
            for n in ends
        )
        if record.failed or not (start and end and (humps := measures.humps(record))):
            continue
        shares = humps[0] if solution.network.ends[branch.link] == ends else 1 - humps[0]
        levels = humps[1] + np.interp(shares, (0, 1), (start["z_tap"], end["z_tap"]))
        heads = np.interp(shares, (0, 1), (record.values["z_piez_in"], record.values["z_piez_out"]))
        places, pressures = shares * record.positive("length_m"), heads - levels
        least = int(pressures.argmin())
        if pressures[least] < min(0.0, pressures[0], pressures[-1]) - _ROUGHNESS:
            record.warn(
                f"At {places[least]:.0f} m along the pipe, a crest is {-pressures[least]:.1f} m "
                "above the head, so the flow cannot be relied on: add a node there."
            )
        if end["z_still"] is not None:
            static, most = end["z_still"] - levels, int(levels.argmin())
            if static[most] > max(end["p_max_m"], static[0], static[-1]) + _ROUGHNESS:
                record.warn(
                    f"At {places[most]:.0f} m along the pipe, a hollow has a static pressure of "
                    f"{static[most]:.1f} m: add a node there."
                )
