"""The river and bridge tools through Processing."""

import json
from pathlib import Path

import pytest
from pytest import approx


def run(tool, **given):
    import processing

    return processing.run(f"cauce:{tool}", given)


@pytest.fixture(scope="module")
def reach(example):
    crossings = run("study", **example, MIN_AREA=8, REPORT=None)["CROSSINGS"]
    ground = {name: example[name] for name in ("DEM", "ROADS")}
    return crossings, run("sections", INPUT=crossings, **ground)["SECTIONS"], ground


def test_a_bridge_goes_from_sections_to_riprap_and_its_flood_is_mapped(reach):
    crossings, sections, ground = reach
    sized = run("size", INPUT=crossings, SECTIONS=sections)["OUTPUT"]
    scoured = run("scour", INPUT=sized, BED_D50=20)["OUTPUT"]
    found = list(run("protection", INPUT=scoured)["OUTPUT"].getFeatures())
    bridges = [feature for feature in found if feature["brg_reach"] == "sections"]
    assert bridges and all(f["z_found"] < f["z_head"] and f["abut_class"] for f in bridges)
    levels = run("profile", SECTIONS=sections, CROSSINGS=sized)["OUTPUT"]
    floods = run("floodextent", INPUT=levels, **ground)["FLOOD_EXTENT"]
    assert any(feature.geometry().area() > 0 for feature in floods.getFeatures())
    assert run("slopearea", SECTIONS=sections, INPUT=sized)["RATING"].featureCount() > 10


def test_sections_are_exported_as_hec_ras_writes_them(reach, tmp_path):
    run("exportras", SECTIONS=reach[1], GEOMETRY=str(tmp_path / "río.g01"))
    assert b"\r\n#Sta/Elev=" in (tmp_path / "río.g01").read_bytes()


def test_a_plan_alone_gives_hec_ras_levels(shared):
    folder = shared / "reference" / "rivers"
    model = json.loads((folder / "fema_alum114.json").read_text())
    (plan,) = (p for p in folder.glob("originals/*alum*/*") if Path(p).suffix.lower() == ".p01")
    found = run("profile", PLAN=str(plan))["OUTPUT"].getFeatures()
    expected = [r["water_surface"] for profile in model["profiles"] for r in profile["results"]]
    assert [feature["z_water"] for feature in found] == approx(expected, abs=0.01)
