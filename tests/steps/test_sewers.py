import io
import math

import ezdxf
import numpy as np
import openpyxl
import pytest
import shapely
from cauce.engine.errors import CauceError
from cauce.engine.steps.tools import TOOLS
from pyproj import Transformer
from scipy.optimize import brentq
from synthetic import CRS, dem, layer, lines, points, rows, run, table

MINUTES = [5.0, 10.0, 30.0, 60.0, 240.0]
# A power law, which the curves' log-log interpolation follows exactly.
IDF = table(return_yr=[10.0] * 5, dur_min=MINUTES, i_mm_h=[400 / m**0.6 for m in MINUTES])
PATHS = [[(0, 100), (100, 100)], [(100, 180), (100, 100)], [(100, 100), (200, 100)]]
EDITED = "there is no working"


def manning(bore, depth, slope, n=0.013):
    """Flow and velocity, in closed form."""
    angle = 2 * math.acos(1 - 2 * depth / bore)
    area = bore**2 * (angle - math.sin(angle)) / 8
    speed = (area / (angle * bore / 2)) ** (2 / 3) * slope**0.5 / n
    return area * speed, speed


def design(pipes, inlets, wanted=("OUTPUT", "MANHOLES"), **options):
    return TOOLS["sewers"].run(
        {"INPUT": pipes, "INLETS": inlets, "IDF": IDF, **options}, wanted=wanted
    )


def fork(**columns):
    return lines(
        *PATHS,
        **{"z_street_a": [101.0, 100.8, 100.0], "z_street_b": [100.0, 100.0, 99.0], **columns},
    )


def inlets(**columns):
    usual = {
        "area_ha": [1.0, 0.5, 0.8],
        "runoff_c": [0.6, 0.8, 0.5],
        "entry_min": [12.0, 10.0, 10.0],
    }
    return points((0, 100), (100, 180), (104, 104), **{**usual, **columns})


def named(links, **columns):
    starts, ends = zip(*links.split(), strict=True)
    usual = {"length_m": [80.0] * len(starts), "slope": [0.01] * len(starts)}
    return table(from_node=starts, to_node=ends, **{**usual, **columns})


def nodes(names, **columns):
    usual = {"area_ha": 0.5, "runoff_c": 0.6, "entry_min": 10.0}
    return table(node=list(names), **{**{k: [v] * len(names) for k, v in usual.items()}, **columns})


@pytest.fixture(scope="module")
def made():
    return design(fork(), inlets(q_each_m3s=[0.05, 0.2, None], kerb_run_m=[100.0] * 3), ["REPORT"])


def test_time_flow_and_size_follow_a_calculation_by_hand(made):
    first, _, last = rows(made["OUTPUT"])
    flow = 0.6 * 400 / 12**0.6 / 360
    assert manning(0.3, 0.24, 0.01)[0] < flow < manning(0.375, 0.3, 0.01)[0]
    assert (first["diam_m"], first["slope_sew"], first["z_inv_up"]) == (0.375, 0.01, 99.625)
    depth = brentq(lambda y: manning(0.375, y, 0.01)[0] - flow, 0.01, 0.3)
    minutes = 12 + 100 / 60 / manning(0.375, depth, 0.01)[1]
    assert last["tc_min"] == pytest.approx(minutes, abs=0.01)
    assert last["q_m3s"] == pytest.approx(1.4 * 400 / minutes**0.6 / 360, abs=2e-4)
    assert {row["status"] for row in rows(made["OUTPUT"])} == {"ok"}


def test_inlets_are_counted_and_spaced_by_their_capacity(made):
    first, second, third = rows(made["MANHOLES"])[:3]
    assert (first["inlet_need"], first["inl_gap_m"], first["status"]) == (4, 33.3, "warning")
    assert (second["inlet_need"], second["status"]) == (1, "ok")
    assert (third["node_kind"], third["inlet_need"]) == ("inlet", None)


def test_a_kerb_opening_takes_izzards_flow():
    found = design(named("AB"), nodes("A", sill_m=[2.0], sill_y_m=[0.1]))
    assert rows(found["MANHOLES"])[0]["q_take_m3s"] == pytest.approx(
        0.386 * 2 * 0.16**1.5, abs=1e-4
    )


def test_its_own_output_does_not_change(made):
    again = design(made["OUTPUT"], made["MANHOLES"])
    assert (again["OUTPUT"], again["MANHOLES"]) == (made["OUTPUT"], made["MANHOLES"])


@pytest.mark.parametrize("seed", range(3))
def test_every_node_of_a_random_network_balances_and_every_pipe_keeps_its_limits(seed):
    random, count = np.random.default_rng(seed), 40
    below = [int(random.integers(max(0, n - 4), n + 1)) for n in range(count)]
    ground, length = [100.0], random.uniform(30, 110, count).round(1).tolist()
    for node, run_m in zip(below, length, strict=True):
        ground.append(
            round(ground[node] + run_m * float(random.choice([-0.002, 0.004, 0.02, 0.2])), 2)
        )
    pipes = table(from_node=list(range(1, count + 1)), to_node=below, length_m=length)
    area, steady = (random.uniform(0, top, count + 1).round(3).tolist() for top in (0.6, 0.01))
    times = random.uniform(5, 25, count + 1).tolist()
    given = nodes(
        range(count + 1), area_ha=area, q_add_m3s=steady, z_street=ground, entry_min=times
    )
    found = design(pipes, given, ["REPORT"] if seed == 0 else [])
    assert EDITED not in found.get("REPORT", "")
    sewers = rows(found["OUTPUT"])
    for node in rows(found["MANHOLES"]):
        arriving = [pipe for pipe in sewers if pipe["dn_node"] == node["mh_name"]]
        effective = sum(pipe["sum_ca_ha"] for pipe in arriving) + 0.6 * node["area_ha"]
        inflow = sum(pipe["q_fix_m3s"] for pipe in arriving) + node["q_add_m3s"]
        assert node["ca_in_ha"] + node["ca_here_ha"] == pytest.approx(effective)
        assert node["qf_in_m3s"] + node["qf_add_m3s"] == pytest.approx(inflow)
        assert (node["ca_out_ha"], node["qf_out_m3s"]) == pytest.approx((effective, inflow))
        assert node["q_m3s"] <= node["q_sum_m3s"] + 2e-4
        for pipe in (pipe for pipe in sewers if pipe["up_node"] == node["mh_name"]):
            assert (pipe["sum_ca_ha"], pipe["q_fix_m3s"]) == pytest.approx((effective, inflow))
            assert min(pipe["cov_up_m"], pipe["cov_dn_m"]) >= 1 and pipe["v_sew_ms"] <= 5
            assert (
                manning(pipe["diam_m"], 0.8 * pipe["diam_m"], pipe["slope_sew"])[0]
                >= 0.999 * pipe["q_m3s"]
            )
            for above in arriving:
                assert pipe["q_m3s"] >= above["q_m3s"] and pipe["diam_m"] >= above["diam_m"]
                assert (
                    pipe["z_inv_up"] + pipe["diam_m"] <= above["z_inv_dn"] + above["diam_m"] + 1e-9
                )
    outfall = rows(found["MANHOLES"])[0]
    assert (outfall["ca_out_ha"], outfall["qf_out_m3s"]) == pytest.approx(
        (0.6 * sum(area), sum(steady))
    )


def test_the_flow_is_held_where_time_grows_and_area_does_not():
    first, second = rows(design(named("AB BC"), nodes("A"))["OUTPUT"])
    assert second["q_rain_m3s"] < second["q_m3s"] == first["q_m3s"]


def test_a_small_slow_area_that_lowers_the_peak_is_pointed_out():
    given = nodes("ABE", area_ha=[2.0, 2.0, 0.01], entry_min=[10.0, 10.0, 60.0])
    assert "quicker areas" in rows(design(named("AC BC EC CD"), given)["OUTPUT"])[3]["notes"]


def test_a_loop_and_a_loose_line_are_named_and_the_rest_finishes():
    sewers = rows(design(named("AB BC CD BD DE XY"), nodes("ACX"))["OUTPUT"])
    assert [pipe["status"] == "error" for pipe in sewers] == [False, True, True, True, False, True]
    assert "Line 3 is on a loop" in sewers[2]["notes"]
    assert "Line 6 is not connected to an outfall" in sewers[5]["notes"]
    assert sewers[4]["sum_ca_ha"] == 0.6
    assert (
        "upstream has an error" in sewers[4]["notes"] and "in no pipe's flow" in sewers[4]["notes"]
    )


def test_an_uphill_pipe_is_named():
    locks = {"z_inv_up": [98.0, None, None], "z_inv_dn": [98.2, None, None]}
    found = design(fork(**locks, locked=["z_inv_up z_inv_dn", "", ""]), inlets())
    assert [pipe["status"] for pipe in rows(found["OUTPUT"])] == ["error", "ok", "warning"]
    assert "Line 1 runs uphill" in rows(found["OUTPUT"])[0]["notes"]
    rising = rows(design(fork(z_street_b=[100.0, 100.0, 100.5]), inlets())["OUTPUT"])[2]
    assert "Line 3 runs uphill" in rising["notes"] and rising["slope_sew"] > 0


def test_locked_sizes_and_inverts_are_checked():
    locks = {"diam_m": [None, None, 0.3], "z_inv_up": [None, None, 99.5]}
    found = design(fork(**locks, locked=["", "", "diam_m z_inv_up"]), inlets(), ["REPORT"])
    pipe = rows(found["OUTPUT"])[2]
    assert (pipe["diam_m"], pipe["z_inv_up"], pipe["cov_up_m"]) == (0.3, 99.5, 0.2)
    for words in ("surcharged", "too little cover", "starts above", "smaller than one upstream"):
        assert words in pipe["notes"]
    assert "Fails" in found["REPORT"] and EDITED not in found["REPORT"]


def test_a_high_outlet_gives_the_pipe_that_carries_most_and_not_one_that_runs_uphill():
    pipes = fork(z_inv_dn=[None, None, 98.4], locked=["", "", "z_inv_dn"])
    pipe = rows(design(pipes, inlets())["OUTPUT"])[2]
    # Crowns meet at 99.0 m, so only sizes under 0.60 m have any fall.
    assert pipe["diam_m"] == 0.525 and pipe["slope_sew"] == pytest.approx(0.00075)
    assert "surcharged" in pipe["notes"]


def test_a_bad_inlet_stops_only_the_pipes_below_it():
    sewers = rows(design(fork(), inlets(runoff_c=[60.0, 0.8, 0.5]))["OUTPUT"])
    assert [pipe["status"] for pipe in sewers] == ["error", "ok", "error"]


def test_degrees_a_dem_a_tee_and_a_line_drawn_backwards_give_the_same_flows(made, tmp_path):
    move = Transformer.from_crs(CRS, 4326, always_xy=True).transform
    paths = ([(200, 100), (0, 100)], PATHS[1])
    pipes = layer([shapely.LineString([move(*xy) for xy in path]) for path in paths], "EPSG:4326")
    ground = dem(tmp_path / "z.tif", lambda x, y: 100 + (y - x) / 100, 300, 300, 5, origin=(-50, 0))
    with pytest.raises(CauceError, match="outfall is unknown"):
        design(layer([shapely.LineString(p[::-1]) for p in PATHS]), inlets())
    given = points(
        (0, 100), (100, 180), (104, 104), (200, 100), outfall=[0, 0, 0, 1],
        area_ha=[1.0, 0.5, 0.8, None], runoff_c=[0.6, 0.8, 0.5, None],
        entry_min=[12.0, 10, 10, None],
    )  # fmt: skip
    found = design(pipes, given, DEM=ground)
    for name in ("q_m3s", "z_inv_dn", "diam_m"):
        ours, theirs = (sorted(p[name] for p in rows(t["OUTPUT"])) for t in (found, made))
        assert ours == pytest.approx(theirs, abs=2e-3)
    assert design(found["OUTPUT"], found["MANHOLES"], DEM=ground) == found


def test_a_dip_between_manholes_is_found(tmp_path):
    def street(x, y):
        return 100 - x / 100 - np.maximum(0.5 - abs(x - 30) / 20, 0)

    ground = dem(tmp_path / "z.tif", street, 200, 40, 1, origin=(-20.5, -20))
    given = points((0, 0), area_ha=[0.5], runoff_c=[0.6], entry_min=[10.0])
    pipe = rows(design(lines([(0, 0), (98, 0)]), given, DEM=ground)["OUTPUT"])[0]
    assert "At 29 m along the pipe, a dip leaves a cover of 0.53 m" in pipe["notes"]


def test_the_report_withholds_the_working_of_an_edited_pipe(made):
    assert EDITED not in made["REPORT"] and "Passes" in made["REPORT"]
    edited = design(fork(), inlets())
    edited["OUTPUT"].features[0].values["diam_m"] = 0.45
    page = run(
        "report", CROSSINGS=table(id=[1]), SEWERS=edited["OUTPUT"], MANHOLES=edited["MANHOLES"]
    )["REPORT"]
    assert page.count(EDITED) == 1 and "Manholes and inlets" in page


def test_the_export_measures_and_draws_the_network(made):
    files = run(
        "export", CROSSINGS=points((0, 0), id=[1]), SEWERS=made["OUTPUT"], MANHOLES=made["MANHOLES"]
    )
    book = openpyxl.load_workbook(io.BytesIO(files["SCHEDULE"]))
    amounts = [row for row in book["Quantities"].values if "Sewer pipe" in row]
    assert sum(max(v for v in row[1:] if isinstance(v, int | float)) for row in amounts) == 280
    drawing = files["DRAWING"]
    text = drawing.decode("cp1252") if isinstance(drawing, bytes) else drawing
    space = ezdxf.read(io.StringIO(text, newline=None)).modelspace()
    assert len(space.query('*[layer=="CAUCE-SEWERS"]')) == 3


def test_the_four_cases_agree_with_the_textbooks_full_pipe():
    flow, speed = manning(0.6, 0.2, 0.005)
    cases = table(
        diam_m=[0.6, 0.6, 0.6, None, 0.6],
        slope_sew=[0.005, None, 0.005, 0.005, None],
        q_m3s=[None, 0.434, flow, 0.434, None],
        y_sew_m=[0.6, 0.6, None, None, None],
        q_silt_ls=[None, None, 1.0, None, None],
    )
    found = run("sewercases", INPUT=cases)
    third, second, fourth, first, bad = rows(found["OUTPUT"])
    assert third["q_m3s"] == pytest.approx(0.434, abs=5e-4)
    assert second["slope_sew"] == pytest.approx(0.005, abs=5e-5)
    assert (fourth["y_sew_m"], fourth["v_sew_ms"]) == pytest.approx((0.2, speed), abs=1e-3)
    assert "too slow" in fourth["notes"]
    assert (first["diam_m"], bad["status"]) == (0.75, "error")  # 0.60 m would run full
    assert run("sewercases", INPUT=found["OUTPUT"])["OUTPUT"] == found["OUTPUT"]
    assert EDITED not in found["REPORT"]


def test_roof_drains_follow_the_textbooks_tables():
    roofs = table(roof_m2=[400.0, 20.0, 9000.0], downpipes=[2, 1, 1], slope=[0.02, 0.01, 0.01])
    found = run("roofs", INPUT=roofs, INTENSITY=150.0, RUNOFF_C=0.9)
    large, small, huge = rows(found["OUTPUT"])
    assert (large["q_roof_ls"], large["eq_roof_m2"]) == (15, 600)
    assert [large[n] for n in ("down_a_mm", "down_q_mm", "coll_a_mm", "coll_q_mm")] == [
        100,
        100,
        150,
        150,
    ]
    assert (small["down_mm"], small["coll_mm"], huge["status"]) == (75, 75, "error")
    assert (
        run("roofs", INPUT=found["OUTPUT"], INTENSITY=150.0, RUNOFF_C=0.9)["OUTPUT"]
        == found["OUTPUT"]
    )
    assert EDITED not in found["REPORT"]
    drawn = rows(run("roofs", INPUT=layer([shapely.box(0, 0, 20, 10)]), IDF=IDF)["OUTPUT"])[0]
    assert (drawn["roof_m2"], drawn["i_mm_h"]) == pytest.approx((200, 400 / 5**0.6), abs=1e-3)


def test_blocks_split_as_the_textbook_has_it_and_lose_no_area(tmp_path):
    ell = shapely.Polygon([(0, 100), (90, 100), (90, 130), (30, 130), (30, 190), (0, 190)])
    oblong = shapely.Polygon([(140, 0), (200, 0), (200, 60), (100, 60), (100, 0)])
    shapes = [shapely.box(0, 0, 80, 80), oblong, ell, None]
    ground = dem(
        tmp_path / "z.tif", lambda x, y: 100 + (x + y) / 50, 300, 300, 5, origin=(-50, -50)
    )
    found = run("blocks", INPUT=layer(shapes, runoff_c=[0.6] * 4), DEM=ground)
    parts = rows(found["OUTPUT"])
    areas = [sorted(p["area_ha"] for p in parts if p["block"] == block) for block in "123"]
    assert areas[:2] == [[0.16] * 4, [0.09, 0.09, 0.21, 0.21]]
    assert len(areas[2]) == 6 and sum(areas[2]) == pytest.approx(ell.area / 1e4, abs=1e-4)
    assert parts[-1]["status"] == "error" and parts[0]["runoff_c"] == 0.6
    corners = shapely.get_coordinates(
        shapely.from_wkb([f.wkb for f in found["INLETS"].features[:4]])
    )
    assert sorted(corners.round().tolist()) == [[0, 0], [0, 0], [0, 80], [80, 0]]
