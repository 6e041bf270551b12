"""The exports through Processing, and layers saved for a spreadsheet."""

import csv
import zipfile

import pytest
from qgis.core import (
    QgsFeature,
    QgsGeometry,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingOutputLayerDefinition,
    QgsVectorLayer,
)

NAMES = ["<script>", "=1+1", 'Ñaña "km 3"', "+1", "@x", "'=1"]


def memory(definition, *rows):
    layer = QgsVectorLayer(definition, "given", "memory")
    for shape, *values in rows:
        feature = QgsFeature(layer.fields())
        feature.setAttributes(values)
        feature.setGeometry(QgsGeometry.fromWkt(shape))
        layer.dataProvider().addFeature(feature)
    return layer


def size(source, output="TEMPORARY_OUTPUT"):
    import processing

    return processing.run("cauce:size", {"INPUT": source, "OUTPUT": output})["OUTPUT"]


@pytest.fixture
def sites():
    fields = "field=road:string&field=q_m3s:double&field=z_bed:double&field=slope_bed:double"
    rows = (("Point (300000 8670000)", name, 1.0, -2.5, 0.02) for name in NAMES)
    return memory(f"Point?crs=EPSG:32718&{fields}", *rows)


@pytest.mark.parametrize("as_the_dialog_does", [False, True])
def test_a_csv_holds_no_formula_and_gives_the_names_back(sites, tmp_path, as_the_dialog_does):
    path = str(tmp_path / "sized.csv")
    size(sites, QgsProcessingOutputLayerDefinition(path) if as_the_dialog_does else path)
    with (tmp_path / "sized.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [row["road"] for row in rows] == ["<script>", "'=1+1", NAMES[2], "'+1", "'@x", "''=1"]
    assert {float(row["z_bed"]) for row in rows} == {-2.5}
    again = size(QgsProcessingFeatureSourceDefinition(path) if as_the_dialog_does else path)
    assert [feature["road"] for feature in again.getFeatures()] == NAMES


def test_a_workbook_holds_the_names_as_text(sites, tmp_path):
    path = size(sites, str(tmp_path / "sized.xlsx"))
    with zipfile.ZipFile(path) as archive:
        sheet = archive.read("xl/worksheets/sheet1.xml").decode()
    assert "<f" not in sheet and "<v>-2.5</v>" in sheet
    assert [feature["road"] for feature in size(path).getFeatures()] == NAMES


@pytest.mark.parametrize(
    "road",
    [
        "MultiLineStringZM ((299000 8670000 5 0, 301000 8670000 5 2000))",
        "LineStringM (299000 8670000 0, 301000 8670000 2000)",
        "CompoundCurve (CircularString (299000 8670100, 300000 8670000, 301000 8670100))",
    ],
)
def test_export_writes_its_three_files_whatever_the_roads_are_made_of(sites, road):
    import processing

    roads = memory(f"{road.split()[0]}?crs=EPSG:32718&field=name:string", (road, "=1+1"))
    made = processing.run("cauce:export", {"CROSSINGS": size(sites), "ROADS": roads})
    assert made.keys() == {"SCHEDULE", "DRAWING", "PACKAGE"}
    packed = QgsVectorLayer(f"{made['PACKAGE']}|layername=roads")
    assert next(packed.getFeatures()).geometry().length() == pytest.approx(2000, rel=0.01)
    drawn = QgsVectorLayer(f"{made['DRAWING']}|geometrytype=Point")
    texts = [str(feature["Text"]) for feature in drawn.getFeatures()]
    assert "=1+1" in texts and any(text.startswith("1 · Ø") for text in texts)
    assert zipfile.is_zipfile(made["SCHEDULE"])


@pytest.mark.parametrize("given", [str, QgsProcessingFeatureSourceDefinition, QgsVectorLayer])
def test_a_file_is_never_written_over_an_input(sites, tmp_path, given):
    import processing

    path = tmp_path / "sized.gpkg"
    size(sites, str(path))
    before = path.read_bytes()
    values = {"CROSSINGS": given(f"{path}|layername=sized"), "PACKAGE": str(path)}
    with pytest.raises(QgsProcessingException, match="is the input CROSSINGS"):
        processing.run("cauce:export", values)
    assert path.read_bytes() == before


def test_the_package_is_never_written_over_another_result(example, tmp_path):
    import processing

    path = tmp_path / "study.gpkg"
    outputs = {"BASINS": f"ogr:dbname='{path}' table=\"basins\" (geom)", "PACKAGE": str(path)}
    with pytest.raises(QgsProcessingException, match="Two results"):
        processing.run("cauce:study", example | outputs)
    assert not path.exists()
