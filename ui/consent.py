"""The one question that Cauce asks before it builds its environment."""

from __future__ import annotations

from pathlib import Path

from qgis.PyQt.QtCore import QObject, Qt, QThread, pyqtSignal, pyqtSlot
from qgis.PyQt.QtWidgets import QApplication, QMessageBox, QWidget

from ..algorithms.language import tr


class Consent(QObject):
    """Asks in the GUI thread, whichever thread the tool is running in."""

    _wanted = pyqtSignal(str)

    def __init__(self, window: QWidget | None) -> None:
        super().__init__()
        self._window = window
        self._agreed = False
        self._wanted.connect(self._show, Qt.ConnectionType.BlockingQueuedConnection)

    def ask(self, folder: Path) -> bool:
        if QThread.currentThread() == self.thread():
            self._show(str(folder))
        else:
            self._wanted.emit(str(folder))
        return self._agreed

    @pyqtSlot(str)
    def _show(self, folder: str) -> None:
        question = tr(
            f"Cauce needs its scientific libraries, and will download them into\n\n{folder}\n\n"
            "This happens once, takes a few minutes and needs about 1 GB of disk. QGIS's own "
            "Python is not changed. Continue?"
        )
        buttons = QMessageBox.StandardButton.Yes | QMessageBox.StandardButton.No
        window = QApplication.activeWindow() or self._window
        box = QMessageBox(QMessageBox.Icon.Question, tr("Set up Cauce"), question, buttons, window)
        box.setTextFormat(Qt.TextFormat.PlainText)
        self._agreed = box.exec() == QMessageBox.StandardButton.Yes
