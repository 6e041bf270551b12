"""Real terrain."""

import numpy as np
import pytest
import rasterio
import shapely
from affine import Affine
from cauce.engine.formats.layers import read_layer
from cauce.engine.steps.tools import TOOLS
from cauce.engine.table import Raster
from ditch_checks import assert_sound, of_kind
from pytest import approx
from rasterio.enums import Resampling
from rasterio.vrt import WarpedVRT
from scoring import krycklan_scores
from shapely.ops import substring
from synthetic import layer, network, points, rows, run, write_dem


@pytest.fixture
def site(shared):
    def given(name, **layers):
        folder = shared / "sites" / name
        read = {key: read_layer(str(folder / f"{file}.gpkg")) for key, file in layers.items()}
        return {"DEM": Raster(str(folder / "dem.tif")), **read}

    return given


@pytest.mark.parametrize(("name", "area"), [("gauged-sagehen", 27.60), ("usa-red-butte", 18.69)])
def test_gauged_basins_have_their_published_area(site, name, area):
    (found,) = rows(run("basins", **site(name, OUTLETS="outlet"))["CROSSINGS"])
    assert found["area_km2"] == approx(area, rel=0.02)


def test_sagehen_is_the_same_in_degrees_and_in_feet(site, tmp_path):
    given = site("gauged-sagehen", OUTLETS="outlet")
    with rasterio.open(given["DEM"].path) as utm:
        feet = Affine.scale(1 / 0.3048) * utm.transform
        crs = "+proj=utm +zone=11 +datum=NAD83 +units=ft"
        z = utm.read(1, masked=True).filled(np.nan) / np.float32(0.3048)
        copies = [write_dem(tmp_path / "feet.tif", z, feet, crs)]
        with WarpedVRT(utm, crs="EPSG:4269", resampling=Resampling.bilinear) as warped:
            arguments = (warped.read(1), warped.transform, warped.crs)
            copies.append(write_dem(tmp_path / "degrees.tif", *arguments, nodata=warped.nodata))
    (original,) = rows(run("basins", **given)["CROSSINGS"])
    for copy in copies:
        (found,) = rows(run("basins", **given | {"DEM": copy})["CROSSINGS"])
        assert found["area_km2"] == approx(original["area_km2"], rel=0.01)
        for slope in ("slope_ch", "slope_land"):
            assert found[slope] == approx(original[slope], rel=0.03)


def test_crossings_match_the_surveyed_culverts_of_krycklan(site):
    given = site("sweden-krycklan-16m", ROADS="roads", truth="culverts_west")
    culverts = given.pop("truth")
    precision, f1, *_ = krycklan_scores(
        run("crossings", **given, MIN_AREA=0.05)["CROSSINGS"], culverts
    )
    assert precision >= 0.50 and f1 >= 0.36


@pytest.mark.parametrize(
    ("name", "least_area"),
    [
        ("mexico-cuilala-15m", 0.1),
        ("usa-spearfish-30m", 0.1),
        ("ontario-nipissing-1m", 0.01),
        ("quebec-forest-road-1m", 0.003),
        ("south-africa-swellendam-degrees", 1.0),
        ("brazil-porto-alegre-degrees", 1.0),
    ],
)
def test_a_study_is_sound(site, rainfall, name, least_area):
    made = run("study", **site(name, ROADS="roads"), RAINFALL=rainfall, MIN_AREA=least_area)
    found = rows(made["BASINS"])
    assert found and [row["notes"] for row in found if row["status"] == "error"] == []
    assert shapely.is_valid([row["shape_"] for row in found]).all()
    for row in found:
        above = sum(other["area_km2"] for other in found if other["drains_to"] == row["id"])
        assert row["own_km2"] + above == approx(row["area_km2"], abs=1e-4)
        assert row["area_km2"] >= least_area and row["span_m"] > 0 and row["gravelius"] >= 1
        assert row["z_road"] is None or row["z_road"] > row["z_bed"] - 0.5


@pytest.mark.parametrize(
    ("file", "crs", "inputs", "levels"),
    [
        ("peru-chosica-no-crs/dem.asc", "EPSG:4326", {}, (791, 1531)),
        ("ecuador-rbsf-multiband/dem.tif", None, {}, (1700, 3200)),
        ("usa-mississippi-feet/dem.tif", None, {"Z_UNIT": "feet"}, (30.9, 45.5)),
    ],
)
def test_awkward_dems_give_their_largest_basin(shared, file, crs, inputs, levels):
    raster = Raster(str(shared / "sites" / file), crs)
    routed = network(raster)
    mouth = routed.grid.to_map(routed.grid.positions(routed.area.argmax()))
    outlet = points(mouth, crs=routed.grid.crs.to_wkt())
    (found,) = rows(run("basins", DEM=raster, OUTLETS=outlet, **inputs)["CROSSINGS"])
    assert found["area_km2"] == approx(routed.area.max() / 1e6, rel=0.02)
    assert levels[0] <= found["z_min"] < found["z_max"] <= levels[1]


@pytest.mark.parametrize(
    ("name", "least_area"), [("mexico-cuilala-15m", 0.1), ("quebec-forest-road-1m", 0.003)]
)
def test_every_ditch_has_an_outlet_and_no_area_counts_twice(site, rainfall, name, least_area):
    given = site(name, ROADS="roads") | {"RAINFALL": rainfall, "MIN_AREA": least_area}
    # The first kilometres of the longest road, since sizing all of Cuilala's 54 is slow.
    parts = shapely.get_parts([row["shape_"] for row in rows(given["ROADS"])])
    road = substring(shapely.force_2d(max(parts, key=shapely.length)), 0, 4000)
    given["ROADS"] = layer([road], given["ROADS"].crs)
    made = TOOLS["study"].run(given | {"ROADSIDE": True}, wanted=["DITCHES"])
    assert len(of_kind(made, "ditch", "toe")) > 10
    assert [row["notes"] for row in rows(made["CROSSINGS"]) if row["status"] == "error"] == []
    assert_sound(made, 200)
    assert min(row["dit_fb_m"] for row in of_kind(made, "ditch", "toe")) >= 0.09
