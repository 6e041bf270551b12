import base64
import hashlib
import html
import io
import re
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import docx
import pyogrio.raw
import pytest
from cauce.engine.cli import main
from cauce.engine.errors import CauceError
from cauce.engine.formats.layers import read_layer, write_layer
from cauce.engine.places import RESOURCES
from cauce.engine.report import document
from cauce.engine.report.document import Document, Paragraph, Verbatim
from cauce.engine.report.warning_list import warning_list
from cauce.engine.report.web_page import web_page
from cauce.engine.report.word_file import word_file
from cauce.engine.steps import report as step
from cauce.engine.steps.tools import TOOLS
from cauce.engine.table import Feature
from synthetic import dem, lines, run, table, valley

RAINFALL = str(RESOURCES / "example" / "acayucan.csv")
NAMES = ("<script>", "=1+1", 'Ñaña "km 3"')
CHANGED = "with this report's inputs changes"


@pytest.fixture(scope="module")
def given(tmp_path_factory):
    raster = dem(tmp_path_factory.mktemp("valley") / "dem.tif", valley(), 1010, 600, 10)
    roads = replace(lines([(300, 200), (700, 200)], name=[" ".join(NAMES)]), name="roads")
    return {"DEM": raster, "ROADS": roads, "RAINFALL": RAINFALL, "MIN_AREA": 0.2, "RUNOFF_C": 0.3}


@pytest.fixture(scope="module")
def study(given):
    extra = {"TITLE": "<script>\x0b\x00", "STANDARD": "peru_mtc", "DISTRIBUTION": "gumbel"}
    return TOOLS["study"].run(given | extra, wanted=("REPORT", "DOCX", "FIGURES"))


@pytest.fixture(scope="module")
def rain():
    return {"IDF": run("idf", RAINFALL=RAINFALL, DISTRIBUTION="gumbel")["OUTPUT"], "RUNOFF_C": 0.3}


@pytest.fixture
def report(monkeypatch):
    """The page's text. Its plots are left out, because they take most of the time."""
    monkeypatch.setattr(step, "sheet_figures", lambda study, index: [])
    monkeypatch.setattr("cauce.engine.report.study_document.idf_blocks", lambda *given: ())
    return lambda crossings, **inputs: text_of(
        run("report", CROSSINGS=replace(crossings, features=bare(crossings)), **inputs)["REPORT"]
    )


def bare(layer):
    return [Feature(feature.values) for feature in layer.features]


def text_of(page):
    return html.unescape(re.sub(r"<[^>]+>", "|", page))


def edited(layer, **values):
    features = [Feature(feature.values | values, feature.wkb) for feature in layer.features]
    return replace(layer, features=features)


def sheet(text):
    return text.rpartition("Calculation sheets")[2].partition("Field sheet")[0]


def test_the_users_text_stays_text_in_both_formats(study):
    word = docx.Document(io.BytesIO(study["DOCX"]))
    (heading,) = (p.text for p in word.paragraphs if p.text.startswith("Crossing 1"))
    assert all(name in heading and name in text_of(study["REPORT"]) for name in NAMES)
    assert "<script" not in study["REPORT"] and "\x00" not in study["REPORT"]
    assert word.paragraphs[0].text.strip() == "<script>"


def test_the_docx_has_the_pages_headings_tables_and_pictures(study):
    word, page = docx.Document(io.BytesIO(study["DOCX"])), study["REPORT"]
    chapters = [p.text for p in word.paragraphs if p.style.name == "Heading 1"]
    assert chapters == re.findall(r'<h2 id="\w+">([^<]*)', page) and "Conclusions" in chapters
    assert len(word.tables) == page.count("<table") + page.count('class="gallery"')
    assert len(word.inline_shapes) == page.count("<img") > 2
    assert "PAGE" in word.sections[0].footer._element.xml
    assert set(re.findall('href="#([^"]*)', page)) <= set(re.findall(' id="([^"]*)', page))


def test_only_our_own_words_are_translated(monkeypatch):
    monkeypatch.setattr(document, "tr", str.upper)
    made = Document("ours", [Paragraph(Verbatim("theirs"))])
    assert "OURS" in web_page(made) and "theirs" in web_page(made)
    paragraphs = docx.Document(io.BytesIO(word_file(made))).paragraphs
    assert (paragraphs[0].text, paragraphs[-1].text) == ("OURS", "theirs")


def test_every_tool_with_a_report_lets_its_language_be_chosen():
    for tool in TOOLS.values():
        if any(output.name == "REPORT" for output in tool.outputs):
            assert any(p.name == "LANGUAGE" for p in tool.parameters), tool.name


def test_the_printed_call_and_checksums_repeat_the_run(given, study):
    text, calls = text_of(study["REPORT"]), []
    processing = SimpleNamespace(runAndLoadResults=lambda *call: calls.append(call))
    exec(re.search(r"processing\.run.*?\}\)", text, re.DOTALL)[0], {"processing": processing})
    ((name, values),) = calls
    for p in (p for p in TOOLS["study"].parameters if p.options and p.name in values):
        values[p.name] = p.options[values[p.name]][0]
    assert name == "cauce:study" and (values["ROADS"], values["DEM"]) == (
        "roads",
        given["DEM"].path,
    )
    assert [values.pop(output) for output in ("REPORT", "DOCX")] == ["TEMPORARY_OUTPUT"] * 2
    again = TOOLS["study"].run(values | {n: given[n] for n in ("DEM", "ROADS")}, wanted=())
    assert again["CROSSINGS"] == study["CROSSINGS"]
    assert hashlib.sha256(Path(RAINFALL).read_bytes()).hexdigest() in text


def test_unedited_layers_give_the_studys_workings(study, rain, report):
    def workings(text):
        return sheet(text).partition("|Step|")[2]

    text = report(study["CROSSINGS"], **rain)
    assert "0.278 × 0.3 ×" in text and workings(text) == workings(text_of(study["REPORT"]))
    assert CHANGED not in text and "gives another value" not in text


@pytest.mark.parametrize(
    ("edit", "setting", "gone", "warning"),
    [
        ({}, {"CLIMATE_FACTOR": 1.2}, "0.278 ×", f"flows {CHANGED}"),
        ({"area_km2": 0.9}, {}, "0.278 ×", f"flows {CHANGED}"),
        ({"q_m3s": 0.5}, {}, "0.278 ×", "q_m3s or return_yr was edited"),
        ({"length_m": 9000.0}, {}, "9000^", f"basins {CHANGED}"),
        ({"span_m": 4.0}, {}, "Passes", f"size {CHANGED}"),
        ({"z_head": 1020.0}, {}, "Passes", f"size {CHANGED}"),
        ({"shape": "egg"}, {}, "Passes", f"size {CHANGED}"),
        ({"shape": "egg", "locked": "shape"}, {}, "Passes", "of size could not be checked. "),
        ({"span_m": "wide"}, {}, "Passes", "not a number"),
    ],
)
def test_a_working_that_no_longer_holds_gives_way_to_a_warning(
    study, rain, report, edit, setting, gone, warning
):
    text = report(edited(study["CROSSINGS"], **edit), **rain, **setting)
    assert gone not in sheet(text) and warning in sheet(text)
    assert warning in text.rpartition("Errors and warnings")[2].partition("Site visit")[0]


def test_other_settings_are_reported_and_a_culverts_own_working_stays(study, rain, report):
    text = sheet(report(study["CROSSINGS"], **rain, ROAD_WIDTH=20.0))
    assert f"size {CHANGED}" in text and "Passes" in text


def test_a_locked_flow_is_shown_as_the_engineers(study, rain, report):
    sized = run("size", INPUT=edited(study["CROSSINGS"], q_m3s=1.5, locked="q_m3s"))["OUTPUT"]
    text = report(sized, **rain)
    assert "1.5 *" in sheet(text) and "Given by the engineer" in sheet(text)
    assert CHANGED not in text and "0.278 ×" not in text


@pytest.mark.parametrize(
    "name", ["tc_method", "length_m", "area_km2", "q_time_min", "z_inlet", "inlet", "notes", "id"]
)
def test_a_missing_column_costs_only_what_needs_it(study, rain, report, name):
    layer = study["CROSSINGS"]
    columns = {other: kind for other, kind in layer.columns.items() if other != name}
    text = sheet(report(replace(layer, columns=columns), **rain))
    assert "Crossing 1" in text and "None" not in text and "gives another value" not in text


def test_fords_bridges_and_existing_culverts_hold_as_their_tools_wrote_them(study, rain, report):
    layer = study["CROSSINGS"]
    ford = run("fords", INPUT=edited(layer, q_m3s=1.0, locked="q_m3s"), SHAPE="parabolic")["OUTPUT"]
    bridge = run("size", INPUT=edited(layer, structure="bridge", locked="structure"))["OUTPUT"]
    bridge = run("protection", INPUT=run("scour", INPUT=bridge, BED_D50=20.0)["OUTPUT"])["OUTPUT"]
    checked = run("checkculverts", INPUT=layer)["OUTPUT"]
    for made, words in ((ford, "Steepest grade"), (checked, "Capacity"), (bridge, "Foundation")):
        text = report(made, **rain, BED_D50=20.0)
        assert words in text and CHANGED not in text and "gives another value" not in text
    assert f"scour {CHANGED}" in report(bridge, **rain, BED_D50=2.0)


def test_part_of_the_chain_and_rows_with_errors_are_reported(report):
    sized = run("size", INPUT=table(id=["A", "B"], q_m3s=[1.0, -1.0]))["OUTPUT"]
    text = report(sized)
    assert "1 have errors" in text and "A flow is negative" in text and "Passes" in text
    assert "No rainfall was given" in text and "There is no map" in text
    assert "Not sized" in report(table(name=["only a name"]))
    with pytest.raises(CauceError, match="no features"):
        report(replace(sized, features=[]))


@pytest.mark.filterwarnings("ignore::RuntimeWarning")  # a shapefile cuts the notes
def test_a_shapefile_round_trip_changes_nothing(study, rain, report, tmp_path):
    write_layer(study["CROSSINGS"], tmp_path / "a.gpkg", "a")
    meta, _, shapes, data = pyogrio.raw.read(tmp_path / "a.gpkg")
    path = str(tmp_path / "a.shp")
    pyogrio.raw.write(path, shapes, data, meta["fields"], crs=meta["crs"], geometry_type="Point")
    text = report(read_layer(path), **rain)
    assert CHANGED not in text and "0.278 ×" in text and "Passes" in text


def test_figures_alone_are_the_studys_and_need_no_document(given, study, rain):
    layers = {name: study[name] for name in ("CROSSINGS", "BASINS", "CHANNELS")}
    made = TOOLS["report"].run(layers | rain | {"DEM": given["DEM"]}, wanted=["FIGURES"])
    found, first = ([f.values for f in each["FIGURES"].features] for each in (made, study))
    assert list(made) == ["FIGURES"] and len(found) > 3
    assert [row["caption"] for row in found] == [row["caption"] for row in first]
    assert all(base64.b64decode(row["png"]).startswith(b"\x89PNG") for row in found)


def test_the_command_line_writes_figures_only_when_asked(study, tmp_path):
    write_layer(study["CROSSINGS"], tmp_path / "in.gpkg", "crossings")
    start = ["report", "--crossings", str(tmp_path / "in.gpkg"), "--quiet", "--output"]
    assert main([*start, str(tmp_path / "with.gpkg"), "--figures"]) == 0
    assert read_layer(str(tmp_path / "with.gpkg")).name == "figures"


def test_a_layer_of_levels_adds_its_chapter(report):
    levels = table(
        profile=["=1+1"], section=["12"], z_water=[101.25], notes=["[profile] error: Dry."]
    )
    text = report(table(q_m3s=[1.0]), LEVELS=levels)
    assert "=1+1" in text and "101.25" in text and "Dry.||Water-surface profiles: 1" in text


def test_a_warning_that_differs_only_in_its_figures_is_listed_once():
    rows = [{"id": n, "notes": f"[size] warning: D50 is {n}.5 m, over 2 m."} for n in (8, 9, 10)]
    *_, listed = warning_list(rows, [], {})
    assert [row[1:] for row in listed.rows] == [("D50 is [8.5–10.5] m, over 2 m.", "8–10")]
