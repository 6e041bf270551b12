import pytest
from pytest import approx
from qgis import core

# A road along y = 300 of a valley at x = 405, whose profile stops just short of the far end.
DESIGN = """<LandXML><Units><Metric linearUnit="meter"/></Units><Alignments>
<Alignment name="Ñaña" staStart="-100"><CoordGeom>
<Line><Start>8600300 500005</Start><End>8600300 500805</End></Line></CoordGeom>
<StaEquation staInternal="299" staAhead="3419"/>
<Profile><ProfAlign><PVI>-100 119</PVI><PVI>600 112</PVI></ProfAlign></Profile>
</Alignment></Alignments></LandXML>"""


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder, crs = tmp_path_factory.mktemp("design"), core.QgsCoordinateReferenceSystem("EPSG:32718")
    heights = (
        " ".join(f"{100 + 0.1 * abs(x - 405) + 0.03 * y:.3f}" for x in range(5, 810, 10))
        for y in range(795, 0, -10)
    )
    header = "ncols 81\nnrows 80\nxllcorner 500000\nyllcorner 8600000\ncellsize 10\n"
    (folder / "dem.asc").write_text(header + "\n".join(heights))
    (folder / "dem.prj").write_text(crs.toWkt())
    (folder / "road.xml").write_text(DESIGN, "utf-8")
    return folder, crs


@pytest.mark.parametrize("output", ["TEMPORARY_OUTPUT", "road.gpkg", "road.shp"])
def test_stations_and_levels_survive_a_file_and_a_reprojection(files, output):
    import processing

    folder, crs = files
    target = str(folder / output) if "." in output else output
    given = {"FILE": str(folder / "road.xml"), "CRS": crs, "OUTPUT": target}
    road = processing.run("cauce:alignment", given)["OUTPUT"]
    moved = {"INPUT": road, "TARGET_CRS": "EPSG:4326", "OUTPUT": "TEMPORARY_OUTPUT"}
    roads = processing.run("native:reprojectlayer", moved)["OUTPUT"]
    made = processing.run("cauce:crossings", {"DEM": str(folder / "dem.asc"), "ROADS": roads})
    (found,) = made["CROSSINGS"].getFeatures()
    assert (found["road"], found["station"]) == ("Ñaña", "3+420.0")
    assert (found["station_m"], found["z_grade"]) == approx((3420, 115), abs=0.002)


def test_the_crs_has_qgiss_own_selector_and_is_asked_for(files):
    import processing

    algorithm = core.QgsApplication.processingRegistry().algorithmById("cauce:alignment")
    assert isinstance(algorithm.parameterDefinition("CRS"), core.QgsProcessingParameterCrs)
    unset = {"FILE": str(files[0] / "road.xml"), "CRS": core.QgsCoordinateReferenceSystem()}
    with pytest.raises(core.QgsProcessingException, match="no usable CRS"):
        processing.run("cauce:alignment", unset)
