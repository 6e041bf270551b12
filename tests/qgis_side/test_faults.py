"""Whatever goes wrong in a run, the files are as they were and the next run works."""

import contextlib
import os
import resource
import signal
import sqlite3
import subprocess
import sys
from pathlib import Path

import pytest
from qgis import core
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QEventLoop

OUTPUTS = ("OUTPUT", "MAXIMA", "FITS")


def run(tool, values, **options):
    import processing

    return processing.run(f"cauce:{tool}", values, **options)


def sites(*flows, note=""):
    uri = "Point?crs=EPSG:32718&field=q_m3s:double&field=remark:string(0)"
    layer = core.QgsVectorLayer(uri, "sites", "memory")
    for flow in flows:
        feature = core.QgsFeature(layer.fields())
        feature.setGeometry(core.QgsGeometry.fromWkt("Point (300000 8670000)"))
        feature.setAttributes([flow, note])
        layer.dataProvider().addFeature(feature)
    return layer


def size(source, output, **options):
    output = str(output) if isinstance(output, os.PathLike) else output
    return run("size", {"INPUT": source, "OUTPUT": output}, **options).get("OUTPUT")


def flows(layer):
    layer = layer if isinstance(layer, core.QgsVectorLayer) else core.QgsVectorLayer(str(layer))
    return [float(feature["q_m3s"]) for feature in layer.getFeatures()]


def table(path, name):
    return f"ogr:dbname='{path}' table=\"{name}\" (geom)"


def contents(folder):
    """A GeoPackage by its rows, since QGIS changes the header of one that it merely opens."""

    def read(path):
        if path.suffix != ".gpkg":
            return path.read_bytes()
        with contextlib.closing(sqlite3.connect(path)) as package:
            return list(package.iterdump())

    return {p.name: p.is_file() and read(p) for p in folder.iterdir()}


def at(percent, act):
    feedback = core.QgsProcessingFeedback()
    acts = [act]
    feedback.progressChanged.connect(lambda now: now >= percent and acts and acts.pop()(feedback))
    return feedback


@contextlib.contextmanager
def locked(path):
    script = (
        "import sqlite3, sys; package = sqlite3.connect(sys.argv[1]);"
        "package.execute('BEGIN IMMEDIATE'); print(flush=True); sys.stdin.read()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script, path], **pipes) as other:
        other.stdout.readline()
        yield


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr("cauce.engine.sqlite_files.PATIENCE_SECONDS", 0.05)
    yield
    core.QgsProject.instance().clear()
    # Windows could neither rename nor delete a draft that is still open.
    still_open = [os.path.realpath(handle) for handle in Path("/proc/self/fd").glob("*")]
    assert not [path for path in still_open if "unfinished" in path]


@pytest.fixture
def earlier(rainfall, tmp_path):
    """A run's values, whose three destinations already hold other results."""
    places = (table(tmp_path / "all.gpkg", "floods"), tmp_path / "maxima.csv", tmp_path / "f.gpkg")
    for place in (table(tmp_path / "all.gpkg", "mine"), *places):
        size(sites(1.0), place)
    return {"RAINFALL": rainfall} | dict(zip(OUTPUTS, map(str, places), strict=True))


def test_a_layer_joins_the_users_others_in_a_geopackage_that_is_open(earlier, tmp_path):
    mine = core.QgsVectorLayer(f"{tmp_path}/all.gpkg|layername=mine")
    mine.startEditing()
    core.QgsProject.instance().addMapLayer(mine)
    mine.changeAttributeValue(1, mine.fields().indexOf("q_m3s"), 7.0)
    made = run("frequency", earlier | {"MAXIMA": table(tmp_path / "all.gpkg", "maxima")})
    assert made["MAXIMA"] == f"{tmp_path}/all.gpkg|layername=maxima"
    assert mine.commitChanges() and flows(mine.source()) == [7.0]
    assert all(core.QgsVectorLayer(made[name]).featureCount() > 3 for name in OUTPUTS)
    with contextlib.closing(sqlite3.connect(tmp_path / "all.gpkg")) as package:
        assert package.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


@pytest.mark.parametrize("percent", [97, 98, 99])
def test_cancel_while_writing_changes_and_loads_nothing(earlier, tmp_path, percent):
    before, context = contents(tmp_path), core.QgsProcessingContext()
    shown = core.QgsProcessingOutputLayerDefinition("memory:", core.QgsProject.instance())
    feedback = at(percent, lambda feedback: feedback.cancel())
    assert run("frequency", earlier | {"MAXIMA": shown}, feedback=feedback, context=context) == {}
    assert contents(tmp_path) == before and not context.layersToLoadOnCompletion()


def test_a_worker_killed_before_or_after_it_answers_does_no_harm(plugin, earlier, tmp_path):
    before, worker, killed = contents(tmp_path), plugin.provider.runner.worker, []

    def kill(_):
        killed.append(worker.pid)
        os.kill(worker.pid, signal.SIGKILL)

    values = earlier | {"INPUT": sites(*[5.0] * 2000)}
    with pytest.raises(core.QgsProcessingException, match="stopped unexpectedly"):
        run("size", values, feedback=at(1, kill))
    with pytest.raises(ProcessLookupError):
        os.kill(killed[0], 0)
    assert contents(tmp_path) == before
    # Once it has answered, its death costs nothing.
    assert flows(size(sites(2.0), tmp_path / "f.gpkg", feedback=at(98, kill))) == [2.0]
    assert flows(size(sites(3.0), tmp_path / "f.gpkg")) == [3.0]


@pytest.mark.parametrize("name", ["all.gpkg", "f.gpkg"])
@pytest.mark.parametrize("percent", [None, 97])
def test_a_locked_geopackage_stops_every_output(earlier, tmp_path, name, percent):
    before, seen = contents(tmp_path), []
    with contextlib.ExitStack() as stack:
        if percent is None:
            stack.enter_context(locked(tmp_path / name))
        feedback = at(percent or 101, lambda _: stack.enter_context(locked(tmp_path / name)))
        feedback.progressChanged.connect(seen.append)
        with pytest.raises(core.QgsProcessingException, match=f"/{name} cannot be.*is locked"):
            run("frequency", earlier, feedback=feedback)
    assert bool(seen) == bool(percent), "a lock that is already there is found before computing"
    assert contents(tmp_path) == before and run("frequency", earlier).keys() >= set(OUTPUTS)


@pytest.mark.parametrize(
    ("name", "said"),
    [("taken.gpkg", "is not a file"), ("maxima.csv/a/b.gpkg", "cannot be written")],
)
def test_an_impossible_destination_is_refused_before_computing(earlier, tmp_path, name, said):
    (tmp_path / "taken.gpkg").mkdir()
    before, seen = contents(tmp_path), []
    values = earlier | {"MAXIMA": str(tmp_path / "new/m.csv"), "FITS": str(tmp_path / name)}
    with pytest.raises(core.QgsProcessingException, match=said):
        run("frequency", values, feedback=at(0, seen.append))
    assert contents(tmp_path) == before and not seen


@pytest.mark.parametrize("name", ["a.gpkg", "a.shp", "a.csv", "a.geojson", "table"])
def test_a_file_that_cannot_be_finished_never_replaces_the_earlier_one(tmp_path, name):
    place = table(tmp_path / "a.gpkg", "sized") if name == "table" else tmp_path / name
    size(sites(1.0), place)
    before, usual = contents(tmp_path), resource.getrlimit(resource.RLIMIT_FSIZE)
    most = 150_000 if name in ("a.gpkg", "table") else 20_000
    many = sites(*[None] * 30, note="x" * (6000 if name != "a.shp" else 200))
    feedback = at(97, lambda _: resource.setrlimit(resource.RLIMIT_FSIZE, (most, usual[1])))
    try:
        with pytest.raises(core.QgsProcessingException, match="cannot be written") as error:
            size(many, place, feedback=feedback)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    assert "unfinished" not in str(error.value) and contents(tmp_path) == before


def test_a_shapefile_is_replaced_with_its_index_but_keeps_its_style(tmp_path):
    layer = core.QgsVectorLayer(size(sites(1.0), tmp_path / "a.shp"))
    assert layer.dataProvider().createSpatialIndex()
    sip.delete(layer)
    (tmp_path / "a.qml").write_text("<qgis/>")
    assert flows(size(sites(2.0, 3.0), tmp_path / "a.shp")) == [2.0, 3.0]
    assert {p.suffix for p in tmp_path.iterdir()} - {".cpg"} == {
        ".shp",
        ".shx",
        ".dbf",
        ".prj",
        ".qml",
    }


@pytest.mark.parametrize(
    "text", ["{}/a.shp", "{}/a.gpkg", "ogr://{}/a.gpkg|layername=a", table("{}/a.gpkg", "a")]
)
def test_appending_adds_all_the_rows_or_none(tmp_path, text):
    path = size(sites(1.0), tmp_path / ("a.shp" if "shp" in text else "a.gpkg"))
    mapping = core.QgsRemappingSinkDefinition()
    mapping.addMappedField("q_m3s", core.QgsProperty.fromField("q_m3s"))
    appended = core.QgsProcessingOutputLayerDefinition(text.format(tmp_path))
    appended.setRemappingDefinition(mapping)
    size(sites(4.0), appended, feedback=at(99, lambda feedback: feedback.cancel()))
    assert flows(size(sites(2.0, 3.0), appended)) == flows(path) == [1.0, 2.0, 3.0]


@pytest.mark.parametrize("name", ["a.gpkg", "a.shp", "table"])
def test_a_loaded_layer_is_updated_in_place_unless_rows_or_edits_would_be_lost(tmp_path, name):
    import processing

    place = table(tmp_path / "a.gpkg", "sized") if name == "table" else str(tmp_path / name)
    saved = processing.run("native:fixgeometries", {"INPUT": sites(1.0, 2.0), "OUTPUT": place})
    layer = core.QgsProject.instance().addMapLayer(core.QgsVectorLayer(saved["OUTPUT"], "Mine"))
    layer.selectByIds([1])
    with pytest.raises(core.QgsProcessingException, match="is the input INPUT"):
        size(core.QgsProcessingFeatureSourceDefinition(layer.id(), True), place)
    layer.startEditing()
    with pytest.raises(core.QgsProcessingException, match="Mine is being edited"):
        size(sites(5.0), place)
    layer.rollBack()
    size(layer, place)
    assert [(f["q_m3s"], f["structure"]) for f in layer.getFeatures()] == [
        (1.0, "culvert"),
        (2.0, "culvert"),
    ]


def test_no_layer_replaces_another_result_or_the_rest_of_its_inputs_file(earlier, tmp_path):
    before = contents(tmp_path)
    for clash in (earlier["OUTPUT"], str(tmp_path / "all.gpkg")):
        with pytest.raises(core.QgsProcessingException, match="Two results"):
            run("frequency", earlier | {"FITS": clash})
    with pytest.raises(core.QgsProcessingException, match="is the input INPUT"):
        size(f"{tmp_path}/all.gpkg|layername=mine", tmp_path / "all.gpkg")
    assert contents(tmp_path) == before


@pytest.mark.parametrize("text", ["{}/año 1/a", table("{}/a.gpkg", "sized"), "{}/a.shp"])
def test_a_saved_result_is_loaded_from_its_destination_with_its_style(tmp_path, text):
    import processing

    processing.runAndLoadResults(
        "cauce:size", {"INPUT": sites(1.0), "OUTPUT": text.format(tmp_path)}
    )
    (layer,) = core.QgsProject.instance().mapLayers().values()
    assert flows(layer) == [1.0] and layer.labelsEnabled() and "unfinished" not in layer.source()


def test_a_database_is_written_directly_and_only_after_the_drafts(earlier, tmp_path):
    path = size(sites(1.0), tmp_path / "db.sqlite")
    before = contents(tmp_path)
    values = earlier | {"FITS": f"nowhere:dbname='{path}' password='secret' table=\"fits\""}
    with pytest.raises(core.QgsProcessingException, match="FITS cannot be written") as error:
        run("frequency", values)
    assert contents(tmp_path) == before and "secret" not in str(error.value)


def test_a_job_of_the_panel_tells_of_a_lock_and_the_next_one_works(earlier, tmp_path):
    from cauce.ui.jobs import Jobs

    jobs, told, before = Jobs(), [], contents(tmp_path)
    jobs.failed.connect(told.append)

    def run_job():
        loop = QEventLoop()
        jobs.run_tool("frequency", earlier, told.append)
        jobs.busy_changed.connect(loop.quit)
        loop.exec()

    with locked(tmp_path / "f.gpkg"):
        run_job()
    assert "database is locked" in told[0] and contents(tmp_path) == before
    run_job()
    assert told[1]["OUTPUT"] == f"{tmp_path}/all.gpkg|layername=floods"
