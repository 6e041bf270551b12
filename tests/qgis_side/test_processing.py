import html
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from cauce.engine.steps.tools import TOOLS
from qgis import core
from qgis.PyQt.QtCore import QDate


def run(tool, parameters, **options):
    import processing

    return processing.run(
        tool if not isinstance(tool, str) else f"cauce:{tool}", parameters, **options
    )


def attributes(layer):
    return [
        dict(zip(layer.fields().names(), f.attributes(), strict=True)) for f in layer.getFeatures()
    ]


def memory(uri, *features):
    layer = core.QgsVectorLayer(uri, "drawn", "memory")
    for wkt, *values in features:
        feature = core.QgsFeature(layer.fields())
        feature.setGeometry(core.QgsGeometry.fromWkt(wkt))
        feature.setAttributes(values)
        layer.dataProvider().addFeature(feature)
    return layer


@pytest.fixture(scope="module")
def study(example):
    return run("study", example | {"REPORT": None})


@pytest.fixture(scope="module")
def few(example):
    """A study small enough to report on."""
    return run("study", example | {"MIN_AREA": 8, "DISTRIBUTION": 1, "DEBRIS": False})


def test_every_tool_is_registered_with_its_parameters():
    for name, tool in TOOLS.items():
        algorithm = core.QgsApplication.processingRegistry().algorithmById(f"cauce:{name}")
        declared = [item.name for item in (*tool.parameters, *tool.outputs)]
        assert [p.name() for p in algorithm.parameterDefinitions()] == declared


def test_loading_imports_no_scientific_library_and_unloading_removes_the_provider(root, tmp_path):
    script = f"""
from headless import *
application = start_qgis({str(tmp_path)!r})
before = set(sys.modules)
plugin = import_plugin().classFactory(None)
plugin.initProcessing()
added = {{name.split(".")[0] for name in set(sys.modules) - before}}
assert not added & {{"pysheds", "numba", "rasterio", "geopandas", "scipy", "numpy"}}, added
plugin.unload()
assert QgsApplication.processingRegistry().providerById("cauce") is None
application.exitQgis()
"""
    assert subprocess.run([sys.executable, "-c", script], cwd=root / "scripts").returncode == 0


def test_the_study_makes_every_output_by_default(study, few):
    for name in ("CROSSINGS", "BASINS", "CHANNELS", "STREAMS"):
        assert study[name].featureCount() > 10 and study[name].crs().authid() == "EPSG:4326"
    assert all(f.geometry().isGeosValid() for f in study["BASINS"].getFeatures())
    assert few["REPORT"].endswith(".html") and os.stat(few["REPORT"]).st_size > 1e5  # noqa: PTH116


def test_the_shipped_model_gives_the_studys_attributes_in_styled_layers(example):
    import processing

    model = core.QgsApplication.processingRegistry().createAlgorithmById("cauce:chain")
    assert model.validate() == (True, [])
    outputs = {d.name(): "TEMPORARY_OUTPUT" for d in model.destinationParameterDefinitions()}
    given = example | {"MIN_AREA": 5}
    made = processing.runAndLoadResults(model, given | outputs)
    assert all(map(made.get, outputs))
    page = Path(made["report:Report"]).read_text("utf-8")
    assert "Passes" in page and not re.search("would change|has been moved|left out:", page)
    study = run("study", given | {"REPORT": None})
    project = core.QgsProject.instance()
    layers = [node.layer() for node in project.layerTreeRoot().children()]
    names, rows = [layer.name() for layer in layers], attributes(layers[0])
    labelled = layers[0].labelsEnabled()
    project.clear()
    assert names == ["Crossings", "Road flags", "Main channels", "Streams", "Basins"]
    assert labelled and rows == attributes(study["CROSSINGS"])


def test_the_reports_call_repeats_the_study_and_loads_its_layers(few):
    import processing

    page = html.unescape(Path(few["REPORT"]).read_text("utf-8"))
    call = re.search(r"processing\.run.*?\n\}\)", page, re.DOTALL)[0]
    again = eval(call, {"processing": processing})
    project = core.QgsProject.instance()
    rows = [attributes(layer) for layer in project.mapLayersByName("Crossings")]
    project.clear()
    assert rows == [attributes(few["CROSSINGS"])] and Path(again["REPORT"]).is_file()


def test_curved_roads_in_another_crs_from_a_selection(example):
    arc = "CIRCULARSTRING (749600 4046000, 749300 4048000, 748800 4050000)"
    roads = memory(
        "CompoundCurve?crs=EPSG:32616&field=nombre:string", (arc, "Ñaña"), (arc, "other")
    )
    core.QgsProject.instance().addMapLayer(roads)
    roads.selectByIds([1])
    selected = core.QgsProcessingFeatureSourceDefinition(roads.id(), selectedFeaturesOnly=True)
    found = run("crossings", {"DEM": example["DEM"], "ROADS": selected})["CROSSINGS"]
    core.QgsProject.instance().clear()
    assert found.featureCount() > 2 and {row["road"] for row in attributes(found)} == {"Ñaña"}


def test_a_crs_set_only_on_the_layer_is_used(example, study, tmp_path):
    from osgeo import gdal

    gdal.Translate(str(tmp_path / "bare.asc"), example["DEM"], format="AAIGrid")
    for sidecar in ("bare.prj", "bare.asc.aux.xml"):
        (tmp_path / sidecar).unlink(missing_ok=True)
    bare = core.QgsRasterLayer(str(tmp_path / "bare.asc"), "bare")
    with pytest.raises(core.QgsProcessingException, match="no usable CRS"):
        run("crossings", {"DEM": bare, "ROADS": example["ROADS"]})
    bare.setCrs(core.QgsCoordinateReferenceSystem("EPSG:4326"))
    found = run("crossings", {"DEM": bare, "ROADS": example["ROADS"]})["CROSSINGS"]
    assert found.featureCount() == study["CROSSINGS"].featureCount()


def test_the_users_attributes_are_carried_through_even_a_repeated_fid(tmp_path):
    uri = (
        "Point?crs=EPSG:32718&field=fid:integer&field=seen:date&field=ID:string&field=q_m3s:double"
    )
    day = QDate(2020, 2, 29)
    given = memory(uri, ("POINT (1 2)", 7, day, "C-1", 1.0), ("POINT (3 4)", 7, None, "C-2", None))
    path = run("size", {"INPUT": given, "OUTPUT": str(tmp_path / "out.gpkg")})["OUTPUT"]
    first, second = attributes(core.QgsVectorLayer(path))
    assert (first["seen"], first["id"], first["structure"]) == (day, "C-1", "culvert")
    assert (second["seen"], second["status"]) == (core.NULL, "error")


def test_a_result_saved_as_a_shapefile_sizes_the_same(study, tmp_path):
    path = run("size", {"INPUT": study["CROSSINGS"], "OUTPUT": str(tmp_path / "out.shp")})["OUTPUT"]
    again = attributes(run("size", {"INPUT": path})["OUTPUT"])
    assert [row["z_head"] for row in again] == [
        row["z_head"] for row in attributes(study["CROSSINGS"])
    ]


def test_layers_arrive_with_aliases_and_labels_that_work(example):
    import processing

    processing.runAndLoadResults(
        "cauce:study", {**example, "CROSSINGS": "TEMPORARY_OUTPUT", "REPORT": None}
    )
    (layer,) = core.QgsProject.instance().mapLayersByName("Crossings")
    context = core.QgsExpressionContext()
    context.setFeature(next(layer.getFeatures()))
    label = core.QgsExpression(layer.labeling().settings().fieldName).evaluate(context)
    alias = layer.fields().field("area_km2").alias()
    core.QgsProject.instance().clear()
    assert " · " in label and alias == "Area (km²)"


@pytest.mark.parametrize("fault", ["far", "empty", "short"])
def test_bad_input_gets_a_sentence_and_no_output(example, tmp_path, fault):
    (tmp_path / "rain.csv").write_text("year,p24_mm\n1990,50\n1991,60\n")
    change = {
        "far": {"ROADS": memory("LineString?crs=EPSG:4326", ("LINESTRING (-77 -12, -76 -12)",))},
        "empty": {"ROADS": memory("LineString?crs=EPSG:4326")},
        "short": {"RAINFALL": str(tmp_path / "rain.csv")},
    }[fault]
    outputs = {"CROSSINGS": str(tmp_path / "out.gpkg"), "REPORT": str(tmp_path / "out.html")}
    with pytest.raises(core.QgsProcessingException) as error:
        run("study", example | change | outputs)
    assert "Traceback" not in str(error.value) and "\n" not in str(error.value).strip()
    assert [path.name for path in tmp_path.iterdir()] == ["rain.csv"]


def test_the_bar_moves_and_cancel_kills_the_worker_without_output(plugin, example, tmp_path):
    feedback, seen, workers = core.QgsProcessingFeedback(), [], set()

    def watch(percent):
        seen.append(percent)
        if percent > 60:
            workers.add(plugin.provider.runner.worker.pid)
            feedback.cancel()

    feedback.progressChanged.connect(watch)
    assert run("study", example | {"CROSSINGS": str(tmp_path / "o.gpkg")}, feedback=feedback) == {}
    assert len(seen) > 10 and list(tmp_path.iterdir()) == []
    with pytest.raises(ProcessLookupError):
        os.kill(workers.pop(), 0)


def test_a_dead_worker_gives_a_message_and_the_next_run_works(plugin, example):
    feedback, worker = core.QgsProcessingFeedback(), plugin.provider.runner.worker
    feedback.progressChanged.connect(lambda percent: os.kill(worker.pid, signal.SIGKILL))
    with pytest.raises(core.QgsProcessingException, match="stopped unexpectedly"):
        run("study", example, feedback=feedback)
    assert run("idf", {"RAINFALL": example["RAINFALL"]})["OUTPUT"].featureCount() > 100


@pytest.mark.parametrize("site", ["mexico-cuilala-15m", "sweden-krycklan-16m", "usa-spearfish-30m"])
def test_real_sites_have_no_error_rows_by_either_route(
    shared, rainfall, qgis_process, tmp_path, site
):
    folder = shared / "sites" / site
    (tmp_path / "dem.tif").symlink_to(folder / "dem.tif")  # QGIS leaves statistics beside it
    given = {
        "DEM": str(tmp_path / "dem.tif"),
        "ROADS": str(folder / "roads.gpkg"),
        "RAINFALL": rainfall,
    }
    direct = attributes(run("study", given | {"REPORT": None})["CROSSINGS"])
    assert direct and "error" not in {row["status"] for row in direct}
    arguments = [f"{k}={v}" for k, v in (given | {"CROSSINGS": tmp_path / "out.gpkg"}).items()]
    done = qgis_process("run", "cauce:study", "--", *arguments, "REPORT=")
    assert done.returncode == 0, done.stderr
    saved = attributes(core.QgsVectorLayer(str(tmp_path / "out.gpkg")))
    assert [row["q_m3s"] for row in saved] == [row["q_m3s"] for row in direct]


def test_qgis_process_fails_with_the_sentence(qgis_process, tmp_path):
    (tmp_path / "rain.csv").write_text("year,p24_mm\n1990,50\n1991,60\n")
    done = qgis_process("run", "cauce:idf", "--", f"RAINFALL={tmp_path / 'rain.csv'}")
    assert (
        done.returncode and "only 2 usable years" in done.stderr and "Traceback" not in done.stderr
    )


def test_the_empty_values_of_a_dialog_are_the_defaults(example, study):
    empty = {p.name: core.NULL for p in TOOLS["study"].parameters if p.kind in ("file", "field")}
    found = run("study", empty | example | {"REPORT": None})["CROSSINGS"]
    assert attributes(found) == attributes(study["CROSSINGS"])
