"""What saving, moving and reprojecting layers must not do to the report and the exports."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from cauce.engine import notes
from cauce.engine.formats.layers import read_layer
from cauce.engine.formats.standards import read_standard, shipped
from cauce.engine.progress import Progress
from cauce.engine.report.maps import label_offsets
from cauce.engine.report.structure_lines import option_of
from cauce.engine.report.warning_list import warning_list
from cauce.engine.steps import report as step
from cauce.engine.steps.moved_points import note_moves
from cauce.engine.steps.report_inputs import console_call
from cauce.engine.steps.report_layers import completed, in_crs, tidied
from cauce.engine.steps.tools import TOOLS
from cauce.engine.table import Feature
from cauce.engine.terrain import dem as dems
from synthetic import dem, layer, lines, points, rows, run, table, valley


@pytest.fixture(scope="module")
def raster(tmp_path_factory):
    return dem(tmp_path_factory.mktemp("valley") / "dem.tif", valley(), 1010, 600, 10)


@pytest.fixture(scope="module")
def crossings(raster, rainfall):
    roads = lines(*([(300, y), (700, y)] for y in (100, 200, 300)), name=["R 10", "R 2", "A"])
    given = {"RAINFALL": rainfall, "DISTRIBUTION": "gumbel", "MIN_AREA": 0.2, "RUNOFF_C": 0.3}
    return run("study", DEM=raster, ROADS=roads, **given)["CROSSINGS"]


@pytest.fixture
def page(monkeypatch):
    monkeypatch.setattr(step, "sheet_figures", lambda study, index: [])
    return lambda layer: run("report", CROSSINGS=layer, RUNOFF_C=0.3)["REPORT"]


def first_changed(layer, east=0.0, **values):
    first, *others = layer.features
    point = shapely.transform(shapely.from_wkb(first.wkb), lambda xy: xy + np.array([east, 0]))
    return replace(layer, features=[Feature(first.values | values, point.wkb), *others])


@pytest.mark.parametrize("crs", [None, "EPSG:4326", "EPSG:32718", "EPSG:24878"])
@pytest.mark.parametrize("east", [0, 30])
def test_only_the_moved_point_is_warned_of_whatever_the_datum(crossings, crs, east):
    saved = in_crs(completed(tidied(first_changed(crossings, east))), crs)
    note_moves(saved, Progress())
    found = ["has been moved by 30 m" in (row["notes"] or "") for row in rows(saved)]
    assert found == [bool(east), False, False]
    assert sum("been moved" in (row["notes"] or "") for row in rows(saved)) == bool(east)


def test_the_report_and_the_schedule_tell_of_a_moved_point(crossings, page):
    moved = first_changed(crossings, 30)
    text = TOOLS["export"].run({"CROSSINGS": moved}, wanted=["SCHEDULE_CSV"])["SCHEDULE_CSV"]
    assert "moved by 30 m" in page(moved) and "moved by 30 m" in str(text)


def test_the_summary_chapters_agree_with_the_layer(crossings, page):
    text = page(crossings)
    schedule = text.rpartition("Schedule of structures")[2]
    assert schedule.index(">A<") < schedule.index(">R 2<") < schedule.index(">R 10<")
    # The curve number is assumed too, but only for methods that were not adopted.
    assert "cn~" in rows(crossings)[0]["filled"] and "For lack of data" not in text
    warned = first_changed(crossings, notes="[flows] warning: cn = 79 is assumed: give CN.")
    assert "is assumed at these crossings: 1." in page(warned)


def test_a_note_that_a_shapefile_cut_shows_no_half_number(crossings, page):
    whole = "[flows] note: " + "word " * 47 + "is 1234 m³/s."
    text = page(first_changed(crossings, notes=whole[:254]))
    assert "word is …" in text and "word is 12" not in text and text.count(notes.CUT) == 2
    assert notes.mended("My own " + "x" * 247) == "My own " + "x" * 247


@pytest.mark.parametrize(("material", "limit"), [("cmp", 5.0), ("pvc", 6.0)])
def test_a_locked_material_is_reported_with_the_limit_that_sized_it(material, limit):
    locked = {"material": [material], "manning_n": [0.011], "span_m": [0.9], "slope_bar": [0.4]}
    locked |= {"shape": ["circular"]}
    site = table(q_m3s=[1.0], z_bed=[100.0], slope_bed=[0.4], locked=[" ".join(locked)], **locked)
    (sized,) = rows(run("size", INPUT=site, STANDARD="mexico")["OUTPUT"])
    standard = read_standard(shipped("mexico"))
    option = option_of(sized, standard)
    assert (option.material, option.max_velocity_ms) == (material, limit)
    assert f"must be at most {limit:.2f}" in sized["notes"]
    assert "Cauce's default" in standard.source(f"{option.entry}.max_velocity_ms")


def test_bridges_that_name_other_sections_share_one_warning():
    text = "[size] warning: The design flood falls to critical depth at {}: its level is uncertain."
    places = ("section U4", "sections U9, D1, D2, D3 and 2 more")
    *_, listed = warning_list(
        [{"id": n, "notes": text.format(p)} for n, p in enumerate(places)], [], {}
    )
    assert [row[2] for row in listed.rows] == ["0, 1"]


def test_any_part_of_the_dem_is_read_as_it_is_in_the_whole(tmp_path, monkeypatch):
    monkeypatch.setattr(dems, "_STRIP_CELLS", 1)
    raster = dem(tmp_path / "dem.tif", lambda x, y: x / 100 + y, 30, 600, 1)
    z = np.pad(
        np.arange(0.5, 30) / 100 + np.arange(599.5, 0, -1)[:, None], 1, constant_values=np.nan
    )
    with dems.open_dem(dems.DemSource(raster)) as opened:
        for part in (np.s_[:, :], np.s_[::7, ::3], np.s_[250:520:4, 5:9], np.s_[601:, 31:]):
            np.testing.assert_allclose(opened.part(*part), z[part], rtol=1e-6)


def test_figures_do_not_need_the_memory_for_the_whole_dem(raster, crossings, monkeypatch):
    monkeypatch.setattr(dems, "available_memory", lambda: 1000)
    one = replace(crossings, features=crossings.features[:1])
    basin = layer([shapely.box(400, 100, 600, 300)], id=[1])
    made = TOOLS["report"].run(
        {"CROSSINGS": one, "BASINS": basin, "DEM": raster}, wanted=["FIGURES"]
    )
    assert "The basin that drains" in made["FIGURES"].features[0].values["caption"]


def test_the_labels_of_close_crossings_do_not_overlap():
    places = np.array([(100 + 0.5 * n, 100.0) for n in range(12)])
    centres = places + label_offsets(places, [str(n) for n in range(10, 22)])
    apart = np.abs(centres[:, None] - centres)
    assert (apart < (9, 7)).all(axis=2).sum() == len(places)  # each covers only itself


@pytest.mark.parametrize(
    "road",
    [
        "LINESTRING ZM (0 0 5 3000, 90 0 6 3090)",
        "LINESTRING M (0 0 3000, 90 0 3090)",
        "MULTILINESTRING ZM ((0 0 5 3000, 90 0 6 3090))",
    ],
)
def test_the_package_keeps_the_roads_stations(road, tmp_path):
    given = {"CROSSINGS": points((45, 0), q_m3s=[1.0]), "ROADS": layer([road])}
    (tmp_path / "all.gpkg").write_bytes(run("export", **given)["PACKAGE"])
    (packed,) = rows(read_layer(f"{tmp_path / 'all.gpkg'}|layername=roads"))
    assert packed["shape_"].wkt == road


def test_the_call_gives_the_path_of_a_table_read_from_a_csv(tmp_path):
    (path := tmp_path / "flows.csv").write_text("id,q_m3s\n1,2\n")
    inputs = {p.name: p.default for p in TOOLS["report"].parameters}
    inputs |= {"CROSSINGS": read_layer(str(path)), "WANTED": {"REPORT"}}
    assert repr(path.resolve().as_posix()) in console_call(TOOLS["report"], inputs)


@pytest.mark.parametrize(
    "locks", [{}, {"span_m": 1.5, "rise_m": 1.5}, {"rise_m": 0.9}, {"manning_n": 0.03}]
)
def test_a_ford_chosen_for_lack_of_cover_is_the_one_that_its_row_describes(locks):
    given = {"q_m3s": 0.5, "z_bed": 100.0, "slope_bed": 0.02, "z_road": 100.3} | locks
    site = table(**{name: [value] for name, value in given.items()}, locked=[" ".join(locks)])
    (row,) = rows(run("size", INPUT=site)["OUTPUT"])
    assert row["structure"] == ("culvert" if "span_m" in locks else "ford")
    if row["structure"] == "ford":
        side, y = (row["span_m"] - row["floor_m"]) / (2 * row["rise_m"]), row["y_unif_m"]
        area, perimeter = (
            (row["floor_m"] + side * y) * y,
            row["floor_m"] + 2 * y * np.hypot(1, side),
        )
        carried = area * (area / perimeter) ** (2 / 3) * row["slope_ford"] ** 0.5 / row["manning_n"]
        assert carried == pytest.approx(0.5, rel=0.01)
