"""The map's part: pointing at a place, and showing one."""

from __future__ import annotations

from collections.abc import Callable

from qgis import core, gui
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QKeyEvent

_CLOSE_SCALE = 25_000


class PointTool(gui.QgsMapTool):
    """Takes one click, then gives the map back to the tool before. A right click gives up."""

    clicked = pyqtSignal(core.QgsPointXY)

    def __init__(self, canvas: gui.QgsMapCanvas) -> None:
        super().__init__(canvas)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self._earlier: gui.QgsMapTool | None = None

    def start(self) -> None:
        if not isinstance(self.canvas().mapTool(), PointTool):
            self._earlier = self.canvas().mapTool()
        self.canvas().setMapTool(self)
        self.canvas().setFocus()

    def finish(self) -> None:
        if self.canvas().mapTool() is self:
            self.canvas().unsetMapTool(self)
            if self._earlier is not None and not sip.isdeleted(self._earlier):
                self.canvas().setMapTool(self._earlier)

    def canvasReleaseEvent(self, event: gui.QgsMapMouseEvent) -> None:
        self.finish()
        if event.button() == Qt.MouseButton.LeftButton:
            self.clicked.emit(event.mapPoint())

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.finish()

    def when_clicked(
        self,
        layer: Callable[[], core.QgsVectorLayer | None],
        act: Callable[[core.QgsGeometry], None],
    ) -> None:
        """``act`` gets the point in the layer's CRS."""

        def pass_on(point: core.QgsPointXY) -> None:
            if (target := layer()) is not None:
                act(core.QgsGeometry.fromPointXY(self.toLayerCoordinates(target, point)))

        self.clicked.connect(pass_on)


class Ring:
    """Round the selected crossing: QGIS's yellow for a selection is a culvert's colour too."""

    def __init__(self, canvas: gui.QgsMapCanvas) -> None:
        self._canvas, self._marker = canvas, gui.QgsVertexMarker(canvas)
        self._marker.setIconType(gui.QgsVertexMarker.IconType.ICON_CIRCLE)
        self._marker.setColor(QColor("#d01c8b"))
        self._marker.setIconSize(24)
        self._marker.setPenWidth(3)
        self._marker.hide()

    def place(self, layer: core.QgsVectorLayer | None, point: core.QgsGeometry | None) -> None:
        self._marker.hide()
        if layer is not None and point is not None and not point.isNull():
            settings = self._canvas.mapSettings()
            self._marker.setCenter(
                settings.layerToMapCoordinates(layer, point.centroid().asPoint())
            )
            self._marker.show()

    def remove(self) -> None:
        self._canvas.scene().removeItem(self._marker)


def zoom_to_point(
    canvas: gui.QgsMapCanvas, layer: core.QgsVectorLayer, point: core.QgsGeometry
) -> None:
    """A closer view than ours is the user's own choice, and is kept."""
    if not point.isNull():
        centre = point.centroid().asPoint()
        canvas.setCenter(canvas.mapSettings().layerToMapCoordinates(layer, centre))
        canvas.zoomScale(min(canvas.scale(), _CLOSE_SCALE))


def zoom_to_layer(canvas: gui.QgsMapCanvas, layer: core.QgsVectorLayer) -> None:
    if not layer.extent().isEmpty():
        extent = canvas.mapSettings().layerExtentToOutputExtent(layer, layer.extent())
        extent.scale(1.25)
        canvas.setExtent(extent)
        canvas.refresh()
