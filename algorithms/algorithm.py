"""The one Processing algorithm class: a shell over any step."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QThread
from qgis.PyQt.QtGui import QIcon

from ..engine.errors import CancelledError, CauceError
from ..engine.steps.declarations.tags import tags
from ..engine.steps.parameters import Tool
from . import definitions, destinations, groups, guidance
from .language import tr
from .reading import Reader, is_table_file
from .runner import Runner
from .writing import Writer

ICON = groups.icon_path()


class StepAlgorithm(QgsProcessingAlgorithm):
    def __init__(self, tool: Tool, runner: Runner) -> None:
        super().__init__()
        self.tool, self.runner = tool, runner
        self._edited: dict[destinations.Place, str] = {}
        self._written: list[destinations.Place] = []

    def createInstance(self) -> StepAlgorithm:
        return StepAlgorithm(self.tool, self.runner)

    def name(self) -> str:
        return self.tool.name

    def displayName(self) -> str:
        return tr(self.tool.label)

    def group(self) -> str:
        return groups.group_name(self.tool.group)

    def groupId(self) -> str:
        return groups.group_id(self.tool.group)

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def svgIconPath(self) -> str:
        return groups.icon_path(self.tool.group)

    def tags(self) -> list[str]:
        return tags(self.tool.name)

    def shortDescription(self) -> str:
        return tr(self.tool.help)

    def shortHelpString(self) -> str:
        return guidance.tool_help(self.tool)

    def initAlgorithm(self, config: dict[str, Any] | None = None) -> None:
        for parameter in self.tool.parameters:
            self.addParameter(definitions.input_definition(parameter))
        for output in self.tool.outputs:
            self.addParameter(definitions.output_definition(output))

    def prepareAlgorithm(
        self, values: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> bool:
        layers = destinations.loaded(context)
        self._edited = {place: layer.name() for layer, place in layers if layer.isEditable()}
        return True

    def checkParameterValues(
        self, values: dict[str, Any], context: QgsProcessingContext
    ) -> tuple[bool, str]:
        # OGR cannot open every table that Cauce reads: one in UTF-16, or of a single column.
        tables = (p.name for p in self.tool.parameters if p.kind == "table")
        ours = [name for name in tables if is_table_file(values.get(name))]
        stand_in = QgsVectorLayer("None", "", "memory")
        checked = values | dict.fromkeys(ours, stand_in)
        accepted, why = super().checkParameterValues(checked, context)
        return accepted, why

    def processAlgorithm(
        self, values: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        try:
            return self._run(Reader(self, values, context, feedback or QgsProcessingFeedback()))
        except CauceError as error:
            message = str(error)
        # QGIS never frees the traceback of what is raised here. Were the layers still in reach of
        # it, they would outlive QGIS and crash a script as it exits.
        del values, context
        raise QgsProcessingException(tr(message))

    def postProcessAlgorithm(
        self, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        """A layer whose file was replaced would go on showing the earlier result."""
        for layer, place in destinations.loaded(context):
            ours = layer.thread() == QThread.currentThread()  # in a model, it may not be
            if ours and not layer.isEditable() and any(p.covers(place) for p in self._written):
                layer.reload()
                layer.updateFields()
                layer.triggerRepaint()
        return {}

    def _run(self, reader: Reader) -> dict[str, Any]:
        tool, feedback = self.tool, reader.feedback
        try:
            inputs = {parameter.name: reader.read(parameter) for parameter in tool.parameters}
            wanted = [
                destinations.destination(self, output, reader.values, reader.context)
                for output in tool.outputs
                if reader.wants(output)
            ]
            sources = {parameter.name: reader.place_of(parameter) for parameter in tool.parameters}
            destinations.check(wanted, sources, inputs, self._edited)
            with Writer(reader, wanted) as writer:
                outputs = self.runner.run(
                    tool.name, inputs, [d.output.name for d in wanted], feedback
                )
                results = writer.write(outputs)
        except CancelledError:
            feedback.pushInfo(tr("Cancelled; nothing was written."))
            return {}
        self._written = [d.place for d in wanted if d.place and d.output.name in results]
        feedback.setProgress(100)
        return results
