"""Small formulas, tables and rules of the manuals, each against its printed form."""

import math

import numpy as np
import pytest
from cauce.engine.formats.lookup import presets
from cauce.engine.hydraulics import riprap
from cauce.engine.hydraulics.scour.sediment import SieveCurve, critical_velocity
from cauce.engine.hydrology import concentration, goodness, shape
from cauce.engine.hydrology.distributions import FAMILIES
from pytest import approx
from scipy import stats
from synthetic import dem, points, rows, run, table, valley

SITE = {"z_bed": 100.0, "slope_bed": 0.02, "xsection": "-25:5 -5:0 5:0 25:5"}
FOOT, MILE = 0.3048, 1609.344


def one(tool, inputs=None, **values):
    given = table(**{name: [value] for name, value in (SITE | values).items()})
    return rows(run(tool, INPUT=given, **inputs or {})["OUTPUT"])[0]


@pytest.fixture(scope="module")
def basin(tmp_path_factory):
    raster = dem(tmp_path_factory.mktemp("v") / "dem.tif", valley(), 1010, 600, 10)
    given = {"RUNOFF_C": 0.4, "LINSLEY_CT": 1.5}
    return run("basins", DEM=raster, OUTLETS=points((505, 205)), **given)["CROSSINGS"]


def test_size_classes_split_where_the_sources_say(basin):
    classes = [shape.basin_class(area) for area in (24, 26, 251, 501, 2501, 5001)]
    assert classes == ["very small", "small", "medium-small", "medium-large", "large", "very large"]
    rivers = [shape.river_class(*river) for river in ((49, 9), (50, 10), (200, 40), (201, 41))]
    assert rivers == ["small", "medium", "medium", "large"]
    assert (rows(basin)[0]["size_class"], rows(basin)[0]["river_size"]) == ("very small", "small")


def test_california_faa_and_linsley_agree_with_their_published_forms(basin):
    (found,) = rows(basin)
    length, slope = found["length_m"], found["slope_ch"]
    california = 60 * (11.9 * (length / MILE) ** 3 / (length * slope / FOOT)) ** 0.385
    faa = 1.8 * (1.1 - 0.4) * (length / FOOT) ** 0.5 / (100 * slope) ** 0.333
    lengths = length * found["centroid_m"] / 1e6
    linsley = 60 * 0.75174 * 1.5 * (lengths / found["slope_land"] ** 0.5) ** 0.38
    times = (found["tc_cal_min"], found["tc_faa_min"], 0.6 * found["tc_lin_min"])
    assert times == approx((california, faa, linsley), rel=0.005)


def test_chow_s_lag_is_that_of_the_thesis_s_example():
    assert 0.6 * concentration.chow(10_000, 0.013) / 60 == approx(1.669, abs=1e-3)


def test_the_listed_periods_of_bridges_towns_and_studies():
    def years(source, work):
        found = rows(run("returnperiod", SOURCE=source, WORK=work)["OUTPUT"])
        return [row["return_yr"] for row in found if row["return_yr"]]

    assert {100, 500} <= set(years("peru", "bridge")) and 200 in years("ecuador", "bridge")
    assert years("peru", "study") == [2, 5, 10, 20, 50, 100, 500]
    assert years("textbook", "building")[:6] == [100, 1000, 50, 100, 10, 20]
    assert years("textbook", "urban")[:4] == [100, 1000, 50, 100]


def test_log_gumbel_is_chow_s_frequency_factor_on_the_logarithms():
    values = np.array([40.0, 55, 62, 70, 81, 95, 110, 130, 170, 240])
    factor = -math.sqrt(6) / math.pi * (0.5772 + math.log(math.log(50 / 49)))
    for name, forth, back in (("gumbel", np.array, float), ("log_gumbel", np.log, np.exp)):
        expected = back(forth(values).mean() + factor * forth(values).std(ddof=1))
        assert FAMILIES[name].fit(values, "moments").ppf(0.98) == approx(expected, rel=1e-3)


def test_chi_square_agrees_with_scipy():
    counts = [9, 4, 6, 3, 3]
    verdict = goodness.chi_square(np.repeat([0.1, 0.3, 0.5, 0.7, 0.9], counts), 2)
    assert verdict.statistic == approx(stats.chisquare(counts).statistic)
    assert verdict.limit == approx(5.991, abs=1e-3)


def test_the_curve_numbers_of_crops_and_pasture_are_the_manual_s():
    for name, numbers in (
        ("mtc_crops", [72, 81, 88, 91]),
        ("mtc_crops_conserved", [62, 71, 78, 81]),
        ("mtc_pasture_poor", [68, 79, 86, 89]),
        ("mtc_pasture_good", [39, 61, 74, 80]),
    ):
        assert [presets()[name].cn[group] for group in "ABCD"] == numbers


def test_a_slow_culvert_is_warned_of_and_a_flat_one_gets_the_least_slope():
    assert "may silt up" in one("size", q_m3s=0.05, z_tail=100.6, locked="z_tail")["notes"]
    assert one("size", q_m3s=0.5, slope_bed=0.001)["slope_bar"] == approx(0.005, abs=1e-4)


def test_debris_racks_and_the_rounded_inlet():
    pipe = table(**{name: [value] for name, value in one("size", q_m3s=0.3).items() if value})
    (found,) = rows(run("compareculverts", INPUT=pipe)["OUTPUT"])
    assert (found["rack_min_m"], found["rack_max_m"], found["round_m"]) == (0.3, 0.45, 0.135)


def test_a_ford_has_its_cross_slope_freeboard_aprons_and_walls():
    found = one("fords", {"APRON": 6.0, "CUTOFF": 1.4}, q_m3s=3.0)
    assert 0.02 <= found["slope_ford"] <= 0.03 and found["ford_fb_m"] >= 0.3
    assert (found["apron_m"], found["cutoff_m"]) == (6, 1.4)
    assert found["z_floor"] == approx(100 + 0.02 * 8 / 2)  # the bed at the upstream edge


def test_the_mean_diameter_and_the_critical_velocity():
    assert SieveCurve((1, 3, 9), (0, 25, 100)).mean == approx(0.25 * 2 + 0.75 * 6)
    in_feet = 11.17 * (3 / FOOT) ** (1 / 6) * (0.002 / FOOT) ** (1 / 3)  # HEC-18's US form
    assert critical_velocity(3, 0.002) == approx(in_feet * FOOT, rel=0.005)
    bridge = {"structure": "bridge", "q_m3s": 60.0, "z_head": 102.0, "span_m": 14.0}
    states = [one("scour", {"BED_D50": size}, **bridge)["bed_state"] for size in (1.0, 300.0)]
    assert states == ["live", "clear"]


def test_maynord_and_maza_by_hand():
    froude = 1.25 * 3 / math.sqrt(9.81 * 2)
    assert riprap.maynord(3.0, 2.0, 0.32, 1.25) == approx(2 * 0.32 * froude**3)
    assert riprap.maza(3.0, 2.0, 2.65) == approx(135 * 3 / (2650**1.03 * (2**0.25 - 0.45)))


def test_the_report_has_the_visit_the_basins_the_field_sheet_and_the_subsections(basin):
    parts = table(section=["S1"], wet_m2=[158.81], q_wet_m3s=[206.82])
    crossings = table(**{name: [v] for name, v in basin.features[0].values.items() if v})
    crossings.features[0].values["structure"] = "culvert"
    crossings.columns["structure"] = "text"
    page = run("report", CROSSINGS=crossings, SUBSECTIONS=parts)["REPORT"]
    for words in (
        *("Level the flood marks", "prefer a skewed barrel", "Choose the inlet wall"),
        *("Basins and channels", f"{rows(basin)[0]['area_km2']:.3f}", "Structural state"),
        *("Plan routine cleaning", "Flow by subsections", "206.82"),
    ):
        assert words in page
