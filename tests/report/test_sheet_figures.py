"""The figures and workings of a sheet agree with the row, and do without what is missing."""

import base64
import re
from dataclasses import replace

import numpy as np
import pytest
from cauce.engine.report import figures
from cauce.engine.report.flood_figures import hydrograph
from cauce.engine.report.flow_lines import flow_case
from cauce.engine.report.maps import ground_scale, study_map
from cauce.engine.report.ratings import rating
from cauce.engine.report.rebuilt import sized_flow
from cauce.engine.report.sheet_figures import sheet_figures
from cauce.engine.report.sketches import sketch
from cauce.engine.report.structure_lines import checks, structure_lines
from cauce.engine.table import Feature
from matplotlib.text import Text
from pytest import approx
from synthetic import rows, run, table

SITE = {"q_m3s": 4.0, "z_bed": 100.0, "slope_bed": 0.004, "xsection": "-30:6 -2:0 2:0 30:6"}
PIPE = {"shape": "circular", "span_m": 1.2, "barrels": 1}
CASES = {
    "box": ("size", {"shape": "box"}),
    "ellipse": ("size", {"shape": "ellipse"}),
    "pipe arch": ("size", {"shape": "pipe_arch"}),
    "drowned pipe": ("size", PIPE | {"z_tail": 102.0}),
    "blocked and bulked": ("size", {"blockage": 0.3, "bulking": 1.3}),
    "bridge": ("size", {"structure": "bridge", "q_m3s": 90.0, "span_m": 10.0, "bulking": 1.2}),
    "steep bridge": ("size", {"structure": "bridge", "q_m3s": 90.0, "slope_bed": 0.06}),
    "ford": ("fords", {"shape": "trapezoidal", "skew_deg": 20.0}),
    "parabolic ford": ("fords", {"shape": "parabolic"}),
    "vented ford": ("fords", {"shape": "vented", "q_dry_m3s": 0.5}),
}


@pytest.fixture(scope="module")
def study(valley_study):
    return valley_study[1]


@pytest.fixture(scope="module", params=CASES)
def sized(request):
    tool, given = CASES[request.param]
    locked = " ".join(set(given) - {"slope_bed", "skew_deg", "q_dry_m3s"})
    columns = {name: [value] for name, value in (SITE | given | {"locked": locked}).items()}
    (row,) = rows(run(tool, INPUT=table(**columns))["OUTPUT"])
    assert row["status"] != "error", row["notes"]
    return row


def test_the_rating_passes_through_the_stored_design_point(study, sized):
    found = rating(sized, study.standard, study.inputs, None)
    level = np.interp(sized_flow(sized), found.flows, found.levels)
    assert level == approx(sized["z_head"], abs=0.002)
    assert found.levels[0] < level < found.levels[-1]


def test_every_structure_has_its_sketch_and_its_rules(study, sized):
    image, _ = sketch(sized, study.standard, study.inputs)
    assert base64.b64decode(image.split(",")[1]).startswith(b"\x89PNG")
    failed = [check for check in checks(sized, study.standard) if not check.passes]
    assert all(str(check) in sized["notes"] for check in failed)


def test_the_arithmetic_of_every_line_gives_its_result(study, sized):
    worked = 0
    for line in structure_lines(sized, study.standard):
        formula = line.working.replace("×", "*").replace("−", "-").replace("^", "**")
        if not re.sub(r"max|[-+*/()., \d]", "", formula):
            printed = line.result.split()[0]
            step = 10 ** -len(printed.partition(".")[2])
            rel = 1e-3 if line.result.endswith("/s") else 0
            assert eval(formula) == approx(float(printed), abs=2 * step, rel=rel), line
            worked += 1
    assert worked >= 8


@pytest.mark.parametrize("method", ["scs", "triangular"])
def test_the_hydrograph_has_the_methods_peak_and_the_excess_rains_volume(study, method):
    row, rain = rows(study.layers["CROSSINGS"])[0], study.rains[0]
    row = row | {"q_method": method, "q_time_min": row["lag_min" if method == "scs" else "tc_min"]}
    minutes, flows = hydrograph(row, rain, study.inputs)
    case = flow_case(row, rain.curve, rain.point_curve, study.inputs)
    assert flows.max() == approx(case.flow, rel=1e-6)
    depth, held = float(rain.curve.depth(case.minutes)), 25400 / row["cn"] - 254
    volume = 1000 * row["area_km2"] * (depth - 0.2 * held) ** 2 / (depth + 0.8 * held)
    assert 60 * np.diff(minutes) @ (flows[1:] + flows[:-1]) / 2 == approx(volume, rel=0.005)


def test_a_figure_does_not_depend_on_the_one_before(study):
    bridge, culvert, again = (sheet_figures(study, index) for index in (0, 1, 0))
    assert (len(bridge), len(culvert)) == (7, 5) and bridge == again
    assert sum(len(image) for image, _ in culvert) * 3 / 4 < 80_000


def test_a_figure_without_its_data_is_left_out(study):
    crossings = study.layers["CROSSINGS"]
    bare = replace(
        study,
        layers={"CROSSINGS": crossings},
        relief=None,
        roads=[],
        rains=[None, None],
        close_ups=lambda bounds: None,
    )
    assert len(sheet_figures(bare, 1)) == 4 and study_map(bare).startswith("data:image/")
    failed = [Feature({"id": 1}), Feature({"id": 2, "structure": "culvert", "long_prof": "?"})]
    bare = replace(bare, layers={"CROSSINGS": replace(crossings, features=failed)})
    assert sheet_figures(bare, 1) == []


def test_a_close_up_is_the_dem_at_full_resolution(study):
    (x, y), cell = study.relief.corners[0], 10
    near = study.close_ups((x + 500, y - 800, x + 700, y - 600))
    column, row = np.round((near.corners[0] - (x, y)) / (cell, -cell)).astype(int)
    assert near.z.shape == (24, 24) and near.dx == approx(cell, rel=0.01)
    assert np.array_equal(near.z, study.relief.z[row : row + 24, column : column + 24])
    assert study.close_ups((x - 900, y, x - 800, y + 100)) is None


def test_the_scale_bar_is_in_ground_metres():
    assert ground_scale("EPSG:4326", np.array([0.0, 0.0])) == approx([111_319.5, 110_574.3], abs=1)
    assert ground_scale("EPSG:32718", np.array([5e5, 8e6])) == approx([1 / 0.9996] * 2, rel=1e-4)


@pytest.mark.parametrize("small", [False, True])
def test_cauces_words_are_translated_and_the_users_are_drawn_as_typed(monkeypatch, small):
    monkeypatch.setattr(figures, "tr", str.upper)
    axes = figures.small_plot("across", "up") if small else figures.new_plot("across", "up")[1]
    typed = r"_road $\nonsense$"
    axes.plot([0, 1], label="ours")
    axes.plot([1, 0], label=figures.literal(typed))
    if small:
        figures.small_image(axes)
    else:
        axes.legend()
        figures.embedded(axes.figure)
    assert {"ACROSS", "UP", "OURS", typed} <= {t.get_text() for t in axes.figure.findobj(Text)}
