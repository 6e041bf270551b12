"""Ditches where the ground is not even: grades, covers, fills, and what their culverts inherit."""

import io

import numpy as np
import openpyxl
import pytest
import shapely
import synthetic as s
from cauce.engine.report import roadside, study
from cauce.engine.steps.tools import TOOLS
from ditch_checks import assert_sound, of_kind

IDF = s.table(
    return_yr=[years for years in (2.0, 1000.0) for _ in range(3)],
    dur_min=[5.0, 10.0, 1440.0] * 2,
    i_mm_h=[120.0, 90.0, 5.0] * 2,
)
RAIN = {"IDF": IDF, "RUNOFF_C": 0.4}


def ditches(folder, road, grade=lambda x: 0.03 * x, width=100.0, fall=0.3, cell=5, **more):
    """The road runs along y = 100, under a ridge."""

    def ground(x, y):
        return 500 + grade(x) + fall * (width - np.abs(y - 100 - width))

    line = shapely.LineString([(x, 100, *z) for x, *z in road])
    given = {"DEM": s.dem(folder / "dem.tif", ground, 600, 460, cell), "ROADS": s.layer([line])}
    return TOOLS["ditches"].run(RAIN | {"YEARLY_RAIN": 800.0} | given | more, wanted=["DITCHES"])


def manning(row, slope):
    depth = row["dit_h_m"] - 0.09
    area, girth = 1.5 * depth**2, depth * (np.hypot(1, 2.5) + np.hypot(1, 0.5))
    return area * (area / girth) ** (2 / 3) * slope**0.5 / row["dit_n"]


def test_a_ditch_that_flattens_is_sized_for_its_flat_part(tmp_path):
    def grade(x):
        return np.interp(x, [0, 170, 600], [0, 1.02, 39.72])  # 0.6 %, under 9 %

    made = ditches(tmp_path, [(50,), (290,)], grade, 300.0)
    flat = [row for row in of_kind(made, "ditch") if row["sta_out_m"] <= 70]
    assert flat and all(manning(row, 0.006) >= 0.99 * row["q_m3s"] for row in flat)
    lowest = min(of_kind(made, "kerb"), key=lambda row: row["sta_out_m"])
    assert lowest["slope"] == pytest.approx(0.006, abs=1e-4)
    assert_sound(made, 250)


@pytest.mark.parametrize("grade", [0.006, 0.02, 0.04])
def test_short_runs_under_a_wide_hillside_keep_their_freeboard(tmp_path, grade):
    """A short ditch carries half as much as a long one, since its water has yet to speed up."""
    storm = s.table(
        return_yr=[2.0, 2.0, 1000.0, 1000.0], dur_min=[5.0, 1440.0] * 2, i_mm_h=[250.0, 9.0] * 2
    )
    more = {"IDF": storm, "RUNOFF_C": 0.9}
    made = ditches(tmp_path, [(100,), (400,)], lambda x: grade * x, 300.0, **more)
    found = of_kind(made, "ditch")
    assert max(row["length_m"] for row in found) < 125
    assert min(row["dit_fb_m"] for row in found) >= 0.09


def test_a_gully_into_a_run_too_short_to_divide_gets_its_own_culvert(tmp_path):
    def ground(x, y):
        funnel = 0.3 * np.abs(x - 300) * np.clip((y - 105) / 10, 0, 1)
        return 500 + 0.02 * x + 0.3 * (y - 100) + funnel

    line = shapely.LineString([(278, 100), (303, 100)])
    given = {"DEM": s.dem(tmp_path / "dem.tif", ground, 600, 460, 5), "ROADS": s.layer([line])}
    made = TOOLS["ditches"].run(RAIN | given | {"MIN_AREA": 1.0}, wanted=["DITCHES"])
    reliefs = {row["relief"]: row for row in s.rows(made["CROSSINGS"])}
    assert reliefs.keys() == {"end", "gully"} and reliefs["gully"]["area_km2"] > 0.1
    assert min(row["dit_fb_m"] for row in of_kind(made, "ditch")) >= 0.09


def test_a_ditch_that_would_climb_to_open_ground_drains_back_to_its_culvert(tmp_path):
    def ground(x, y):
        """The cut ends at x = 340, after a rise too slight to count as a sag."""
        level = np.interp(x, [0, 300, 600], [9, 0, 1.2])
        return 500 + level + np.where(x < 340, 0.1 * (y - 100), -0.1 * np.abs(y - 100))

    given = {
        "DEM": s.dem(tmp_path / "dem.tif", ground, 600, 160, 2),
        "ROADS": s.layer([shapely.LineString([(150, 100), (450, 100)])]),
        "OUTLETS": s.layer([shapely.Point(305, 100)], relief=["mine"]),
    }
    found = of_kind(TOOLS["ditches"].run(RAIN | given, wanted=["DITCHES"]), "ditch")
    assert [row["outlet"] for row in found] == ["relief", "relief"]
    assert all(row["z_dit_out"] < row["z_dit_head"] for row in found)


def test_a_ditch_is_lined_for_its_steep_part(tmp_path):
    def grade(x):
        return np.interp(x, [0, 90, 600], [0, 7.2, 10.26])  # 8 %, under 0.6 %

    made = ditches(tmp_path, [(50,), (290,)], grade, 10.0, GROUND="hard_rock")
    [row] = of_kind(made, "ditch")
    assert row["slope"] < 0.04 and row["dit_lining"] == "concrete"


def test_each_hillside_has_the_coefficient_of_its_land_cover(tmp_path):
    lookup = tmp_path / "lookup.csv"
    lookup.write_text("class,cn,runoff_c\nrock,90,0.8\nwood,60,0.2\n")
    boxes = [shapely.box(0, 0, 250, 460), shapely.box(250, 0, 450, 460)]
    cover = {"LAND_COVER": s.layer(boxes, cover=["rock", "wood"]), "LOOKUP": str(lookup)}
    made = ditches(tmp_path, [(50,), (550,)], YEARLY_RAIN=2000.0, SOIL_GROUP="C", **cover)
    culverts = {row["id"]: row for row in s.rows(made["CROSSINGS"])}
    for row in of_kind(made, "ditch"):
        metres = np.arange(row["sta_out_m"], row["sta_head_m"]) + 0.5
        c = np.select([metres < 200, metres < 400], [0.8, 0.2], 0.4).mean()
        flow = (c * 96 + 0.95 * 4) * len(metres) * 90 / 3.6e6
        for work in (row, culverts[row["outlet_id"]]):
            assert work["q_m3s"] == pytest.approx(flow, rel=0.01)
            assert ("gives no coefficient" in work["notes"]) == (row["sta_head_m"] > 400)


def test_the_works_of_a_fill_against_the_hill_lead_into_one_another(tmp_path):
    made = ditches(tmp_path, [(50, 507.5), (450, 519.5)])
    culverts = {row["id"]: row for row in s.rows(made["CROSSINGS"])}
    for toe in of_kind(made, "toe"):
        x, y = toe["shape_"].coords[-1]
        assert toe["z_dit_out"] == pytest.approx(500 + 0.03 * x + 0.3 * (y - 100), abs=0.05)
        culvert = culverts[toe["outlet_id"]]
        assert culvert["z_inlet"] <= toe["z_dit_out"] - toe["dit_h_m"]
        assert "discharges onto the fill" in culvert["notes"]
    ends = {(row["road_side"], row["outlet"]) for row in of_kind(made, "chute")}
    assert ends == {("left", "ditch"), ("right", "open")}
    assert_sound(made, 250)


def test_crown_ditches_that_meet_at_a_sag_share_one_chute(tmp_path):
    road = [(50, 498), (200, 495), (350, 498)]
    made = ditches(tmp_path, road, lambda x: 0.01 * np.abs(x - 200), fall=0.1)
    [chute] = of_kind(made, "chute")
    crowns = of_kind(made, "crown")
    assert len(crowns) == 2
    assert chute["q_m3s"] == pytest.approx(sum(row["q_m3s"] for row in crowns), abs=2e-4)


@pytest.mark.parametrize(
    ("ground", "doubt"), [({"cell": 20}, "cannot show a cut"), ({"width": 500.0}, "DEM's edge")]
)
def test_a_relief_culvert_shares_the_doubts_of_its_ditch(tmp_path, ground, doubt):
    found = s.rows(ditches(tmp_path, [(100,), (300,)], **ground)["CROSSINGS"])
    assert found and all(doubt in row["notes"] and row["status"] == "warning" for row in found)


def test_ditchsize_leaves_the_kerbs_and_the_sections_of_a_layout(tmp_path):
    layer = ditches(tmp_path, [(50,), (250,)])["DITCHES"]
    again = s.run("ditchsize", INPUT=layer, YEARLY_RAIN=800.0, **RAIN)["OUTPUT"]
    assert {row["dit_work"] for row in s.rows(layer)} == {"ditch", "kerb", "chute"}
    for old, new in zip(s.rows(layer), s.rows(again), strict=True):
        assert all(new[name] == old[name] for name in ("dit_h_m", "dit_kind", "q_m3s", "status"))


def test_sizing_a_work_again_replaces_the_notes_about_its_section(tmp_path):
    layer = ditches(tmp_path, [(50,), (250,)], YEARLY_RAIN=None, cell=10)["DITCHES"]
    assert "give YEARLY_RAIN" in layer.features[0].values["notes"]
    layer = s.run("ditchsize", INPUT=layer, YEARLY_RAIN=800.0)["OUTPUT"]
    notes = layer.features[0].values["notes"]
    assert "give YEARLY_RAIN" not in notes and "cannot show a cut" in notes
    chutes = of_kind({"DITCHES": s.run("chutes", INPUT=layer)["OUTPUT"]}, "chute")
    assert {row["notes"].count("The water leaves at") for row in chutes} == {1}


def test_a_table_of_the_engineers_own_ditches_is_reported_and_measured():
    typed = s.table(
        dit_kind=["bench", "crown"], q_m3s=[0.1, 0.1], slope=[0.02, 0.02], length_m=[70.0, 45.0]
    )
    sized = s.run("ditchsize", INPUT=typed, YEARLY_RAIN=800.0)["OUTPUT"]
    page = s.run("report", DITCHES=sized)["REPORT"]
    assert "Bench ditch 1" in page and "Crown ditch 2" in page and "cell of the DEM" not in page
    schedule = s.run("export", DITCHES=sized)["SCHEDULE"]
    book = openpyxl.load_workbook(io.BytesIO(schedule), data_only=True)
    lines = [row for sheet in book for row in sheet.values if "m" in row]
    assert any("Bench ditch" in row and 70 in row for row in lines)
    assert any("Crown ditch" in row and 45 in row for row in lines)


def test_a_long_report_works_the_largest_and_whatever_was_edited(tmp_path, monkeypatch):
    for module in (roadside, study):
        monkeypatch.setattr(module, "MOST_DRAWN", 1)
    made = ditches(tmp_path, [(50,), (550,)], YEARLY_RAIN=2000.0)
    layers = {name: made[name] for name in ("CROSSINGS", "DITCHES")}
    least = min(layers["DITCHES"].features[:3], key=lambda feature: feature.values["q_m3s"])
    least.values["dit_h_m"] = 0.1
    out = TOOLS["report"].run(layers | RAIN, wanted=["REPORT", "FIGURES"])
    worked = [n for n in (1, 2, 3) if f"Roadside ditch {n} " in out["REPORT"]]
    assert len(worked) == 2 and least.values["id"] in worked
    assert len({feature.values["crossing"] for feature in out["FIGURES"].features}) == 1
