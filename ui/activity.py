"""What is being done, with Cancel; and afterwards, how it went."""

from __future__ import annotations

from qgis.PyQt import QtWidgets
from qgis.PyQt.QtCore import Qt

from ..algorithms.language import tr
from .crossing_list import status_icon
from .jobs import Jobs
from .plots import plain_label


class Activity(QtWidgets.QWidget):
    def __init__(self, jobs: Jobs) -> None:
        super().__init__()
        self.status = ""
        self.message, self._icon = plain_label(), QtWidgets.QLabel()
        self.bar, self.cancel = QtWidgets.QProgressBar(), QtWidgets.QPushButton(tr("Cancel"))
        grid = QtWidgets.QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self._icon, 0, 0, Qt.AlignmentFlag.AlignTop)
        grid.addWidget(self.message, 0, 1, 1, 2)
        grid.addWidget(self.bar, 1, 0, 1, 2)
        grid.addWidget(self.cancel, 1, 2)
        grid.setColumnStretch(1, 1)
        self.cancel.clicked.connect(jobs.cancel)
        jobs.busy_changed.connect(self._show_busy)
        jobs.progressed.connect(self._advance)
        jobs.said.connect(self._say)
        jobs.failed.connect(lambda text: self.tell("error", text))
        jobs.cancelled.connect(lambda: self.tell("note", tr("Cancelled.")))
        self._show_busy(False)

    def tell(self, status: str, text: str) -> None:
        self.status = status
        self._icon.setPixmap(status_icon(status).pixmap(16, 16))
        self._icon.setVisible(bool(status))
        self.message.setText(text)

    def _say(self, text: str) -> None:
        if not self.bar.isHidden():
            self.tell("", text)

    def _advance(self, percent: float) -> None:
        self.bar.setValue(int(percent))

    def _show_busy(self, busy: bool) -> None:
        self.bar.setValue(0)
        self.bar.setVisible(busy)
        self.cancel.setVisible(busy)
        if busy:
            self.tell("", tr("Working."))
