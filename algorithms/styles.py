"""Result layers arrive with their style, in the order of a map."""

from __future__ import annotations

from qgis import core
from qgis.PyQt.QtXml import QDomDocument

from ..engine import language
from ..engine.steps.tools import TOOLS
from ..engine.styles import height, layer_style
from ..engine.table import Table
from . import attributes
from .language import interface_language, tr

_LAYER_NAMES = {output.label for tool in TOOLS.values() for output in tool.outputs}


def apply_style(layer: core.QgsVectorLayer, output: str) -> None:
    """Style ``layer`` as the output of that name, in the interface's language."""
    fields, keys = layer.fields(), layer.primaryKeyAttributes()
    columns = {
        field.name(): attributes.kind_of(field)
        for index, field in enumerate(fields)
        if not (index in keys and field.name() == "fid")  # a GeoPackage's own key
    }
    geometry = core.QgsWkbTypes.displayString(layer.wkbType()) if layer.isSpatial() else None
    document = QDomDocument()
    with language.using(interface_language()):
        document.setContent(layer_style(columns, geometry, output))
    loaded, problem = layer.importNamedStyle(document)
    if not loaded:
        core.QgsMessageLog.logMessage(problem, "Cauce")
    layer.emitStyleChanged()
    layer.triggerRepaint()


class _Styler(core.QgsProcessingLayerPostProcessorInterface):
    def __init__(self, output: str, height: int, sorts: bool) -> None:
        super().__init__()
        self.output, self.height, self.sorts = output, height, sorts
        self.layer_id = ""  # once the layer has arrived

    def postProcessLayer(
        self, layer: core.QgsMapLayer, context: core.QgsProcessingContext, *_: object
    ) -> None:
        apply_style(layer, self.output)
        if layer.name() in _LAYER_NAMES:  # a model names its layers in English
            layer.setName(tr(layer.name()))
        self.layer_id = layer.id()
        if self.sorts:
            self._take_place(context)

    def _take_place(self, context: core.QgsProcessingContext) -> None:
        """Move the layer among those of the same run that have arrived before it."""
        details = context.layersToLoadOnCompletion().values()
        stylers = (detail.postProcessor() for detail in details)
        heights = {
            s.layer_id: s.height for s in stylers if isinstance(s, _Styler) and s is not self
        }
        project = context.project() or core.QgsProject.instance()
        node = project.layerTreeRoot().findLayer(self.layer_id)
        if node is None:
            return
        group = node.parent()
        others = [
            (index, heights[child.layerId()])
            for index, child in enumerate(group.children())
            if core.QgsLayerTree.isLayer(child) and child.layerId() in heights
        ]
        if others:
            above = [index + 1 for index, other in others if other >= self.height]
            # The copy first: QGIS drops from the project a layer that has no node.
            group.insertChildNode(max(above, default=others[0][0]), node.clone())
            group.removeChildNode(node)


_stylers: list[_Styler] = []  # QGIS holds only a pointer, so Python must keep each one alive


def style_when_loaded(
    context: core.QgsProcessingContext, layer_id: str, output: str, table: Table
) -> None:
    if context.willLoadLayerOnCompletion(layer_id):
        details = context.layerToLoadOnCompletionDetails(layer_id)
        place = height(table.columns, table.geometry, output)
        qgis_sorts = hasattr(details, "layerSortKey")  # newer versions do
        if qgis_sorts:
            details.layerSortKey = place
        _stylers.append(_Styler(output, place, not qgis_sorts))
        details.setPostProcessor(_stylers[-1])
