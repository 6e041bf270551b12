"""What one tool wrote must not mislead the next after the engineer's edit."""

import pytest
from cauce.engine.progress import Progress
from cauce.engine.steps.basin_floods import replacement_flows
from cauce.engine.steps.records import Record
from cauce.engine.steps.tools import TOOLS
from pytest import approx
from synthetic import rows, run, table

SITE = {"z_bed": 100.0, "slope_bed": 0.01, "z_road": 104.0}
BASIN = {"area_km2": 0.5, "tc_min": 20.0, "runoff_c": 0.5, "cn": 80.0}
PIPE = {"shape": "circular", "span_m": 1.8, "barrel_m": 20.0, "z_inlet": 99.5, "z_outlet": 99.4}
DITCH = "0:3 2:0 3:0 5:3"


def typed(**values):
    return table(**{name: [value] for name, value in values.items()})


def through(tool, given, **inputs):
    return run(tool, INPUT=given, **inputs)["OUTPUT"]


def row(tool, given, **inputs):
    return rows(through(tool, given, **inputs))[0]


def edited(layer, **values):
    layer.features[0].values.update(values)
    return layer


def test_a_larger_flow_is_checked_under_its_own_tailwater():
    site = SITE | {"slope_bed": 0.001, "xsection": DITCH}
    sized = through("size", typed(**site, q_m3s=2.0))
    assert "lock z_tail" not in row("checkculverts", sized)["notes"]
    found = row("checkculverts", edited(sized, q_m3s=3.0, locked="q_m3s"))
    fresh = row("checkculverts", edited(sized, z_tail=None))
    assert found["z_tail_chk"] == approx(fresh["z_tail_chk"], abs=0.001)
    assert "lock z_tail" in found["notes"]


def test_a_locked_class_flow_is_designed_for(rainfall):
    flows = through("flows", typed(**SITE, **BASIN | {"area_km2": 0.1}), RAINFALL=rainfall)
    found = row("size", edited(flows, q_min_m3s=5.0, locked="q_min_m3s"))
    assert (found["q_m3s"], found["span_m"]) == (5.0, 1.8)


def test_a_replacement_is_for_a_locked_class_flow_as_a_new_culvert_is(rainfall):
    flows = through("flows", typed(**SITE, **BASIN | {"area_km2": 0.3}), RAINFALL=rainfall)
    edited(
        flows, q_min_m3s=9.0, q_maj_m3s=9.5, q_brg_m3s=10.0, locked="q_min_m3s q_maj_m3s q_brg_m3s"
    )
    record = Record.scratch("checkculverts", flows.features[0].values)
    new = row("size", flows)["q_m3s"]
    assert new >= 9.0 and new in replacement_flows(record, record.number("q_m3s")).values()


@pytest.mark.parametrize(("flow", "slope"), [(0.5, 0.3), (7.35, 0.4), (32.0, 0.04)])
def test_raising_the_road_once_is_enough(flow, slope):
    site = {"z_bed": 100.0, "slope_bed": slope, "q_m3s": flow, "structure": "culvert"}
    low = row("size", typed(**site, z_road=101.6, locked="structure"))
    size = {name: low[name] for name in ("shape", "span_m", "rise_m", "barrels")}
    high = typed(**site, **size, z_road=101.6 + low["raise_m"], locked=" ".join(size))
    again = row("size", high)
    assert low["raise_m"] > 0 and (again["raise_m"], again["barrel_m"]) == (0, low["barrel_m"])


def test_a_box_checked_at_a_pipes_return_period_is_warned_of(rainfall):
    box = typed(**SITE, **BASIN, shape="box", span_m=2.0, rise_m=2.0)
    found = row("checkculverts", through("flows", box, RAINFALL=rainfall))
    assert f"major class, {found['q_maj_m3s']:.3f}" in found["notes"]


def test_the_check_keeps_the_standards_freeboard_under_the_road():
    pipe = typed(**PIPE | {"span_m": 1.2}, q_m3s=2.3, z_road=101.4)
    assert "Road above headwater" in row("checkculverts", pipe, STANDARD="general")["fails"]


def test_a_hydrograph_clears_the_other_methods_flows(rainfall):
    flows = through("flows", typed(**BASIN), RAINFALL=rainfall)
    found = row("hydrograph", flows, RAINFALL=rainfall)
    assert found["q_m3s"] > 0 and found["q500_m3s"] is None and found["q_high_m3s"] is None


def test_a_ford_carries_the_bulked_flow():
    bulked, plain = (
        row("fords", typed(z_bed=100.0, slope_bed=0.02, q_m3s=flow, bulking=factor))
        for flow, factor in ((3.0, 2.0), (6.0, 1.0))
    )
    assert bulked["span_m"] == plain["span_m"]


def test_a_tailwater_typed_as_a_depth_is_warned_of():
    assert "if it is a depth" in row("checkculverts", typed(**PIPE, q_m3s=1.0, z_tail=1.5))["notes"]


def test_the_tailwater_of_a_buried_outlet_stands_on_the_bed():
    site = {"slope_bed": 0.002, "xsection": DITCH, "q_m3s": 1.5}
    buried, level = (row("checkculverts", typed(**PIPE, **site, z_bed=z)) for z in (100.02, 99.42))
    assert buried["z_tail_chk"] == approx(level["z_tail_chk"] + 0.6, abs=0.002)


def test_the_blockage_that_was_allowed_for_is_the_one_checked():
    sized = through("size", typed(**SITE, q_m3s=6.3), BLOCKAGE=0.3)
    found = row("checkculverts", sized)
    assert (found["verdict_b"], found["z_head_b"]) == ("pass", rows(sized)[0]["z_head"])


def test_locked_inverts_stand_for_a_missing_bed():
    given = typed(q_m3s=3.0, z_road=101.0, z_inlet=100.0, z_outlet=99.9, locked="z_inlet z_outlet")
    found = row("size", given)
    assert found["raise_m"] > 0 and found["d50_m"] < 1


def test_a_new_structure_loses_the_old_ones_verdict():
    checked = through("checkculverts", typed(**PIPE | {"span_m": 0.9}, **SITE, q_m3s=3.0))
    found = row("size", checked)
    assert (rows(checked)[0]["verdict"], found["verdict"], found["priority"]) == (
        "fail",
        None,
        None,
    )
    assert "[checkculverts]" not in found["notes"]


def test_a_comma_is_not_thousands_on_the_word_of_another_column(rainfall):
    found = row("flows", typed(area_km2="1,250", tc_min="20", runoff_c="0.5"), RAINFALL=rainfall)
    assert found["status"] == "error" and "decimals or thousands" in found["notes"]


def test_a_time_under_the_standards_least_is_warned_of(rainfall):
    found = row("flows", typed(**BASIN | {"tc_min": 5.0}), RAINFALL=rainfall)
    assert "under the standard's least" in found["notes"]


def test_an_idf_whose_two_columns_disagree_says_which_is_used(rainfall):
    idf = run("idf", RAINFALL=rainfall)["OUTPUT"]
    assert "disagree" not in (row("flows", typed(**BASIN), IDF=idf)["notes"] or "")
    for feature in idf.features:
        feature.values["rain_mm"] *= 2
    assert "i_mm_h is used" in row("flows", typed(**BASIN), IDF=idf)["notes"]


def test_a_factor_that_cannot_apply_is_warned_of(rainfall):
    said = []
    given = {"INPUT": typed(**BASIN), "IDF": run("idf", RAINFALL=rainfall)["OUTPUT"]}
    TOOLS["flows"].run(given | {"FIXED_INTERVAL": 1.13}, Progress(warn=said.append))
    assert "FIXED_INTERVAL" in str(said)
