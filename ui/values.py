"""A crossing's figures by topic, where they can be changed, locked and unlocked."""

from __future__ import annotations

from html import escape
from typing import Any

from qgis.PyQt import QtWidgets
from qgis.PyQt.QtCore import QModelIndex, Qt, pyqtSignal
from qgis.PyQt.QtGui import QFont

from ..algorithms.language import tr
from ..engine.fields import FIELDS, GROUPS
from . import rows
from .saved import PARAMETERS

_NAME = Qt.ItemDataRole.UserRole
_MAIN = (
    *("area_km2", "tc_min", "cn", "runoff_c", "return_yr", "q_method", "q_m3s"),
    *("z_road", "z_head", "v_out_ms", "barrel_m", "governs"),
)
_HIDDEN = (
    *("id", "status", "notes", "locked", "anchor", "filled", "xsection", "long_prof"),
    *("hypsometry", "izz_hydro", "brg_xs", "brg_n", "sized_for"),
)


def _options(name: str) -> list[tuple[str, str]]:
    if name == "importance":
        return [
            ("minor", tr("Minor culvert")),
            ("major", tr("Major culvert")),
            ("bridge", tr("Bridge")),
        ]
    source = {"q_method": "FLOW_METHOD", "tc_method": "TC_METHOD"}.get(name)
    found = PARAMETERS[source].options if source else ()
    return [(key, tr(label)) for key, label in found if key != "standard"]


class _Editors(QtWidgets.QStyledItemDelegate):
    """The tree itself never changes: it is filled again from the layer after the redesign."""

    typed = pyqtSignal(str, str)

    def createEditor(self, parent: QtWidgets.QWidget, _: Any, index: QModelIndex) -> Any:
        if index.column() != 1:
            return None
        if not (options := _options(index.data(_NAME))):
            return QtWidgets.QLineEdit(parent)
        box = QtWidgets.QComboBox(parent)
        for key, label in options:
            box.addItem(label, key)
        box.activated.connect(lambda: (self.commitData.emit(box), self.closeEditor.emit(box)))
        return box

    def setEditorData(self, editor: Any, index: QModelIndex) -> None:
        if isinstance(editor, QtWidgets.QComboBox):
            editor.setCurrentIndex(editor.findText(index.data()))
        else:
            editor.setText(index.data())

    def setModelData(self, editor: Any, _: Any, index: QModelIndex) -> None:
        is_box = isinstance(editor, QtWidgets.QComboBox)
        text = editor.currentText() if is_box else editor.text()
        if text != index.data() and (text or not is_box):
            self.typed.emit(index.data(_NAME), editor.currentData() if is_box else text)


class Values(QtWidgets.QTreeWidget):
    typed = pyqtSignal(str, str)  # a field and its text, which is blank to unlock it

    def __init__(self) -> None:
        super().__init__(alternatingRowColors=True, indentation=10)
        self._row: rows.Row = {}
        self._open = {tr("Main figures")}
        self.setHeaderLabels((tr("Property"), tr("Value"), tr("Locked")))
        header, modes = self.header(), QtWidgets.QHeaderView.ResizeMode
        header.setStretchLastSection(False)
        header.setSectionResizeMode(0, modes.Stretch)
        header.setSectionResizeMode(2, modes.ResizeToContents)
        header.resizeSection(1, 16 * self.fontMetrics().averageCharWidth())
        editors = _Editors(self)
        # Queued, so that the tree is not refilled under an editor that is still closing.
        editors.typed.connect(self.typed, Qt.ConnectionType.QueuedConnection)
        self.setItemDelegate(editors)
        self.itemChanged.connect(self._ticked, Qt.ConnectionType.DirectConnection)
        self._editors = editors
        self.itemExpanded.connect(lambda group: self._open.add(group.text(0)))
        self.itemCollapsed.connect(lambda group: self._open.discard(group.text(0)))

    def show_row(self, row: rows.Row) -> None:
        self._row, scrolled = row, self.verticalScrollBar().value()
        self.clear()
        held = [name for name in rows.locks(row) if name in FIELDS and name in row]
        topics = {tr("Main figures"): list(dict.fromkeys((*_MAIN, *held)))}
        topics |= {tr(title): [field.name for field in group] for title, group in GROUPS.items()}
        bold = QFont(self.font())
        bold.setBold(True)
        for title, names in topics.items():
            listed = [name for name in names if name in row and name not in _HIDDEN]
            if all(row[name] is None for name in listed) and not {"blockage", "bulking"} & {
                *listed
            }:
                continue
            group = QtWidgets.QTreeWidgetItem([title])
            group.setFont(0, bold)
            group.addChildren(
                [
                    self._line(n, n in held)
                    for n in listed
                    if row[n] is not None or n in rows.EDITABLE
                ]
            )
            self.addTopLevelItem(group)
            group.setFirstColumnSpanned(True)
            group.setExpanded(title in self._open)
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)

    def _line(self, name: str, locked: bool) -> QtWidgets.QTreeWidgetItem:
        field, value = FIELDS[name], self._row[name]
        text = dict(_options(name)).get(value) or rows.words().get(value) or rows.shown(value)
        line = QtWidgets.QTreeWidgetItem([tr(field.alias), tr(text) if name == "governs" else text])
        line.setData(1, _NAME, name)
        line.setToolTip(0, f"{tr(field.alias)} [{name}]\n{tr(field.meaning)}".strip())
        if name in rows.EDITABLE:
            line.setFlags(line.flags() | Qt.ItemFlag.ItemIsEditable)
            line.setForeground(1, self.palette().link())
            line.setToolTip(1, tr("Double-click to change it."))
        else:
            line.setToolTip(1, f"<qt>{escape(line.text(1))}</qt>")
        if locked or (name in rows.EDITABLE and value is not None):
            line.setCheckState(2, Qt.CheckState.Checked if locked else Qt.CheckState.Unchecked)
        return line

    def _ticked(self, line: QtWidgets.QTreeWidgetItem, column: int) -> None:
        if column == 2:
            name, locked = line.data(1, _NAME), line.checkState(2) == Qt.CheckState.Checked
            self._editors.typed.emit(name, rows.shown(self._row[name]) if locked else "")
