"""Write resources/models/chain.model3. Run it with QGIS 3.22: later versions read its files."""

from __future__ import annotations

import tempfile
from dataclasses import replace

from headless import import_plugin, start_qgis
from qgis import core
from qgis.PyQt.QtCore import QPointF, QSizeF

#: Parameters of the study that the model asks for. Each goes to every step that has it.
INPUTS = ("DEM", "ROADS", "MIN_AREA", "RAINFALL", "CN", "RUNOFF_C", "STANDARD", "ROAD_WIDTH")
_RESULTS = {
    "CROSSINGS": ("size", "OUTPUT"),
    "BASINS": ("basins", "BASINS"),
    "CHANNELS": ("basins", "CHANNELS"),
    "STREAMS": ("crossings", "STREAMS"),
    "ROAD_FLAGS": ("crossings", "ROAD_FLAGS"),
}
#: Each tool, what it takes from earlier ones, and its outputs that the user gets, by their titles.
STEPS: dict[str, tuple[dict[str, tuple[str, str]], dict[str, str]]] = {
    "crossings": ({}, {"STREAMS": "Streams", "ROAD_FLAGS": "Road flags"}),
    "basins": (
        {"OUTLETS": ("crossings", "CROSSINGS")},
        {"BASINS": "Basins", "CHANNELS": "Main channels"},
    ),
    "flows": ({"INPUT": ("basins", "CROSSINGS")}, {}),
    "size": ({"INPUT": ("flows", "OUTPUT")}, {"OUTPUT": "Crossings"}),
    "report": (_RESULTS, {"REPORT": "Report"}),
    "export": (_RESULTS, {"SCHEDULE": "Schedule and quantities", "DRAWING": "Drawing"}),
}
_SOURCE = core.QgsProcessingModelChildParameterSource
_ROW = 170


def add_inputs(model: core.QgsProcessingModelAlgorithm) -> None:
    from cauce.algorithms.definitions import input_definition
    from cauce.engine.steps.tools import TOOLS

    declared = {parameter.name: parameter for parameter in TOOLS["study"].parameters}
    declared["RAINFALL"] = replace(declared["RAINFALL"], required=True)  # it has no IDF instead
    for row, name in enumerate(INPUTS):
        box = core.QgsProcessingModelParameter(name)
        box.setPosition(QPointF(150, 50 + 75 * row))
        box.setSize(QSizeF(240, 30))
        model.addModelParameter(input_definition(replace(declared[name], advanced=False)), box)
    model.setParameterOrder(list(INPUTS))


def add_step(model: core.QgsProcessingModelAlgorithm, name: str, row: int) -> None:
    from cauce.engine.steps.tools import TOOLS

    links, results = STEPS[name]
    child = core.QgsProcessingModelChildAlgorithm(f"cauce:{name}")
    child.setChildId(name)
    child.setDescription(TOOLS[name].label)
    child.setPosition(QPointF(620, 110 + _ROW * row))
    child.setSize(QSizeF(260, 30))
    for parameter in TOOLS[name].parameters:
        if parameter.name in links:
            source = _SOURCE.fromChildOutput(*links[parameter.name])
            child.addParameterSources(parameter.name, [source])
        elif parameter.name in INPUTS:
            child.addParameterSources(parameter.name, [_SOURCE.fromModelParameter(parameter.name)])
        elif parameter.default is not None:  # the designer calls a step without them invalid
            default = child.algorithm().parameterDefinition(parameter.name).defaultValue()
            child.addParameterSources(parameter.name, [_SOURCE.fromStaticValue(default)])
    outputs = {}
    for index, (output, title) in enumerate(results.items()):
        outputs[title] = box = core.QgsProcessingModelOutput(title, title)
        box.setChildId(name)
        box.setChildOutputName(output)
        box.setDefaultValue(core.QgsProcessing.TEMPORARY_OUTPUT)
        box.setPosition(QPointF(980, 140 + _ROW * row + 50 * index))
    child.setModelOutputs(outputs)
    model.addChildAlgorithm(child)


def write_model() -> None:
    from cauce.algorithms.models import MODEL_FILE, MODEL_HELP, MODEL_TITLE
    from cauce.engine.steps.tools import TOOLS

    model = core.QgsProcessingModelAlgorithm(MODEL_TITLE, "Cauce")
    model.setHelpContent({"ALG_DESC": MODEL_HELP})
    add_inputs(model)
    for row, name in enumerate(name for name in STEPS if name in TOOLS):
        add_step(model, name, row)
    model.updateDestinationParameters()
    valid, problems = model.validate()
    if not valid or not model.toFile(str(MODEL_FILE)):
        raise SystemExit(f"{MODEL_FILE} was not written. {' '.join(problems)}")


def main() -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        application = start_qgis(profile)
        plugin = import_plugin().classFactory(None)
        plugin.initProcessing()
        write_model()
        plugin.unload()
        application.exitQgis()


if __name__ == "__main__":
    main()
