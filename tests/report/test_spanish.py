"""What a Spanish-speaking reviewer is handed holds no English, but for the user's own words."""

import html
import io
import re

import ezdxf
import numpy as np
import openpyxl
import pytest
from cauce.engine.steps.tools import TOOLS
from synthetic import dem, lines, points, rows

ENGLISH = frozenset(
    re.findall(
        r"\w+",
        """the and of to by with from for in on at is are not or its this that than over under per
        each as it be if mean flow flood water level depth width length slope velocity scour bridge
        culvert ford pier abutment bank bed stream road basin channel section crossing design check
        inlet outlet upstream downstream left right rain years table eq given warning none yes box
        concrete riprap stone span rise time peak default live clear shear fall head true false
        mark theoretical inverse""",
    )
)
#: Titles of publications, and the user's own texts, chosen to be words of the catalogue.
TITLE, ROAD = "Design flood", "Bridge, left bank"
ALLOWED = ("Hydraulic Design of Highway Culverts", TITLE, ROAD)


def english_in(text):
    for allowed in ALLOWED:
        text = text.replace(allowed, "")
    # A capital beside a digit or a sign is a symbol, and a name with _ is a field's.
    words = re.finditer(r"(?<![\w/.'-])[A-Z]?[a-z]+(?![\w/'-])", text)
    return {text[max(w.start() - 30, 0) : w.end() + 30] for w in words if w[0].lower() in ENGLISH}


def prose(page):
    page = re.sub(r"(?s)<style.*?</style>", "", page)
    return html.unescape(re.sub(r"<[^>]*>", " ", page))


def in_spanish(tool, wanted=None, **inputs):
    return TOOLS[tool].run(inputs, wanted=wanted, language="es")


@pytest.fixture(scope="module")
def study(tmp_path_factory, rainfall):
    def ground(x, y):
        across = np.abs(x - 505)
        return 100 + 0.004 * y + np.clip((across - 10) / 5, 0, 2) + 0.05 * across

    raster = dem(tmp_path_factory.mktemp("valle") / "dem.tif", ground, 1010, 2000, 10)
    stations = (300, 1300, 1700)
    roads = lines(*([(300, y), (700, y)] for y in stations), name=[ROAD] * 3)
    kinds = {"structure": ["bridge", "ford", "culvert"], "locked": ["structure"] * 3}
    outlets = points(*((505, y) for y in stations), **kinds)
    given = {"RUNOFF_C": 0.6, "BED_D50": 20.0, "MAX_SPAN": 8.0, "MIN_AREA": 0.1, "TITLE": TITLE}
    wanted = ("CROSSINGS", "SCOUR_METHODS", "RIPRAP_METHODS", "REPORT", "SCHEDULE", "DRAWING")
    return in_spanish(
        "study", wanted, DEM=raster, ROADS=roads, OUTLETS=outlets, RAINFALL=rainfall, **given
    )


def test_the_detector_finds_english():
    assert english_in("Socavación by Laursen") and not english_in("Indique bed_d50_mm o y_in.")


def test_the_report_is_spanish_and_keeps_the_users_words(study):
    # The last table quotes the standard's file, whose keys and values never change.
    text, _ = prose(study["REPORT"]).split("Reglas de la norma")
    assert all(word in text for word in ("Badén de", "Puente de", "Socavación total", TITLE, ROAD))
    assert not english_in(text)


def test_the_notes_are_spanish(study):
    assert {row["structure"] for row in rows(study["CROSSINGS"])} == {"bridge", "ford", "culvert"}
    for layer in ("CROSSINGS", "SCOUR_METHODS", "RIPRAP_METHODS"):
        notes = "\n".join(row["notes"] or "" for row in rows(study[layer]))
        assert notes.strip() and not english_in(re.sub(r"(?m)^\[\w+\]", "", notes))


def test_the_schedule_and_the_drawing_are_spanish(study, tmp_path):
    book = openpyxl.load_workbook(io.BytesIO(study["SCHEDULE"]))
    cells = [cell for sheet in book for row in sheet.values for cell in row if cell]
    assert ROAD in cells and "Metrados" in book.sheetnames
    assert not english_in("\n".join(map(str, (*book.sheetnames, *cells))))
    (tmp_path / "plano.dxf").write_bytes(study["DRAWING"])
    drawing = ezdxf.readfile(tmp_path / "plano.dxf")
    texts = [entity.dxf.text for entity in drawing.modelspace().query("TEXT")]
    assert any("Badén" in text for text in texts)
    assert not english_in("\n".join((*texts, *(layer.description for layer in drawing.layers))))


def test_the_reports_of_rain_and_rivers_are_spanish(rainfall, tmp_path):
    ground = ((0, 106), (12, 103), (15, 101), (23, 101), (26, 103), (40, 106))
    survey = tmp_path / "secciones.csv"
    survey.write_text(
        "section,river_m,station,elevation,z_mark\n"
        + "".join(
            f"{n},{100 * n},{x},{z + 0.2 * n},{104 + 0.2 * n}\n" for n in (1, 2) for x, z in ground
        )
    )
    observed = in_spanish("slopearea", SURVEY=str(survey), FLOW=60.0, PERIOD_FLOW=50.0)
    profile = in_spanish("profile", SECTIONS=observed["OUTPUT"], FLOWS="40; 60", MANNING=0.04)
    for made in (observed, profile, in_spanish("frequency", RAINFALL=rainfall)):
        assert not english_in(prose(made["REPORT"]))
