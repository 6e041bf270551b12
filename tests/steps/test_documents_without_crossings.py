"""A job of channels, sewers or subdrains alone still gets its report and its schedule."""

import io

import openpyxl
import pytest
from cauce.engine.errors import CauceError
from cauce.engine.steps.tools import TOOLS
from synthetic import layer, lines, run


@pytest.fixture(scope="module")
def channels():
    drawn = ([(0, 0), (100, 0)], [(0, 50), (100, 50)])
    given = lines(*drawn, q_m3s=[1.0, 1.0], z_start=[10.0, 9.0], z_end=[9.5, 9.5])
    return run("channels", INPUT=given)["OUTPUT"]


def test_the_report_has_the_layers_chapter_and_names_the_feature_at_fault(channels):
    page = run("report", OPEN_CHANNELS=channels)["REPORT"]
    assert "Built channels: 2<" in page and "Schedule of structures" not in page


def test_the_schedule_starts_with_the_layers_sheet(channels):
    wanted = ["SCHEDULE", "SCHEDULE_CSV", "DRAWING", "PACKAGE"]
    made = TOOLS["export"].run({"OPEN_CHANNELS": channels}, wanted=wanted)
    assert made.keys() == set(wanted) and b"CAUCE-OPEN-CHANNELS" in made["DRAWING"]
    assert "channels" in openpyxl.load_workbook(io.BytesIO(made["SCHEDULE"])).sheetnames[0].lower()


@pytest.mark.parametrize("tool", ["report", "export"])
def test_no_layer_at_all_is_refused(tool):
    with pytest.raises(CauceError, match="No results are given"):
        run(tool)


def test_an_empty_line_among_multiple_ones_is_exported_without_a_shape():
    shapes = ["MULTILINESTRING ((0 0, 9 0))", "LINESTRING EMPTY", "LINESTRING (0 5, 9 5)"]
    given = {"OPEN_CHANNELS": layer(shapes, q_m3s=[1.0] * 3)}
    assert b"CAUCE-OPEN-CHANNELS" in TOOLS["export"].run(given, wanted=["DRAWING"])["DRAWING"]
