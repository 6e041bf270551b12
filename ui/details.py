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
        self.notes = QtWidgets.QListWidget(wordWrap=True, alternatingRowColors=True, spacing=2)
        self.notes.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.notes.setResizeMode(QtWidgets.QListView.ResizeMode.Adjust)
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
        self.notes.clear()
        for note in sorted(found, key=lambda note: ("error", "warning", "note").index(note.level)):
            text = tr(note.text) if note.tool else note.text
            self.notes.addItem(QtWidgets.QListWidgetItem(status_icon(note.level), text))
        self.tabs.setTabText(2, tr(f"Warnings ({sum(note.level != 'note' for note in found)})"))
