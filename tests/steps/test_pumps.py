"""Pump stations."""

import io

import epanet
import openpyxl
import pytest
from cauce.engine.errors import CauceError
from cauce.engine.formats.pump_curves import read_pumps
from cauce.engine.hydraulics import water
from cauce.engine.report.arithmetic import holds
from cauce.engine.report.pump_chapter import pumps as pump_chapter
from cauce.engine.report.sheets import Line
from cauce.engine.steps.report_layers import completed
from cauce.engine.steps.tools import TOOLS
from cauce.engine.styles.looks import look_of
from synthetic import points, rows, run, table

#: Flow in L/s, head, efficiency and NPSH of two made-up pumps.
CURVES = {
    "A": [(0, 40, 0, 1.5), (20, 38, 55, 2), (40, 33, 75, 3), (60, 24, 72, 4.5), (80, 10, 50, 7)],
    "B": [(0, 30, 0, 1), (15, 28, 60, 1.2), (30, 23, 78, 1.8), (45, 14, 66, 3), (55, 5, 40, 4)],
}
STATION = {
    **{"duty_ls": 40.0, "z_intake": 100.0, "z_pump": 102.0, "z_deliver": 115.0},
    **{"main_m": 1000.0, "main_mm": 200.0, "main_k": 3.0},
    **{"suct_m": 8.0, "suct_mm": 250.0, "suct_fit": "entry, elbow"},
}


@pytest.fixture(scope="module")
def curves(tmp_path_factory):
    path = tmp_path_factory.mktemp("pumps") / "curves.csv"
    body = [",".join(map(str, (name, *point))) for name, curve in CURVES.items() for point in curve]
    path.write_text("\n".join(["pump,q_ls,head_m,eff_pct,npsh_m", *body]))
    return str(path)


def stations(**values):
    locked = " ".join(name for name in values if name in ("pump_model", "pump_count", "coupling"))
    return table(**{k: [v] for k, v in {"id": "P1", **STATION, "locked": locked, **values}.items()})


def station(curves=None, settings=None, **values):
    inputs = {"INPUT": stations(**values), "CURVES": curves, "ALTITUDE": 0, **(settings or {})}
    return rows(TOOLS["pumps"].run(inputs, wanted=())["OUTPUT"])[0]


def test_the_total_head_is_the_lift_the_pressure_the_losses_and_the_velocity_head():
    pipe = {"main_mm": 250.0, "main_c": 100.0, "main_k": None, "deliver_m": 5.0}
    bare = dict.fromkeys(("suct_m", "suct_mm", "suct_fit"))
    for fittings in (None, "exit"):
        row = station(duty_ls=70.0, main_fit=fittings, **pipe, **bare)
        assert row["need_h_m"] == pytest.approx(15 + 5 + 13.12 + 1.426**2 / 19.62, abs=0.01)


@pytest.mark.parametrize(
    ("lift", "kind"), [(6.8, "axial"), (7, "mixed"), (25, "radial"), (80, "multistage")]
)
def test_the_type_of_pump_follows_the_head(lift, kind):
    assert station(duty_ls=1.0, z_deliver=100.0 + lift)["pump_type"] == kind


@pytest.mark.parametrize(
    ("models", "coupling", "lift"),
    [
        *(("A", "single", 15), ("AA", "parallel", 15), ("AAA", "series", 70)),
        *(("AB", "parallel", 5), ("AB", "series", 40)),
    ],
)
def test_the_operating_point_agrees_with_epanet(curves, tmp_path, models, coupling, lift):
    name = " + ".join(models) if "B" in models else "A"
    chosen = {"pump_model": name, "pump_count": len(models), "coupling": coupling}
    row = station(curves, z_deliver=100.0 + lift, **chosen)
    model = epanet.new_model()
    model.add_reservoir("sump", 100)
    model.add_reservoir("tank", 100 + lift)
    last = len(models) if coupling == "series" else 1
    for node in range(last + 1):
        model.add_junction(f"j{node}", elevation=102)
    model.add_pipe("suction", "sump", "j0", 8, 0.25, 130, 0.5 + 0.9)
    model.add_pipe("main", f"j{last}", "tank", 1000, 0.2, 130, 3 + 1)
    for key, curve in CURVES.items():
        model.add_curve(key, "HEAD", [(q / 1000, h) for q, h, *_ in curve])
    for number, key in enumerate(models):
        start = number if coupling == "series" else 0
        model.add_pump(f"pump{number}", f"j{start}", f"j{start + 1}", "HEAD", key)
    heads, flows = epanet.solved(model, tmp_path)
    assert row["run_ls"] == pytest.approx(flows["main"], abs=0.01)
    assert row["run_h_m"] == pytest.approx(heads[f"j{last}"] - heads["j0"], abs=0.01)


@pytest.mark.parametrize(
    ("coupling", "lift", "flow"), [("series", 66.0, 40), ("parallel", 33.0, 80)]
)
def test_coupled_pumps_add_heads_or_flows_and_their_powers(curves, coupling, lift, flow):
    lossless = {"main_m": 1.0, "main_mm": 5000.0, "suct_mm": 5000.0, "z_deliver": 100 + lift}
    row = station(curves, pump_model="A", pump_count=2, coupling=coupling, **lossless)
    assert (row["run_ls"], row["eff_pct"]) == pytest.approx((flow, 75), abs=0.01)
    assert row["shaft_kw"] == pytest.approx(2 * 9.8 * 0.04 * 33 / 0.75, rel=2e-3)
    assert row["npsh_rq_m"] == 3


def test_water_and_air_have_their_published_properties():
    assert water.vapour_pressure(0.01) == pytest.approx(611.657, abs=0.01)  # the triple point
    assert water.vapour_pressure(20) == pytest.approx(2340, abs=5)
    assert water.unit_weight(4) == pytest.approx(9810, abs=1)
    assert water.air_pressure(11_000) == pytest.approx(22_632, abs=2)  # the tropopause


def test_a_pump_that_is_safe_on_the_coast_cavitates_in_the_andes(curves):
    chosen = {"pump_model": "A", "pump_count": 1, "z_pump": 103.5}
    coast, high = (station(curves, altitude_m=z, **chosen) for z in (0.0, 4000.0))
    assert coast["status"] == "ok"
    assert "NPSH available (m)" in high["notes"]
    assert coast["npsh_av_m"] == pytest.approx((101.325 - 2.34) / 9.792 - 3.5 - 0.1, abs=0.03)
    assert coast["npsh_av_m"] - high["npsh_av_m"] == pytest.approx((101.3 - 61.6) / 9.79, abs=0.02)
    assert station(curves, temp_c=60.0, **chosen)["npsh_av_m"] < coast["npsh_av_m"] - 1.5
    assert "taken as the altitude" in station(curves, {"ALTITUDE": None})["notes"]


def test_the_choice_is_the_fewest_pumps_of_least_power_that_give_the_flow(curves):
    def choice(**values):
        row = station(curves, **values)
        return row["pump_model"], row["pump_count"], row["coupling"]

    assert choice(duty_ls=25.0) == ("B", 1, "single")
    assert choice(duty_ls=45.0) == ("A", 1, "single")
    assert choice(duty_ls=35.0, z_deliver=150.0) == ("A", 2, "series")
    assert choice(duty_ls=90.0, main_mm=300.0) == ("A", 2, "parallel")
    high = station(curves, duty_ls=45.0, main_mm=300.0, altitude_m=3400.0, z_pump=101.5)
    assert (high["pump_model"], high["pump_count"]) == ("B", 2)
    assert "their suction fails" in high["notes"]
    assert "no pump tried gives the flow" in station(curves, duty_ls=500.0)["notes"]


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"pump_model": "A", "z_deliver": 145.0}, "station P1, the pump A never meets"),
        ({"pump_model": "B", "z_deliver": 101.0, "main_m": 5.0}, "beyond its last point at 55.0"),
        ({"z_deliver": 400.0}, "station P1, no pump of the file meets"),
        ({"pump_model": "Z"}, "no pump called “Z”"),
        ({"coupling": "series"}, "disagree"),
        ({"main_mm": 0.2}, "millimetres"),
        ({"z_deliver": 20.0}, "by gravity"),
        ({"z_intake": None}, "z_intake is empty"),
    ],
)
def test_a_station_that_cannot_work_says_why(curves, values, words):
    made = run("pumps", INPUT=stations(pump_count=1, **values), CURVES=curves)
    (row,) = rows(made["OUTPUT"])
    assert (row["status"], row["run_ls"]) == ("error", None)
    assert words in row["notes"]
    assert words in made["REPORT"]


def test_a_weaker_pump_in_parallel_is_said_to_give_nothing(curves):
    row = station(curves, pump_model="A + B", coupling="parallel", z_deliver=131.0)
    assert "The pump B gives no flow" in row["notes"]
    assert row["shaft_kw"] is None


def test_without_curves_the_power_needs_an_efficiency():
    assert station()["shaft_kw"] is None
    row = station(settings={"EFFICIENCY": 70}, duty_ls=None, q_m3s=0.04)
    assert row["shaft_kw"] == pytest.approx(9.8 * 0.04 * row["need_h_m"] / 0.7, rel=2e-3)


def test_units_come_from_the_headings(tmp_path):
    path = tmp_path / "KX.csv"
    path.write_text("Caudal (m³/h);Altura (ft);Potencia (HP);NPSHr (m)\n0;100;;\n36;50,5;10;2\n")
    (pump,) = read_pumps(path)
    assert pump.name == "KX"
    assert pump.heads[1] == pytest.approx((0.01, 50.5 * 0.3048))
    assert pump.powers[0] == pytest.approx((0.01, 7457))
    assert pump.shaft_power(0.005, 20, 9800) is None  # before its first known power


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Q,head_m\n0,30\n5,20", "“Q” has no unit"),
        ("q_ls,head_m,eff_pct\n0,30,0\n5,20,0.7", "per cent"),
        ("q_ls,head_m\n0,30\n5,20\n6,25", "does not fall"),
        ("q_ls,head_m\n0,30\n5,20\n0,25\n5,10", "a flow twice"),
        ("year,p24_mm\n2000,30", "not a table of pump curves"),
    ],
)
def test_a_doubtful_file_of_curves_is_refused(tmp_path, text, words):
    (path := tmp_path / "curves.csv").write_text(text)
    with pytest.raises(CauceError, match=words):
        read_pumps(path)


def test_the_chapter_holds_and_the_layer_is_stable_styled_and_exported(curves):
    given = points((0, 0), **{name: [value] for name, value in STATION.items()})
    made = run("pumps", INPUT=given, CURVES=curves)["OUTPUT"]
    assert TOOLS["pumps"].run({"INPUT": made, "CURVES": curves}, wanted=())["OUTPUT"] == made
    assert look_of(made.columns, made.geometry, "OUTPUT").outputs == ("PUMPS",)
    cells = (c for b in pump_chapter(completed(made)) for r in getattr(b, "rows", ()) for c in r)
    workings = [cell.split(" = ") for cell in cells if isinstance(cell, str) and " = " in cell]
    assert len(workings) == 11
    assert all(holds(Line("", formula, result, "")) for formula, result in workings)
    layers = {"CROSSINGS": table(id=[1]), "PUMPS": made}
    assert "The system curve and the pumps" in run("report", **layers)["REPORT"]
    book = TOOLS["export"].run(layers, wanted=("SCHEDULE",))["SCHEDULE"]
    items = {
        cell
        for row in openpyxl.load_workbook(io.BytesIO(book))["Quantities"].values
        for cell in row
    }
    assert {"Pump", "Rising main", "Suction pipe", "Ø200 mm"} <= items
    made.features[0].values["z_deliver"] = 130.0
    page = run("report", **layers)["REPORT"]
    assert "have changed since pumps ran" in page
    assert "The system curve and the pumps" not in page
