"""The ground under a basin, for its map."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..report.study import Bounds, Relief
from ..terrain.grid import Grid
from ..terrain.network import Network

_MOST_CELLS = 500  # a side: about as many as the map has pixels
#: The heights of some rows and columns of a grid.
Heights = Callable[[slice, slice], np.ndarray]


def heights_of(network: Network) -> Heights:
    z = network.z.reshape(network.grid.height, network.grid.width)
    return lambda down, across: z[down, across]


def close_ups(network: Network) -> Callable[[Bounds], Relief | None]:
    return dem_close_ups(network.grid, heights_of(network))


def dem_close_ups(grid: Grid, heights: Heights) -> Callable[[Bounds], Relief | None]:
    """Cuts the DEM to any bounds: at full resolution, unless they take in very many cells."""

    def close_up(bounds: Bounds) -> Relief | None:
        corners = grid.from_map(np.array([(x, y) for x in bounds[::2] for y in bounds[1::2]]))
        size = (grid.width, grid.height)
        low = np.clip(np.floor(corners.min(axis=0)) - 2, 0, size).astype(int)
        high = np.clip(np.ceil(corners.max(axis=0)) + 2, 0, size).astype(int)
        if (high - low).min() < 2:
            return None
        every, row = int((high - low).max()) // _MOST_CELLS + 1, (low[1] + high[1]) // 2
        origin = low + (1 - every) / 2  # each cell that is kept stays at the centre of its block
        return Relief(
            heights(slice(low[1], high[1], every), slice(low[0], high[0], every)),
            grid.to_map(origin + np.array([[0, 0], [every, 0], [0, every]])),
            every * grid.dx[row],
            every * grid.dy[row],
            grid.crs.name,
            grid.crs.is_geographic,
        )

    return close_up
