"""Read a DEM as it comes, into heights in metres on a grid with true ground sizes."""

from __future__ import annotations

import contextlib
import re
import warnings
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import psutil
import rasterio
from pyproj import CRS
from pyproj.exceptions import ProjError
from rasterio.enums import ColorInterp, MaskFlags
from rasterio.errors import NotGeoreferencedWarning, RasterioError
from rasterio.vrt import WarpedVRT
from rasterio.windows import Window

from .. import limits
from ..errors import CauceError
from ..table import Raster
from .grid import Frame, Grid
from .resampling import resampled

METRES_PER = {"metres": 1.0, "feet": 0.3048, "us_feet": 1200 / 3937}
# No land lies beyond these levels, so -9999, -32768 and the like are nodata even if undeclared.
LOWEST_LAND, HIGHEST_LAND = -500.0, 9000.0
_MOST_DISTORTION = 0.01
_STRIP_CELLS = 2**22


@dataclass(frozen=True)
class DemSource:
    raster: Raster
    band: int | None = None
    z_unit: str = "auto"
    zero_is_sea: bool = True

    @property
    def name(self) -> str:
        return Path(self.raster.path).name


@dataclass(frozen=True)
class Dem:
    """An open DEM whose heights have not been read yet."""

    source: DemSource
    dataset: Any
    files: tuple[str, ...]
    grid: Grid
    band: int
    scale: float  # metres = value × scale + offset
    offset: float
    warnings: tuple[str, ...]
    original: Dem | None = None  # the file's own grid, if this one is resampled from it

    def read(self) -> np.ndarray:
        """Heights in metres, flat, with NaN on the rim and wherever there is no data."""
        _refuse_if_too_large(self.source.name, self.grid)
        return self.part(slice(None), slice(None)).reshape(-1)

    def part(self, down: slice, across: slice) -> np.ndarray:
        """As slicing the grid of all the heights, but reading only that part, strip by strip."""
        height = self.grid.height - 2
        ys, xs = range(self.grid.height)[down], range(self.grid.width)[across]
        z = np.full((len(ys), len(xs)), np.nan, np.float32)
        # The file has no rim.
        first, stop = bisect_left(xs, 1), bisect_left(xs, self.grid.width - 1)
        if first == stop:
            return z
        left, width = xs[first] - 1, xs[stop - 1] - xs[first] + 1
        rows = max(256, _STRIP_CELLS // width // 256 * 256)
        for top in range(0, height, rows):
            low, high = (bisect_left(ys, 1 + min(row, height)) for row in (top, top + rows))
            if low == high:
                continue
            window = Window(left, ys[low] - 1, width, ys[high - 1] - ys[low] + 1)
            steps, strip = np.s_[:: ys.step, :: xs.step], z[low:high, first:stop]
            if self.original:
                strip[:] = resampled(self.original.part, self.original.grid, self.grid, window)[
                    steps
                ]
            else:
                self._fill(strip, window, steps)
        return z

    def _fill(self, strip: np.ndarray, window: Window, steps: tuple[slice, slice]) -> None:
        dataset = self.dataset
        raw = dataset.read(self.band, window=window)[steps]
        with np.errstate(over="ignore", invalid="ignore"):
            plain = self.scale == 1 and self.offset == 0
            strip[:] = raw if plain else raw * np.float64(self.scale) + self.offset
            missing = (strip < LOWEST_LAND) | (strip > HIGHEST_LAND)
            for marker in self._markers():
                missing |= raw == marker
            for least, most in self.source.raster.nodata:
                missing |= (raw >= least) & (raw <= most)
        if not {MaskFlags.all_valid, MaskFlags.nodata} & {*dataset.mask_flag_enums[self.band - 1]}:
            missing |= dataset.read_masks(self.band, window=window)[steps] == 0
        for alpha in _alpha_bands(dataset):  # GDAL's mask heeds only those of 8 or 16 bits
            missing |= dataset.read(alpha, window=window)[steps] == 0
        strip[missing] = np.nan

    def _markers(self) -> list[float]:
        """Stored values that mean no data, though as feet or centimetres they pass for land."""
        nodata = self.dataset.nodatavals[self.band - 1]
        declared = [] if nodata is None else [nodata]
        if self.offset:  # heights packed into the whole range of their type
            return declared
        if self.scale < METRES_PER["feet"]:
            return [*declared, -9999, -32767, -32768]
        return [*(declared or [9999]), -999]


def _alpha_bands(dataset: Any) -> list[int]:
    return [n for n, meaning in enumerate(dataset.colorinterp, 1) if meaning == ColorInterp.alpha]


@contextlib.contextmanager
def open_dem(source: DemSource, frame: Frame | None = None) -> Iterator[Dem]:
    try:
        with contextlib.ExitStack() as stack, warnings.catch_warnings():
            warnings.simplefilter("ignore", NotGeoreferencedWarning)
            stack.enter_context(rasterio.Env(GDAL_NUM_THREADS="ALL_CPUS"))
            dataset = stack.enter_context(rasterio.open(source.raster.path))
            files = _files(dataset)
            full_crs = _crs(source, dataset)
            band = _band(source, dataset)
            unit, doubts = _z_unit(source, dataset, band, full_crs)
            scale, offset = dataset.scales[band - 1] * unit, dataset.offsets[band - 1] * unit
            grid = _grid(source, dataset, full_crs.to_2d(), frame)
            dem = Dem(source, dataset, files, grid, band, scale, offset, doubts)
            if grid.distortion > _MOST_DISTORTION:
                dem = replace(dem, grid=_in_utm(source, dataset, grid, frame), original=dem)
            yield dem
    except RasterioError as error:
        cause = " ".join(str(error.__cause__ or error).split()).rstrip(".")
        raise CauceError(
            f"The DEM {source.name} cannot be read ({cause}): check the file, or export the "
            "layer as a GeoTIFF."
        ) from None


def _files(dataset: Any) -> tuple[str, ...]:
    """Every file that the heights depend on, through mosaics of mosaics."""
    found = list(dataset.files)
    for name in found[1:]:
        if name.lower().endswith(".vrt"):
            with rasterio.open(name) as inner:
                found += _files(inner)
    return tuple(found)


def _crs(source: DemSource, dataset: Any) -> CRS:
    text = source.raster.crs or (dataset.crs and dataset.crs.to_wkt())
    try:
        crs = CRS.from_user_input(text) if text else None
    except ProjError:
        crs = None
    if crs is None or crs.geodetic_crs is None or dataset.transform.is_identity:
        raise CauceError(
            f"The DEM {source.name} has no usable CRS: set the one that its coordinates are in on "
            "the layer (Properties, Source), or with --dem-crs on the command line."
        )
    return crs


def _band(source: DemSource, dataset: Any) -> int:
    if source.band is not None and not 1 <= source.band <= dataset.count:
        raise CauceError(
            f"The DEM {source.name} has no band {source.band}: choose from 1 to {dataset.count}."
        )
    bands = [n for n in dataset.indexes if n not in _alpha_bands(dataset)]
    if source.band or len(bands) == 1:
        return source.band or bands[0]
    heights = re.compile(r"elev.*|dem|dtm|mde|mdt|height|alt.*|cota.*|z", re.IGNORECASE)
    named = [n for n, text in enumerate(dataset.descriptions, 1) if heights.fullmatch(text or "")]
    if len(named) != 1:
        raise CauceError(
            f"The DEM {source.name} has {dataset.count} bands and none is clearly the elevation: "
            "choose it with BAND."
        )
    return named[0]


def _z_unit(source: DemSource, dataset: Any, band: int, crs: CRS) -> tuple[float, tuple[str, ...]]:
    """Metres per unit of height, and a warning if that is a guess."""
    if source.z_unit != "auto":
        return METRES_PER[source.z_unit], ()
    if word := (dataset.units[band - 1] or "").strip().lower():
        if re.search(r"f(oo|ee)?t|^pies?$", word):
            return METRES_PER["us_feet" if "us" in word else "feet"], ()
        if metric := re.fullmatch(r"(c|centi|d|deci|m|milli)?(m|met(er|re|ro)s?)", word):
            return {"c": 0.01, "d": 0.1, "m": 0.001}.get((metric[1] or " ")[0], 1.0), ()
    # QGIS may hand over only the horizontal part of the file's CRS.
    in_file = CRS.from_wkt(dataset.crs.to_wkt()).axis_info if dataset.crs else []
    for axis in (*crs.axis_info, *in_file):
        if axis.direction == "up":
            return axis.unit_conversion_factor, ()
    if crs.is_projected and abs(crs.axis_info[0].unit_conversion_factor - 0.3048) < 1e-3:
        doubt = (
            f"The DEM {source.name} states no unit of height; feet were assumed, like its "
            "coordinates. Set Z_UNIT to confirm."
        )
        return crs.axis_info[0].unit_conversion_factor, (doubt,)
    return 1.0, ()


def _grid(source: DemSource, dataset: Any, crs: CRS, frame: Frame | None) -> Grid:
    try:
        grid = Grid(dataset.height, dataset.width, dataset.transform, crs, frame)
    except (ValueError, ProjError):
        grid = None
    # Degrees labelled as metres make cells of a fraction of a millimetre.
    if grid is None or grid.cell_size < 0.005:
        raise CauceError(
            f"The coordinates of the DEM {source.name} do not fit its CRS, {crs.name}: set the "
            "CRS that they are really in."
        )
    return grid


def _in_utm(source: DemSource, dataset: Any, grid: Grid, frame: Frame | None) -> Grid:
    """For a grid whose cells are not rectangles on the ground, such as a sinusoidal one."""
    longitude, latitude = grid.centre
    zone = int((longitude + 180) % 360 // 6) + 1
    crs = CRS.from_epsg((32600 if latitude >= 0 else 32700) + zone)
    with WarpedVRT(dataset, src_crs=grid.crs.to_wkt(), crs=crs.to_wkt()) as warped:
        return _grid(source, warped, crs, frame)


def available_memory() -> int:
    free = int(psutil.virtual_memory().available)
    with contextlib.suppress(OSError, ValueError):  # no container, or one without a limit
        free = min(free, int(Path("/sys/fs/cgroup/memory.max").read_text()))
    return free


def _refuse_if_too_large(name: str, grid: Grid) -> None:
    cells = grid.height * grid.width
    fits = min(available_memory() // limits.DEM_BYTES_PER_CELL, limits.DEM_CELLS)
    if cells > fits:
        side = int(fits**0.5)
        raise CauceError(
            f"The DEM {name} has {cells / 1e6:,.0f} million cells and the free memory holds "
            f"{fits / 1e6:,.0f} million (about {side:,} × {side:,}): clip it, or resample it to "
            f"cells of {grid.cell_size * (cells / fits) ** 0.5 * 1.05:.3g} m."
        )
