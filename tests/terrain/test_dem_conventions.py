"""What GDAL and PROJ allow a DEM to say of itself."""

import numpy as np
import pytest
import rasterio
import shapely
from affine import Affine
from cauce.engine.table import Raster
from cauce.engine.terrain.dem import DemSource, open_dem
from cauce.engine.terrain.equal_area import EqualAreaPlane
from cauce.engine.terrain.grid import between
from pytest import approx
from rasterio.enums import ColorInterp
from synthetic import CRS, basin, layer, sample, valley, write_dem

UTM = "EPSG:32718"
PLACE = Affine(10, 0, 300_000, 0, -10, 8_660_000)
#: As a custom CRS of QGIS or an old .prj file has PSAD56.
SHIFTED = "+proj=utm +zone=18 +south +ellps=intl +towgs84=-279,175,-379 +units=m"


def heights(raster, **options):
    with open_dem(DemSource(raster, **options)) as dem:
        return dem.read().reshape(dem.grid.height, -1)[1:-1, 1:-1]


@pytest.mark.parametrize("crs", [SHIFTED, "EPSG:24878"])
def test_a_datums_shift_is_kept_between_the_dem_the_outlets_and_the_results(tmp_path, crs):
    z, place = sample(valley(), 1010, 2000, 10)
    raster = write_dem(tmp_path / "dem.tif", z, Affine.translation(3e5, 8.66e6) * place, crs)
    outlet = between(crs, UTM).transform(300_505, 8_660_205)
    with open_dem(DemSource(raster)) as dem:
        in_frame = between(UTM, dem.grid.frame.crs).transform(*outlet)
        assert dem.grid.frame_to_map(in_frame) == approx((300_505, 8_660_205), abs=0.02)
        written = between(dem.grid.crs.to_wkt(), UTM)
        assert written.transform(300_505, 8_660_205) == approx(outlet, abs=0.02)
    found = basin(raster, between(UTM, CRS).transform(*outlet))
    assert found["area_km2"] == approx(1.818, rel=0.01)


def test_layers_on_two_datums_meet_on_the_equal_area_plane():
    here = layer([shapely.Point(3e5, 8.66e6)], SHIFTED)
    there = layer([shapely.Point(between(SHIFTED, UTM).transform(3e5, 8.66e6))], UTM)
    plane = EqualAreaPlane(here)
    assert plane.shapes(here)[0].distance(plane.shapes(there)[0]) < 0.02


def test_heights_at_points_lie_at_the_centres_of_their_cells(tmp_path):
    raster = write_dem(tmp_path / "dem.tif", np.full((4, 4), 5, "float32"), PLACE, UTM)
    with rasterio.open(raster.path, "r+") as file:
        file.update_tags(AREA_OR_POINT="Point")
    with open_dem(DemSource(raster)) as dem:
        assert dem.grid.to_map(np.array([1.5, 1.5])) == approx((300_005, 8_659_995), abs=1e-6)


@pytest.mark.parametrize(
    ("scale", "offset", "expected"),
    [(0.01, 0, [99.99, -9.99, np.nan, np.nan]), (0.1, 4000, [4999.9, 3900.1, 3000.1, 723.2])],
)
def test_packed_heights_are_not_taken_for_markers(tmp_path, scale, offset, expected):
    packed = np.array([[9999, -999, -9999, -32768]], "int16")
    raster = write_dem(tmp_path / "dem.tif", packed, PLACE, UTM)
    with rasterio.open(raster.path, "r+") as file:
        file.scales, file.offsets = [scale], [offset]
    assert heights(raster)[0] == approx(expected, nan_ok=True)


@pytest.mark.parametrize(("nodata", "expected"), [(None, np.nan), (-32768, 3047.695)])
def test_9999_feet_is_a_height_if_the_file_has_a_marker_of_its_own(tmp_path, nodata, expected):
    z = np.full((2, 2), 9999, "int16")
    raster = write_dem(tmp_path / "dem.tif", z, PLACE, UTM, nodata=nodata)
    assert heights(raster, z_unit="feet")[0, 0] == approx(expected, nan_ok=True)


def test_an_alpha_band_hides_cells_and_is_no_candidate_for_the_heights(tmp_path):
    bands = np.array([[[50, 60]], [[255, 0]]], "float32")
    raster = write_dem(tmp_path / "dem.tif", bands, PLACE, UTM, alpha="YES")
    with rasterio.open(raster.path) as file:
        assert file.colorinterp[1] == ColorInterp.alpha
    assert heights(raster, band=1)[0] == approx([50, np.nan], nan_ok=True)
    assert heights(raster)[0] == approx([50, np.nan], nan_ok=True)


@pytest.mark.parametrize(("marker", "ignored"), [(-9999, ()), (1, ((1.0, 1.0),))])
def test_resampling_does_not_blend_a_marker_into_the_heights(tmp_path, marker, ignored):
    z = np.full((60, 60), 1000, "float32")
    z[20:40, 20:40] = marker
    place = Affine(10, 0, -8.3e6, 0, -10, -1.3e6)
    raster = write_dem(tmp_path / "dem.tif", z, place, "+proj=sinu +datum=WGS84")
    found = heights(Raster(raster.path, nodata=ignored))
    assert (np.nanmin(found), np.nanmax(found)) == approx((1000, 1000))
    assert 0.8 < np.isfinite(found).sum() / np.isfinite(heights_of_whole(raster)).sum() < 0.95


def heights_of_whole(raster):
    with rasterio.open(raster.path, "r+") as file:
        file.write(np.full((1, 60, 60), 1000, "float32"))
    return heights(raster)
