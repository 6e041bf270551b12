"""``ditchsize``, ``kerbs`` and ``chutes``, as a user runs them."""

import io

import openpyxl
import pytest
from cauce.engine.formats.standards import read_standard, shipped
from cauce.engine.report import ditch_lines, kerb_lines
from cauce.engine.report.arithmetic import holds
from cauce.engine.report.sheets import Line
from cauce.engine.steps.report_layers import completed
from cauce.engine.steps.tools import TOOLS
from cauce.engine.styles.looks import look_of
from synthetic import lines, rows, run, table

STANDARD = read_standard(shipped("peru_mtc"))
STONES = {"STONES": 40, "MEAN_ROUGHNESS": 0.1, "MAX_ROUGHNESS": 0.18, "VELOCITY": 3}
RAIN = {"INTENSITY": 90, "RUNOFF_C": 0.6}
CASES = {
    "ditchsize": (
        {"dit_kind": ["crown", "toe", "bench", None], "slope": [0.03, 0.01, 0.0, 0.05]},
        {"GROUND": "soft_rock", "YEARLY_RAIN": 900},
        ditch_lines.ditch_workings,
    ),
    "kerbs": (
        {"sag_k_m": [0.0, 15.0, None, None], "slope": [0.03, 0.02, 0.004, 0.08]},
        {"MAX_SPREAD": 2},
        kerb_lines.kerb_workings,
    ),
    "chutes": (
        {
            "chu_kind": ["masonry", "rough_rectangle", "rough_parabola", None],
            "slope": [0.3, 0.4, 0.37, 0.67],
        },
        STONES,
        kerb_lines.chute_workings,
    ),
}


def given(tool):
    sizes = {"area_km2": [0.01, 0.02, 0.004, 0.003], "length_m": [150.0, 80.0, 40.0, 220.0]}
    return table(**sizes, **CASES[tool][0])


@pytest.fixture(scope="module")
def sized():
    return {tool: run(tool, INPUT=given(tool), **RAIN, **CASES[tool][1]) for tool in CASES}


@pytest.mark.parametrize("tool", CASES)
def test_a_second_run_changes_nothing(tool, sized):
    first = sized[tool]["OUTPUT"]
    assert "error" not in [row["status"] for row in rows(first)]
    assert rows(run(tool, INPUT=first, **RAIN, **CASES[tool][1])["OUTPUT"]) == rows(first)


@pytest.mark.parametrize("tool", CASES)
def test_each_working_gives_its_result_and_goes_after_an_edit(tool, sized):
    workings = CASES[tool][2]
    for feature in completed(sized[tool]["OUTPUT"]).features:
        steps, rules = workings(feature.values, STANDARD)
        assert len(steps.rows) > 3
        assert rules.rows
        for what, _, working, result, _ in steps.rows:
            assert holds(Line(what, working, result, "")), (what, working, result)
        edited = feature.values | {"q_m3s": 2 * feature.values["q_m3s"]}
        assert list(workings(edited, STANDARD)) == [ditch_lines.OUTDATED]
    assert "Checklist for the detailed design" in sized[tool]["REPORT"]


def test_the_inflow_is_rational_and_follows_the_rain(sized):
    first = sized["ditchsize"]["OUTPUT"]
    assert rows(first)[0]["q_m3s"] == pytest.approx(0.6 * 90 * 0.01 / 3.6)
    idf = table(return_yr=[29.9] * 2, dur_min=[10.0, 60.0], i_mm_h=[120.0, 50.0])
    again = rows(run("ditchsize", INPUT=first, IDF=idf, RUNOFF_C=0.3)["OUTPUT"])[0]
    assert (again["q_m3s"], again["return_yr"]) == (0.1, 29.9)


def test_a_typed_ditch_is_checked_and_kept():
    typed = table(
        **{"q_m3s": [0.3], "slope": [0.01], "length_m": [100.0], "dit_lining": ["concrete"]},
        **{"dit_h_m": [0.3], "dit_in_hv": [2.0], "dit_out_hv": [0.5]},
    )
    first = run("ditchsize", INPUT=typed)["OUTPUT"]
    (row,) = rows(first)
    assert (row["dit_h_m"], row["dit_top_m"], row["status"]) == (0.3, 0.75, "warning")
    assert "overflows" in row["notes"]
    assert rows(run("ditchsize", INPUT=first)["OUTPUT"]) == [row]


def test_a_line_gives_its_length_and_grade_whichever_way_it_is_drawn():
    path = [(0, 0, 100), (100, 0, 103)]
    made = run("ditchsize", INPUT=lines(path, path[::-1], q_m3s=[0.1, 0.1]), YEARLY_RAIN=500)
    for row in rows(made["OUTPUT"]):
        assert (row["length_m"], row["slope"]) == pytest.approx((100, 0.03), rel=0.001)
        assert row["status"] == "ok"


@pytest.mark.parametrize("tool", CASES)
def test_a_bad_row_names_its_field_and_the_others_finish(tool):
    bad = table(
        q_m3s=["0,1", "much", "-1", None, "0,1", "0,1", "0,1"],
        slope=[0.1, 0.1, 0.1, 0.1, 5.0, None, 0.1],
        length_m=[50.0, 50.0, 50.0, 50.0, 50.0, 50.0, None],
    )
    good, *others = rows(run(tool, INPUT=bad)["OUTPUT"])
    assert good["status"] != "error"
    for row, name in zip(others, ["q_m3s"] * 3 + ["slope"] * 2 + ["length_m"], strict=True):
        assert row["status"] == "error"
        assert name in row["notes"]


def test_set_stone_runs_only_with_its_roughness():
    made = run("chutes", INPUT=given("chutes"), **RAIN)["OUTPUT"]
    assert ["STONES" in (row["notes"] or "") for row in rows(made)] == [False, True, True, False]


def test_kerbs_and_chutes_reach_the_map_the_report_and_the_schedule(sized):
    layers = {name.upper(): sized[name]["OUTPUT"] for name in ("kerbs", "chutes")}
    for name, layer in layers.items():
        assert look_of(layer.columns, "LineString", "OUTPUT").outputs == (name,)
    inputs = {"CROSSINGS": table(q_m3s=[1.0]), **layers}
    assert "Opening for all the flow" in run("report", **inputs)["REPORT"]
    schedule = TOOLS["export"].run(inputs, wanted=["SCHEDULE"])["SCHEDULE"]
    book = openpyxl.load_workbook(io.BytesIO(schedule))
    assert {"Kerbs", "Chutes"} <= set(book.sheetnames)
    assert any("Kerb" in row and 490 in row for row in book["Quantities"].values)
