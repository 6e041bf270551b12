"""Past each limit the command refuses with a cure, within a cap on memory and processor time."""

import sys

import numpy as np
import pytest
import shapely
from cauce.engine import limits
from cauce.engine.errors import CauceError
from cauce.engine.formats.layers import read_layer, write_layer
from cauce.engine.formats.tables import read_table
from cauce.engine.terrain.burn import cells_along
from cauce.engine.terrain.dem import DemSource, open_dem
from jobs import JOBS
from oversize import CASES, capped, far_road, workbook
from synthetic import crossings, dem, lines, rows, run, valley


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    """Each case's exit code, and whether it said its words, wrote a result and stayed small."""
    if sys.platform != "linux":
        pytest.skip("the cap is Linux's")
    cases = {**CASES, "far road": far_road}
    folders = [tmp_path_factory.mktemp("limit") for _ in cases]
    commands, words = zip(
        *(case(f) for case, f in zip(cases.values(), folders, strict=True)), strict=True
    )
    ends = capped(list(zip(folders, commands, strict=True)))
    return {
        name: (code, expected in said or said, (folder / "out.gpkg").exists(), peak_mb < 800)
        for name, folder, expected, (code, said, _, peak_mb) in zip(
            cases, folders, words, ends, strict=True
        )
    }


@pytest.mark.parametrize("limit", CASES)
def test_the_refusal_names_the_cure_and_takes_little_memory(limit, outcomes):
    assert outcomes[limit] == (1, True, False, True)


def test_a_road_that_runs_far_past_the_dem_costs_little(outcomes):
    assert outcomes["far road"] == (0, True, True, True)


def test_a_far_road_has_the_crossing_and_cells_of_a_short_one(tmp_path):
    ground = dem(tmp_path / "z.tif", valley(), 1000, 1000, 10)
    (short,), (far,) = (
        crossings(ground, lines([(500 - half, 302), (500 + half, 302)]), MIN_AREA=0.1)
        for half in (600, 90_000)
    )
    assert (far["x"], far["area_km2"]) == pytest.approx((short["x"], short["area_km2"]))
    with open_dem(DemSource(ground)) as opened:
        grid = opened.grid
    xy = grid.map_to_frame(np.array([(x, 302.0) for x in range(-9000, 9001, 200)]))
    assert cells_along(grid, shapely.LineString(xy)).tolist() == [
        70 * grid.width + column for column in range(grid.width)
    ]


def test_a_formatted_empty_cell_at_the_end_of_a_sheet_does_no_harm(tmp_path):
    table = '<row><c t="inlineStr"><is><t>q_m3s</t></is></c></row><row><c><v>2.5</v></c></row>'
    path = workbook(tmp_path / "t.xlsx", [table, '<row r="1048576"><c r="XFD1048576"/></row>'])
    assert [feature.values for feature in read_table(path).features] == [{"q_m3s": 2.5}]


def test_a_step_too_short_for_the_flood_is_the_error_of_its_row():
    inputs = JOBS["hydrograph"](1)
    inputs["INPUT"].features[0].values["lag_min"] = 1e6
    (found,) = rows(run("hydrograph", **inputs, STEP=0.1, DURATION=60)["OUTPUT"])
    assert (found["status"], "longer STEP" in found["notes"]) == ("error", True)


def test_vertices_are_counted_as_a_layer_is_read(tmp_path, monkeypatch):
    write_layer(lines(*[[(x, 0) for x in range(100)]] * 1500), tmp_path / "a.gpkg", "roads")
    assert len(read_layer(str(tmp_path / "a.gpkg")).features) == 1500
    monkeypatch.setattr(limits, "VERTICES", 140_000)
    with pytest.raises(CauceError, match="roads has more than 140000 vertices"):
        read_layer(str(tmp_path / "a.gpkg"))


@pytest.mark.parametrize(
    ("tool", "field", "value", "words"),
    [
        ("fords", "q_m3s", 1e300, "In the field q_m3s, 1e+300 is beyond any real value"),
        ("fords", "span_m", 1e-11, "span_m is 0"),
        ("size", "span_m", 1e8, "more than 200 spans"),
    ],
)
def test_an_absurd_number_is_the_error_of_its_row_alone(tool, field, value, words):
    given = JOBS[tool](3)["INPUT"]
    given.columns |= {field: "real", "locked": "text"}
    given.features[2].values |= {field: value, "locked": field}
    found = rows(run(tool, INPUT=given)["OUTPUT"])
    assert [row["status"] == "error" for row in found] == [False, False, True]
    assert words in found[2]["notes"]
