"""Choosing a crossing's structure. What is left automatic is chosen by the design."""

from __future__ import annotations

from qgis.PyQt import QtWidgets
from qgis.PyQt.QtCore import pyqtSignal

from ..algorithms.language import tr
from ..engine.fields import FIELDS
from . import rows
from .saved import PARAMETERS

_SIZES = ("span_m", "rise_m", "barrels")


def _options(parameter: str) -> dict[str, str]:
    return {key: tr(label) for key, label in PARAMETERS[parameter].options if key != "standard"}


def _shapes(kind: str | None) -> dict[str, str]:
    if kind == "ford":
        return {
            "trapezoidal": tr("Trapezoidal"),
            "triangular": tr("Triangular"),
            "parabolic": tr("Parabolic"),
            "vented": tr("Vented"),
        }
    return _options("SHAPE") if kind == "culvert" else {}


def _offer(box: QtWidgets.QComboBox, options: dict[str, str], chosen: str | None) -> None:
    box.clear()
    box.addItem(tr("Automatic"), None)
    for key, label in (({chosen: chosen} if chosen else {}) | options).items():
        box.addItem(label, key)
    box.setCurrentIndex(box.findData(chosen) if chosen else 0)
    box.setEnabled(box.count() > 1)


class StructureEditor(QtWidgets.QScrollArea):
    applied = pyqtSignal()

    def __init__(self) -> None:
        super().__init__(widgetResizable=True, frameShape=QtWidgets.QFrame.Shape.NoFrame)
        self._row: rows.Row = {}
        self.boxes = {name: QtWidgets.QComboBox() for name in ("structure", "shape", "material")}
        self.sizes = {name: QtWidgets.QLineEdit() for name in _SIZES}
        self.apply = QtWidgets.QPushButton(tr("Lock and redesign"))
        self.setWidget(QtWidgets.QWidget())
        form = QtWidgets.QFormLayout(self.widget())
        for name, editor in (self.boxes | self.sizes).items():
            editor.setToolTip(tr(FIELDS[name].meaning) if name in _SIZES else "")
            form.addRow(tr(FIELDS[name].alias), editor)
        form.addRow(self.apply)
        for editor in self.sizes.values():
            editor.returnPressed.connect(self.applied)
        self.apply.clicked.connect(self.applied)
        self.boxes["structure"].activated.connect(lambda: self._show_kind({}))
        self.boxes["shape"].activated.connect(self._enable)

    def show_row(self, row: rows.Row) -> None:
        self._row = row
        held = {name: row.get(name) for name in rows.locks(row)}
        kinds = {kind: rows.words()[kind] for kind in ("culvert", "ford", "bridge")}
        _offer(self.boxes["structure"], kinds, held.get("structure"))
        self._show_kind(held)

    def _kind(self) -> str | None:
        return self.boxes["structure"].currentData() or self._row.get("structure")

    def _show_kind(self, held: rows.Row) -> None:
        kind = self._kind()
        _offer(self.boxes["shape"], _shapes(kind), held.get("shape"))
        materials = _options("MATERIAL") if kind == "culvert" else {}
        _offer(self.boxes["material"], materials, held.get("material"))
        for name, editor in self.sizes.items():
            same = kind == self._row.get("structure") and name not in rows.locks(self._row)
            now = rows.shown(self._row.get(name)) if same else ""
            editor.setText(rows.shown(held.get(name)))
            editor.setPlaceholderText(tr(f"Automatic ({now})") if now else tr("Automatic"))
        self._enable()

    def _enable(self) -> None:
        kind, shape = self._kind(), self.boxes["shape"].currentData()
        self.sizes["rise_m"].setEnabled(kind != "bridge" and shape != "circular")
        self.sizes["barrels"].setEnabled(kind == "culvert" or shape == "vented")

    def changes(self) -> rows.Row:
        changes = {name: box.currentData() or None for name, box in self.boxes.items()}
        for name, editor in self.sizes.items():
            changes[name] = rows.typed(name, editor.text()) if editor.isEnabled() else None
        if any(value is not None for value in changes.values()):
            # A size was typed for the structure in view, and must not pass to another kind.
            changes["structure"] = self._kind()
        return changes
