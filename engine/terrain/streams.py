"""The stream network as lines."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import shapely

from ..errors import CauceError
from ..limits import FEATURES
from .kernels.flow import stream_links
from .network import Network


def stream_lines(network: Network, least_area: float) -> Iterator[tuple[bytes, float, int]]:
    """Each link between confluences, through cell centres: WKB, area in m² and Strahler order."""
    grid = network.grid
    cells, starts, orders = stream_links(
        network.direction, network.area, grid.width, float(least_area)
    )
    if not len(orders):
        return iter(())
    if len(orders) > FEATURES:
        raise CauceError(
            f"Streams from {least_area / 1e6:g} km² make more than {FEATURES} lines on this DEM: "
            "raise MIN_AREA, or clip the DEM."
        )
    link = np.repeat(np.arange(len(orders)), np.diff(starts))
    turns = np.ones(len(cells), bool)
    turns[1:-1] = np.diff(cells, 2) != 0
    turns[starts[:-1]] = turns[starts[1:] - 1] = True
    lines = shapely.linestrings(grid.to_map(grid.positions(cells[turns])), indices=link[turns])
    areas = network.area[cells[starts[1:] - 2]]
    return zip(shapely.to_wkb(lines).tolist(), areas.tolist(), orders.tolist(), strict=True)
