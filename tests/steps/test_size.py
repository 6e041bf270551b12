import numpy as np
import pytest
from pytest import approx
from synthetic import rows, run, table

SITE = {"z_bed": 100.0, "slope_bed": 0.02, "xsection": "-25:5 -5:0 5:0 25:5"}
PERIODS = {"t_minor_yr": 35.3, "t_major_yr": 70.6, "t_brg_yr": 139.5}


def size(inputs=None, **values):
    given = table(**{name: [value] for name, value in (SITE | values).items()})
    return rows(run("size", INPUT=given, **inputs or {})["OUTPUT"])[0]


def by_class(flow, **values):
    flows = {"q_min_m3s": flow, "q_maj_m3s": 1.1 * flow, "q_brg_m3s": 1.2 * flow}
    return size(**PERIODS, **flows, q_m3s=flow, **values)


def test_a_trickle_gets_the_standards_least_pipe():
    found = size(q_m3s=0.1)
    assert (found["structure"], found["shape"], found["span_m"]) == ("culvert", "circular", 0.9)
    assert found["barrel_m"] == approx(8 + 2 * 1.5 * (0.9 + 0.6))


def test_the_headwater_of_a_box_by_hand():
    found = size(q_m3s=9.0)
    assert (found["shape"], found["span_m"], found["rise_m"]) == ("box", 2.5, 1.5)
    # HDS-5's unsubmerged equation, which HY-8's polynomial follows to a few per cent.
    critical_head = 1.5 * ((9 / 2.5) ** 2 / 9.81) ** (1 / 3)
    depth = critical_head + 1.5 * (0.026 * 1.811 * 9 / (3.75 * 1.5**0.5) - 0.5 * 0.02)
    assert found["z_head"] - found["z_inlet"] == approx(depth, rel=0.03)


@pytest.mark.parametrize("slope", [0.001, 0.02, 0.3])
def test_every_culvert_keeps_the_limits_and_grows_with_the_flow(slope):
    openings = []
    for flow in np.geomspace(0.05, 55, 30):
        found = size(q_m3s=float(flow), slope_bed=slope)
        if found["structure"] == "culvert":
            assert found["z_head"] - found["z_inlet"] <= 1.2 * found["rise_m"] + 1e-3
            assert found["depth_m"] <= 0.75 * found["rise_m"] + 1e-3 and found["v_out_ms"] <= 6
            openings.append(found["span_m"] * found["rise_m"])
    assert len(openings) > 25 and np.corrcoef(np.log(openings), range(len(openings)))[0, 1] > 0.9


def test_the_size_before_the_chosen_one_fails_and_the_note_says_why():
    assert "Ø0.90 m pipe fails. Headwater over rise" in size(q_m3s=1.6)["notes"]
    smaller = size(q_m3s=1.6, shape="circular", span_m=0.9, locked="shape span_m")
    assert (smaller["span_m"], smaller["status"]) == (0.9, "warning")


def test_on_a_torrent_the_barrel_is_flattened_and_the_drop_is_said():
    found = size(q_m3s=5.0, slope_bed=0.3)
    assert found["slope_bar"] < 0.1 and "above the bed" in found["notes"]


def test_high_tailwater_gives_outlet_control():
    found = size(q_m3s=1.0, z_tail=101.0, locked="z_tail")
    assert found["control"] == "outlet" and found["z_head"] > 101


@pytest.mark.parametrize(
    ("flow", "structure", "years", "factor"),
    [(1.0, "culvert", 35.3, 1), (10.0, "culvert", 70.6, 1.1), (200.0, "bridge", 139.5, 1.2)],
)
def test_the_return_period_follows_the_structure(flow, structure, years, factor):
    found = by_class(flow)
    assert (found["structure"], found["return_yr"]) == (structure, years)
    assert found["q_m3s"] == approx(factor * flow)


def test_the_streams_importance_is_a_floor_on_the_class():
    assert by_class(1.0, area_km2=5.0)["return_yr"] == 70.6
    assert by_class(1.0, importance="bridge")["structure"] == "bridge"


@pytest.mark.parametrize("locked", ["q_m3s", ""])
def test_the_engineers_flow_is_the_one_designed_for(locked):
    flows = {"q_min_m3s": 1.0, "q_maj_m3s": 1.1, "q_brg_m3s": 1.2}
    found = size(**PERIODS, **flows, q_m3s=9.0, locked=locked)
    assert (found["q_m3s"], found["span_m"], found["q_method"]) == (9.0, 2.5, "given")


def test_locked_barrels_share_the_flow():
    twin, single = size(q_m3s=3.2, barrels=2, locked="barrels"), size(q_m3s=1.6)
    assert (twin["barrels"], twin["span_m"], twin["hw_in_m"]) == (2, 1.2, single["hw_in_m"])


def test_a_low_road_gets_a_lower_culvert_before_it_is_raised():
    free, low = size(q_m3s=3.0), size(q_m3s=3.0, z_road=101.6)
    assert free["rise_m"] > low["rise_m"] == 1.0
    assert (low["cover_m"], low["raise_m"]) == approx((0.6, 0), abs=0.002)


def test_with_no_room_the_height_to_raise_the_road_is_enough():
    found = size(q_m3s=20.0, z_road=101.5)
    assert found["raise_m"] == approx(found["rise_m"] + 0.6 - 1.5, abs=0.01)
    assert "raise it by" in found["notes"] and "m higher" in found["alternates"]
    assert size(q_m3s=20.0, z_road=101.5 + found["raise_m"])["raise_m"] == 0


def test_a_road_at_the_bed_gets_a_ford_where_that_is_allowed():
    ford = by_class(3.0, z_road=100.2)
    assert (ford["structure"], ford["return_yr"], ford["governs"]) == ("ford", 70.6, "Cover")
    for inputs in ({"FORDS": False}, {"STANDARD": "general"}):
        assert size(inputs, q_m3s=3.0, z_road=100.2)["raise_m"] > 1


def test_the_governing_rule_and_the_alternatives_are_recorded():
    found = size(q_m3s=1.6)
    assert found["governs"] == "Headwater over rise"
    assert found["alternates"] == "Ø1.50 m pipe; Ø1.80 m pipe"
    assert size(q_m3s=0.1)["governs"] == "Least dimension"


def test_without_debris_several_barrels_may_be_the_smallest():
    assert size({"DEBRIS": False}, q_m3s=7.0)["barrels"] > 1 == size(q_m3s=7.0)["barrels"]


def test_sediment_and_blockage_enlarge_the_culvert():
    tripled = size(q_m3s=3.0)
    bulked, blocked = size({"BULKING": 3.0}, q_m3s=1.0), size(q_m3s=1.0, blockage=2 / 3)
    assert (bulked["q_m3s"], bulked["z_head"]) == (1.0, tripled["z_head"])
    assert blocked["span_m"] > size(q_m3s=1.0)["span_m"]


@pytest.mark.parametrize(
    ("inputs", "shape", "material"),
    [
        ({"MATERIAL": "cmp"}, "circular", "cmp"),
        ({"MATERIAL": "hdpe"}, "circular", "hdpe"),
        ({"SHAPE": "box"}, "box", "concrete"),
        ({"SHAPE": "ellipse"}, "ellipse", "concrete"),
        ({"SHAPE": "pipe_arch"}, "pipe_arch", "cmp"),
    ],
)
def test_a_preferred_shape_or_material_is_used(inputs, shape, material):
    found = size(inputs, q_m3s=1.0)
    assert (found["shape"], found["material"]) == (shape, material)


def test_the_outlets_stone_is_lausheys():
    found = size(q_m3s=3.0)
    assert found["d50_m"] == approx(found["v_out_ms"] ** 2 / (3.1 * 9.81), abs=1e-3)
    assert found["apron_m"] == approx(6 * found["rise_m"])


@pytest.mark.parametrize(("z_road", "least"), [(101.3, 0.6), (104.0, 0.75), (110.0, 0.9)])
def test_the_general_standards_least_pipe_grows_with_its_length(z_road, least):
    assert size({"STANDARD": "general"}, q_m3s=0.05, z_road=z_road)["span_m"] == least


def test_a_flow_of_too_short_a_return_period_is_said():
    assert "the standard asks 139.5" in size(q_m3s=200.0, return_yr=25.0)["notes"]


def test_a_bare_flow_is_sized_with_its_assumptions_said():
    (found,) = rows(run("size", INPUT=table(q_m3s=[1.0]))["OUTPUT"])
    assert found["span_m"] >= 0.9 and found["notes"].count("warning") == 3


@pytest.mark.parametrize(
    "values",
    [
        {"q_m3s": -1.0},
        {"q_m3s": None},
        {"q_m3s": 1.0, "xsection": "1 2 3"},
        {"q_m3s": 1.0, "inlet": "funnel", "locked": "inlet"},
        {"q_m3s": 1.0, "structure": "tunnel", "locked": "structure"},
    ],
)
def test_a_bad_row_gets_an_error(values):
    assert size(**values)["status"] == "error"


@pytest.mark.parametrize("flow", [0.3, 4.0, 9.0, 30.0])
def test_a_locked_material_is_tried_only_in_the_shapes_that_are_made_of_it(flow):
    found = size(q_m3s=flow, material="pvc", manning_n=0.011, locked="material, manning_n")
    assert found["status"] != "error", found["notes"]
    assert found["structure"] == "bridge" or found["shape"] == "circular"
