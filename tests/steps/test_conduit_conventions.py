"""What the tools for ditches, drains, channels and pipes have in common."""

import pytest
from cauce.engine.design.site import Check
from cauce.engine.errors import CauceError
from cauce.engine.language import tr, using
from cauce.engine.steps.tools import TOOLS
from cauce.engine.steps.typed_values import diameters_mm
from cauce.engine.styles.looks import look_of
from pytest import approx
from synthetic import lines, points, rows, table

RUN = {"length_m": [100.0], "slope": [0.02]}
SEEPAGE = {"DEPTH": 1.5, "OTHER_INFLOW": 1.0}
FLOWS = {tool: {} for tool in ("ditchsize", "kerbs", "chutes", "channels")} | {"subdrains": SEEPAGE}
STREET = [(0, 0, 101), (100, 0, 100)]


def made(tool, given, **inputs):
    return TOOLS[tool].run({"INPUT": given, **inputs}, wanted=["OUTPUT"])["OUTPUT"]


def first(tool, given, **inputs):
    return rows(made(tool, given, **inputs))[0]


def edit(layer, **values):
    layer.features[0].values.update(values)
    return layer


def supply(path, level=100.0, **columns):
    nodes = points(path[0][:2], path[-1][:2], z_supply=[level, None], demand_ls=[None, 5.0])
    return made("pipes", lines(path, **columns), NODES=nodes)


def sewer(path=STREET, **columns):
    return made("sewers", lines(path, **columns), INLETS=points((0, 0), q_add_m3s=[0.2]))


@pytest.mark.parametrize(
    "tool", [*FLOWS, "sewers", "sewercases", "roofs", "blocks", "pipes", "pumps"]
)
def test_the_main_layer_is_output_and_diameters_are_in_millimetres(tool):
    assert TOOLS[tool].outputs[0].name == "OUTPUT"
    assert {p.unit for p in TOOLS[tool].parameters if p.name == "DIAMETERS"} <= {"mm"}


@pytest.mark.parametrize(
    ("tool", "result"),
    [
        *(("ditchsize", "dit_yn_m"), ("kerbs", "krb_y_m"), ("chutes", "chu_y_m")),
        *(("channels", "slope_crit"), ("subdrains", "sd_need_mm")),
    ],
)
def test_a_typed_slope_length_and_roughness_are_read(tool, result):
    given = table(q_m3s=[0.05] * 2, slope=[0.2] * 2, length_m=[50.0] * 2, manning_n=[0.012, 0.024])
    smooth, rough = rows(made(tool, given, **FLOWS[tool]))
    assert rough[result] > 1.1 * smooth[result]


def test_a_single_sewer_reads_a_typed_slope():
    given = table(diam_m=[0.6], y_sew_m=[0.6], slope=[0.005])
    assert first("sewercases", given)["q_m3s"] == approx(0.434, abs=0.001)


@pytest.mark.parametrize("tool", FLOWS)
def test_a_line_that_is_flat_and_then_steep_is_not_passed_at_its_mean_slope(tool):
    bent, even = ([(0, 0, 112), (100, 0, z), (200, 0, 100)] for z in (111.9, 106.1))
    found = rows(made(tool, lines(bent, even, q_m3s=[0.05] * 2), **FLOWS[tool]))
    assert ["up to 5.90 m off" in (row["notes"] or "") for row in found] == [True, False]


def test_the_unit_of_z_that_a_warning_asks_for_can_be_given():
    given = lines([(0, 0, 110), (100, 0, 100)], q_m3s=[0.05])
    assert first("kerbs", given, Z_UNIT="feet")["slope"] == approx(0.03048, rel=0.002)


def test_an_edit_of_a_filled_value_is_kept_and_the_rest_follow_the_parameters():
    sized = made("ditchsize", table(**RUN, area_ha=[1.0]), INTENSITY=90, RUNOFF_C=0.6)
    again = first("ditchsize", edit(sized, dit_kind="crown", runoff_c=0.8), INTENSITY=180)
    assert (again["dit_work"], again["q_m3s"]) == ("crown", 0.4)


def test_a_flow_that_contradicts_its_area_and_rain_warns_unless_it_is_locked():
    given = table(**RUN, q_m3s=[0.1], area_km2=[0.01], runoff_c=[0.6], i_mm_h=[90.0], locked=[""])
    assert "give 0.1500 m³/s" in first("ditchsize", given)["notes"]
    assert "0.1500" not in first("ditchsize", edit(given, locked="q_m3s"))["notes"]


def test_what_another_tool_filled_in_is_taken_as_given():
    ditch = made("ditchsize", table(**RUN, area_km2=[0.01]), INTENSITY=90, RUNOFF_C=0.6)
    assert first("channels", ditch, FLOW=0.01)["q_m3s"] == 0.15


def test_each_tool_sizes_only_its_own_works_of_a_road():
    given = table(
        dit_work=["ditch", "kerb", "chute"], q_m3s=[0.05] * 3, slope=[0.2] * 3, length_m=[50.0] * 3
    )
    for tool in ("ditchsize", "kerbs", "chutes"):
        given = made(tool, given)
    sized = [[bool(row[n]) for n in ("dit_h_m", "krb_count", "chu_wall_m")] for row in rows(given)]
    assert sized == [[True, False, False], [False, True, False], [False, False, True]]


def test_a_kerb_that_floods_a_lane_is_not_ok():
    row = first("kerbs", table(q_m3s=[0.2], slope=[0.01], length_m=[100.0]))
    assert row["krb_y_m"] < row["krb_h_m"]
    assert (row["krb_t_m"] > 3, row["status"]) == (True, "warning")


def test_a_typed_size_is_checked_and_not_replaced():
    roof = first("roofs", table(roof_m2=[300.0], down_mm=[50], i_mm_h=[150.0]), INTENSITY=10)
    drain = first("subdrains", table(**RUN, diam_mm=[25.0]), **SEEPAGE)
    (pipe,), (main,) = rows(sewer(diam_m=[0.2])), rows(supply(STREET, 130, diam_mm=[25.0]))
    sizes = roof["down_mm"], roof["i_mm_h"], drain["diam_mm"], pipe["diam_m"], main["diam_mm"]
    assert sizes == (50, 150, 25, 0.2, 25)
    assert {row["status"] for row in (roof, drain, pipe, main)} == {"warning"}


def test_the_report_fails_a_downpipe_that_was_made_smaller():
    roofs = made("roofs", table(roof_m2=[300.0]), INTENSITY=100)
    page = TOOLS["report"].run({"ROOFS": edit(roofs, down_mm=50)}, wanted=["REPORT"])["REPORT"]
    assert "Fails" in page


@pytest.mark.parametrize("way", [1, -1])
def test_a_crest_or_a_hollow_between_two_nodes_is_found(way):
    def notes(level):
        path = [(0, 0, 99), (100, 0, level), (400, 0, 70)]
        nodes = points((0, 0), (400, 0), z_supply=[100.0, None], demand_ls=[None, 5.0])
        return first("pipes", lines(path[::way]), NODES=nodes)["notes"]

    assert "At 100 m along the pipe, a crest" in notes(110)
    assert "At 100 m along the pipe, a hollow has a static pressure of 80.0 m" in notes(20)
    assert "along the pipe" not in notes(90)


def test_a_dip_in_a_sewers_own_z_is_found():
    assert "At 30 m along" in rows(sewer([(0, 0, 101), (30, 0, 99.5), (100, 0, 100)]))[0]["notes"]


def test_drains_that_meet_share_a_box_and_the_lower_is_told_of_the_flow():
    upper, lower = [(0, 0, 102), (90, 0, 101)], [(180, 0, 100), (90, 0, 101)]
    given = lines(upper, lower, q_add_ls=[3.0, 1.0])
    drains = made("subdrains", given, DEPTH=1.5)
    assert [(r["sd_boxes"], "3.000 L/s" in r["notes"]) for r in rows(drains)] == [
        (2, False),
        (1, True),
    ]
    assert rows(made("subdrains", drains, DEPTH=1.5)) == rows(drains)


@pytest.mark.parametrize("text", ["50,75", "0.3 0.45", "4 6", ""])
def test_diameters_that_may_be_misread_are_refused(text):
    with pytest.raises(CauceError, match=r"millimetres|decimals or part"):
        diameters_mm(text, 25, 2000)


def test_a_broken_rule_does_not_print_its_value_as_its_limit():
    text = str(Check("Velocity (m/s)", 3.004, 3.0, True))
    assert text == "Velocity (m/s) is 3.004, and must be at most 3.000"
    with using("es"):
        assert "es 3.004" in tr(text)


def test_each_layer_is_known_by_its_fields():
    layers = {
        "SEWERS": sewer(),
        "PIPES": supply(STREET, 130),
        "SUBDRAINS": made("subdrains", lines(STREET), **SEEPAGE),
        "OPEN_CHANNELS": made("channels", lines(STREET), FLOW=1),
    }
    for name, layer in layers.items():
        assert look_of(layer.columns, layer.geometry, "OUTPUT").outputs == (name,)


def test_a_suction_without_even_an_entry_warns():
    station = {"duty_ls": 10.0, "z_intake": 0.0, "z_pump": 2.0, "z_deliver": 20.0, "main_m": 200.0}
    station |= {"main_mm": 100.0, "suct_m": 5.0, "suct_mm": 150.0, "npsh_rq_m": 2.0}
    given = table(**{name: [value] * 2 for name, value in station.items()}, suct_fit=["", "entry"])
    assert [row["status"] for row in rows(made("pumps", given, ALTITUDE=0))] == ["warning", "ok"]
