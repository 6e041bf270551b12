"""Heights from one grid on another, a window at a time."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from affine import Affine
from rasterio.enums import Resampling
from rasterio.warp import reproject
from rasterio.windows import Window

from .grid import Grid, between, transform

_MARGIN_CELLS = 8


def resampled(
    read: Callable[[slice, slice], np.ndarray], source: Grid, grid: Grid, window: Window
) -> np.ndarray:
    """A window of ``grid`` without its rim, from the heights that ``read`` gives on ``source``.

    Were GDAL to warp the file itself, it would blend undeclared markers into the heights.
    """
    place = grid.affine * Affine.translation(window.col_off + 1, window.row_off + 1)
    lattice = np.meshgrid(np.linspace(0, window.width, 33), np.linspace(0, window.height, 33))
    xy = transform(between(grid.crs, source.crs), np.stack(place * lattice, axis=-1))
    at = source.from_map(xy).reshape(-1, 2)
    at, size = at[np.isfinite(at).all(axis=1)], (source.width, source.height)
    left, top = np.clip(at.min(axis=0, initial=np.inf) - _MARGIN_CELLS, 0, size).astype(int)
    right, bottom = np.clip(at.max(axis=0, initial=0) + _MARGIN_CELLS, 0, size).astype(int)
    z = np.full((window.height, window.width), np.nan, np.float32)
    if left < right and top < bottom:
        reproject(
            read(slice(top, bottom), slice(left, right)),
            z,
            src_transform=source.affine * Affine.translation(left, top),
            src_crs=source.crs.to_wkt(),
            src_nodata=np.nan,
            dst_transform=place,
            dst_crs=grid.crs.to_wkt(),
            dst_nodata=np.nan,
            resampling=Resampling.bilinear,
        )
    return z
