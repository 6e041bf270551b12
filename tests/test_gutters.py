"""Ditches, kerbs and chutes against their sources and against closed forms."""

import math

import numpy as np
import pytest
from cauce.engine.design import ditches
from cauce.engine.design.chutes import ChuteSetting, size_chute
from cauce.engine.design.ditch_capacity import safe_flow
from cauce.engine.design.ditch_surfaces import surface
from cauce.engine.design.ditches import Fixed, Setting, size_ditch
from cauce.engine.design.kerbs import KerbSetting, opening_length, sag_offset, size_kerb
from cauce.engine.design.standard import DitchRules
from cauce.engine.errors import CauceError
from cauce.engine.fields.gutters import GROUNDS
from cauce.engine.formats.standards import read_standard, shipped
from cauce.engine.hydraulics import rough_chutes as rough
from cauce.engine.hydraulics.constants import GRAVITY
from cauce.engine.hydraulics.gutters import Gutter, varied_flow
from scipy.integrate import solve_ivp

RULES, RAINY = DitchRules(), Setting(yearly_rain_mm=800)
STONES = rough.Stones(40, 0.10, 0.18)
VEE = Gutter(0, 2.5, 0.5)


@pytest.mark.parametrize(
    ("sides", "area", "radius"),
    [((2, 0.5), 1.25, 0.3727), ((1.5, 1 / 1.5), 1.0833, 0.3606), ((2, 2), 2, 0.4472)],
)
def test_the_manuals_triangular_ditches(sides, area, radius):
    gutter, depth = Gutter(0, *sides), 0.4
    assert gutter.area(depth) / depth**2 == pytest.approx(area, abs=5e-5)
    assert gutter.radius(depth) / depth == pytest.approx(radius, abs=5e-5)


def test_capacity_is_the_lesser_of_full_flow_and_flow_at_the_velocity_limit():
    gutter, concrete = Gutter(0, 2, 0.5), surface("concrete")
    full = 1.25 * 0.3**2 * (0.3 * 5**0.5 / 6) ** (2 / 3) * 0.01**0.5 * 67
    assert ditches.capacity(gutter, 0.3, 0.01, concrete) == pytest.approx(full, rel=0.002)
    depth = (0.6 / 33 / 0.01**0.5) ** 1.5 * 6 / 5**0.5
    slow = ditches.capacity(gutter, 0.3, 0.01, surface("clayey_sand"))
    assert slow == pytest.approx(0.6 * 1.25 * depth**2, rel=0.002)


def test_a_level_frictionless_rectangle_keeps_its_specific_force():
    points = varied_flow(Gutter(2, 0, 0), 1.2, 30, 0, 0)
    critical = (0.6**2 / GRAVITY) ** (1 / 3)
    for point in points:
        y = point.depth / critical
        assert (point.distance / 30) ** 2 == pytest.approx(1.5 * y - 0.5 * y**3, abs=1e-3)


@pytest.mark.parametrize("slope", [0.002, 0.08])
def test_a_long_ditch_tends_to_uniform_flow(slope):
    for point in varied_flow(VEE, 0.2, 20_000, slope, 0.015)[20:50]:
        uniform = (point.flow / VEE.manning_flow(1, 0.015, slope)) ** (3 / 8)
        assert point.depth == pytest.approx(uniform, rel=0.005)


@pytest.mark.parametrize(("slope", "start", "end"), [(0.002, 50, 15), (0.06, 15, 60)])
def test_the_steps_follow_the_differential_equation(slope, start, end):
    points, inflow = varied_flow(VEE, 0.3, 100, slope, 0.015), 0.003

    def gradient(x, depths):
        y, flow = depths[0], inflow * x
        friction = (flow / VEE.manning_flow(y, 0.015, 1)) ** 2
        joining = 2 * flow * inflow / (GRAVITY * VEE.area(y) ** 2)
        return [(slope - friction - joining) / (1 - VEE.froude(y, flow) ** 2)]

    first, last = points[start], points[end]
    exact = solve_ivp(gradient, (first.distance, last.distance), [first.depth], rtol=1e-8)
    assert last.depth == pytest.approx(exact.y[0, -1], rel=0.005)
    assert (VEE.froude(last.depth, last.flow) > 1) == (slope > 0.01)


@pytest.mark.parametrize(
    ("rain", "depth", "width", "bottom", "run"),
    [
        (300, 0.2, 0.5, 0, 250),
        (400, 0.3, 0.75, 0, 250),
        (1600, 0.4, 1.2, 0, 200),
        (3500, 0.3, 1.2, 0.3, 200),
    ],
)
def test_the_least_ditch_and_longest_run_of_each_region(rain, depth, width, bottom, run):
    setting = Setting(yearly_rain_mm=rain)
    ditch = size_ditch(0.01, 0.02, run, RULES, setting)
    assert ditch.passes
    assert (ditch.depth, ditch.gutter.bottom) == (depth, bottom)
    assert ditch.gutter.inner * depth + bottom == pytest.approx(width)
    assert not size_ditch(0.01, 0.02, run + 1, RULES, setting).passes


def test_the_inner_side_follows_speed_and_traffic():
    roads = ((60, 400), (60, 900), (80, 400), (80, 900))
    settings = (Setting(speed_kmh=speed, traffic=traffic) for speed, traffic in roads)
    assert [ditches.least_inner_slope(RULES, s) for s in settings] == [2, 3, 3, 4]


def test_a_ditch_is_lined_where_its_ground_would_erode():
    def lining(ground, slope, kind="roadside"):
        return size_ditch(0.05, slope, 100, RULES, Setting(kind, ground)).lining

    assert lining("soft_rock", 0.01) == lining("hard_rock", 0.02, "crown") == "none"
    assert lining("fine_sand", 0.01) == lining(None, 0.01) == "concrete"
    assert lining("hard_rock", 0.021, "crown") == "concrete"
    tables = ("mtc", "textbook", "mexico")
    assert [surface("grass", table).max_velocity for table in tables] == [1.2, 1.8, 0.61]
    assert all(0.2 <= surface(ground).max_velocity <= 3 for ground in GROUNDS)


def test_the_ditch_chosen_is_the_shallowest_that_passes():
    ditch = size_ditch(0.3, 0.01, 200, RULES, RAINY)
    assert ditch.passes
    assert not size_ditch(0.3, 0.01, 200, RULES, RAINY, Fixed(depth=ditch.depth - 0.05)).passes


@pytest.mark.parametrize("slope", [0.005, 0.02, 0.12])
def test_the_largest_flow_just_passes(slope):
    flow = ditches.largest_flow(slope, 200, RULES, RAINY)
    assert size_ditch(flow, slope, 200, RULES, RAINY).passes
    assert not size_ditch(1.02 * flow, slope, 200, RULES, RAINY).passes


def test_where_crown_ditches_and_kerbs_are_needed():
    assert [ditches.needs_crown_ditch(RULES, side, True) for side in (1.5, 2)] == [True, False]
    assert [ditches.needs_kerb(RULES, height) for height in (1.5, 1.6)] == [False, True]
    assert size_ditch(0.1, 0.03, 400, RULES, Setting("crown")).gutter.shape == "rectangular"


def test_a_standard_without_ditch_rules_takes_perus(tmp_path):
    text = shipped("peru_mtc").read_text(encoding="utf-8")
    path = tmp_path / "own.toml"
    path.write_text(text[: text.index("[ditch]")] + text[text.index("[bridge]") :], "utf-8")
    assert read_standard(path).ditch == read_standard(shipped("peru_mtc")).ditch
    assert RULES.years == round(1 / (1 - 0.6 ** (1 / 15)), 1)
    path.write_text(text.replace('value = "mtc"', 'value = "none"'), "utf-8")
    with pytest.raises(CauceError, match=r"ditch\.velocity_table"):
        read_standard(path)


def test_the_thesis_kerb_opening():
    assert opening_length(0.246, 0.09, 0.06) == pytest.approx(10.97, abs=0.005)
    given = {"count": 1, "opening": 3.67, "depth": 0.09}
    charted = size_kerb(0.246, 0.05, 100, RULES, KerbSetting(**given, share=0.45))
    assert charted.flow - charted.bypass == pytest.approx(0.11, abs=0.005)
    assert size_kerb(0.246, 0.05, 100, RULES, KerbSetting(**given)).share < 0.45


def test_what_passes_an_opening_reaches_the_next():
    kerb = size_kerb(0.09, 0.03, 300, RULES, KerbSetting(opening=1, share=0.8))
    assert (kerb.count, kerb.spacing) == (3, 100)
    assert kerb.flow == pytest.approx(0.03 * (1 + 0.2 + 0.04))
    assert Gutter(0, 50, 0).manning_flow(kerb.depth, 0.0149, 0.03) == pytest.approx(kerb.flow)


def test_a_kerb_has_the_shortest_opening_and_more_outlets_if_the_water_spreads():
    kerb = size_kerb(0.09, 0.03, 300, RULES, KerbSetting())
    shorter = size_kerb(0.09, 0.03, 300, RULES, KerbSetting(opening=kerb.opening - 0.1))
    assert shorter.share < 0.85 <= kerb.share
    narrow = size_kerb(0.09, 0.03, 300, RULES, KerbSetting(max_spread=0.9 * kerb.spread))
    assert narrow.count > kerb.count
    assert narrow.spread <= 0.9 * kerb.spread


@pytest.mark.parametrize("curve_k", [0, 0.5, 20])
def test_the_inlets_beside_a_sag_are_where_the_road_has_risen(curve_k):
    x = np.linspace(0, sag_offset(0.06, 0.03, curve_k), 2001)
    grades = np.minimum((x[1:] + x[:-1]) / 2 / (100 * curve_k or 1e-9), 0.03)
    assert (grades * np.diff(x)).sum() == pytest.approx(0.06, rel=1e-4)


@pytest.mark.parametrize(
    ("depth", "expected"),
    [(0.25, (0.745, 3.671, 0.516, 0.169)), (0.21, (0.713, 3.513, 0.681, 0.223))],
)
def test_the_trials_of_the_thesis_rough_chute(depth, expected):
    share = rough.parabolic_water_share(depth, 0.35, STONES)
    resistance = rough.smoothness(depth, share, 0.35, STONES) ** -2
    found = (
        share,
        rough.packing(share, 0.35, STONES),
        resistance,
        resistance * 9 / (8 * 9.8 * 0.35),
    )
    assert found == pytest.approx(expected, abs=0.001)


def test_the_thesis_rough_chute():
    setting = ChuteSetting("rough_parabola", stones=STONES, velocity=3)
    chute = size_chute(0.5, math.tan(math.asin(0.35)), 10, RULES, setting)
    assert chute.depth == pytest.approx(0.215, abs=0.0005)
    assert chute.width == pytest.approx(2.125, rel=0.02)  # printed for a depth of 0.22 m
    assert rough.parabolic_critical_depth(0.5, 0.195) == pytest.approx(0.254, abs=0.001)


def test_a_rough_rectangle_carries_its_flow_and_is_slower_than_concrete():
    chute = size_chute(0.5, 0.4, 10, RULES, ChuteSetting("rough_rectangle", 1.5, stones=STONES))
    share = 1 - 1.3 * math.sin(math.atan(0.4)) + 0.19 * 4 * (1 / 9 / GRAVITY) ** (1 / 3)
    assert share * chute.velocity * 1.5 * chute.depth == pytest.approx(0.5)
    assert chute.velocity < size_chute(0.5, 0.4, 10, RULES, ChuteSetting(width=1.5)).velocity / 2


def test_a_smooth_chute_lies_between_free_fall_and_uniform_flow():
    slick = size_chute(0.2, 0.5, 6, RULES, ChuteSetting(manning_n=1e-6))
    assert slick.sill_energy == pytest.approx(1.5 * (1 / 9 / GRAVITY) ** (1 / 3))
    energy = slick.depth + slick.velocity**2 / (2 * GRAVITY)
    assert energy == pytest.approx(slick.sill_energy + 3, rel=0.002)
    long = size_chute(0.2, 0.5, 200, RULES, ChuteSetting())
    assert Gutter(0.6, 0, 0).manning_flow(long.depth, 0.0149, 0.2**0.5) == pytest.approx(0.2)


@pytest.mark.parametrize("kind", ["roadside", "toe"])
@pytest.mark.parametrize("slope", [0.001, 0.004, 0.013, 0.035])
@pytest.mark.parametrize("length", [4, 23, 71, 240])
def test_the_quick_capacity_is_safe_and_wastes_little(kind, slope, length):
    setting = ditches.Setting(kind, yearly_rain_mm=1200)
    flow = safe_flow(slope, length, RULES, setting)
    within, beyond = (
        ditches.size_ditch(share * flow, slope, length, RULES, setting) for share in (1, 1.12)
    )
    assert within.depth - within.water_depth >= 0.09 > beyond.depth - beyond.water_depth


def test_a_vanishing_flow_at_the_head_is_as_good_as_none():
    found = [varied_flow(Gutter(0, 2, 0.5), 0.1, 50, 0.02, 0.015, head) for head in (1e-30, 0)]
    assert [p.depth for p in found[0]] == pytest.approx([p.depth for p in found[1]], abs=1e-6)
