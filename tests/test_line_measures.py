"""Lengths, levels and slopes of lines."""

import numpy as np
import pytest
import rasterio
import shapely
from cauce.engine.errors import CauceError
from cauce.engine.steps.line_measures import LineMeasures
from cauce.engine.steps.records import Record
from cauce.engine.table import Feature, Raster, Table
from pyproj import Transformer

UTM = "EPSG:32618"
ENDS = np.array([[500_000.0, 4_500_000.0], [500_000.0, 4_499_900.0]])
GROUND = 100 / 0.9996  # on the central meridian


def measure(shape, crs=UTM, dem=None, **values):
    feature = Feature(values, shape and shape.wkb)
    table = Table(dict.fromkeys(values, "real"), [feature], "LineString", crs)
    return LineMeasures(table, dem).of(Record("test", feature, ()))


def line(crs=UTM, z=None):
    xy = np.column_stack(Transformer.from_crs(UTM, crs, always_xy=True).transform(*ENDS.T))
    return shapely.LineString(xy if z is None else np.column_stack((xy, z)))


@pytest.mark.parametrize("crs", [UTM, "EPSG:4326", "EPSG:3857", "EPSG:2263"])
def test_the_length_is_on_the_ground_in_any_crs(crs):
    found = measure(line(crs), crs, z_start=11, z_end=10)
    assert (found.length, found.slope) == pytest.approx((GROUND, 1 / GROUND), rel=1e-5)
    assert found.source == "levels"


def test_a_typed_slope_outranks_z_values_and_gives_the_missing_level():
    found = measure(line(z=[20, 10]), slope=0.01, z_start=5)
    assert (found.source, found.z_end) == ("slope", pytest.approx(5 - 0.01 * GROUND))


def test_z_values_in_a_crs_in_feet_are_feet_with_a_warning():
    found = measure(line("EPSG:2263", [110, 100]), "EPSG:2263")
    assert found.slope == pytest.approx(3.048 / GROUND, rel=1e-4)
    assert "feet" in found.warnings[0]


def test_parts_are_joined_whatever_their_order_and_direction():
    a, b, c, d = ((500_000, 4_500_000 - 50 * i, 9 - i) for i in range(4))
    found = measure(shapely.MultiLineString([[b, c], [d, c], [a, b]]))
    assert (found.z_start, found.z_end, found.warnings) == (9, 6, ())
    assert "2 parts" in measure(shapely.MultiLineString([[a, b], [c, d]])).warnings[0]


def test_a_flat_drawing_takes_its_levels_from_the_dem(tmp_path):
    z = np.repeat(100 - 0.2 * (np.arange(30.0) + 0.5), 10).reshape(30, 10)
    place = rasterio.Affine(10, 0, 499_953, 0, -10, 4_500_053)
    with rasterio.open(tmp_path / "z.tif", "w", "GTiff", 10, 30, 1, UTM, place, "float64") as file:
        file.write(z, 1)
    dem = Raster(str(tmp_path / "z.tif"))
    found = measure(line("EPSG:4326", [0, 0]), "EPSG:4326", dem)
    assert found.source == "dem"
    assert (found.z_start, found.z_end) == pytest.approx((98.94, 96.94), abs=1e-3)
    away = measure(shapely.LineString(ENDS + 5000), dem=dem)
    assert away.slope is None and "off the DEM" in away.warnings[0]


def test_a_row_without_a_line_uses_its_typed_length():
    assert measure(None, None, length_m=50, z_start=2, z_end=1).slope == 0.02


@pytest.mark.parametrize("crs", [None, "EPSG:4326"])
def test_a_missing_or_wrong_crs_is_an_error(crs):
    with pytest.raises(CauceError, match="CRS"):
        measure(line(), crs)
