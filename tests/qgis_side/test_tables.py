"""The tools that take tables, each once through Processing."""

import math
import shutil

import pytest
from osgeo import ogr
from pytest import approx
from qgis.core import QgsVectorLayer


@pytest.fixture
def run(tmp_path):
    """A parameter of several lines is written to a CSV file."""
    import processing

    def run(tool, **given):
        for name, value in given.items():
            if isinstance(value, str) and "\n" in value:
                given[name] = str(tmp_path / f"{name}.csv")
                (tmp_path / f"{name}.csv").write_text(value)
        return processing.run(f"cauce:{tool}", given)

    return run


def first(layer):
    return next(layer.getFeatures())


def test_a_relative_path_is_from_the_consoles_folder_and_not_the_workers(
    rainfall, tmp_path, monkeypatch
):
    import processing

    for name in ("one", "other"):
        (tmp_path / name).mkdir()
        shutil.copy(rainfall, tmp_path / name / f"{name}.csv")
        monkeypatch.chdir(tmp_path / name)
        made = processing.run("cauce:idf", {"RAINFALL": f"{name}.csv", "REPORT": None})
        assert made["OUTPUT"].featureCount()


def test_a_hydrograph_holds_the_rain_of_an_impervious_basin(run):
    basin = "area_km2,cn,lag_min,imperv_pct\n10,100,60,0\n"
    made = run("hydrograph", INPUT=basin, STORM="minute,rain_mm\n10,5\n20,15\n", STEP=10)
    flows = [feature["q_m3s"] for feature in made["HYDROGRAPHS"].getFeatures()]
    assert sum(flows) * 600 == approx(200_000, rel=0.005)
    assert first(made["OUTPUT"])["q_m3s"] == max(flows)


def test_a_unit_hydrograph_holds_one_millimetre(run):
    flows = (1, 1, 11, 21, 16, 11, 6, 1, 1, 1)
    flood = "minute,q_m3s\n" + "".join(f"{60 * i},{q}\n" for i, q in enumerate(flows))
    made = run("unithydrograph", FLOOD=flood, AREA=10, BURST=60)
    ordinates = [feature["uh_m3s_mm"] for feature in made["OUTPUT"].getFeatures()]
    assert sum(ordinates) * 3600 == approx(10_000, rel=0.005)


def test_the_return_period_of_a_risk(run):
    made = run("returnperiod", RISK=25, LIFE=40)
    assert first(made["OUTPUT"])["return_yr"] == approx(139.5, abs=0.05)


def test_a_typed_site_is_sized_checked_and_compared(run):
    sized = run("size", INPUT="q_m3s,z_bed,slope_bed,z_road\n2.0,100,0.02,104\n")["OUTPUT"]
    checked = first(run("checkculverts", INPUT=sized)["OUTPUT"])
    assert (checked["verdict"], checked["z_head"]) == ("pass", approx(first(sized)["z_head"]))
    compared = first(run("compareculverts", INPUT=sized)["OUTPUT"])
    assert compared["open_m2"] == approx(math.pi * compared["span_m"] ** 2 / 4, abs=1e-3)


def test_a_typed_ford_holds_its_flow(run):
    ford = first(run("fords", INPUT="q_m3s,z_bed,slope_bed\n4.0,100,0.02\n")["OUTPUT"])
    assert ford["structure"] == "ford" and 0 < ford["depth_m"] < ford["rise_m"]


def test_a_csv_from_a_spanish_excel_is_read_as_on_the_command_line(run, tmp_path):
    text = "Inventario;;;;\nnombre;shape;span_m;rise_m;q_m3s\nCañón;cajón;2,0;1,5;3,2\n"
    (tmp_path / "obras.csv").write_bytes(text.encode("cp1252"))
    found = first(run("checkculverts", INPUT=str(tmp_path / "obras.csv"))["OUTPUT"])
    assert (found["nombre"], found["q_chk_m3s"]) == ("Cañón", 3.2)


INVENTORY = "nombre;shape;span_m;rise_m;q_m3s\nCañón;cajón;2,0;1,5;3,2\n"


def checked(run, layer):
    found = first(run("checkculverts", INPUT=layer)["OUTPUT"])
    return found["nombre"], found["span_m"], found["q_chk_m3s"]


@pytest.mark.parametrize("page", ["utf-16", "utf-8-sig", "cp1252"])
@pytest.mark.parametrize("top", ["", "sep=;\nInventario\n\n"])
def test_a_csv_in_any_encoding(run, tmp_path, page, top):
    (tmp_path / "obras.csv").write_bytes((top + INVENTORY).encode(page))
    assert checked(run, str(tmp_path / "obras.csv")) == ("Cañón", 2, 3.2)


@pytest.mark.parametrize("provider", ["ogr", "delimitedtext"])
def test_a_csv_that_is_a_layer_of_the_project(run, tmp_path, provider):
    path = tmp_path / "obras año.csv"
    path.write_bytes(INVENTORY.encode("cp1252"))
    source = f"{path.as_uri()}?type=csv&delimiter=;&geomType=none"
    layer = QgsVectorLayer(str(path) if provider == "ogr" else source, "obras", provider)
    assert checked(run, layer) == ("Cañón", 2, 3.2)


def test_points_from_delimited_text_with_decimal_commas(run, tmp_path):
    path = tmp_path / "obras.csv"
    path.write_text("x;y;" + INVENTORY.replace("\nC", "\n500000;8600000;C"), encoding="utf-8")
    source = f"{path.as_uri()}?type=csv&delimiter=;&xField=x&yField=y&crs=EPSG:32718"
    assert checked(run, QgsVectorLayer(source, "obras", "delimitedtext")) == ("Cañón", 2, 3.2)


def test_a_workbook_with_a_cover_and_a_title(run, tmp_path):
    path = str(tmp_path / "obras.xlsx")
    book = ogr.GetDriverByName("XLSX").CreateDataSource(path)
    for name, lines in (("Portada", "Estudio"), ("Obras", f"Inventario\n{INVENTORY}")):
        sheet = book.CreateLayer(name)
        for number in range(1, 6):
            sheet.CreateField(ogr.FieldDefn(f"Field{number}"))
        for line in lines.split():
            row = ogr.Feature(sheet.GetLayerDefn())
            for column, cell in enumerate(line.split(";")):
                row.SetField(column, cell)
            sheet.CreateFeature(row)
    del sheet, book
    for given in (path, QgsVectorLayer(f"{path}|layername=Obras", "obras")):
        assert checked(run, given) == ("Cañón", 2, 3.2)
