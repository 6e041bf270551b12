"""The graphical model of the chain: in the toolbox, and as a copy in the designer."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingModelAlgorithm
from qgis.PyQt.QtGui import QIcon

from ..engine.places import RESOURCES
from ..engine.steps.declarations.tags import tags
from ..engine.steps.tools import TOOLS
from . import groups, guidance
from .language import tr

MODEL_FILE = RESOURCES / "models" / "chain.model3"
MODEL_TITLE = "Drainage study, step by step (model)"
MODEL_HELP = (
    "The study as a graphical model of its tools. To add or change steps, right-click it in the "
    "toolbox and open a copy in the model designer."
)


def load(model: QgsProcessingModelAlgorithm) -> bool:
    """Read the file into ``model``, and label it in the interface's language.

    The provider must be in the registry already, for the model to find its tools.
    """
    if not model.fromFile(str(MODEL_FILE)):
        return False
    for parameter in TOOLS["study"].parameters:
        if definition := model.parameterDefinition(parameter.name):
            definition.setDescription(guidance.title(parameter))
            definition.setHelp(guidance.parameter_help(parameter))
    for definition in model.destinationParameterDefinitions():
        definition.setDescription(tr(definition.description()))
    for name, child in model.childAlgorithms().items():
        model.childAlgorithm(name).setDescription(tr(child.description()))
    return True


class ChainModel(QgsProcessingModelAlgorithm):
    """A plain model's id is its title. This one has an id that no language changes."""

    def createInstance(self) -> ChainModel:
        model = ChainModel()
        load(model)
        return model

    def name(self) -> str:
        return "chain"

    def displayName(self) -> str:
        return tr(MODEL_TITLE)

    def group(self) -> str:
        return groups.group_name("Study")

    def groupId(self) -> str:
        return groups.group_id("Study")

    def tags(self) -> list[str]:
        return ["model", "modelo", *tags("study")]

    def shortDescription(self) -> str:
        return tr(MODEL_HELP)

    def shortHelpString(self) -> str:
        inputs = self.orderedParameters()
        definitions = (self.parameterDefinition(d.parameterName()) for d in inputs)
        lines = (f"<b>{d.description()}</b>: {d.help()}" for d in definitions)
        return "\n".join((tr(MODEL_HELP), *lines))


def open_in_designer() -> Any:
    """On a copy without a file, so that saving cannot overwrite the plugin's own."""
    from processing.modeler.ModelerDialog import ModelerDialog

    model = QgsProcessingModelAlgorithm()
    load(model)
    model.setName(tr(MODEL_TITLE))
    dialog = ModelerDialog.create(model)
    dialog.show()
    return dialog


class DesignerAction:
    """An entry in the toolbox's context menu, with the methods that Processing asks of one."""

    is_separator = False

    def __init__(self) -> None:
        self.name = tr("Open a copy in the model designer…")
        self.on_model = False

    def setData(self, item: Any, toolbox: Any) -> None:
        self.on_model = item.id() == "cauce:chain"

    def icon(self) -> QIcon:
        return QIcon()

    def isEnabled(self) -> bool:
        return self.on_model

    def execute(self) -> None:
        open_in_designer()
