"""Branched pressure networks."""

import io
import math
import random
from collections import Counter
from dataclasses import replace

import epanet
import openpyxl
import pytest
import shapely
from cauce.engine.errors import CauceError
from cauce.engine.hydraulics.pressure_pipes import CONSTANTS, friction_loss
from cauce.engine.report.arithmetic import holds
from cauce.engine.report.pipe_chapters import pipes as pipe_chapter
from cauce.engine.report.sheets import Line
from cauce.engine.steps.report_layers import completed, in_crs
from cauce.engine.steps.tools import TOOLS
from cauce.engine.styles.looks import look_of
from synthetic import dem, layer, lines, points, rows, run, table

X, Y = 0, 0
SIZES = "29.4 43.4 57 67.8 81.4 99.4 144.6 180.8 226.2 285 361.8"


def solve(pipes, nodes, **inputs):
    made = TOOLS["pipes"].run({"INPUT": pipes, "NODES": nodes, **inputs}, wanted=())
    return rows(made["OUTPUT"]), {row["node"]: row for row in rows(made["PIPE_NODES"])}


def one_pipe(pipe=None, node=None, **inputs):
    """70 L/s through 1000 m of 250 mm, with C = 100."""
    given = {"from_node": "S", "to_node": "A", "length_m": 1000.0, "diam_mm": 250.0, **(pipe or {})}
    end = {"demand_ls": 70.0, "z_node": 60.0, **(node or {})}
    nodes = table(node=["S", "A"], z_supply=[100.0, None], **{k: [None, v] for k, v in end.items()})
    pipes = table(**{name: [value] for name, value in given.items()})
    found, at = solve(pipes, nodes, **{"HAZEN_C": 100, "MODE": "check", **inputs})
    return found[0], at["A"]


def random_tree(seed, count):
    draw = random.Random(seed)
    pairs = [[f"n{draw.randrange(max(0, i - 4), i)}", f"n{i}"] for i in range(1, count + 1)]
    for pair in pairs:
        draw.shuffle(pair)
    draw.shuffle(pairs)
    pipes = table(
        from_node=[pair[0] for pair in pairs],
        to_node=[pair[1] for pair in pairs],
        length_m=[round(draw.uniform(30, 900), 1) for _ in pairs],
        hazen_c=[draw.choice((100.0, 130.0, 150.0)) for _ in pairs],
        minor_k=[round(draw.uniform(0, 3), 2) for _ in pairs],
    )
    nodes = table(
        node=[f"n{i}" for i in range(count + 1)],
        z_supply=[3300.0] + [None] * count,
        z_node=[3298.0] + [round(draw.uniform(3130, 3200), 2) for _ in pairs],
        demand_ls=[0.0] + [round(draw.uniform(0, 3), 3) * (draw.random() < 0.8) for _ in pairs],
    )
    return pipes, nodes


def village():
    """A main with a branch that starts on its middle, and is drawn towards it."""
    pipes = lines(
        [(X, Y), (X + 1000, Y)], [(X + 400, Y + 300), (X + 400, Y)], fittings=["entry", "2 elbow"]
    )
    nodes = points(
        *((X, Y), (X + 1000, Y), (X + 400, Y + 300)),
        node=["Tank", "School", "Clinic"],
        z_supply=[100.0, None, None],
        z_node=[98.0, 60.0, 70.0],
        demand_ls=[0.0, 5.0, 3.0],
    )
    return pipes, nodes


def test_the_textbook_pipe_loses_13_12_m_by_either_form():
    by_velocity = (
        6.822 / 100**1.852 * 1000 * (0.07 / (math.pi * 0.25**2 / 4)) ** 1.852 / 0.25**1.167
    )
    book, usual = one_pipe(CONSTANT="textbook")[0], one_pipe()[0]
    assert round(book["frict_m"], 2) == round(by_velocity, 2) == 13.12
    assert usual["frict_m"] == pytest.approx(13.12, abs=0.01)


def test_continuity_and_bernoulli_give_the_velocity_and_the_pressure():
    pipe, node = one_pipe()
    assert pipe["v_bore_ms"] == pytest.approx(0.07 / 0.049087, abs=1e-4)
    assert node["press_m"] == pytest.approx(100 - 60 - 13.12, abs=0.01)
    assert node["still_m"] == 40


def test_the_wall_gives_the_c_of_the_textbook_table():
    found = [one_pipe(HAZEN_C=None, WALL=w)[0]["hw_c"] for w in ("very_smooth", "twenty_years")]
    assert found == [140, 100]
    assert one_pipe({"hazen_c": 150.0})[0]["hw_c"] == 150


def test_local_losses_add_to_friction():
    pipe, _ = one_pipe({"fittings": "entry, 2 elbow; gate_valve + enlargement_500", "minor_k": 1.0})
    k = 0.5 + 1.8 + 0.19 + (1 - 0.25) ** 2 + 1
    assert pipe["sum_k"] == pytest.approx(k)
    assert pipe["local_m"] == pytest.approx(0.811 * 0.07**2 * k / (9.81 * 0.25**4), rel=1e-3)
    assert pipe["z_piez_out"] == pytest.approx(100 - pipe["frict_m"] - pipe["local_m"])


def test_people_draw_their_supply_at_its_peak():
    pipe, _ = one_pipe(node={"demand_ls": 1.0, "people": 864.0}, PER_PERSON=150, PEAK_FACTOR=2)
    assert pipe["flow_ls"] == 4
    assert "PER_PERSON" in one_pipe(node={"people": 10.0})[1]["notes"]


@pytest.mark.parametrize("seed", range(0, 12, 2))
def test_flow_is_conserved_and_the_limits_are_kept_on_random_trees(seed):
    pipes, nodes = solve(*random_tree(seed, 5 + 4 * seed), DIAMETERS=SIZES)
    net = Counter()
    for pipe in pipes:
        net[pipe["to_node"]] += pipe["flow_ls"]
        net[pipe["from_node"]] -= pipe["flow_ls"]
        assert pipe["v_bore_ms"] <= 3
        assert f"{pipe['diam_mm']:g}" in SIZES.split()
    source = nodes.pop("n0")
    assert source["arrive_ls"] == pytest.approx(sum(n["demand_ls"] for n in nodes.values()))
    assert net["n0"] == pytest.approx(-source["arrive_ls"])
    for name, node in nodes.items():
        assert net[name] == pytest.approx(node["demand_ls"], abs=1e-9)
        assert node["press_m"] >= (10 if node["demand_ls"] else 0)


def test_no_pipe_could_be_a_size_smaller():
    given, nodes = random_tree(3, 15)
    sizes = [float(size) for size in SIZES.split()]
    made = run("pipes", INPUT=given, NODES=nodes, DIAMETERS=SIZES)["OUTPUT"]
    for feature in (f for f in made.features if f.values["diam_mm"] > sizes[0]):
        chosen = feature.values["diam_mm"]
        feature.values["diam_mm"] = sizes[sizes.index(chosen) - 1]
        pipes, at = solve(made, nodes, MODE="check")
        feature.values["diam_mm"] = chosen
        too_low = any(node["press_m"] < node["p_min_m"] for node in at.values())
        assert too_low or any(pipe["v_bore_ms"] > 3 for pipe in pipes)


def heads_off_epanet(given, folder, **inputs):
    pipes, nodes = solve(*given, DIAMETERS=SIZES, **inputs)
    model = epanet.new_model()
    for name, node in nodes.items():
        if node["z_supply"]:
            model.add_reservoir(name, node["z_supply"])
        else:
            model.add_junction(name, node["demand_ls"] / 1000, elevation=node["z_node"])
    for p in pipes:
        sizes = (p["length_m"], p["diam_mm"] / 1000, p["hazen_c"], p["minor_k"])
        model.add_pipe(f"p{p['id']}", p["from_node"], p["to_node"], *sizes)
    heads, flows = epanet.solved(model, folder)
    assert [p["flow_ls"] for p in pipes] == pytest.approx(
        [flows[f"p{p['id']}"] for p in pipes], abs=1e-3
    )
    return max(abs(node["z_piez"] - heads[name]) for name, node in nodes.items())


@pytest.mark.parametrize(("seed", "count"), [(1, 8), (2, 40), (3, 150)])
def test_heads_agree_with_epanet_within_a_centimetre(seed, count, tmp_path):
    assert heads_off_epanet(random_tree(seed, count), tmp_path) < 0.01


def test_the_textbook_constant_strays_from_epanet_on_a_long_network(tmp_path):
    assert 0.01 < heads_off_epanet(random_tree(3, 150), tmp_path, CONSTANT="textbook") < 0.1


def test_lines_are_cut_at_a_branch_and_turned_with_the_flow():
    pipes, nodes = solve(*village())
    found = [(p["from_node"], p["to_node"], p["flow_ls"], p["sum_k"]) for p in pipes]
    assert found == [("Tank", "N1", 8, 0.5), ("N1", "School", 5, 0), ("N1", "Clinic", 3, 1.8)]
    assert (nodes["N1"]["x"], nodes["N1"]["y"]) == pytest.approx((X + 400, Y))
    assert "no level" in nodes["N1"]["notes"]


@pytest.mark.parametrize("mode", ["design", "check"])
def test_running_on_its_own_output_changes_nothing(mode):
    for pipes, nodes in (village(), random_tree(5, 9)):
        first = run("pipes", INPUT=pipes, NODES=nodes, MODE=mode)
        again = run("pipes", INPUT=first["OUTPUT"], NODES=first["PIPE_NODES"], MODE=mode)
        assert again == first


def test_the_crs_of_either_layer_changes_nothing():
    pipes, nodes = village()
    expected = solve(pipes, nodes)[1]["School"]["press_m"]
    found = solve(in_crs(pipes, "EPSG:4326"), in_crs(nodes, "EPSG:3857"))[1]["School"]["press_m"]
    assert found == pytest.approx(expected, abs=0.002)


def test_levels_come_from_the_lines_or_the_dem(tmp_path):
    nodes = points((100, 100), (400, 100), z_supply=[120.0, None], demand_ls=[0.0, 2.0])
    raised = layer([shapely.LineString([(400, 100, 81), (100, 100, 118)])])
    assert solve(raised, nodes)[1]["N1"]["z_tap"] == 81
    ground = dem(tmp_path / "dem.tif", lambda x, y: 120 - 0.1 * x + 0 * y, 500, 200, 10)
    found = solve(lines([(100, 100), (400, 100)]), nodes, DEM=ground)[1]
    assert found["N2"]["z_tap"] == pytest.approx(80, abs=0.01)


def test_a_break_pressure_tank_starts_the_heads_again():
    pipes = table(from_node=["S", "T"], to_node=["T", "A"], length_m=[800.0, 500.0])
    nodes = table(
        node=["S", "T", "A"],
        z_supply=[200.0, None, None],
        z_break=[None, 155.0, None],
        z_node=[199.0, 154.0, 110.0],
        demand_ls=[0.0, 0.0, 4.0],
    )
    (_, lower), at = solve(pipes, nodes)
    assert (lower["z_piez_in"], at["A"]["still_m"], at["T"]["still_m"]) == (155, 45, 46)
    assert at["T"]["z_piez"] >= 155
    assert {node["status"] for node in at.values()} == {"ok"}


def test_broken_limits_are_warnings():
    pipe, node = one_pipe({"diam_mm": 150.0}, {"z_node": 40.0})
    assert "must be at most 3.00" in pipe["notes"]
    assert "node A is below zero" in node["notes"]
    assert "Static pressure (m) is 60.00" in node["notes"]


def test_a_node_too_high_to_serve_gets_nearly_all_the_head():
    _, node = one_pipe({"diam_mm": None}, {"z_node": 93.0})
    assert 5.9 < node["press_m"] < 7
    assert "must be at least 10.00" in node["notes"]


def test_a_loop_and_a_disconnected_line_are_named_and_the_rest_finishes():
    pipes = table(
        id=["main", "ab", "bc", "ca", "tail", "lost"],
        from_node=["S", "A", "B", "C", "C", "X"],
        to_node=["A", "B", "C", "A", "D", "Y"],
        length_m=[100.0] * 6,
    )
    nodes = table(node=["S", "D", "Y"], z_supply=[50.0, None, None], demand_ls=[0.0, 2.0, 1.0])
    (main, ab, _, _, tail, lost), at = solve(pipes, nodes)
    assert "Line ab is on a loop" in ab["notes"]
    assert "Line lost is not connected" in lost["notes"]
    assert (tail["status"], at["D"]["z_piez"], at["Y"]["status"]) == ("error", None, "error")
    assert (main["flow_ls"], main["status"], lost["length_m"]) == (2, "warning", 100)
    assert "leave out the demand of these points, which have errors: 3." in main["notes"]


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"diam_mm": 0.25}, "in millimetres"),
        ({"hazen_c": 0.013}, "from 40 to 170"),
        ({"fittings": "tee"}, "“tee” is not a fitting"),
        ({"length_m": "long"}, "not a number"),
        ({"flow_ls": -1.0, "locked": "flow_ls"}, "below zero"),
    ],
)
def test_a_bad_pipe_gets_its_own_error(values, words):
    pipe, node = one_pipe(values)
    assert words in pipe["notes"]
    assert pipe["status"] == node["status"] == "error"


def test_bad_settings_are_refused():
    pipes, nodes = village()
    with pytest.raises(CauceError, match="z_supply"):
        solve(pipes, replace(nodes, features=nodes.features[1:]))
    with pytest.raises(CauceError, match="millimetres"):
        solve(pipes, nodes, DIAMETERS="0.1 0.2")


def test_a_locked_flow_is_used_as_given():
    pipe, _ = one_pipe({"flow_ls": 35.0, "locked": "flow_ls"})
    assert pipe["frict_m"] == round(friction_loss(0.035, 1000, 0.25, 100, CONSTANTS["epanet"]), 4)
    assert "70.000 L/s" in pipe["notes"]


def test_every_working_gives_its_result_and_an_edited_row_has_none():
    pipes, nodes = village()
    made = run("pipes", INPUT=pipes, NODES=nodes)["OUTPUT"]

    def workings():
        blocks = pipe_chapter(completed(made))
        cells = (c for b in blocks for row in getattr(b, "rows", ()) for c in row)
        return [cell.split(" = ") for cell in cells if isinstance(cell, str) and " = " in cell]

    assert len(workings()) == 12
    assert all(holds(Line("", formula, result, "")) for formula, result in workings())
    made.features[0].values["diam_mm"] = 500.0
    assert len(workings()) == 8


def test_the_layers_are_styled_reported_and_exported():
    pipes, nodes = village()
    made = run("pipes", INPUT=pipes, NODES=nodes)
    layers = {"PIPES": made["OUTPUT"], "PIPE_NODES": made["PIPE_NODES"]}
    for name, found in layers.items():
        assert look_of(found.columns, found.geometry, "OUTPUT").outputs == (name,)
    given = {"CROSSINGS": table(id=[1]), **layers}
    page = run("report", **given)["REPORT"]
    assert "Losses and heads" in page
    assert "Demands and pressures" in page
    given["CROSSINGS"] = points((X, Y), id=[1])
    files = TOOLS["export"].run(given, wanted=("SCHEDULE", "DRAWING"))
    book = openpyxl.load_workbook(io.BytesIO(files["SCHEDULE"]))
    assert {"Pressure pipes", "Pressure nodes"} <= set(book.sheetnames)
    items = [row for row in book["Quantities"].values if "Pressure pipe" in row]
    metres = sum(
        next(cell for cell in row if isinstance(cell, int | float) and cell > 100) for row in items
    )
    assert metres == pytest.approx(1300, abs=1)
    assert "CAUCE-PIPE-NODES" in str(files["DRAWING"])
