"""The list of crossings, which shares its selection with the map."""

from __future__ import annotations

from qgis import core, gui
from qgis.PyQt import QtWidgets
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QIcon

from ..algorithms.language import tr
from . import rows
from .session import Session

_KEY, _ORDER = Qt.ItemDataRole.UserRole, Qt.ItemDataRole.UserRole + 1
_ICONS = {
    "ok": "mIconSuccess",
    "warning": "mIconWarning",
    "error": "mIconCritical",
    "note": "mIconInfo",
}


def status_icon(status: object) -> QIcon:
    return core.QgsApplication.getThemeIcon(f"/{_ICONS.get(str(status), 'mIconInfo')}.svg")


class _Line(QtWidgets.QTreeWidgetItem):
    def __lt__(self, other: QtWidgets.QTreeWidgetItem) -> bool:
        column = self.treeWidget().sortColumn()
        mine, theirs = (
            (line.data(column, _ORDER) or 0, line.text(column)) for line in (self, other)
        )
        return mine < theirs


class CrossingList(QtWidgets.QWidget):
    chosen = pyqtSignal()  # by the user, in the list

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._following = session, False
        self.filter = gui.QgsFilterLineEdit(
            placeholderText=tr("Filter by station, structure or status")
        )
        self.filter.setShowSearchIcon(True)
        self.tree = QtWidgets.QTreeWidget(rootIsDecorated=False, alternatingRowColors=True)
        headings = (tr("Station"), tr("Structure"), "Q (m³/s)", tr("Status"), tr("Road"))
        self.tree.setHeaderLabels(headings)
        self.tree.header().setSectionResizeMode(QtWidgets.QHeaderView.ResizeMode.ResizeToContents)
        self.tree.setUniformRowHeights(True)
        self.tree.setSortingEnabled(True)
        self.tree.sortByColumn(0, Qt.SortOrder.AscendingOrder)
        column = QtWidgets.QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.filter)
        column.addWidget(self.tree)
        self.filter.textChanged.connect(self._filter)
        self.tree.itemSelectionChanged.connect(self._choose)
        self.tree.itemClicked.connect(self.chosen)
        session.changed.connect(self._fill)
        session.selected.connect(self._follow)

    def lines(self) -> list[QtWidgets.QTreeWidgetItem]:
        return [self.tree.topLevelItem(i) for i in range(self.tree.topLevelItemCount())]

    def _fill(self) -> None:
        found = {key: item.row for key, item in self._session.items.items()}
        along = sorted(
            found, key=lambda k: [_number(found[k].get(n)) for n in ("alignment", "station_m")]
        )
        words, lines = rows.words(), []
        for order, key in enumerate(along):
            row = found[key]
            flow, status = row.get("q_m3s"), row.get("status")
            shown = f"{flow:.2f}" if isinstance(flow, int | float) else ""
            texts = (rows.place(row), rows.structure(row), shown, words.get(str(status), ""))
            line = _Line([*texts, rows.shown(row.get("road"))])
            line.setData(0, _KEY, key)
            line.setData(0, _ORDER, order)
            line.setData(2, _ORDER, _number(flow))
            line.setTextAlignment(2, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            line.setIcon(3, status_icon(status))
            if rows.locks(row):
                line.setIcon(1, core.QgsApplication.getThemeIcon("/locked.svg"))
            lines.append(line)
        scrolled, self._following = self.tree.verticalScrollBar().value(), True
        self.tree.clear()
        self.tree.addTopLevelItems(lines)
        self.tree.setColumnHidden(4, len({row.get("road") for row in found.values()} - {None}) < 2)
        self._filter()
        self.tree.verticalScrollBar().setValue(scrolled)
        self._follow()

    def _filter(self) -> None:
        wanted = self.filter.text().casefold().split()
        for line in self.lines():
            text = " ".join(line.text(column) for column in range(5)).casefold()
            line.setHidden(not all(word in text for word in wanted))

    def _choose(self) -> None:
        layer = self._session.crossings
        if layer is not None and not self._following:
            layer.selectByIds([line.data(0, _KEY) for line in self.tree.selectedItems()])
            self.chosen.emit()

    def _follow(self) -> None:
        current, self._following = self._session.current, True
        line = next((line for line in self.lines() if line.data(0, _KEY) == current), None)
        if line is None:
            self.tree.clearSelection()
        else:
            if line.isHidden():
                self.filter.clear()
            self.tree.setCurrentItem(line)
        self._following = False


def _number(value: object) -> float:
    return value if isinstance(value, int | float) else float("inf")
