"""A DEM's heights together with their name in the cache, so that the two always agree."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from rasterio.vrt import WarpedVRT

from ..errors import CauceError
from . import cache
from .dem import Dem, open_dem

#: Formats that list every file behind their heights. A mosaic omits its tiles' side files.
_SELF_CONTAINED = ("GTiff", "AAIGrid", "EHdr", "HFA", "SRTMHGT")


class Heights:
    """Named by the files' contents where that is safe, which saves decoding them."""

    def __init__(self, dem: Dem) -> None:
        self._dem = dem
        # QGIS rewrites the statistics in .aux.xml; whatever else it holds is among the settings.
        self._files = [Path(name) for name in dem.files if not name.endswith((".aux.xml", ".ovr"))]
        self._stamps = self._stamped()
        plain = dem.dataset.driver in _SELF_CONTAINED and not isinstance(dem.dataset, WarpedVRT)
        on_disk = self._files and all(self._stamps)
        self._z = None if plain and on_disk else self._fresh()

    def key(self, settings: list[bytes]) -> str:
        contents = self._files if self._z is None else self._z
        try:
            name = cache.key(contents, [_settings(self._dem), *settings])
        except FileNotFoundError:
            raise self._changed() from None
        if self._stamped() != self._stamps:
            raise self._changed()
        return name

    def read(self) -> np.ndarray:
        return self._fresh() if self._z is None else self._z

    def _fresh(self) -> np.ndarray:
        # Opened again: the first handle may be to a file that has since been replaced.
        with open_dem(self._dem.source, self._dem.grid.frame) as dem:
            z = dem.read()
            if _settings(dem) != _settings(self._dem) or self._stamped() != self._stamps:
                raise self._changed()
        return z

    def _stamped(self) -> list[tuple[int, ...]]:
        found = (path.stat() if path.is_file() else None for path in self._files)
        return [(s.st_size, s.st_mtime_ns, s.st_ctime_ns) if s else () for s in found]

    def _changed(self) -> CauceError:
        return CauceError(
            f"The DEM {self._dem.source.name} changed while it was being read: run the tool again "
            "once it is saved."
        )


def _settings(dem: Dem) -> bytes:
    dataset, grid = dem.dataset, dem.grid
    voids = (dataset.nodatavals, dataset.mask_flag_enums, dataset.tags().get("NODATA_VALUES"))
    place = (tuple(grid.affine), grid.crs.to_wkt(), grid.width, grid.height)
    return repr((dem.band, dem.scale, dem.offset, voids, place, dem.source)).encode()
