import gc
import json
import subprocess
import sys

import pytest
from cauce.engine.steps.tools import TOOLS
from qgis import core, gui
from qgis.PyQt import sip
from qgis.PyQt.QtWidgets import QMainWindow


def algorithm(name):
    return core.QgsApplication.processingRegistry().createAlgorithmById(f"cauce:{name}")


class Desktop:
    """The real widgets that Processing's dialogs ask of the desktop, which tests do not start."""

    def __init__(self):
        self.window, self.canvas, self.bar = QMainWindow(), gui.QgsMapCanvas(), gui.QgsMessageBar()
        self.tree = gui.QgsLayerTreeView(self.window)
        self.tree.setModel(
            core.QgsLayerTreeModel(core.QgsProject.instance().layerTreeRoot(), self.tree)
        )

    def mainWindow(self):
        return self.window

    def mapCanvas(self):
        return self.canvas

    def messageBar(self):
        return self.bar

    def layerTreeView(self):
        return self.tree

    def activeLayer(self):
        return None

    def setActiveLayer(self, layer):
        self.tree.setCurrentLayer(layer)

    def browserModel(self):
        return None


@pytest.fixture
def desktop(monkeypatch):
    import processing.gui.AlgorithmDialog  # noqa: F401

    made = Desktop()
    for name, module in list(sys.modules.items()):
        if name.startswith("processing") and hasattr(module, "iface"):
            monkeypatch.setattr(module, "iface", made)
    yield made
    for widget in (made.window, made.canvas, made.bar):
        sip.delete(widget)
    gc.collect()  # what the dialogs' widgets held, while QGIS is still there
    core.QgsProject.instance().clear()


def flows_layer(*flows):
    layer = core.QgsVectorLayer("Point?crs=EPSG:32718&field=q_m3s:double", "flows", "memory")
    for flow in flows:
        feature = core.QgsFeature(layer.fields())
        feature.setGeometry(core.QgsGeometry.fromWkt("POINT (1 2)"))
        feature.setAttributes([flow])
        layer.dataProvider().addFeature(feature)
    return core.QgsProject.instance().addMapLayer(layer)


def test_every_tool_has_a_numbered_group_with_its_icon():
    from cauce.algorithms.groups import GROUP_IDS

    assert {tool.group for tool in TOOLS.values()} <= set(GROUP_IDS)
    tools = [algorithm(name) for name in ("study", "basins", "flows", "size", "scour")]
    assert [tool.group() for tool in tools] == sorted(tool.group() for tool in tools)
    assert [tool.groupId() for tool in tools[-2:]] == ["structures", "rivers"]
    assert len({tool.svgIconPath() for tool in tools}) == len(tools)
    assert not any(tool.icon().pixmap(16).isNull() for tool in tools)
    assert {"socavación", "socavacion", "pier"} <= set(tools[-1].tags())


def test_help_gives_unit_range_and_default_and_boxes_can_show_the_default():
    size = algorithm("size")
    assert size.parameterDefinition("ROAD_WIDTH").help().endswith("1 … 200 m. Default: 8 m.")
    for name in TOOLS:
        tool = algorithm(name)
        text = tool.shortHelpString()
        for definition in tool.parameterDefinitions():
            assert definition.help() and definition.help() in text
            if box := definition.metadata().get("widget_wrapper"):
                default = definition.defaultValue() or 0
                assert round(default, box["decimals"]) == default


def test_a_file_filter_refuses_no_file():
    study = algorithm("study")
    rainfall = study.parameterDefinition("RAINFALL")
    assert "*.xlsx" in rainfall.fileFilter()
    assert all(map(rainfall.checkValueIsAcceptable, ("a.csv", "A.TXT", "b.dat", "30001", "")))


def test_the_dialog_runs_selected_features_into_a_temporary_layer(desktop):
    import processing
    from qgis.PyQt.QtCore import QEventLoop

    layer = flows_layer(1.0, 2.0, 3.0)
    layer.selectByIds([2])
    selected = core.QgsProcessingFeatureSourceDefinition(layer.id(), selectedFeaturesOnly=True)
    dialog = processing.createAlgorithmDialog("cauce:size", {"INPUT": selected})
    loop = QEventLoop()
    dialog.algorithmFinished.connect(loop.quit)
    dialog.runAlgorithm()
    assert not dialog.runButton().isEnabled()
    loop.exec()
    sip.delete(dialog)  # a dialog must not outlive QGIS
    (result,) = core.QgsProject.instance().mapLayersByName("Sized crossings")
    assert [feature["q_m3s"] for feature in result.getFeatures()] == [2.0]
    assert result.isTemporary() and result.labelsEnabled()


def test_the_batch_dialog_runs_each_row_and_skips_empty_outputs(root, example, tmp_path):
    rows = [example | {"MIN_AREA": a, "CROSSINGS": str(tmp_path / f"over{a}.gpkg")} for a in (1, 5)]
    command = [sys.executable, root / "tests/qgis_side/batch.py", tmp_path, json.dumps(rows)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr
    (small, labelled), (large, also_labelled) = sorted(json.loads(done.stdout.splitlines()[-1]))
    assert 1 <= small < 5 <= large and labelled and also_labelled


def test_the_toolbox_opens_a_copy_of_the_model_in_the_designer(plugin):
    from processing.gui.ProviderActions import ProviderContextMenuActions
    from processing.modeler.ModelerDialog import ModelerDialog

    plugin.provider.refreshAlgorithms()  # as when Processing's options are saved
    (action,) = plugin.provider.menu
    assert action in ProviderContextMenuActions.actions
    action.setData(algorithm("study"), None)
    assert not action.isEnabled()
    action.setData(algorithm("chain"), None)
    assert action.isEnabled()
    action.execute()
    designer = ModelerDialog.dlgs.pop()
    steps, file = set(designer.model().childAlgorithms()), designer.model().sourceFilePath()
    sip.delete(designer)
    assert steps >= {"crossings", "basins", "flows", "size"} and not file
