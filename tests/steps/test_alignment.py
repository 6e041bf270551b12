"""An imported design gives the crossings their stations and road levels."""

import numpy as np
import pytest
import shapely
from cauce.engine.cli import main
from cauce.engine.errors import CauceError
from cauce.engine.formats.layers import read_layer
from designs import EAST, NORTH, UTM, alignment, landxml, line, profile, pvis
from pytest import approx
from synthetic import crossings, points, rows, run, sample, valley, write_dem

# The stream crosses 400 m from the start on the grid, and 400.16 m on the ground.
ROAD = line((5, 300), (805, 300))
FALLING = profile(pvis((-100, 119), (700, 111)))


def equation(distance, ahead, more=""):
    return f'<StaEquation staInternal="{distance - 100}" staAhead="{ahead}" {more}/>'


@pytest.fixture(scope="module")
def raster(tmp_path_factory):
    ground = valley(405, 0.1, 0.03, 100)
    grid = sample(lambda x, y: ground(x - EAST, y - NORTH), 810, 800, 10, origin=(EAST, NORTH))
    return write_dem(tmp_path_factory.mktemp("valley") / "dem.tif", *grid, UTM)


@pytest.fixture
def design(tmp_path):
    def design(rest):
        path = tmp_path / "road.xml"
        path.write_text(landxml(alignment(ROAD, rest, 'staStart="-100"')))
        return str(path)

    return design


@pytest.fixture
def roads(design):
    return lambda rest: run("alignment", FILE=design(rest))["OUTPUT"]


@pytest.mark.parametrize(
    ("equations", "station"),
    [
        ("", 300),
        (equation(399.9, 5000), 5000.1),
        (equation(400.1, 5000), 300),
        (equation(100, 1000) + equation(399.5, 1200) + equation(400.3, 0), 1200.5),
        (equation(100, 9000, 'staIncrement="decreasing"'), 8700),
    ],
)
def test_crossings_have_the_designs_station_and_level(raster, roads, equations, station):
    (found,) = crossings(raster, roads(equations + FALLING), START_STATION=77)
    assert (found["road"], found["alignment"]) == ("Eje", 1)
    assert (found["station_m"], found["z_grade"]) == approx((station, 115), abs=0.002)


@pytest.mark.parametrize(
    ("rest", "level"),
    [
        ("", None),
        (profile(pvis((-100, 119), (299.5, 115))), None),
        (profile(pvis((290, 116), (310, 114))), 115),
        (profile(pvis((-100, 119), (295, 115))) + profile(pvis((305, 115), (700, 111)), "B"), None),
    ],
)
def test_a_level_comes_only_from_where_the_profile_reaches(raster, roads, rest, level):
    (found,) = crossings(raster, roads(rest))
    assert (found["station_m"], found["z_grade"]) == (300, level)


def test_a_profile_table_is_not_read_across_an_equation(raster, roads, tmp_path):
    table = tmp_path / "levels.csv"
    table.write_text("station_m,z_road\n-100,119\n100,117\n1100,116\n1300,114\n")

    def level(equations):
        return crossings(raster, roads(equations), ROAD_PROFILE=str(table))[0]["z_grade"]

    assert level(equation(250, 1050)) == approx(115)
    assert level(equation(380, 1050)) is None
    assert level(equation(250, 1050) + equation(450, 1150)) is None  # 1+200 occurs twice


def test_a_copy_that_lost_its_stations_is_refused(raster, roads):
    copy = roads(FALLING)
    for feature in copy.features:
        feature.wkb = shapely.to_wkb(shapely.from_wkb(feature.wkb), output_dimension=3)
    with pytest.raises(CauceError, match="lost its M values"):
        crossings(raster, copy)


def test_an_added_point_is_stationed_too(raster, roads):
    outlet = points((EAST + 405, NORTH + 300))
    outlet.crs = UTM
    made = run("basins", DEM=raster, OUTLETS=outlet, ROADS=roads(equation(100, 1000) + FALLING))
    (found,) = rows(made["CROSSINGS"])
    assert np.array([found["station_m"], found["z_road"]]) == approx([1300, 115], abs=0.01)


def test_the_command_line_sizes_a_culvert_under_the_designs_fill(
    raster, design, rainfall, tmp_path
):
    road, study = str(tmp_path / "road.gpkg"), str(tmp_path / "study.gpkg")
    file = design(equation(100, 3120) + FALLING)
    assert main(["alignment", "--file", file, "--crs", UTM, "--output", road]) == 0
    inputs = ["--dem", raster.path, "--roads", road, "--rainfall", rainfall]
    assert main(["study", *inputs, "--distribution", "gumbel", "--output", study]) == 0
    (found,) = rows(read_layer(f"{study}|layername=crossings"))
    assert found["station"] == "3+420.0"
    assert (found["z_road"], found["barrel_m"]) == approx((115, 8 + 2 * 1.5 * 6), abs=0.01)
