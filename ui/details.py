"""The selected crossing: its figures, structure, warnings and plots."""

from __future__ import annotations

from qgis.PyQt import QtWidgets
from qgis.PyQt.QtCore import Qt

from ..algorithms.language import tr
from ..engine import notes
from . import rows
from .crossing_list import status_icon
from .plots import Plots, plain_label
from .session import Session
from .structure import StructureEditor
from .values import Values


class Details(QtWidgets.QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.title = plain_label()
        self.title.setStyleSheet("font-weight: bold")
        self.values, self.structure, self.plots = Values(), StructureEditor(), Plots(session)
        self.notes = QtWidgets.QScrollArea(widgetResizable=True)
        self.tabs = QtWidgets.QTabWidget(documentMode=True)
        self.tabs.addTab(self.values, tr("Values"))
        self.tabs.addTab(self.structure, tr("Structure"))
        self.tabs.addTab(self.notes, "")
        self.tabs.addTab(self.plots, tr("Plots"))
        column = QtWidgets.QVBoxLayout(self)
        column.setContentsMargins(0, 4, 0, 0)
        column.addWidget(self.title)
        column.addWidget(self.tabs, 1)
        session.changed.connect(self.refresh)
        session.selected.connect(self.refresh)

    def refresh(self) -> None:
        key = self._session.current
        row = {} if key is None else self._session.items[key].row
        parts = (rows.shown(row.get("road")), rows.place(row), rows.structure(row))
        self.title.setText(
            " · ".join(filter(None, parts))
            if row
            else tr("Select a crossing in the list or on the map.")
        )
        self.tabs.setEnabled(bool(row))
        self.values.show_row(row)
        self.structure.show_row(row)
        found = notes.parse(row.get("notes"))
        self.notes.setWidget(_listed(found))
        self.tabs.setTabText(2, tr(f"Warnings ({sum(note.level != 'note' for note in found)})"))


def _listed(found: list[notes.Note]) -> QtWidgets.QWidget:
    """Labels, because a list view cuts long lines short."""
    page = QtWidgets.QWidget()
    grid = QtWidgets.QGridLayout(page)
    worst_first = sorted(found, key=lambda note: ("error", "warning", "note").index(note.level))
    for line, note in enumerate(worst_first):
        icon = QtWidgets.QLabel(pixmap=status_icon(note.level).pixmap(16, 16))
        grid.addWidget(icon, line, 0, Qt.AlignmentFlag.AlignTop)
        grid.addWidget(plain_label(tr(note.text) if note.tool else note.text), line, 1)
    grid.setColumnStretch(1, 1)
    grid.setRowStretch(len(found), 1)
    return page
