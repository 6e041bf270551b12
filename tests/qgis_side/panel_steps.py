"""What test_panel.py has a user do, in order. This runs inside QGIS."""

import json
import os
import zipfile
from pathlib import Path

from qgis import core
from qgis.PyQt.QtCore import QObject, Qt, QUrl, pyqtSlot
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QDockWidget, QMessageBox, QToolButton

FOLDER = Path(os.environ["CAUCE_STEPS"])
PROJECT = core.QgsProject.instance()
ROAD = '<b>Ñaña "km 3"</b>'
STEPS = []


def step(function):
    STEPS.append(function)
    return function


def main(window):
    done = []
    for function in STEPS:
        function(window)
        done.append(function.__name__)
    (FOLDER / "done.json").write_text(json.dumps(done))


def finish(window, *statuses):
    window.wait()
    activity = window.panel.activity
    assert activity.status in (statuses or ("ok", "warning")), activity.message.text()
    return activity.message.text()


def table(layer):
    return {f["id"]: (f.attributes(), f.geometry().asWkt()) for f in layer.getFeatures()}


def unordered(row):
    return row | {"notes": set(row["notes"].splitlines())}


def joined(window, output):
    (feature,) = window.session.study.layer(output).getFeatures(f'"id" = {window.row["id"]}')
    return feature


def point(window):
    return window.session.items[window.session.current].geometry.asPoint()


@step
def the_example_is_one_click(window):
    window.panel.run_button.click()
    assert "is empty" in finish(window, "error")
    window.menu.actions["example"].trigger()
    finish(window)
    layer = window.session.crossings
    assert len(window.panel.list.lines()) == layer.featureCount() > 10 and layer.labelsEnabled()
    assert PROJECT.mapLayersByName("Terrain of Jacksboro")[0].renderer().type() == "hillshade"
    assert PROJECT.crs() != layer.crs()  # so that the clicks below need transforming
    window.canvas.setRenderFlag(False)  # the rest is quicker without


@step
def a_study_without_a_folder_is_edited_in_temporary_layers(window):
    form = window.panel.form
    folder = form.folder.filePath()
    form.folder.setFilePath("")
    form.show_values(form.values() | {"MIN_AREA": 5.0})
    window.panel.run_button.click()
    finish(window)
    assert window.session.crossings.providerType() == "memory"
    window.select(window.panel.list.lines()[0].text(0))
    window.type_value("q_m3s", "90")
    finish(window)
    assert window.row["q_m3s"] == joined(window, "CHANNELS")["q_m3s"] == 90
    form.folder.setFilePath(folder)


@step
def a_second_run_leaves_the_first_alone(window):
    earlier, form = window.session.crossings, window.panel.form
    before, (road,) = table(earlier), PROJECT.mapLayersByName("Invented road")
    with core.edit(road):
        road.changeAttributeValue(
            next(road.getFeatures()).id(), road.fields().indexOf("name"), ROAD
        )
    form.show_values(form.values() | {"MIN_AREA": 1.0, "TITLE": "Second"})
    window.panel.run_button.click()
    assert window.session.jobs.busy and not window.panel.run_button.isEnabled()
    finish(window)
    assert table(earlier) == before and "study_2.gpkg" in window.session.crossings.source()
    assert min(item.row["area_km2"] for item in window.session.items.values()) >= 1
    assert len(PROJECT.layerTreeRoot().findGroup("Second").findLayers()) == 6


@step
def the_list_and_the_map_share_a_selection(window):
    listing, items = window.panel.list, window.session.items
    listing.filter.setText("bridge")
    shown = [line for line in listing.lines() if not line.isHidden()]
    assert len(shown) == sum(item.row["structure"] == "bridge" for item in items.values()) > 0
    smallest = min(items, key=lambda key: items[key].row["area_km2"])
    window.session.crossings.selectByIds([smallest])
    assert [line.text(0) for line in listing.tree.selectedItems()] == [window.row["station"]]
    window.session.crossings.removeSelection()
    window.select(items[smallest].row["station"])
    assert window.session.current == smallest
    centre = window.canvas.mapSettings().mapToLayerCoordinates(
        window.session.crossings, window.canvas.center()
    )
    assert centre.distance(point(window)) < 1e-6 and window.canvas.scale() < 25_001
    title = window.panel.details.title
    assert ROAD in title.text() and title.textFormat() == Qt.TextFormat.PlainText


@step
def a_value_is_locked_and_unlocked(window):
    before = dict(window.row)
    window.type_value("q_m3s", "1,5")
    finish(window)
    assert (window.row["q_m3s"], window.row["locked"]) == (1.5, "q_m3s")
    assert window.row["span_m"] < before["span_m"] and joined(window, "BASINS")["q_m3s"] == 1.5
    window.click_item(window.panel.details.values, window.value_line("q_m3s"), 2)
    finish(window)
    assert unordered(window.row) == unordered(before)


@step
def the_structure_is_changed(window):
    window.choose_structure(structure="culvert", shape="circular", span_m="1.8", barrels="3")
    finish(window)
    assert window.panel.list.tree.selectedItems()[0].text(1) == "Culvert 3×Ø1.80"
    window.choose_structure(structure="bridge")
    finish(window)
    assert window.row["z_soffit"] > window.row["z_head"] and window.row["locked"] == "structure"
    window.choose_structure(structure="ford")
    finish(window)
    assert window.row["z_floor"] and window.row["z_soffit"] is None


@step
def a_failed_edit_changes_nothing(window):
    before = table(window.session.crossings)
    window.type_value("cn", "many")
    assert "many" in finish(window, "error")
    window.type_value("cn", "140")
    assert "cn is 140" in finish(window, "error")
    assert table(window.session.crossings) == before


@step
def a_crossing_is_added_moved_and_deleted_on_the_map(window):
    below, before = dict(window.row), table(window.session.crossings)
    channel, tool = joined(window, "CHANNELS").geometry(), window.canvas.mapTool()
    areas = []
    for command, share in (("add", 0.4), ("move", 0.6)):
        window.panel.commands[command].trigger()
        window.click_map(channel.interpolate(share * channel.length()).asPoint())
        finish(window)
        assert window.row["id"] == max(before) + 1 and window.row["drains_to"] == below["id"]
        assert joined(window, "BASINS")["area_km2"] == window.row["area_km2"]
        assert window.canvas.mapTool() is tool
        areas.append(window.row["area_km2"])
    assert areas[0] != areas[1] and max(areas) < below["area_km2"]
    window.answer(lambda box: box.button(QMessageBox.StandardButton.Yes).click())
    window.panel.commands["delete"].trigger()
    finish(window)
    assert table(window.session.crossings) == before
    assert table(window.session.study.layer("BASINS")).keys() == before.keys()
    window.select(below["station"])


@step
def a_layer_in_edit_mode_is_not_saved(window):
    layer, before = window.session.crossings, dict(window.row)
    basins = table(window.session.study.layer("BASINS"))
    layer.startEditing()
    layer.changeAttributeValue(window.session.current, layer.fields().indexOf("runoff_c"), 0.6)
    window.wait(window.panel.notice.isVisible)
    window.panel.documents["report"].click()
    assert "outside the panel" in finish(window, "error")
    window.panel.commands["redesign"].trigger()
    finish(window)
    assert window.row["q_m3s"] > before["q_m3s"] and not window.panel.notice.isVisible()
    assert layer.isModified() and joined(window, "BASINS")["runoff_c"] == 0.6
    assert window.session.study.layer("BASINS").featureCount() == len(basins)
    layer.rollBack()
    window.wait(window.panel.notice.isVisible)
    assert unordered(window.row) == unordered(before)


@step
def other_settings_keep_the_edits(window):
    form, before = window.panel.form, dict(window.row)
    streams = table(window.session.study.layer("STREAMS"))
    form.show_values(form.values() | {"CN": 75.0, "RUNOFF_C": 0.5})
    window.panel.keep.setChecked(True)
    window.panel.run_button.click()
    finish(window)
    assert (window.row["cn"], window.row["structure"]) == (75, "ford")
    assert window.row["q_m3s"] > before["q_m3s"] and not window.session.stale
    assert table(window.session.study.layer("STREAMS")) == streams
    assert window.session.study.layer("STREAMS").featureCount() == len(streams)


class Browser(QObject):
    @pyqtSlot(QUrl)
    def open(self, url):
        self.page = Path(url.toLocalFile()).read_text(encoding="utf-8")


@step
def plots_and_documents_are_of_the_edited_layers(window):
    from cauce.ui import documents

    details, browser = window.panel.details, Browser()
    details.tabs.setCurrentWidget(details.plots)
    window.wait(lambda: not details.plots.jobs.busy)
    assert not details.plots.picture.pixmap.isNull(), details.plots.message.text()
    details.tabs.setCurrentWidget(details.values)
    QDesktopServices.setUrlHandler("file", browser, "open")
    window.panel.documents["report"].click()
    finish(window, "ok")
    QDesktopServices.unsetUrlHandler("file")
    assert window.row["station"] in browser.page and "ford" in browser.page.lower()
    documents.save_docx(window.session, str(FOLDER / "report.docx"))
    finish(window, "ok")
    documents.export(window.session, str(FOLDER))
    finish(window)
    assert zipfile.is_zipfile(FOLDER / "report.docx") and zipfile.is_zipfile(
        FOLDER / "drainage.xlsx"
    )
    assert (FOLDER / "drainage.dxf").exists() and (FOLDER / "drainage.gpkg").exists()


@step
def a_cancelled_edit_changes_nothing(window):
    before = table(window.session.crossings)
    window.panel.commands["unlock"].trigger()
    window.wait(window.panel.activity.bar.value)
    window.panel.activity.cancel.click()
    assert finish(window, "note") == "Cancelled."
    assert table(window.session.crossings) == before and window.row["locked"] == "structure"


@step
def the_plugin_is_unloaded_while_it_works(window):
    before = table(layer := window.session.crossings)
    assert PROJECT.write(str(FOLDER / "study.qgz"))
    window.panel.commands["unlock"].trigger()
    window.wait(lambda: core.QgsApplication.taskManager().countActiveTasks())
    window.unload()
    main = window.iface.mainWindow()
    assert main.findChild(QDockWidget, "CaucePanel") is None
    assert not [b for b in main.findChildren(QToolButton) if b.text() == "Drainage panel"]
    assert core.QgsApplication.processingRegistry().providerById("cauce") is None
    assert table(layer) == before
    window.load()
    assert len(window.panel.list.lines()) == len(before)


@step
def a_reopened_project_is_edited_without_its_basins(window):
    station = window.row["station"]
    PROJECT.clear()
    assert PROJECT.read(str(FOLDER / "study.qgz"))
    assert window.panel.form.values() == window.session.study.parameters
    PROJECT.removeMapLayer(window.session.study.layer("BASINS"))
    window.select(station)
    window.panel.commands["unlock"].trigger()
    finish(window)
    assert (window.row["structure"], window.row["locked"], window.row["cn"]) == (
        "culvert",
        None,
        75,
    )
    window.session.crossings.setSubsetString('"id" > 1')
    window.panel.commands["redesign"].trigger()
    assert "filtered" in finish(window, "error")
    window.session.crossings.setSubsetString("")
    PROJECT.removeMapLayer(PROJECT.mapLayersByName("Invented road")[0])
    window.panel.commands["redesign"].trigger()
    assert "“Roads” is no longer" in finish(window, "error")


@step
def the_set_up_dialog_shows_the_interpreter(window):
    window.menu.actions["setup"].trigger()
    dialog = window.menu.dialog
    window.wait(dialog.facts["cache"].text)
    assert dialog.facts["python"].text() == os.environ["CAUCE_PYTHON"]
    assert not dialog.buttons["build"].isEnabled()
    python, os.environ["CAUCE_PYTHON"] = os.environ["CAUCE_PYTHON"], "false"
    dialog.buttons["check"].click()
    window.wait(lambda: not dialog.jobs.busy)
    os.environ["CAUCE_PYTHON"] = python
    assert dialog.facts["state"].text() == "Not working." and dialog.activity.status == "error"
    dialog.close()


@step
def a_cleared_project_has_no_study(window):
    PROJECT.removeMapLayer(window.session.crossings)
    assert window.panel.list.lines() == [] and not window.panel.commands["add"].isEnabled()
    PROJECT.clear()
    assert window.session.study is None and window.panel.pages.currentIndex() == 0
    PROJECT.writeEntry("cauce", "study", '{"format": 99}')
    window.session.reopen()
    assert "newer Cauce" in finish(window, "error")
