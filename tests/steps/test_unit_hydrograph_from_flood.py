import numpy as np
import pytest
from cauce.engine.errors import CauceError
from cauce.engine.hydrology.flood_analysis import RecordedRain, analyse_flood
from cauce.engine.hydrology.separation import phi_index, separate
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import gamma
from synthetic import rows, run

# Mexican road-drainage thesis, sections 4.7 to 4.9.
SMALL = [0, 4, 18, 26, 16, 8, 2, 0]
LARGE = [100, 600, 1100, 1600, 1300, 1000, 700, 400, 100]


@pytest.fixture
def series(tmp_path):
    def write(column, values, step, start=0):
        lines = [f"{start + index * step},{value}" for index, value in enumerate(values)]
        path = tmp_path / f"{column}.csv"
        path.write_text("\n".join([f"minute,{column}", *lines]))
        return str(path)

    return write


def column(table, name):
    return [row[name] for row in rows(table)]


def test_a_single_burst_gives_the_thesis_s_ordinates(series):
    made = run("unithydrograph", FLOOD=series("q_m3s", SMALL, 120), AREA=88.8, BURST=360)
    summary = rows(made["SUMMARY"])[0]
    assert (summary["direct_m3"], summary["direct_mm"], summary["status"]) == (532_800, 6, "ok")
    assert column(made["OUTPUT"], "minute") == list(range(0, 841, 120))
    assert column(made["OUTPUT"], "uh_m3s_mm") == pytest.approx(
        [0, 0.667, 3, 4.333, 2.667, 1.333, 0.333, 0], abs=1e-3
    )


@pytest.mark.parametrize("method", ["matrix", "covariance", "auto"])
def test_least_squares_and_covariances_give_the_thesis_s_ordinates(series, method):
    flood, rain = series("q_m3s", SMALL, 120), series("rain_mm", [2, 3, 1], 120, 120)
    made = run("unithydrograph", FLOOD=flood, RAIN=rain, AREA=88.8, METHOD=method)
    solved = np.array([0, 1.746, 6.627, 1.960, 1.936, 0])
    assert column(made["CURVES"], "raw_m3s_mm")[:6] == pytest.approx(solved, abs=1e-3)
    one_mm = solved * 88_800 / (solved.sum() * 7200)
    assert column(made["OUTPUT"], "uh_m3s_mm") == pytest.approx(one_mm, abs=1e-3)


def test_the_s_curve_changes_four_hours_to_three_as_in_the_thesis(series):
    flood = series("q_m3s", LARGE, 60, 420)
    made = run("unithydrograph", FLOOD=flood, AREA=1688, BURST=240, DURATION=180, DESIGN_PEAK=2400)
    summary = rows(made["SUMMARY"])[0]
    assert summary["direct_mm"] == pytest.approx(12.796, abs=1e-3)
    assert summary["eq_m3s_mm"] == pytest.approx(117.22, abs=0.01)
    assert "S-curve swings" in summary["notes"]
    assert column(made["CURVES"], "raw_m3s_mm")[:9] == pytest.approx(
        [0, 39.07, 78.15, 117.22, 93.78, 70.33, 46.89, 23.44, 0], abs=0.01
    )
    assert column(made["OUTPUT"], "uh_m3s_mm") == pytest.approx(
        [0, 52.10, 104.20, 156.30, 104.20, 52.10, 0], abs=0.01
    )
    assert set(column(made["OUTPUT"], "dur_min")) == {180}
    assert column(made["SEPARATION"], "scaled_m3s") == [1.5 * flow for flow in LARGE]


def test_the_infiltration_index_leaves_the_runoff_and_sets_the_burst(series):
    flood, rain = series("q_m3s", SMALL, 120, 120), series("rain_mm", [3, 10, 2], 120, 120)
    summary = rows(run("unithydrograph", FLOOD=flood, RAIN=rain, AREA=88.8)["SUMMARY"])[0]
    assert (summary["phi_mm_h"], summary["burst_min"], summary["uh_method"]) == (2, 120, "single")


def test_nash_s_cascade_is_recovered_from_its_own_flood(series):
    minutes, cascade = np.arange(0, 1500, 10), gamma(3.5, scale=45)
    unit = (cascade.cdf(minutes) - cascade.cdf(minutes - 10)) * 50_000 / 600
    flood = series("q_m3s", 2 + np.convolve([4, 9, 0, 2], unit), 10)
    rain = series("rain_mm", [5, 10, 1, 3], 10, 10)
    made = run("unithydrograph", FLOOD=flood, RAIN=rain, AREA=50, METHOD="nash", DURATION=5)
    summary = rows(made["SUMMARY"])[0]
    assert (summary["cascade_n"], summary["store_min"], summary["phi_mm_h"]) == pytest.approx(
        (3.5, 45, 6), rel=1e-3
    )
    exact = cascade.pdf(column(made["CURVES"], "minute")) * 50_000 / 60
    assert column(made["CURVES"], "iun_m3s_mm") == pytest.approx(exact, abs=0.01)
    assert column(made["CURVES"], "ius_m3s_mm") == pytest.approx(exact, abs=0.1)


def test_baseflow_is_a_line_or_a_constant_between_the_ends():
    minutes, flows = np.arange(7) * 60.0, np.array([12.0, 10, 31, 52, 33, 14, 15])
    assert separate(minutes, flows).direct.tolist() == [0, 0, 20, 40, 20, 0, 0]
    assert separate(minutes, flows, "constant").direct.tolist() == [0, 0, 21, 42, 23, 4, 0]
    assert separate(minutes, flows, start=120, end=240).direct.tolist() == [0, 0, 0, 20, 0, 0, 0]
    assert "cut short" in separate(minutes[:5], flows[:5]).warnings[0]


positive = st.lists(st.floats(0.1, 50), min_size=2, max_size=12).map(np.array)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(positive, st.floats(0.01, 1))
def test_the_rain_above_the_infiltration_index_is_the_runoff(rain, share):
    loss = phi_index(rain, 30, share * rain.sum()) / 2
    assert np.maximum(rain - loss, 0).sum() == pytest.approx(share * rain.sum())


@settings(derandomize=True, deadline=None, max_examples=60)
@given(positive, positive, st.sampled_from(["matrix", "covariance"]))
def test_a_unit_hydrograph_is_recovered_from_its_own_convolution(unit, excess, method):
    flows = 7 + np.pad(np.convolve(excess, unit), 1)
    flood = separate(np.arange(len(flows)) * 30.0, flows)
    rain = RecordedRain(30.0 * np.arange(1, len(excess) + 1), excess + 3)
    found = analyse_flood(flood, unit.sum() * 1.8, rain, method=method)
    assert found.phi_mm_h == pytest.approx(6)
    assert found.unit.flows == pytest.approx(np.pad(unit, 1), abs=1e-4)


@settings(derandomize=True, deadline=None, max_examples=100)
@given(
    st.lists(st.floats(1, 50), min_size=8, max_size=20),
    st.lists(st.floats(0.5, 20), min_size=2, max_size=3),
    st.sampled_from(["single", "matrix", "covariance"]),
    st.sampled_from([None, 7, 30, 45, 200]),
)
def test_any_derived_unit_hydrograph_holds_one_millimetre(direct, excess, method, duration):
    flood = separate(np.arange(len(direct) + 2) * 30.0, np.pad(direct, 1))
    rain = RecordedRain(30.0 * np.arange(1, len(excess) + 1), np.array(excess), is_excess=True)
    unit = analyse_flood(flood, 20, rain, method=method, duration=duration).unit
    assert np.trapezoid(unit.flows, unit.minutes * 60) == pytest.approx(20_000)
    assert unit.flows.min() >= 0


def test_another_spelling_of_the_file_gives_the_same_result(tmp_path):
    lines = ["Río Seco", "", "Minuto;Caudal (m³/s)", "0;0,5", "60;4,5", "90;2,5", "180;0,5"]
    (tmp_path / "a.csv").write_text("\n".join(lines), encoding="cp1252")
    made = run("unithydrograph", FLOOD=str(tmp_path / "a.csv"), AREA=1.8)
    assert column(made["OUTPUT"], "uh_m3s_mm") == pytest.approx(
        [0, 0.2, 0.4, 0.2, 0.4 / 3, 0.2 / 3, 0], abs=1e-6
    )
    assert "duration of this unit hydrograph is unknown" in rows(made["OUTPUT"])[0]["notes"]


@pytest.mark.parametrize(
    ("flows", "rain", "inputs", "message"),
    [
        ([5, 5, 5], None, {}, "rise and fall"),
        ([1, 5, 5], None, {}, "rise and fall"),
        ([0, -999, 5, 0], None, {}, "line 3, q_m3s is -999"),
        ([0, "", 5, 0], None, {}, "line 3, q_m3s is empty"),
        (SMALL, [1, 1], {}, "more than the 2 mm of rain"),
        (SMALL, [0, 0], {}, "No rain"),
        (SMALL, [9], {}, "one row"),
        (SMALL, None, {"DURATION": 60}, "give RAIN or BURST"),
        (SMALL, None, {"METHOD": "matrix"}, "give RAIN or BURST"),
        (SMALL, None, {"END": 9000}, "outside the record"),
        (SMALL, None, {"START": 600, "END": 120}, "rise and fall"),
    ],
)
def test_an_unsound_record_is_explained(series, flows, rain, inputs, message):
    files = {
        "FLOOD": series("q_m3s", flows, 120),
        "RAIN": rain and series("rain_mm", rain, 120, 120),
    }
    with pytest.raises(CauceError, match=message):
        run("unithydrograph", AREA=88.8, **files, **inputs)
