import pytest
from qgis import core

SHIFTED = "+proj=utm +zone=16 +ellps=intl +towgs84=-279,175,-379 +units=m"


def test_crossings_lie_on_the_road_when_the_dem_has_a_datum_shift_of_its_own(example, tmp_path):
    import processing
    from osgeo import gdal

    gdal.UseExceptions()
    gdal.Warp(str(tmp_path / "dem.tif"), example["DEM"], dstSRS=SHIFTED, dstNodata=-9999)
    given = {"DEM": str(tmp_path / "dem.tif"), "ROADS": example["ROADS"]}
    crossings = processing.run("cauce:crossings", given)["CROSSINGS"]
    roads = core.QgsVectorLayer(example["ROADS"])
    road = next(roads.getFeatures()).geometry()
    road.transform(
        core.QgsCoordinateTransform(roads.crs(), crossings.crs(), core.QgsProject.instance())
    )
    off = [road.distance(feature.geometry()) for feature in crossings.getFeatures()]
    assert len(off) > 5 and max(off) == pytest.approx(0, abs=1)
