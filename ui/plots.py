"""The selected crossing's plots, drawn by the report tool when they are looked at."""

from __future__ import annotations

import base64
from typing import Any

from qgis import core
from qgis.PyQt import QtWidgets
from qgis.PyQt.QtCore import QSize, Qt
from qgis.PyQt.QtGui import QPainter, QPixmap

from ..algorithms.language import tr
from ..engine.errors import CauceError
from . import layers
from .jobs import TEMPORARY, Jobs
from .session import Session


def plain_label(text: str = "") -> QtWidgets.QLabel:
    """A label that never takes a road's name for markup."""
    label = QtWidgets.QLabel(text, wordWrap=True, textFormat=Qt.TextFormat.PlainText)
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return label


class Picture(QtWidgets.QWidget):
    """As large as there is room for. A double click opens it in a window of its own."""

    def __init__(self, parent: QtWidgets.QWidget | None = None) -> None:
        super().__init__(parent)
        self.pixmap = QPixmap()

    def paintEvent(self, _: Any) -> None:
        if not self.pixmap.isNull():
            ratio = self.devicePixelRatioF()
            smooth = Qt.TransformationMode.SmoothTransformation
            fit = self.pixmap.scaled(
                self.size() * ratio, Qt.AspectRatioMode.KeepAspectRatio, smooth
            )
            fit.setDevicePixelRatio(ratio)
            QPainter(self).drawPixmap(int(self.width() - fit.width() / ratio) // 2, 0, fit)

    def mouseDoubleClickEvent(self, _: Any) -> None:
        if not self.isWindow() and not self.pixmap.isNull():
            large = Picture(self)
            large.pixmap = self.pixmap
            large.setWindowFlags(Qt.WindowType.Dialog)
            large.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            large.setWindowTitle("Cauce")
            large.resize(
                self.pixmap.size().scaled(QSize(1000, 700), Qt.AspectRatioMode.KeepAspectRatio)
            )
            large.show()


class Plots(QtWidgets.QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        # Its own queue, so that looking at plots never holds up the buttons.
        self.jobs = Jobs(self)
        self._drawn: dict[int, list[tuple[str, QPixmap]] | str] = {}  # or why there are none
        self._pending = (self._drawn, 0)
        self.captions, self.picture, self.message = QtWidgets.QComboBox(), Picture(), plain_label()
        self.captions.setSizeAdjustPolicy(
            QtWidgets.QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.picture.setToolTip(tr("Double-click to enlarge it."))
        column = QtWidgets.QVBoxLayout(self)
        column.setContentsMargins(2, 2, 2, 2)
        column.addWidget(self.captions)
        column.addWidget(self.message)
        column.addWidget(self.picture, 1)
        self.captions.currentIndexChanged.connect(self._show_picture)
        self.jobs.failed.connect(self._keep)
        self.jobs.cancelled.connect(lambda: self._keep(tr("Cancelled.")))
        self.jobs.busy_changed.connect(self._refresh)
        session.changed.connect(self._forget)
        session.selected.connect(self._refresh)

    def showEvent(self, _: Any) -> None:
        self._refresh()

    def _forget(self) -> None:
        self._drawn = {}
        self._refresh()

    def _refresh(self) -> None:
        key = self._session.current
        if key is not None and key not in self._drawn and self.isVisible() and not self.jobs.busy:
            try:
                self._draw(key)
            except CauceError as error:
                self._drawn[key] = tr(str(error))
        found = "" if key is None else self._drawn.get(key, tr("Drawing the plots."))
        index = max(self.captions.currentIndex(), 0)
        self.message.setVisible(isinstance(found, str))
        self.captions.setVisible(not isinstance(found, str))
        if isinstance(found, str):
            self.message.setText(found)
        else:
            self.captions.clear()
            for caption, pixmap in found:
                self.captions.addItem(caption, pixmap)
            self.captions.setCurrentIndex(min(index, len(found) - 1))
        self._show_picture()

    def _show_picture(self) -> None:
        pixmap = None if self.captions.isHidden() else self.captions.currentData()
        self.picture.pixmap = pixmap or QPixmap()
        self.picture.update()

    def _draw(self, key: int) -> None:
        values = self._session.inputs()
        wanted = core.QgsExpression.createFieldEqualityExpression(
            "id", self._session.items[key].row["id"]
        )
        for name in values.keys() & {"CROSSINGS", "BASINS", "CHANNELS"}:
            values[name] = values[name].materialize(
                core.QgsFeatureRequest().setFilterExpression(wanted)
            )
        self._pending = (self._drawn, key)
        self.jobs.run_tool("report", values | {"FIGURES": TEMPORARY}, self._arrived)

    def _arrived(self, made: dict[str, Any]) -> None:
        found = []
        for row, _ in layers.read(made["FIGURES"]).values():
            pixmap = QPixmap()
            if row["crossing"] is not None and pixmap.loadFromData(base64.b64decode(row["png"])):
                found.append((row["caption"], pixmap))
        self._keep(found or tr("This crossing has no plots."))

    def _keep(self, found: list[tuple[str, QPixmap]] | str) -> None:
        drawn, key = self._pending  # not the present one, if the crossings changed meanwhile
        drawn[key] = found
