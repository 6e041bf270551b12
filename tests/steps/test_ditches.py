"""Ditches on hillsides whose areas and spacings have closed forms."""

import copy
import io
import itertools

import numpy as np
import openpyxl
import pytest
import shapely
import synthetic as s
from cauce.engine.steps.tools import TOOLS
from ditch_checks import assert_sound, of_kind

# 90 mm/h for 10 minutes at every return period.
IDF = s.table(
    return_yr=[years for years in (2.0, 1000.0) for _ in range(3)],
    dur_min=[5.0, 10.0, 1440.0] * 2,
    i_mm_h=[120.0, 90.0, 5.0] * 2,
)
SETTINGS = {"IDF": IDF, "RUNOFF_C": 0.4, "YEARLY_RAIN": 800.0}
Y_ROAD = 100.0


def hillside(grade=lambda x: 0.03 * x, width=100.0, fall=0.3):
    """It falls south from a ridge ``width`` above the road, so every cell drains due south."""
    return lambda x, y: 500 + grade(x) + fall * (width - np.abs(y - Y_ROAD - width))


def site(folder, ground, height=260, cell=5, road=((50, Y_ROAD), (950, Y_ROAD))):
    return {"DEM": s.dem(folder / "dem.tif", ground, 1000, height, cell), "ROADS": s.lines(road)}


def ditches(given, wanted=("DITCHES",), **more):
    return TOOLS["ditches"].run(SETTINGS | given | more, wanted=wanted)


def study(given, wanted=("CROSSINGS",), **more):
    return TOOLS["study"].run(SETTINGS | {"ROADSIDE": True} | given | more, wanted=wanted)


def stations(made):
    return sorted(row["station_m"] for row in s.rows(made["CROSSINGS"]) if row["relief"])


@pytest.fixture(scope="module")
def plane(tmp_path_factory):
    given = site(tmp_path_factory.mktemp("plane"), hillside())
    return given, ditches(given)


@pytest.fixture(scope="module")
def valley(tmp_path_factory):
    """The road falls west all the way, past a stream that drains only 60 m on each side."""

    def ground(x, y):
        notch = 0.5 * np.maximum(60 - np.abs(x - 502.5), 0) * np.clip((y - Y_ROAD) / 20, 0, 1)
        return hillside(width=200.0)(x, y) - 0.15 * notch

    def creased(x, y):
        return ground(x, y) - 0.5 * np.maximum(60 - np.abs(x - 502.5), 0) * (y > Y_ROAD + 150)

    folder = tmp_path_factory.mktemp("valley")
    given = site(folder, creased, 360) | {"MIN_AREA": 0.002}
    return given, study(given)


def test_only_the_uphill_side_has_a_ditch_and_it_is_drawn_downhill(plane):
    found = of_kind(plane[1], "ditch")
    assert {row["road_side"] for row in found} == {"left"}
    for row in found:
        (x0, y0), *_, (x1, _) = row["shape_"].coords
        assert x0 > x1 and y0 == pytest.approx(Y_ROAD + 5, abs=0.01)
        assert row["slope"] == pytest.approx(0.03, abs=1e-4)
    assert sum(row["length_m"] for row in found) == pytest.approx(900, abs=0.1)
    assert_sound(plane[1], 250)


def test_area_and_flow_are_those_of_the_strip_above(plane):
    for row in of_kind(plane[1], "ditch"):
        length = row["length_m"]
        assert row["own_km2"] * 1e6 == pytest.approx(100 * length, rel=1e-3)
        assert row["q_m3s"] == pytest.approx((0.4 * 96 + 0.95 * 4) * length * 90 / 3.6e6, rel=5e-3)


@pytest.mark.parametrize(("rain", "spacing"), [(800.0, 225), (2000.0, 180)])
def test_relief_culverts_are_evenly_spaced_within_the_longest_run(plane, rain, spacing):
    made = ditches(plane[0], YEARLY_RAIN=rain)
    assert stations(made) == pytest.approx(list(range(0, 900, spacing)), abs=0.01)
    assert [row["relief"] for row in s.rows(made["CROSSINGS"])][:2] == ["end", "length"]


def test_a_relief_culvert_is_sized_for_its_ditch_under_the_road_as_it_is(plane):
    ending = {row["outlet_id"]: row for row in of_kind(plane[1], "ditch")}
    for row in s.rows(plane[1]["CROSSINGS"]):
        assert row["q_m3s"] == pytest.approx(ending[row["id"]]["q_m3s"], rel=2e-3)
        assert (row["structure"], row["span_m"], row["status"]) == ("culvert", 0.9, "ok")
        assert row["z_road"] == pytest.approx(500 + 0.03 * row["x"], abs=0.01)
        assert row["cover_m"] >= 0.6 and not row["raise_m"]


def test_a_wide_hillside_fills_the_ditch_before_its_longest_run(tmp_path):
    made = ditches(site(tmp_path, hillside(width=600.0), 760), RUNOFF_C=0.6)
    # Manning for a concrete V of sides 2.5 and 0.5, 0.51 m deep, at 3 %.
    area, girth = 1.5 * 0.51**2, 0.51 * (np.hypot(1, 2.5) + np.hypot(1, 0.5))
    full = area * (area / girth) ** (2 / 3) * 0.03**0.5 / 0.0149
    longest = full / ((0.6 * 596 + 0.95 * 4) * 90 / 3.6e6)
    found = of_kind(made, "ditch")
    assert max(row["length_m"] for row in found) <= longest < 250
    assert all(row["dit_fb_m"] >= 0.09 for row in found)
    # Varied flow fills it sooner than that, but no culvert is wasted: a quarter more is too much.
    longer = {name: [1.25 * max(row[name] for row in found)] for name in ("q_m3s", "length_m")}
    tried = s.run("ditchsize", INPUT=s.table(slope=[0.03], **longer), YEARLY_RAIN=800.0)
    assert s.rows(tried["OUTPUT"])[0]["dit_fb_m"] < 0.09
    assert "capacity" in {row["relief"] for row in s.rows(made["CROSSINGS"])}


def test_ditches_part_at_a_crest_and_meet_at_a_sag(tmp_path):
    def grade(x):
        return np.interp(x, [0, 200, 400, 550, 1000], [6, 0, 6, 1.5, 15])

    made = ditches(site(tmp_path, hillside(grade), road=((50, Y_ROAD), (700, Y_ROAD))))
    ends = sorted((row["sta_head_m"], row["sta_out_m"]) for row in of_kind(made, "ditch"))
    assert np.allclose(ends, [(0, 150), (350, 150), (350, 500), (650, 500)], atol=0.01)
    assert [row["relief"] for row in s.rows(made["CROSSINGS"])] == ["sag", "sag"]


def test_design_levels_give_the_cut_the_fill_and_their_works(tmp_path):
    """Level ground, and a road that rises from 5 m under it to 4 m over it."""
    road = shapely.LineString([(50, Y_ROAD, 495), (500, Y_ROAD, 504)])
    given = site(tmp_path, lambda x, y: 500 + 1e-4 * y) | {"ROADS": s.layer([road])}
    made = ditches(given, CROWN_CUT=50.0)
    for side in ("left", "right"):
        cut = [r for r in of_kind(made, "ditch") if r["road_side"] == side]
        assert max(r["sta_head_m"] for r in cut) == pytest.approx((5 - 0.3) / 0.02, abs=5)
        kerbs = [r for r in of_kind(made, "kerb") if r["road_side"] == side]
        assert min(r["sta_out_m"] for r in kerbs) == pytest.approx((5 + 1.5) / 0.02, abs=5.1)
        assert len(kerbs) == 2 and all(50 <= r["length_m"] <= 100 for r in kerbs)
        assert kerbs[0]["q_m3s"] == pytest.approx(
            0.95 * 90 * 4 * kerbs[0]["length_m"] / 3.6e6, abs=1e-4
        )
    [culvert] = s.rows(made["CROSSINGS"])  # one for both sides, with nowhere to discharge
    assert "needs an outlet channel" in culvert["notes"]
    assert_sound(made, 250)


def test_a_ditch_ends_on_open_ground_where_its_cut_does(tmp_path):
    road = shapely.LineString([(50, Y_ROAD, 500.5), (450, Y_ROAD, 504.5)])
    knoll = site(tmp_path, lambda x, y: 500 + 1e-4 * y + 6.0 * ((x > 200) & (x < 350)))
    made = ditches(knoll | {"ROADS": s.layer([road])})
    found = of_kind(made, "ditch")
    assert [row["outlet"] for row in found] == ["open", "open"] and not stations(made)
    assert all(row["sta_out_m"] == pytest.approx(150, abs=5.1) for row in found)


def test_a_fill_against_the_hill_has_a_toe_ditch(plane):
    road = shapely.LineString([(50, Y_ROAD, 507.5), (450, Y_ROAD, 519.5)])
    made = ditches(plane[0] | {"ROADS": s.layer([road])})
    assert not of_kind(made, "ditch")
    assert sum(row["length_m"] for row in of_kind(made, "toe")) == pytest.approx(400, abs=0.5)


def test_crown_ditches_top_high_cuts_unless_these_are_flat_and_resistant(plane):
    road = shapely.LineString([(50, Y_ROAD, 498.5), (450, Y_ROAD, 510.5)])
    given = plane[0] | {"ROADS": s.layer([road])}
    made = ditches(given)
    crowns = of_kind(made, "crown")
    assert sum(row["length_m"] for row in crowns) == pytest.approx(400, abs=0.5)
    # 3 m at the centreline, and the cut's face of 0.5 meets a hillside of 0.3.
    assert crowns[0]["bank_m"] == pytest.approx((3 + 0.3 * 5) / (1 - 0.3 * 0.5), abs=0.06)
    assert_sound(made, 250)
    assert not of_kind(ditches(given, CUT_SLOPE=2.0, RESISTANT_CUTS=True), "crown")


def test_a_lower_road_carries_what_the_upper_one_discharges(plane):
    roads = s.lines([(50, 150), (250, 150)], [(20, 60), (420, 60)], name=["upper", "lower"])
    made = ditches(plane[0] | {"ROADS": roads})
    lower = [row for row in s.rows(made["CROSSINGS"]) if row["road"] == "lower"]
    assert sum(row["area_km2"] for row in lower) * 1e6 == pytest.approx(400 * 140, rel=1e-3)
    assert sum(row["own_km2"] for row in lower) * 1e6 == pytest.approx(
        400 * 140 - 200 * 50, rel=1e-3
    )


def test_a_crossing_gains_the_hillside_that_a_ditch_brings(valley):
    given, made = valley
    before = s.rows(study(given, ROADSIDE=False)["CROSSINGS"])
    after = [row for row in s.rows(made["CROSSINGS"]) if not row["relief"]]
    assert any(row["gain_km2"] for row in after)
    for old, new, basin in zip(before, after, s.rows(made["BASINS"]), strict=False):
        brought = [
            row["shape_"] for row in s.rows(made["DITCH_AREAS"]) if row["outlet_id"] == new["id"]
        ]
        whole = shapely.union_all([basin["shape_"], *brought]).area
        assert new["area_km2"] * 1e6 == pytest.approx(whole, abs=2)
        assert new["q_m3s"] >= old["q_m3s"]
    assert_sound(made, 250)


def test_its_own_crossings_change_nothing(plane, valley):
    again = ditches(plane[0], OUTLETS=plane[1]["CROSSINGS"])
    assert all(again[name].features == plane[1][name].features for name in again)
    given, made = valley
    for again in (
        study(given, OUTLETS=made["CROSSINGS"]),
        ditches(given, OUTLETS=made["CROSSINGS"]),
    ):
        for name in ("CROSSINGS", "DITCHES", "DITCH_AREAS"):
            assert again[name].features == made[name].features


def test_locks_hold_and_a_moved_culvert_takes_its_ditches_with_it(plane):
    edited = copy.deepcopy(plane[1]["CROSSINGS"])
    edited.features[1].values |= {"span_m": 1.2, "locked": "span_m", "notes": "By the gate."}
    edited.features[1].wkb = shapely.Point(50 + 212, Y_ROAD).wkb
    made = ditches(plane[0], OUTLETS=edited)
    moved = s.rows(made["CROSSINGS"])[1]
    assert stations(made) == pytest.approx([0, 212, 450, 675], abs=0.01)
    assert moved["span_m"] == 1.2 and "By the gate." in moved["notes"] and not moved["raise_m"]
    assert moved["area_km2"] * 1e6 == pytest.approx(100 * 238, rel=0.02)


def test_a_relief_culvert_off_the_road_fails_alone(plane):
    edited = copy.deepcopy(plane[1]["CROSSINGS"])
    edited.features[1].wkb = shapely.Point(300, 240).wkb
    found = s.rows(ditches(plane[0], OUTLETS=edited)["CROSSINGS"])
    assert [row["status"] for row in found] == ["ok", "error", "ok", "ok", "ok"]


def test_the_later_tools_leave_a_relief_culvert_as_it_is(plane):
    given, made = plane
    table = s.run("basins", **given, OUTLETS=made["CROSSINGS"])["CROSSINGS"]
    table = s.run("flows", INPUT=table, IDF=IDF, FLOW_METHOD="scs")["OUTPUT"]
    table = s.run("size", INPUT=table)["OUTPUT"]
    names = ("x", "y", "area_km2", "q_m3s", "span_m", "z_head", "status")
    for old, new in zip(s.rows(made["CROSSINGS"]), s.rows(table), strict=True):
        assert [new[name] for name in names] == [old[name] for name in names]


def test_the_report_works_the_ditches_and_doubts_no_relief_culvert(plane):
    layers = {name: plane[1][name] for name in ("CROSSINGS", "DITCHES")}
    page = s.run("report", **layers, IDF=IDF, RUNOFF_C=0.4)["REPORT"]
    assert "changes the layer" not in page and "Relief culvert: " in page
    assert page.count("Q = C I A / 3.6") >= len(plane[1]["DITCHES"].features)


def test_the_quantities_have_the_length_of_the_ditches(plane):
    layers = {name: plane[1][name] for name in ("CROSSINGS", "DITCHES", "DITCH_AREAS")}
    book = openpyxl.load_workbook(io.BytesIO(s.run("export", **layers)["SCHEDULE"]), data_only=True)
    cells = itertools.chain.from_iterable(sheet.values for sheet in book)
    lines = [row for row in cells if "Roadside ditch" in row and "m" in row]
    assert "Ditches" in book.sheetnames and any(pytest.approx(225, abs=0.1) in r for r in lines)


def test_a_coarse_dem_says_that_it_cannot_show_the_cut(tmp_path):
    found = of_kind(ditches(site(tmp_path, hillside(), cell=20)), "ditch")
    assert found and all("cannot show a cut" in row["notes"] for row in found)


def test_a_road_on_a_ridge_has_no_ditch(tmp_path):
    made = ditches(site(tmp_path, lambda x, y: 500 - 0.1 * np.abs(y - Y_ROAD)), ("REPORT",))
    assert not made["DITCHES"].features and "no place for a ditch" in made["REPORT"]


def test_a_study_may_have_relief_culverts_and_no_stream(plane):
    made = study(plane[0], ("CROSSINGS", "PONDS"), BED_D50=20.0)
    assert stations(made) == stations(plane[1])
    found = s.rows(made["CROSSINGS"]) + s.rows(made["PONDS"])
    assert {row["status"] for row in found} == {"ok"}


def test_a_track_that_goes_out_and_back_is_drained_once(plane):
    track = s.lines([(50, Y_ROAD), (950, Y_ROAD), (950, Y_ROAD + 4), (50, Y_ROAD + 4)])
    made = ditches(plane[0] | {"ROADS": track})
    found = [row for row in of_kind(made, "ditch") if row["shape_"].bounds[0] < 900]
    assert sum(row["length_m"] for row in found) == pytest.approx(900, abs=30)
    assert sum(row["own_km2"] for row in found) * 1e6 == pytest.approx(900 * 100, rel=0.05)
    assert_sound(made, 250)
