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
from qgis.PyQt.QtGui import QIcon

from ..engine.errors import CancelledError, CauceError
from ..engine.steps.declarations.tags import tags
from ..engine.steps.parameters import FILE_KINDS, Outputs, Tool, file_content
from ..engine.table import Table
from . import definitions, groups, guidance, styles, writing
from .language import tr
from .reading import Reader, is_table_file
from .runner import Runner

ICON = groups.icon_path()


class StepAlgorithm(QgsProcessingAlgorithm):
    def __init__(self, tool: Tool, runner: Runner) -> None:
        super().__init__()
        self.tool, self.runner = tool, runner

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

    def _run(self, reader: Reader) -> dict[str, Any]:
        try:
            inputs = {parameter.name: reader.read(parameter) for parameter in self.tool.parameters}
            wanted = [output.name for output in self.tool.outputs if reader.wants(output)]
            self._check_files(wanted, reader)
            # No destination is opened until the step has succeeded.
            outputs = self.runner.run(self.tool.name, inputs, wanted, reader.feedback)
        except CancelledError:
            reader.feedback.pushInfo(tr("Cancelled; nothing was written."))
            return {}
        results = self._write(outputs, wanted, reader)
        reader.feedback.setProgress(100)
        return results

    def _check_files(self, wanted: list[str], reader: Reader) -> None:
        files = [o.name for o in self.tool.outputs if o.name in wanted and o.kind in FILE_KINDS]
        if files:
            layers = [name for name in wanted if name not in files]
            sources = {p.name: reader.file_of(p) for p in self.tool.parameters}
            writing.check_files(files, layers, sources, reader.values, reader.context)

    def _write(self, outputs: Outputs, wanted: list[str], reader: Reader) -> dict[str, Any]:
        results: dict[str, Any] = {}
        for name, kind in ((o.name, o.kind) for o in self.tool.outputs if o.name in outputs):
            made, where = outputs[name], (reader.values, name, reader.context)
            if isinstance(made, Table):
                if layer_id := writing.write_table(made, self, where, reader.fields):
                    styles.style_when_loaded(reader.context, layer_id, name, made)
                    results[name] = layer_id
            elif name in wanted and (path := self.parameterAsFileOutput(*where)):
                results[name] = writing.write_file(file_content(made, kind), path)
        return results
