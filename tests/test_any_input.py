"""Whatever is typed, a tool gives finite values or its own error, keeps every row, and ends.

CAUCE_EXAMPLES multiplies the number of examples, for a long run.
"""

import os
import signal

import pytest
from cauce.engine.steps.tools import TOOLS
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from jobs import JOBS
from odd_inputs import ODD
from spoiling import ROWS, any_settings, check, spoiled

TIMES = int(os.environ.get("CAUCE_EXAMPLES", "1"))
SEEDED = settings(
    derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")  # numpy's overflows and NaNs


@pytest.fixture(autouse=True)
def no_hang():
    """In processor time, so that a busy machine does not set it off."""
    if not hasattr(signal, "SIGVTALRM"):
        yield
        return
    before = signal.signal(signal.SIGVTALRM, lambda *_: pytest.exit("A tool does not end.", 1))
    signal.setitimer(signal.ITIMER_VIRTUAL, 120 * TIMES)
    yield
    signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    signal.signal(signal.SIGVTALRM, before)


def picker(data):
    return lambda choices: data.draw(st.sampled_from(choices))


def test_every_tool_that_works_on_a_table_has_a_job():
    tabular = {name for name, tool in TOOLS.items() if tool.parameters[0].kind == "table"}
    assert tabular - {"report", "export"} <= JOBS.keys()


@pytest.mark.parametrize("tool", JOBS)
def test_the_jobs_are_sound_until_they_are_spoiled(tool):
    made = check(tool, JOBS[tool](ROWS))[TOOLS[tool].outputs[0].name]
    assert made.features
    assert "error" not in {feature.values["status"] for feature in made.features}


@pytest.mark.parametrize("tool", JOBS)
@settings(SEEDED, max_examples=20 * TIMES)
@given(data=st.data())
def test_spoiled_rows_and_settings(tool, data):
    check(tool, spoiled(tool, picker(data))[0])


#: The input of report and export that takes each tool's rows.
DOCUMENTED = dict.fromkeys(("flows", "size", "fords", "checkculverts", "scour"), "CROSSINGS") | {
    **{name: name.upper() for name in ("kerbs", "chutes", "subdrains", "sewers", "roofs")},
    **{"ditchsize": "DITCHES", "channels": "OPEN_CHANNELS", "pipes": "PIPES", "pumps": "PUMPS"},
}


@pytest.mark.parametrize("tool", DOCUMENTED)
@settings(SEEDED, max_examples=2 * TIMES)
@given(data=st.data())
def test_whatever_a_tool_gives_can_be_reported_and_exported(tool, data):
    if made := check(tool, spoiled(tool, picker(data))[0]):
        given = {DOCUMENTED[tool]: made["OUTPUT"]}
        check("report", given, ["REPORT"])
        check("export", given, ["SCHEDULE", "DRAWING"])


def test_a_row_on_which_a_tool_stopped_halfway_is_reported_with_its_error():
    inputs = JOBS["fords"](1)
    inputs["INPUT"].columns |= {"v_out_ms": "real", "locked": "text"}
    inputs["INPUT"].features[0].values |= {"v_out_ms": -1e300, "locked": "v_out_ms"}
    made = check("report", {"CROSSINGS": check("fords", inputs)["OUTPUT"]}, ["REPORT"])
    assert "beyond any real value" in made["REPORT"]


@pytest.mark.parametrize(
    ("tool", "layer", "field", "value"),
    [
        ("protection", "CROSSINGS", "return_yr", "x"),
        ("roofs", "ROOFS", "coll_mm", 1e300),
        ("size", "CROSSINGS", "span_m", 1e-6),
    ],
)
def test_a_slip_in_a_finished_row_is_named_in_the_report(tool, layer, field, value):
    inputs = JOBS[tool](1)
    given = inputs["INPUT"] = check(tool, inputs)["OUTPUT"]
    given.columns.setdefault(field, "real")
    given.features[0].values |= {field: value, "locked": field}
    page = check("report", {layer: check(tool, inputs)["OUTPUT"]}, ["REPORT"])["REPORT"]
    assert f"{field} is " in page


@pytest.mark.parametrize("tool", ["size", "fords"])
@pytest.mark.parametrize(("field", "value"), [("slope_ford", -1000.0), ("hw_weir_m", 1.0)])
def test_a_lock_that_a_ford_does_not_follow_is_named_and_not_worked(tool, field, value):
    inputs = JOBS[tool](1)
    inputs["INPUT"].columns |= {field: "real", "structure": "text", "locked": "text"}
    row = inputs["INPUT"].features[0].values
    row |= {field: value, "structure": "ford", "locked": f"structure {field}"}
    page = check("report", {"CROSSINGS": check(tool, inputs)["OUTPUT"]}, ["REPORT"])["REPORT"]
    assert f"not computed from the locked {field}" in page and "Flow depth</" not in page


def test_a_locked_slope_that_a_bridge_does_not_follow_is_named():
    inputs = JOBS["size"](1)
    inputs["INPUT"].columns |= {"structure": "text", "locked": "text"}
    inputs["INPUT"].features[0].values |= {"structure": "bridge", "locked": "structure slope_brg"}
    for factor in (1, 2):
        inputs["INPUT"] = check("size", inputs)["OUTPUT"]
        inputs["INPUT"].features[0].values["slope_brg"] *= factor
        notes = check("size", inputs)["OUTPUT"].features[0].values["notes"]
        assert ("not computed from the locked slope_brg" in notes) == (factor == 2)


@pytest.mark.parametrize("tool", ODD)
@settings(SEEDED, max_examples=5 * TIMES)
@given(data=st.data())
def test_odd_records_maps_and_terrain(tool, tmp_path_factory, data):
    pick = picker(data)
    check(tool, ODD[tool](pick, tmp_path_factory.mktemp(tool)) | any_settings(tool, pick))
