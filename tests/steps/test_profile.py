"""The profile and exportras tools."""

import numpy as np
import pytest
import shapely
from cauce.engine.cli import main
from cauce.engine.errors import CauceError
from cauce.engine.formats.hecras.geometry import read_geometry
from cauce.engine.formats.layers import read_layer
from cauce.engine.hydraulics.profiles import solve
from cauce.engine.hydraulics.reach import Boundary, Flood
from cauce.engine.report import profiles
from cauce.engine.report.river_figures import bridge_outline, section_plot
from cauce.engine.steps.reaches import read_reaches
from cauce.engine.steps.records import Edit
from pytest import approx
from ras_project import ORIGINALS, project
from river_models import load
from synthetic import rows, run, table

TRAPEZOID = ((0, 5), (10, 0), (20, 0), (30, 5))
ONE_PIXEL = (
    "data:image/png;base64,"
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABAQAAAAA3bvkkAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg=="
)


@pytest.fixture
def no_plots(monkeypatch):
    for name in ("section_plot", "profile_plot"):
        monkeypatch.setattr(profiles, name, lambda *_: ONE_PIXEL)


pytestmark = pytest.mark.usefixtures("no_plots")


def manning(depth, slope=0.002):
    area = depth * (10 + 2 * depth)
    return area * (area / (10 + 2 * depth * 5**0.5)) ** (2 / 3) * slope**0.5 / 0.03


def sections(places=(200, 100, 0, -100), slope=0.002, shape=TRAPEZOID, **columns):
    ground = [" ".join(f"{x}:{100 + z + slope * at:.3f}" for x, z in shape) for at in places]
    given = {"crossing": 7, "n_channel": 0.03, "river_m": list(places), "ground": ground} | columns
    return table(**{k: v if isinstance(v, list) else [v] * len(places) for k, v in given.items()})


def profile(layer=None, **inputs):
    return rows(run("profile", SECTIONS=layer or sections(), **inputs)["OUTPUT"])


def depths(found):
    return [row["z_water"] - row["z_thalweg"] for row in found]


@pytest.mark.parametrize("model", ORIGINALS)
def test_a_plan_gives_the_levels_of_its_converted_model(shared, model):
    folder = shared / "reference" / "rivers"
    found = rows(run("profile", PLAN=str(folder / "originals" / ORIGINALS[model]))["OUTPUT"])
    reach, floods, _ = load(folder / f"{model}.json")
    expected = {(f.name, level.section): level for f in floods for level in solve(reach, f)}
    computed = {(r["profile"], r["section"]): r for r in found if r["status"] != "error"}
    assert computed.keys() == expected.keys()
    for key, level in expected.items():
        assert computed[key]["z_water"] == approx(level.z_water, abs=6e-4)
        assert computed[key]["z_energy"] == approx(level.z_energy, abs=6e-4)


def test_encroached_profiles_are_refused_and_the_natural_one_runs(shared):
    made = run("profile", PLAN=str(shared / "reference/rivers/originals/beaver_creek/FLODENCR.P02"))
    for row in rows(made["OUTPUT"]):
        refused = row["z_water"] is None and "encroachments" in row["notes"]
        assert refused == (row["profile"] != "PF#1")
    assert "encroachments" in made["REPORT"]


def test_each_typed_flow_runs_at_its_normal_depth_and_a_rerun_changes_nothing():
    flows = f"low={manning(1)}; {manning(2.5):.4f}"
    made = run("profile", SECTIONS=sections(owner="me"), FLOWS=flows)["OUTPUT"]
    found = rows(made)
    assert depths(found) == approx([1] * 4 + [2.5] * 4, abs=0.002)
    assert {(row["status"], row["owner"]) for row in found} == {("ok", "me")}
    assert found[0]["profile"] == "low" and "bed slope, 0.002000" in found[3]["notes"]
    assert profile(made, FLOWS=flows) == found
    assert depths(profile(made, FLOWS=str(manning(2)))) == approx([2] * 4, abs=0.002)


def test_flows_come_from_the_crossings_or_else_from_the_sections():
    layer = sections(q_m3s=[10.0, None, 15.0, None])
    assert [row["q_xs_m3s"] for row in profile(layer)] == [10, 10, 15, 15]
    crossings = table(id=[3, 7], q_m3s=[1.0, 20.0], q_rare_m3s=[2.0, 30.0], bulking=[1.0, 1.5])
    found = profile(layer, CROSSINGS=crossings)
    assert {(row["profile"], row["q_xs_m3s"]) for row in found} == {("design", 30), ("check", 45)}


def test_boundaries_are_levels_slopes_or_locked_levels():
    found = profile(FLOWS="10 20", DOWN_LEVEL="103; 104")
    assert (found[3]["z_water"], found[7]["z_water"]) == (103, 104)
    assert depths(profile(FLOWS=str(manning(2, 0.0005)), DOWN_SLOPE=0.0005))[-1] == approx(2)
    lake = table(id=[7], q_m3s=[10.0], z_tail=[103.2], locked=["z_tail"])
    assert profile(CROSSINGS=lake)[-1]["z_water"] == 103.2
    locked = sections(z_water=[None, None, None, 103.5], locked="z_water")
    assert [r["z_water"] for r in profile(locked, FLOWS="1")] == approx([103.5] * 4, abs=0.002)


def test_a_steep_reach_is_flagged_unless_it_is_run_as_supercritical():
    given = {"SECTIONS": sections(slope=0.04), "FLOWS": str(manning(1, 0.04))}
    made = run("profile", **given)
    assert {(r["xs_flags"], r["status"]) for r in rows(made["OUTPUT"])} == {("critical", "warning")}
    assert "at critical depth" in made["REPORT"]
    for regime in ("supercritical", "mixed"):
        found = rows(run("profile", **given, REGIME=regime)["OUTPUT"])
        assert depths(found) == approx([1] * 4, abs=0.002)


def test_an_overtopped_section_is_flagged():
    made = run("profile", SECTIONS=sections(section=["<a>", "b", "c", "d"]), FLOWS="900")
    assert {row["xs_flags"] for row in rows(made["OUTPUT"])} == {"overtopped"}
    assert "overtops" in made["REPORT"] and "<a>" not in made["REPORT"]


def test_a_balance_that_jumps_at_a_crest_is_flagged_unconverged():
    layer = sections((2000, 0), 0, ((0, 9), (0, 0), (100, 0), (100, 9)))
    layer.columns["ineffect"], layer.features[0].values["ineffect"] = "text", "10:100:102.1"
    made = run("profile", SECTIONS=layer, FLOWS="20", DOWN_LEVEL="102", FRICTION="arithmetic")
    assert [(r["xs_flags"], r["status"]) for r in rows(made["OUTPUT"])] == [
        ("unconverged", "warning"),
        (None, "ok"),
    ]
    assert "did not converge" in made["REPORT"]


@pytest.mark.parametrize(
    "shape", [{"WIDTH": 10, "SIDE_SLOPE": 2}, {"GROUND": "0:5 10:0 20:0 30:5"}]
)
def test_direct_step_agrees_with_the_standard_step_and_stops_near_normal_depth(shape):
    given = {"FLOW": manning(2), "SLOPE": 0.002, "MANNING": 0.03, "START_DEPTH": 4}
    curve = rows(run("directstep", **given, **shape)["OUTPUT"])
    assert curve[-1]["y_step_m"] == approx(2.02, abs=1e-3)
    places = list(range(1200, -1, -50))
    layer = sections(places, k_contract=0, k_expand=0)
    found = profile(layer, FLOWS=str(manning(2)), DOWN_LEVEL="104")
    direct = np.interp(places, [-r["x_step_m"] for r in curve], [r["y_step_m"] for r in curve])
    assert depths(found) == approx(direct, abs=0.002)


@pytest.mark.parametrize(
    ("inputs", "cause"),
    [
        ({}, "no flows"),
        ({"FLOWS": "50,80"}, "comma"),
        ({"FLOWS": "-3"}, "above zero"),
        ({"PLAN": "river.p01"}, "clear SECTIONS"),
    ],
)
def test_bad_input_is_named(inputs, cause):
    with pytest.raises(CauceError, match=cause):
        profile(**inputs)


def test_a_reach_without_fall_fails_and_the_other_finishes():
    layer = sections()
    layer.features += sections(slope=0, crossing=8).features
    found = profile(layer, FLOWS="20")
    assert [row["status"] for row in found] == ["ok"] * 4 + ["error"] * 4
    assert "DOWN_SLOPE" in found[-1]["notes"]


@pytest.fixture(scope="module")
def bridged():
    shape = ((0, 8), (10, 2), (78, 2), (82, 0), (98, 0), (102, 2), (130, 2), (140, 8))
    layer = sections((200, 100, 40, 0, -40, -100, -200), shape=shape)
    row = {"id": 7, "z_bed": 100.0, "slope_bed": 0.002, "q_m3s": 300.0, "q_rare_m3s": 400.0}
    row |= {"span_m": 50.0, "structure": "bridge", "locked": "span_m structure"}
    crossing = table(**{name: [value] for name, value in row.items()})
    return {"SECTIONS": layer, "CROSSINGS": run("size", INPUT=crossing, SECTIONS=layer)["OUTPUT"]}


def test_the_profile_runs_through_the_bridge_that_size_designed(bridged):
    made = run("profile", **bridged)["OUTPUT"]
    design = {r["river_m"]: r for r in rows(made) if r["profile"] == "design"}
    natural = {r["river_m"]: r for r in profile(bridged["SECTIONS"], FLOWS="300")}
    (sized,) = rows(bridged["CROSSINGS"])
    rise = max(design[at]["z_water"] - natural[at]["z_water"] for at in (200, 100, 40))
    assert rise == approx(sized["backwat_m"], abs=0.02) and rise > 0.05
    assert [r["section"] for r in design.values() if r["brg_method"]] == ["bridge up"]
    assert "interpolated" in design[0]["notes"]
    assert profile(made, CROSSINGS=bridged["CROSSINGS"]) == rows(made)


def test_an_exported_bridge_gives_the_same_profile(bridged):
    (reach,) = read_geometry(run("exportras", **bridged)["GEOMETRY"], "out.g01")
    flood = Flood("", (300.0,) * len(reach.sections), Boundary("normal", 0.002))
    found = rows(run("profile", **bridged)["OUTPUT"])
    ours = {row["river_m"]: row["z_water"] for row in found if row["profile"] == "design"}
    assert len(reach.bridges) == 1
    for level in solve(reach, flood):
        assert level.z_water == approx(ours[float(level.section)], abs=0.001)


def test_exported_sections_read_back_equal():
    layer = sections(bank_l_m=10, bank_r_m=20, n_left=0.1, ineffect="0:4:104", levee_r="28:105")
    layer.geometry, layer.crs = "LineString", "EPSG:32718"
    for feature in layer.features:
        north = 8_600_000 + feature.values["river_m"]
        feature.wkb = shapely.LineString([(500_030, north), (500_000, north)]).wkb
    text = run("exportras", SECTIONS=layer)["GEOMETRY"]
    (expected,) = read_reaches(Edit(layer, "test", ()).records)
    assert read_geometry(text, "out.g01")[0].sections == expected.reach.sections
    assert text.count("XS GIS Cut Line=2\n  500030.0000000 8") == 4
    twice = run("profile", SECTIONS=layer, FLOWS="5 9")["OUTPUT"]
    assert run("exportras", SECTIONS=twice)["GEOMETRY"] == text


def test_the_export_gives_hecras_numeric_stations_and_points_at_the_banks():
    made = run("exportras", SECTIONS=sections((50, 0), section=["up", "down"], bank_l_m=4))
    assert [row["ras_stn"] for row in rows(made["OUTPUT"])] == ["50", "0"]
    assert read_geometry(made["GEOMETRY"], "out.g01")[0].sections[1].ground[1] == (4, 103)


def test_the_command_line_runs_a_plan_and_draws_it(tmp_path, monkeypatch):
    monkeypatch.undo()
    output = tmp_path / "levels.gpkg"
    assert main(["profile", "--plan", project(tmp_path), "--output", str(output)]) == 0
    assert [row["section"] for row in rows(read_layer(str(output)))] == ["200", "100", "80"] * 2
    assert output.with_suffix(".html").read_text(encoding="utf-8").count("<img") == 4


def test_a_section_plot_takes_a_bridge_and_a_scour_line(shared):
    reach, _, _ = load(shared / "reference" / "rivers" / "beaver_creek.json")
    section = reach.sections[6]
    outline = bridge_outline(reach.bridges[0].upstream, section)
    assert np.nanmax(outline[1]) == approx(216.93 * 0.3048)
    plain = section_plot(section, {"$": 66.0}, outline)
    assert section_plot(section, {"$": 66.0}, outline, ([140, 190], [58, 58])) != plain
