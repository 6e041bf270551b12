"""The manual has no worked subdrain: expected values are its formulas and tables, by hand."""

import html
import io
import math
import re
from dataclasses import replace

import openpyxl
import pytest
import shapely
from cauce.engine.errors import CauceError
from cauce.engine.report.arithmetic import holds
from cauce.engine.report.sheets import Line
from cauce.engine.steps.tools import TOOLS
from cauce.engine.styles.looks import look_of
from cauce.engine.table import Feature
from pytest import approx
from synthetic import dem, layer, lines, rows, run, table, valley

SITE = {"SLOPE": 0.01, "DEPTH": 1.5, "WATER_DEPTH": 0.3, "PERMEABILITY": 0.001}
SITE |= {"DRAINED_WIDTH": 4.0, "INTENSITY": 36.0, "INFILTRATION": 25.0}
SAND = {"SOIL_D10": 0.06, "SOIL_D15": 0.08, "SOIL_D50": 0.15, "SOIL_D60": 0.18, "SOIL_D85": 0.4}
SAND |= {"FINES": 14.0}
PRODUCT = {"gt_aos_mm": 0.18, "gt_k_cms": 0.3, "gt_psi_s": 1.5, "gt_por_pct": 85.0}
PRODUCT |= {"gt_grab_n": 700.0, "gt_tear_n": 250.0, "gt_punc_n": 250.0, "gt_bu_kpa": 1300.0}
PRODUCT |= {"gt_seam_n": 630.0, "gt_uv_pct": 50.0}
KINDS = ["trench", "synthetic", "horizontal", "blanket", "cutoff", "membrane"]


def design(given, **inputs):
    return run("subdrains", INPUT=given, **SITE | SAND | inputs)


def drain(inputs=None, **values):
    given = table(**{name: [value] for name, value in ({"length_m": 200.0} | values).items()})
    return rows(design(given, **inputs or {})["OUTPUT"])[0]


def edited(made, **values):
    return replace(made, features=[Feature(f.values | values, f.wkb) for f in made.features])


def full_pipe(metres, slope=0.01):
    return 1000 * math.pi * metres**2 / 4 * (metres / 4) ** (2 / 3) * slope**0.5 / 0.013


@pytest.fixture(scope="module")
def every_kind():
    paths = ([(0, 10 * n), (200, 10 * n)] for n in range(6))
    extra = {"AGGREGATE_VELOCITY": 1.0, "BLANKET_WIDTH": 10.0, "BLANKET_DEPTH": 0.2}
    return design(lines(*paths, sd_kind=KINDS), **extra)


def test_the_flow_is_drawdown_plus_infiltration():
    found = drain(q_add_ls=0.5)
    ground, rain = 1e-5 * (1.2 / 4) * (1.2 * 200), 0.25 * 1e-5 * 4 * 200
    assert (found["q_gw_ls"], found["q_inf_ls"]) == approx((1000 * ground, 1000 * rain))
    assert (found["q_sd_ls"], found["status"]) == (approx(0.72 + 2 + 0.5), "ok")
    assert drain(wt_deep_m=2.7)["q_gw_ls"] == 0  # as printed, the equation would give 0.72 again


def test_the_trench_carries_the_flow_and_the_geotextile_wraps_it():
    found = drain(v_agg_cms=0.5)
    assert found["sd_wet_m"] == approx(0.00272 / (0.005 * 0.6), abs=1e-3)
    assert (found["gt_wide_m"], found["verdict"]) == (4.5, "pass")
    assert drain(v_agg_cms=0.2)["verdict"] == "fail"
    # 1.5 H = 2 + 0.5 (H - 0.3)², whose lesser root is 1.413.
    assert drain({"DEPTH": None}, v_agg_cms=0.25, sd_wide_m=0.74)["sd_deep_m"] == 1.45


def test_the_pipe_is_the_least_that_carries_the_flow_and_boxes_stand_at_bends():
    for flow, size in ((full_pipe(0.1) - 0.01, 100), (full_pipe(0.1) + 0.01, 150)):
        found = drain(q_sd_ls=flow, locked="q_sd_ls")
        assert (found["diam_mm"], found["sd_need_mm"]) == (size, approx(100, abs=0.2))
        assert found["sd_cap_ls"] == approx(full_pipe(size / 1000), abs=1e-3)
    assert drain(q_add_ls=200.0)["verdict"] == "fail"
    assert drain(diam_mm=50.0, locked="diam_mm")["verdict"] == "fail"
    bent = lines([(0, 0), (30, 0), (30, 0), (60, 1), (60, 151)])
    (found,) = rows(design(bent)["OUTPUT"])
    assert [float(x) for x in found["sd_box_at"].split()] == approx([0, 60, 135, 210], abs=0.2)
    assert drain()["sd_boxes"] == 3 and drain({"BOX_SPACING": 200})["verdict"] == "fail"


@pytest.mark.parametrize(
    ("soil", "coefficient", "opening"),
    [
        ({"sd_d10_mm": 0.05, "sd_d60_mm": 0.09, "sd_d85_mm": 0.12, "fines_pct": 40}, 1, 0.12),
        ({"sd_d10_mm": 0.03, "sd_d60_mm": 0.09, "sd_d85_mm": 0.12, "fines_pct": 40}, 1.5, 0.18),
        ({"sd_d10_mm": 0.02, "sd_d60_mm": 0.10, "sd_d85_mm": 0.20, "fines_pct": 40}, 1.6, 0.25),
        ({"sd_d10_mm": 0.10, "sd_d60_mm": 2.00, "sd_d85_mm": 5.00, "fines_pct": 5}, 1, 0.3),
        ({"sd_d85_mm": 0.05, "fines_pct": 90}, 3, 0.15),
        ({"sd_d85_mm": 0.10, "fines_pct": 70}, 3, 0.22),
        ({"sd_d85_mm": 0.10, "fines_pct": 70, "sd_filter": "woven"}, 1, 0.1),
    ],
)
def test_retention_permeability_and_clogging(soil, coefficient, opening):
    found = drain(**soil)
    assert (found["gt_b"], found["gt_max_mm"]) == approx((coefficient, opening))
    assert (found["gt_min_cms"], drain(**soil, sd_service="Ordinary")["gt_min_cms"]) == (
        0.01,
        0.001,
    )
    assert drain(**soil, gt_por_pct=50.0)["verdict"] == "fail"


def test_the_permittivity_is_the_greater_of_darcy_s_and_the_table_s():
    assert drain()["gt_flow_s"] == approx(0.00272 / (0.75 * 1.5 * 200), abs=1e-6)
    assert [drain({"FINES": fines})["gt_min_s"] for fines in (14, 15, 51)] == [0.5, 0.2, 0.1]
    assert drain(length_m=1.0, gt_head_m=0.01, q_sd_ls=15.0, locked="q_sd_ls")["gt_min_s"] == 1


def test_survival_by_class_and_a_product_fails_on_each_property():
    needed = ("req_grab_n", "req_tear_n", "req_punc_n", "req_bu_kpa", "req_seam_n")
    for given, expected in (
        ({}, [700, 250, 250, 1300, 630]),
        ({"sd_filter": "woven", "gt_class": 1}, [1400, 500, 500, 3500, 1260]),
        ({"sd_filter": "monofilament"}, [1100, 250, 400, 2700, 990]),
        ({"gt_elo_pct": 30.0}, [1100, 400, 400, 2700, 990]),
    ):
        found = drain(**given)
        assert [found[name] for name in needed] == expected
    assert (drain(**PRODUCT)["status"], drain(gt_class=3)["verdict"]) == ("ok", "fail")
    poor = {name: value - 1 for name, value in PRODUCT.items()}
    poor |= {"gt_aos_mm": 0.3, "gt_k_cms": 0.009, "gt_psi_s": 0.49, "gt_por_pct": 50.0}
    for name, value in poor.items():
        assert drain(**PRODUCT | {name: value})["notes"].count("A rule fails") == 1, name
    assert "only in part" in drain(gt_aos_mm=0.18)["notes"]


def test_a_granular_filter_has_the_band_of_the_three_ratios():
    found = drain(sd_filter="granular", fil_d15_mm=1.0, fil_d50_mm=3.0)
    assert (found["fil_lo_mm"], found["fil_hi_mm"], found["fil_50_mm"]) == (0.4, 2, 6)
    assert (found["status"], found["gt_max_mm"]) == ("ok", None)
    for d15, d50 in ((0.4, 3.0), (2.0, 3.0), (1.0, 6.0)):
        assert drain(sd_filter="granular", fil_d15_mm=d15, fil_d50_mm=d50)["verdict"] == "fail"


def test_the_soil_is_the_row_s_or_its_finest_sample_s_or_the_common_one(tmp_path):
    sieves = tmp_path / "sieves.csv"
    sieves.write_text(
        "id,sample,sieve_mm,passing_pct\n,,0.075,10\n,,2,85\n"
        "2,a,0.075,20\n,,1,85\n,b,0.075,60\n,,0.2,85\n"
    )
    given = table(length_m=[50.0] * 3, sd_d85_mm=[None, None, "0.5"])
    found = rows(design(given, SIEVES=str(sieves))["OUTPUT"])
    assert [(r["sd_d85_mm"], r["fines_pct"]) for r in found] == [(2, 10), (0.2, 60), (0.5, None)]


def test_horizontal_drains_keep_to_the_usual_sizes():
    usual = drain(sd_kind="horizontal")
    assert (usual["diam_mm"], usual["q_sd_ls"], usual["verdict"]) == (50, None, "pass")
    assert drain(sd_kind="horizontal", q_add_ls=full_pipe(0.06))["diam_mm"] == 75
    for odd in ({"hd_bore_mm": 60}, {"hd_holes_m": 31}, {"hd_hole_mm": 6}, {"q_add_ls": 9}):
        assert drain(sd_kind="horizontal", **odd)["verdict"] == "fail"


def test_blankets_and_cut_offs_have_their_least_sizes():
    blanket = {"sd_kind": "blanket", "wt_deep_m": 2.0, "bl_deep_m": 1.5}
    assert (drain(**blanket)["bl_t_m"], drain(**blanket)["status"]) == (0.3, "ok")
    for wrong in ({"bl_t_m": 0.29}, {"bl_deep_m": 2.1}):
        assert drain(**blanket | wrong)["verdict"] == "fail"
    for kind in ("cutoff", "membrane"):
        assert drain({"DEPTH": None}, sd_kind=kind)["sd_deep_m"] == 1.2
        assert drain(sd_kind=kind, sd_deep_m=1.1)["verdict"] == "fail"


def test_length_and_slope_are_ground_measures(tmp_path):
    equator = layer([shapely.LineString([(0, 0, 10), (0.001, 0, 12)])], crs="EPSG:4326")
    (found,) = rows(design(equator)["OUTPUT"])
    assert (found["length_m"], found["slope"]) == approx((111.32, 2 / 111.32), rel=1e-4)
    raster = dem(tmp_path / "dem.tif", valley(), 600, 300, 10)
    (found,) = rows(design(lines([(105, 255), (105, 55)]), SLOPE=None, DEM=raster)["OUTPUT"])
    assert (found["slope"], found["status"]) == (approx(0.05, rel=2e-3), "warning")


def test_a_second_run_changes_nothing_and_follows_new_parameters_but_not_over_edits():
    first = design(table(length_m=[200.0] * 6, sd_kind=KINDS), PERMEABILITY=1.23e-7)["OUTPUT"]
    assert design(first, PERMEABILITY=1.23e-7)["OUTPUT"] == first
    again = rows(design(edited(first, sd_deep_m=2.0), DEPTH=3.0, SLOPE=0.02)["OUTPUT"])[0]
    assert (again["sd_deep_m"], again["slope"], again["k_soil_cms"]) == (2, 0.02, 0.001)


@pytest.mark.parametrize(
    ("inputs", "values", "cause"),
    [
        ({}, {"length_m": None}, "no length"),
        ({}, {"sd_kind": "french"}, "write one of"),
        ({}, {"slope": -0.01}, "slope is -0.01"),
        ({}, {"k_soil_cms": "high"}, "k_soil_cms"),
        ({}, {"gt_class": 1.5}, "whole number"),
        ({}, {"sd_d10_mm": 2.0, "sd_d85_mm": 1.0}, "must grow"),
        ({}, {"q_sd_ls": -1.0, "locked": "q_sd_ls"}, "above zero"),
        ({"SLOPE": None}, {}, "no slope"),
        ({"PERMEABILITY": None}, {}, "needs PERMEABILITY"),
        ({"INFILTRATION": None}, {}, "needs INFILTRATION"),
        ({"WATER_DEPTH": None, "INTENSITY": None}, {}, "no inflow"),
    ],
)
def test_a_bad_row_gets_its_own_error(inputs, values, cause):
    found = drain(inputs, **values)
    assert (found["status"], found["verdict"]) == ("error", None) and cause in found["notes"]


def test_pipe_sizes_in_inches_are_refused():
    with pytest.raises(CauceError, match="millimetres"):
        drain({"DIAMETERS": "4 6 8"})


def test_the_checklist_follows_the_kinds_of_drain(every_kind):
    blanket = design(table(length_m=[10.0]), KIND="blanket")["REPORT"]
    assert "unlined canals" in blanket and "geotextile is risky" not in blanket
    for words in ("geotextile is risky", "herringbone", "geonet in a nonwoven", "piezometers"):
        assert words in every_kind["REPORT"]


def test_the_workings_give_their_results_and_give_way_to_an_edit(every_kind):
    found = re.findall(r"<tr>(.*?)</tr>", every_kind["REPORT"], re.S)
    cells = [
        [html.unescape(c).strip() for c in re.findall(r"<td[^>]*>(.*?)</td>", r)] for r in found
    ]
    worked = [Line(c[0], c[2], c[3], "") for c in cells if len(c) == 5 and "×" in c[2]]
    assert len(worked) >= 15 and all(map(holds, worked))
    assert "another value" not in every_kind["REPORT"]
    changed = edited(every_kind["OUTPUT"], sd_reach_m=0.0, slope=-1.0, sd_cap_ls=0.1)
    page = run("report", CROSSINGS=table(q_m3s=[1.0]), SUBDRAINS=changed)["REPORT"]
    assert "another value" in page and "(h / B)" not in page and "verdict differs" in page


def test_the_layer_has_its_style_and_its_quantities(every_kind):
    made = every_kind["OUTPUT"]
    assert look_of(made.columns, made.geometry, "OUTPUT").outputs == ("SUBDRAINS",)
    given = {"CROSSINGS": table(q_m3s=[1.0]), "SUBDRAINS": made}
    book = TOOLS["export"].run(given, wanted=["SCHEDULE"])["SCHEDULE"]
    listed = list(openpyxl.load_workbook(io.BytesIO(book))["Quantities"].values)
    for item, amount in (
        ("Excavation for subdrains", 2 * 200 * 0.6 * 1.5),
        ("Geotextile for subdrains", 200 * 4.5),
        ("Perforated pipe", 400),
        ("Drainage blanket", 200 * 10 * 0.3),
    ):
        assert approx(amount, rel=2e-3) in next(line for line in listed if item in line)
