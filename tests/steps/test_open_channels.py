"""Built channels: sections, design methods, rows and documents."""

import io
import math
from copy import deepcopy

import numpy as np
import openpyxl
import pytest
import shapely
from cauce.engine.design.channel_sizing import solve_section
from cauce.engine.hydraulics.channel_tables import roughness_cases
from cauce.engine.hydraulics.prismatic import Circle, Parabola, Trapezoid
from cauce.engine.report.arithmetic import holds
from cauce.engine.report.channel_lines import channel_lines
from cauce.engine.steps.own_report import own_report
from cauce.engine.steps.report_layers import completed
from cauce.engine.steps.tools import TOOLS
from cauce.engine.styles.looks import look_of
from cauce.engine.table import Feature, Table
from pytest import approx

SHAPES = ("trapezoidal", "rectangular", "triangular", "circular", "parabolic")
G = 9.81


def page(made):
    return own_report({"WANTED": ["REPORT"]}, "", "open_channels.chapter", made)["REPORT"]


def table(*rows):
    kinds = {k: "text" if isinstance(v, str) else "real" for row in rows for k, v in row.items()}
    return Table(kinds, [Feature(dict(row)) for row in rows])


def run(given, **parameters):
    return TOOLS["channels"].run({"INPUT": given, **parameters}, wanted={"OUTPUT"})["OUTPUT"]


def one(row, **parameters):
    return run(table(row), **parameters).features[0].values


def rows_of(layer, without=()):
    return [{k: v for k, v in f.values.items() if k not in without} for f in layer.features]


@pytest.fixture(scope="module")
def designed():
    line = shapely.LineString([(500_000, 0, 10.2), (500_000, 99.96, 10)]).wkb
    features = [Feature({"q_m3s": 2.0, "ch_shape": shape}, line) for shape in SHAPES]
    return run(Table({"q_m3s": "real", "ch_shape": "text"}, features, "LineString", "EPSG:32618"))


def test_sections_have_their_closed_forms():
    assert Trapezoid(3).wetted(2) == approx((6, 7, 3))
    assert Trapezoid(0, 0.75, 2.4).wetted(2) == approx((6.3, 2.5 + 5.2, 6.3))
    assert Circle(2).wetted(1) == approx((math.pi / 2, math.pi, 2), rel=1e-4)
    x = np.linspace(-1, 1, 2001)
    arc = np.hypot(np.diff(x), np.diff(3 * x**2)).sum()
    assert Parabola(4, 12).wetted(3) == approx((4, arc, 2), rel=1e-5)


def test_normal_depths_are_those_of_the_direct_formulas():
    row = {"slope": 0.005, "manning_n": 0.02}
    assert one(row, FLOW=1, SHAPE="triangular", SIDE_SLOPE=2)["depth_m"] == 0.587
    found = one(row, FLOW=5, METHOD="ratio", RATIO=2, STEP=0.001)
    assert (found["depth_m"], found["base_m"]) == approx((0.801, 1.602), abs=0.0015)


def test_uniform_flow_shear_and_class_of_a_rectangle():
    flow = 2 * 0.5 ** (2 / 3) * 0.001**0.5 / 0.015
    found = one({"q_m3s": flow, "slope": 0.001, "base_m": 2}, SHAPE="rectangular")
    assert (found["depth_m"], found["height_m"], found["ch_class"]) == (
        1,
        approx(1.3, abs=0.051),
        "medium",
    )
    assert found["shear_pa"] == approx(4.905, abs=0.01)
    assert found["y_crit_m"] == approx(((flow / 2) ** 2 / G) ** (1 / 3), abs=1e-3)


@pytest.mark.parametrize(
    ("share", "regime"), [(0.5, "subcritical"), (1, "critical"), (2, "supercritical")]
)
def test_the_regime_turns_at_the_critical_slope(share, regime):
    critical = G * 0.015**2 / 0.5 ** (4 / 3)  # 2 m wide and 1 m deep
    row = {"q_m3s": 2 * G**0.5, "slope": share * critical, "base_m": 2, "height_m": 1.3}
    found = one(row, SHAPE="rectangular", MODE="check")
    assert found["ch_regime"] == regime
    assert (found["slope_crit"], found["slope_min"]) == approx((critical, critical), rel=2e-3)


def test_the_best_section_has_a_radius_of_half_its_depth():
    found = one({"q_m3s": 5, "slope": 0.001}, STEP=0.001, SIDE_SLOPE=1)
    assert found["wet_r_m"] == approx(found["depth_m"] / 2, abs=1e-3)


def test_the_equations_give_back_a_known_section():
    area, radius = 4.75, 4.75 / 6.5  # 4 m wide, 1 m deep, banks of 0.75
    velocity = radius ** (2 / 3) * 0.001**0.5 / 0.025
    assert solve_section(area * velocity, 0.025, 0.001, velocity, 0.75) == approx((4, 1))
    row = {"q_m3s": area * velocity, "slope": 0.001, "v_max_ms": round(velocity + 5e-4, 3)}
    found = one(row, LINING="gravel", SIDE_SLOPE=0.75)
    assert (found["ch_method"], found["base_m"], found["verdict"]) == ("equations", 4, "pass")


def test_trial_widths_give_the_narrowest_bed_that_does_not_erode():
    row = {"q_m3s": 5, "slope": 0.001, "lining": "gravel", "v_max_ms": 1.0}
    found = one(row, METHOD="widths")
    assert found["verdict"] == "pass" and 2.2 <= found["base_m"] / found["depth_m"] <= 5
    assert one(row | {"base_m": found["base_m"] - 0.05})["fails"] == "Velocity"


def test_a_slope_too_steep_for_the_ground_fails_and_says_what_to_do():
    found = one({"q_m3s": 3, "slope": 0.02, "lining": "fine_sand"})
    assert found["verdict"] == "fail" and "stronger lining" in found["notes"]


@pytest.mark.parametrize(
    ("parameters", "velocity"),
    [
        ({"LINING": "gravel"}, 2.3),
        ({"LINING": "gravel", "FLOW_KIND": "permanent"}, 1.8),
        ({"V_CASE": "fine_gravel_silty"}, 1.52),
        ({"V_CASE": "clay", "COHESION": 45}, 2.06),
        ({"V_CASE": "salty_clay", "COHESION": 22.5}, 0.88),
        ({"V_CASE": "concrete_grade", "STRENGTH": 250}, (17.3 + 21.2) / 2),
    ],
)
def test_permissible_velocities_are_the_tables(parameters, velocity):
    row = {"q_m3s": 2 * 0.5 ** (2 / 3), "slope": 0.0004, "manning_n": 0.02, "base_m": 2}
    assert one(row, SHAPE="rectangular", **parameters)["v_max_ms"] == approx(velocity, abs=2e-3)


def test_roughness_comes_from_the_row_chosen():
    found = one({"q_m3s": 1, "slope": 0.001}, N_CASE="shotcrete")
    assert (found["manning_n"], found["n_source"]) == (0.019, "SICT, Table 4")
    for row in roughness_cases().values():
        assert float(row["min"] or 0) <= float(row["usual"]) <= float(row["max"] or 1)


@pytest.mark.parametrize("lining", ["concrete", "grass"])
@pytest.mark.parametrize("mode", ["design", "check"])
def test_a_design_given_back_has_the_same_figures(lining, mode):
    rows = [
        {"q_m3s": flow, "slope": slope, "ch_shape": shape, "length_m": 30.0}
        for shape in SHAPES
        for flow, slope in ((0.003, 0.01), (1.5, 0.002), (80, 0.0005), (4, 0.2))
    ]
    first = run(table(*rows), LINING=lining, MIN_FREEBOARD=0.1)
    assert all(row["fb_m"] >= row["fb_need_m"] >= 0.1 for row in rows_of(first))
    settings = {"LINING": lining, "MIN_FREEBOARD": 0.1} if mode == "design" else {}
    varies = () if mode == "design" else ("ch_method", "row_check")
    assert rows_of(run(first, MODE=mode, **settings), varies) == rows_of(first, varies)


def test_new_parameters_redesign_but_an_edited_size_stays():
    first = run(table({"slope": 0.002}), FLOW=2)
    assert rows_of(run(first, FLOW=3, LINING="grass")) == rows_of(
        run(table({"slope": 0.002}), FLOW=3, LINING="grass")
    )
    assert rows_of(run(first, FLOW=3, MODE="check"))[0]["fails"] == "Freeboard"
    first.features[0].values["base_m"] = 2.5
    assert rows_of(run(first, FLOW=2))[0]["base_m"] == 2.5


@pytest.mark.parametrize("shape", ["rectangular", "parabolic", "circular"])
def test_a_given_height_is_met_by_widening(shape):
    found = one({"q_m3s": 0.5, "slope": 0.002, "height_m": 0.45}, SHAPE=shape)
    assert (found["height_m"], found["verdict"]) == (0.45, "pass")


def test_a_pipe_under_pressure_fails_without_a_depth():
    layer = run(table({"q_m3s": 2, "slope": 0.002, "diam_m": 0.6}), MODE="check")
    assert (rows_of(layer)[0]["fails"], rows_of(layer)[0]["depth_m"]) == ("Capacity", None)
    assert "Fails" in page(completed(layer))


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ({"name": "North", "z_start": 1, "z_end": 2, "length_m": 50}, "Channel North runs uphill"),
        ({"slope": 0}, "Channel 1 is level"),
        ({"slope": 2}, "percent"),
        ({"z_start": 2, "z_end": 1}, "length_m"),
        ({"slope": 0.01, "lining": "gold"}, "write one of"),
        ({"slope": 0.01, "manning_n": 0}, "manning_n is 0"),
        ({"slope": 0.01, "base_m": -1}, "base_m is -1"),
        ({"slope": 0.01, "v_case": "clay"}, "COHESION"),
    ],
)
def test_a_bad_row_gets_its_error_and_the_others_finish(row, words):
    layer = run(table(row, {"slope": 0.002}), FLOW=1)
    bad, good = rows_of(layer)
    assert bad["status"] == "error" and words in bad["notes"] and good["verdict"] == "pass"
    assert rows_of(run(layer, FLOW=1)) == [bad, good]


def test_the_report_prints_only_workings_that_hold(designed):
    assert all(holds(line) for row in rows_of(completed(designed)) for line in channel_lines(row))
    edited = deepcopy(designed)
    edited.features[0].values["base_m"] = 9.0
    html = page(completed(edited))
    assert (html.count("there is no working"), html.count("Boundary shear")) == (1, 4)


def test_the_layer_has_its_style_chapter_and_quantities(designed):
    assert look_of(designed.columns, "LineString", "OUTPUT").outputs == ("OPEN_CHANNELS",)
    box = Table(designed.columns, designed.features[1:2], designed.geometry, designed.crs)
    layers = {"CROSSINGS": table({"q_m3s": 1.0}), "OPEN_CHANNELS": box}
    assert "Boundary shear" in TOOLS["report"].run(layers, wanted={"REPORT"})["REPORT"]
    written = TOOLS["export"].run(layers, wanted={"SCHEDULE"})["SCHEDULE"]
    book = openpyxl.load_workbook(io.BytesIO(written), data_only=True)
    row = box.features[0].values
    lining = next(line for line in book["Take-off"].values if "Channel lining" in line)
    assert approx(100 * (row["base_m"] + 2 * row["height_m"])) in lining
    assert "Channels" in book.sheetnames
