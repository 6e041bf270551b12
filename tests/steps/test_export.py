import csv
import io
import math
import sqlite3
import zipfile

import ezdxf
import openpyxl
import pyogrio.raw
import pytest
import shapely
from cauce.engine.cli import main
from cauce.engine.errors import CauceError
from cauce.engine.exports import schedule
from cauce.engine.formats.formulas import guarded, unguarded
from cauce.engine.formats.layers import read_layer, write_layer
from cauce.engine.formats.tables import read_table
from cauce.engine.progress import Progress
from cauce.engine.steps.tools import TOOLS
from hypothesis import given, settings
from hypothesis import strategies as st
from pyproj import Transformer
from pytest import approx
from synthetic import dem, layer, lines, points, rows, table, valley

NAMES = ["<script>", "=1+1", 'Ñaña "km 3"', "+1", "@x", "-x", "%%c", r"\P", "{a}", "'=1", "#N/A"]
PIPE = {"structure": "culvert", "shape": "circular", "material": "cmp", "span_m": 1.2}
PIPE |= {"rise_m": 1.2, "barrels": 2, "barrel_m": 15.0, "station_m": 3420.0, "road": "A"}
APRON = {"d50_m": 0.25, "apron_m": 6.0, "apron_w_m": 7.0, "apron_t_m": 0.5}


def columns(*records):
    names = dict.fromkeys(name for record in records for name in record)
    return {name: [record.get(name) for record in records] for name in names}


def export(output, warnings=None, **inputs):
    progress = Progress() if warnings is None else Progress(warn=warnings.append)
    return TOOLS["export"].run(inputs, progress, [output])[output]


def book(*records, warnings=None):
    made = export("SCHEDULE", warnings, CROSSINGS=table(**columns(*records)))
    return openpyxl.load_workbook(io.BytesIO(made))


def listed(sheet):
    headings, *body = sheet.iter_rows(values_only=True)
    return [dict(zip(headings, row, strict=True)) for row in body if any(row[1:])]


def totals(workbook):
    return {
        (row["Item"], row["Material or class"], row["Size (m)"]): (
            *(row["Quantity"], row["Rows counted"], row["Rows not counted"]),
        )
        for row in listed(workbook["Quantities"])
    }


def drawing(warnings=None, **inputs):
    document = ezdxf.read(io.StringIO(export("DRAWING", warnings, **inputs).decode("cp1252")))
    audit = document.audit()
    assert not audit.errors and not audit.fixes and document.header["$INSUNITS"] == 6
    return document


def on(document, name):
    return list(document.modelspace().query(f'*[layer=="CAUCE-{name}"]'))


def outline(entity):
    return shapely.Polygon(entity.get_points("xy"))


def test_the_schedule_is_by_road_and_station_with_numbers_as_numbers():
    places = [("R10", 5.0), ("R2", 900.0), ("R2", None), ("R2", 80.5)]
    sheet = book(*(PIPE | {"road": r, "station_m": s} for r, s in places))["Schedule"]
    found = [(row["Road"], row["Station (m)"]) for row in listed(sheet)]
    assert found == [("R2", 80.5), ("R2", 900), ("R2", None), ("R10", 5)]
    assert (sheet["B2"].number_format, sheet.freeze_panes) == ('0"+"000.00', "D2")
    assert listed(sheet)[0]["Material"] == "Corrugated metal"


def test_quantities_match_a_take_off_by_hand_and_add_up_from_their_lines():
    box = PIPE | {"shape": "box", "material": "concrete", "span_m": 2.0, "rise_m": 1.5}
    ford = {"structure": "ford", "shape": "vented", "span_m": 20.0, "vent_m": 0.6, "barrels": 3}
    ford |= {"barrel_m": 8.0, "apron_m": 4.0, "apron_up_m": 2.0, "apron_t_m": 0.4}
    bridge = {"structure": "bridge", "span_m": 40.0, "spans": 2, "abut_m3": 81.5, "pier_m3": 30.0}
    workbook = book(
        PIPE | APRON,
        PIPE | APRON | {"barrels": 1, "barrel_m": 10.5},
        box | APRON | {"out_class": "V"},
        ford | {"d50_m": 0.1, "d50_up_m": 0.1},
        bridge | {"abut_class": "IV", "pier_class": "VI", "bank_class": "II", "bank_m3": 12.0},
    )
    # Two pipes of 1.2 m with half a diameter between them are 3.0 m across.
    assert totals(workbook) == {
        ("Pipe", "Corrugated metal", "Ø1.20"): (40.5, 2, 0),
        ("Box culvert", "Concrete", "2×2.00×1.50"): (15, 1, 0),
        ("Riprap at culvert outlets", "Class III", None): (15 + 12.3, 2, 0),
        ("Riprap at culvert outlets", "Class V", None): (16.5, 1, 0),
        ("Ford", "Vented", None): (20, 1, 0),
        ("Pipe under fords", "Concrete", "Ø0.60"): (24, 1, 0),
        ("Area of ford aprons", "Class I", None): (120, 1, 0),
        ("Riprap at fords", "Class I", None): (48, 1, 0),
        ("Bridge", None, None): (40, 1, 0),
        ("Riprap at abutments", "Class IV", None): (81.5, 1, 0),
        ("Riprap at piers", "Class VI", None): (30, 1, 0),
        ("Riprap on banks", "Class II", None): (12, 1, 0),
    }
    details = listed(workbook["Take-off"])
    for total in listed(workbook["Quantities"]):
        shares = [line["Quantity"] for line in details if line["No."] == total["No."]]
        assert sum(shares) == approx(total["Quantity"])


def test_errors_and_missing_data_are_counted_aloud_and_never_as_zero():
    warnings = []
    workbook = book(
        PIPE,
        PIPE | {"notes": "[flows] error: No rain."},
        PIPE | {"barrel_m": "unknown"},
        PIPE | {"barrels": None},
        {"road": "A"},
        warnings=warnings,
    )
    assert totals(workbook) == {
        ("Pipe", "Corrugated metal", "Ø1.20"): (30, 1, 3),
        ("Riprap at culvert outlets", "Class not given", None): (None, 0, 4),
        ("Crossings without a structure", None, None): (None, 0, 1),
    }
    assert "for an error: 1. Rows that lack data for some item: 4." in warnings[0]
    assert warnings[0] in [cell.value for cell in workbook["Quantities"]["A"]]
    assert [(n["Id"], n["Status"], n["Note"]) for n in listed(workbook["Notes"])] == [
        (2, "Error", "No rain.")
    ]


def test_an_inventory_typed_in_spanish_is_not_bought_again():
    row = {"Shape": "Tubo", "material": "TMC", "span_m": "0,9", "barrels": "1", "barrel_m": "9,5"}
    found = totals(book(row | {"verdict": "pass"}))
    assert found == {("Existing culvert", "Corrugated metal", "Ø0.90"): (9.5, 1, 0)}


def test_sheet_names_suit_excel_in_any_language(monkeypatch):
    monkeypatch.setattr(schedule, "tr", lambda text: f"Relación [de obras] / de drenaje: {text}")
    names = book(PIPE).sheetnames
    assert len(set(names)) == 5 and max(map(len, names)) <= 31


def test_names_stay_text_in_the_workbook():
    names = [*NAMES, "a\nb", "a\x00\x1bb", "_x0041_"]
    made = export("SCHEDULE", CROSSINGS=table(road=names, notes=names))
    cells = openpyxl.load_workbook(io.BytesIO(made))["Schedule"]["A"][1:]
    # openpyxl leaves the escape of an underscore for Excel to undo.
    found = {cell.value.replace("_x005F_", "_") for cell in cells}
    assert found == {*NAMES, "a\nb", "a  b", "_x0041_"}
    assert {cell.data_type for cell in cells} == {"s"}
    archive = zipfile.ZipFile(io.BytesIO(made))
    assert not any(b"<f>" in archive.read(name) for name in archive.namelist())


def test_names_stay_text_in_the_csv_and_are_read_back(tmp_path):
    names = [*NAMES, "a\nb"]
    made = export("SCHEDULE_CSV", CROSSINGS=table(road=names, z_head=[-2.5] * len(names)))
    body = list(csv.DictReader(io.StringIO(made.decode("utf-8-sig"))))
    assert not any(row["Road"].startswith(tuple("=+-@")) for row in body)
    assert {row["Headwater (m)"] for row in body} == {"-2.5"}
    (tmp_path / "s.csv").write_bytes(made)
    assert {row["Road"] for row in rows(read_table(tmp_path / "s.csv"))} == set(names)


@settings(derandomize=True, deadline=None)
@given(st.text("'=+-@ \t1a", max_size=5))
def test_the_guard_against_formulas_can_always_be_undone(text):
    assert unguarded(guarded(text)) == text


def test_names_stay_text_in_the_drawing(tmp_path):
    names = [*NAMES, "a\r\n  0\nEOF\x00", "x^J", r"\U+0041", "Ω"]
    roads = lines(*([(0, 50 * i), (900, 50 * i)] for i in range(len(names))), name=names)
    inputs = {"CROSSINGS": points((5, 0)), "ROADS": roads}
    found = [entity.dxf.text for entity in on(drawing(**inputs), "ROADS-LABELS")]
    # The escapes are those of AutoCAD's manual.
    expected = [name.replace("%", "%%%") for name in NAMES]
    assert found == [*expected, "a   0 EOF ", "x^ J", r"\U+005CU+0041", r"\U+03a9"]
    (tmp_path / "d.dxf").write_bytes(export("DRAWING", **inputs))
    meta, _, _, data = pyogrio.raw.read(tmp_path / "d.dxf")
    by_gdal = set(data[list(meta["fields"]).index("Text")])
    assert {*NAMES, "x^J"} - {"%%c"} <= by_gdal  # GDAL does not know the escape of a %


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("way", [1, -1])
def test_barrels_have_their_length_and_lean_as_the_stream_does(side, way):
    east = side * 300 * math.tan(math.radians(30))
    document = drawing(
        CROSSINGS=points(
            (0, 0), **columns(PIPE | {"skew_deg": 30.0, "skew_side": "cw" if side > 0 else "ccw"})
        ),
        ROADS=lines([(-500, 0), (500, 0)][::way]),
        STREAMS=lines([(east, 300), (-east, -300)]),
    )
    first, second = map(outline, on(document, "STRUCTURES"))
    assert (first.area, first.length) == approx((15 * 1.2, 2 * 16.2), abs=0.01)
    assert first.distance(second) == approx(0.6, abs=1e-3)
    (x0, y0), (x1, y1) = first.exterior.coords[:2]
    assert math.degrees(math.atan((x1 - x0) / (y1 - y0))) == approx(30 * side, abs=0.01)
    assert [label.dxf.text for label in on(document, "LABELS")] == ["3+420 · 2×Ø1.20"]
    assert [symbol.dxf.name for symbol in on(document, "CULVERTS")] == ["CAUCE-CULVERT"]


def test_a_bridge_lies_between_its_abutments():
    bridge = {"structure": "bridge", "span_m": 40.0, "deck_w_m": 8.0, "skew_deg": 0.0}
    document = drawing(
        CROSSINGS=points((0, 0), **columns(bridge | {"abut_l_m": -10.0, "abut_r_m": 30.0})),
        ROADS=lines([(-500, 0), (500, 0)]),
        STREAMS=lines([(0, 300), (0, -300)]),  # flowing south, so its right is the west
    )
    assert outline(*on(document, "STRUCTURES")).bounds == approx((-30, -4, 10, 4), abs=1e-3)


@pytest.mark.parametrize(
    ("others", "rough", "said"),
    [
        ({"ROADS": lines([(-500, 0), (500, 0)])}, 0, "only as symbols"),
        ({"STREAMS": lines([(0, 300), (0, -300)])}, 2, "approximate"),
    ],
)
def test_a_direction_that_is_not_known_is_not_passed_off_as_known(others, rough, said):
    warnings = []
    crossing = points((0, 0), **columns(PIPE | {"skew_deg": 30.0}))
    document = drawing(warnings, CROSSINGS=crossing, **others)
    assert not on(document, "STRUCTURES") and len(on(document, "STRUCTURES-APPROX")) == rough
    assert said in warnings[0]


@pytest.mark.parametrize(
    ("crs", "place", "chosen", "expected"),
    [
        (4326, (-77.0, -12.0), None, 32718),
        (3857, (-78.5, -0.2), None, 32717),
        (2277, (-97.7, 30.3), None, 32614),  # feet; NAD83 is within metres of WGS 84
        (6372, (-102.0, 23.0), None, 6372),
        (32718, (-77.9, -9.0), "32717", 32717),
    ],
)
def test_the_drawing_is_in_true_metres_and_opens_on_the_study(crs, place, chosen, expected):
    own, metric = (Transformer.from_crs(4326, c, always_xy=True) for c in (crs, expected))
    crossing = layer([shapely.Point(own.transform(*place))], f"EPSG:{crs}")
    document = drawing(CROSSINGS=crossing, DRAWING_CRS=chosen)
    x, y = metric.transform(*place)
    assert tuple(on(document, "CROSSINGS")[0].dxf.insert.vec2) == approx((x, y), abs=2)
    assert "The drawing is in metres, in" in on(document, "NOTES")[0].dxf.text
    view = document.viewports.get("*Active")[0].dxf
    assert math.dist(view.center.vec2, (x, y)) < view.height < 200


@pytest.mark.parametrize("chosen", ["EPSG:4326", "EPSG:3857", "EPSG:32614", "UTM please"])
def test_a_crs_that_would_falsify_lengths_is_refused(chosen):
    with pytest.raises(CauceError, match="DRAWING_CRS"):
        export("DRAWING", CROSSINGS=points((0, 0)), DRAWING_CRS=chosen)


def test_a_table_without_shapes_exports_and_says_what_is_not_drawn():
    warnings = []
    made = TOOLS["export"].run({"CROSSINGS": table(q_m3s=[1.0])}, Progress(warn=warnings.append))
    assert made.keys() == {"SCHEDULE", "DRAWING", "PACKAGE"}
    assert "1 rows of CROSSINGS have no place on the map and are not drawn." in warnings


@pytest.mark.parametrize("y_road", [200, 995])
def test_a_study_exports_only_what_is_asked(tmp_path, root, y_road):
    inputs = {
        "DEM": dem(tmp_path / "dem.tif", valley(), 1010, 1000, 10),
        "ROADS": lines([(5, y_road), (1005, y_road)], name=["=1+1"]),
        "RAINFALL": str(root / "resources" / "example" / "acayucan.csv"),
    }
    made = TOOLS["study"].run(inputs, wanted=["SCHEDULE", "PACKAGE"])
    assert "DRAWING" not in made
    (tmp_path / "p.gpkg").write_bytes(made["PACKAGE"])
    crossings = rows(made["CROSSINGS"])
    assert len(crossings) == (y_road == 200)
    assert rows(read_layer(f"{tmp_path}/p.gpkg|layername=crossings")) == crossings
    assert rows(read_layer(f"{tmp_path}/p.gpkg|layername=roads"))[0]["name"] == "=1+1"
    assert (
        sqlite3.connect(tmp_path / "p.gpkg").execute("pragma user_version").fetchone()[0] == 10200
    )
    sheet = openpyxl.load_workbook(io.BytesIO(made["SCHEDULE"]))["Schedule"]
    assert [row["Span (m)"] for row in listed(sheet)] == [row["span_m"] for row in crossings]


@pytest.fixture
def command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_layer(points((0, 0), **columns(PIPE)), tmp_path / "in.gpkg", "crossings")
    return ["export", "--crossings", "in.gpkg|layername=crossings"]


def test_the_command_writes_only_the_files_named(command, tmp_path):
    assert main([*command, "--drawing", "plan.dxf"]) == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["in.gpkg", "plan.dxf"]


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ([], "--schedule, --drawing, --package, --schedule-csv"),
        (["--package", "./in.gpkg"], "is the input --crossings"),
        (["--schedule", "a", "--drawing", "a"], "Two results"),
    ],
)
def test_the_command_refuses_to_lose_a_file(command, tmp_path, capsys, flags, said):
    before = (tmp_path / "in.gpkg").read_bytes()
    assert main([*command, *flags, "--overwrite"]) == 1
    assert said in capsys.readouterr().err
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [before]
