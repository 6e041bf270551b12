"""``study`` on crossings that it is given, which is how the panel redesigns."""

import copy

import pytest
import shapely
from cauce.engine.example import write_example
from cauce.engine.formats.layers import read_layer
from cauce.engine.steps.tools import TOOLS
from cauce.engine.table import Feature, Raster
from synthetic import rows

LAYERS = ("CROSSINGS", "BASINS", "CHANNELS")


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    dem, road, rainfall = map(str, write_example(tmp_path_factory.mktemp("example")))
    given = {"DEM": Raster(dem), "ROADS": read_layer(road), "RAINFALL": rainfall, "MIN_AREA": 1.0}
    return lambda wanted=LAYERS, **more: TOOLS["study"].run(given | more, wanted=wanted)


@pytest.fixture(scope="module")
def first(study):
    return study()


@pytest.fixture
def points(first):
    return copy.deepcopy(first["CROSSINGS"])


def smallest(table):
    return min(range(len(table.features)), key=lambda i: table.features[i].values["area_km2"])


def test_a_study_of_its_own_crossings_changes_nothing(study, first):
    again = study((*LAYERS, "STREAMS", "ROAD_FLAGS", "PONDS"), OUTLETS=first["CROSSINGS"])
    for name in (*LAYERS, "STREAMS", "ROAD_FLAGS", "PONDS"):
        assert again[name].features == first[name].features, name
        assert again[name].columns == first[name].columns


def test_outputs_that_are_not_wanted_are_not_made(study, points):
    assert not {"STREAMS", "ROAD_FLAGS", "PONDS", "REPORT"} & study(OUTLETS=points).keys()


@pytest.mark.parametrize(
    "locks",
    [
        {"structure": "culvert", "shape": "circular", "span_m": 1.35, "barrels": 2},
        {"structure": "culvert", "shape": "box", "span_m": 3.5, "rise_m": 2.2},
        {"structure": "ford"},
        {"structure": "bridge", "span_m": 14.0},
        {"q_m3s": 1.25},
    ],
)
def test_locks_are_designed_for_and_touch_no_other_row(study, first, points, locks):
    index = smallest(points)
    points.columns["mine"] = "text"
    points.features[index].values |= locks | {"locked": " ".join(locks), "mine": "seen"}
    after = study(OUTLETS=points)["CROSSINGS"]
    row, before = after.features[index].values, first["CROSSINGS"].features[index].values
    assert locks.items() <= row.items() and row["mine"] == "seen" and row["status"] != "error"
    assert row["z_head"] != before["z_head"]
    for other, (old, new) in enumerate(
        zip(first["CROSSINGS"].features, after.features, strict=True)
    ):
        assert other == index or old.values.items() <= new.values.items()


def test_a_point_added_upstream_takes_its_area_from_the_one_below(study, first, points):
    index = smallest(points)
    below = points.features[index].values
    channel = shapely.from_wkb(first["CHANNELS"].features[index].wkb)
    points.features.append(Feature({}, channel.interpolate(0.5, normalized=True).wkb))
    added = study(OUTLETS=points)["CROSSINGS"]
    new, old = rows(added)[-1], rows(added)[index]
    assert new["drains_to"] == below["id"] and new["structure"]
    assert old["own_km2"] == pytest.approx(below["own_km2"] - new["area_km2"], abs=1e-5)
    added.features.pop()
    assert study(OUTLETS=added)["CROSSINGS"].features == first["CROSSINGS"].features


def test_a_moved_point_leaves_its_notes_behind_and_doubts_its_twin(study, points):
    moved, other = points.features[0], points.features.pop()
    moved.wkb = other.wkb
    moved.values |= {"twin_m": 12.0, "notes": "Mine\n[crossings] note: It takes 2 streams."}
    after = study(OUTLETS=points)["CROSSINGS"]
    row = after.features[0].values
    assert row["area_km2"] == pytest.approx(other.values["area_km2"], rel=0.02)
    assert (
        "Mine" in row["notes"] and "twin road" in row["notes"] and "2 streams" not in row["notes"]
    )
    row["locked"] = "twin_m"
    assert "twin road" not in study(OUTLETS=after)["CROSSINGS"].features[0].values["notes"]


def test_the_last_crossing_can_be_deleted(study, points):
    points.features.clear()
    assert study(OUTLETS=points)["BASINS"].features == []
