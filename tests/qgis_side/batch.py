"""Runs studies in Processing's batch dialog, and prints what layers arrive.

In a process of its own, because once that dialog has run, Python crashes as it exits after QGIS.
"""

import json
import os
import sys
from pathlib import Path

from qgis import core
from qgis.PyQt.QtTest import QTest


def run_batch(rows):
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
    from test_conventions import Desktop, algorithm

    desktop = Desktop()
    for name, module in list(sys.modules.items()):
        if name.startswith("processing") and hasattr(module, "iface"):
            module.iface = desktop

    class Dialog(BatchAlgorithmDialog):
        ended = False

        def createSummaryTable(self, *arguments):
            super().createSummaryTable(*arguments)
            self.ended = True

    dialog = Dialog(algorithm("study"), desktop.window)
    panel, context = dialog.mainWidget(), core.QgsProcessingContext()
    context.setProject(core.QgsProject.instance())
    panel.addRow(len(rows) - panel.batchRowCount())
    panel.checkLoadLayersOnCompletion.setChecked(True)
    for row, values in enumerate(rows):
        for parameter, value in values.items():
            column = panel.parameter_to_column[parameter]
            if dialog.algorithm().parameterDefinition(parameter).isDestination():
                panel.tblParameters.cellWidget(row + 1, column).setValue(value)
            else:
                panel.wrappers[row][column].setParameterValue(value, context)
    dialog.runAlgorithm()
    while not dialog.ended:  # newer versions run the rows in the background
        QTest.qWait(20)
    return desktop, dialog


if __name__ == "__main__":
    sys.path.append(str(Path(__file__).resolve().parents[2] / "scripts"))
    from headless import import_plugin, start_qgis

    application = start_qgis(sys.argv[1])
    plugin = import_plugin().classFactory(None)
    plugin.initProcessing()
    widgets = run_batch(json.loads(sys.argv[2]))
    found = [
        (min(feature["area_km2"] for feature in layer.getFeatures()), layer.labelsEnabled())
        for layer in core.QgsProject.instance().mapLayers().values()
    ]
    print(json.dumps(found), flush=True)
    plugin.provider.runner.stop()
    os._exit(0)
