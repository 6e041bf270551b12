"""A study that any release stored opens whole, and gives the same design when it is run again."""

from pathlib import Path

import pytest
from cauce.engine.formats.layers import read_layer
from cauce.engine.progress import Progress
from cauce.engine.steps.tools import TOOLS
from cauce.engine.table import Raster
from pytest import approx
from synthetic import rows

STORED = Path(__file__).with_name("stored")
#: Wording may improve, and an anchor belongs to the routing.
FREE = {"notes", "anchor", "shape_"}


@pytest.fixture(scope="module", params=sorted(p.parent.name for p in STORED.glob("*/study.gpkg")))
def study(request):
    folder = STORED / request.param
    settings = {"DEM": Raster(str(STORED / "inputs/dem.tif")), "CN": 75.0, "RUNOFF_C": 0.45}
    settings["ROADS"] = read_layer(str(STORED / "inputs/road.gpkg"))
    settings["RAINFALL"] = str(folder / "rainfall.csv")
    settings["STANDARD_FILE"] = str(folder / "standard.toml")
    layers = {
        name: read_layer(f"{folder}/study.gpkg|layername={name.lower()}")
        for name in ("CROSSINGS", "BASINS", "CHANNELS")
    }
    return layers, settings


def test_some_study_is_stored():
    assert list(STORED.glob("*/study.gpkg"))


def test_running_it_again_keeps_every_value_and_the_engineers_edit(study):
    layers, settings = study
    given = settings | {"OUTLETS": layers["CROSSINGS"], "MIN_AREA": 0.1}
    again = rows(TOOLS["study"].run(given, wanted=["CROSSINGS"])["CROSSINGS"])
    for old, new in zip(rows(layers["CROSSINGS"]), again, strict=True):
        for name in old.keys() - FREE:
            is_real = isinstance(old[name], float)
            assert new[name] == (approx(old[name], 1e-3, 2e-3) if is_real else old[name]), name
    assert len(again) == 2 and again[0]["q_m3s"] == 2.5
    assert again[0]["notes"].startswith("Aforado en campo")


def test_it_is_reported_without_a_disagreement_and_exported(study):
    layers, settings = study
    warnings = []
    page = TOOLS["report"].run(layers | settings, Progress(warn=warnings.append))["REPORT"]
    assert "Aforado en campo" in page and "Vía de prueba" in page
    for feature in layers["CROSSINGS"].features:
        assert f"{feature.values['z_head']:.2f}" in page
    assert not warnings
    made = TOOLS["export"].run(layers, wanted=["SCHEDULE_CSV"])["SCHEDULE_CSV"]
    assert made.decode("utf-8-sig").count("Vía de prueba") == 2
