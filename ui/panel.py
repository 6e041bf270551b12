"""The dock panel."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis import core, gui
from qgis.PyQt import QtWidgets
from qgis.PyQt.QtCore import QSize, Qt

from ..algorithms.language import tr
from ..engine.errors import CauceError
from . import documents, example, layers, map_clicks, rows
from .activity import Activity
from .crossing_list import CrossingList
from .details import Details
from .form import Form
from .plots import plain_label
from .session import Session

_OF_ONE = ("move", "delete", "unlock")


class Panel(gui.QgsDockWidget):
    def __init__(
        self, iface: Any, confirm: Callable[[Path], bool], set_up: Callable[[], None]
    ) -> None:
        super().__init__("Cauce", iface.mainWindow())
        self.setObjectName("CaucePanel")
        self._canvas, self._confirm = iface.mapCanvas(), confirm
        self._iface, self._ring = iface, map_clicks.Ring(self._canvas)
        self.session = session = Session(self)
        self.form, self.list, self.details = Form(), CrossingList(session), Details(session)
        self.activity = Activity(session.jobs)
        self.commands: dict[str, QtWidgets.QAction] = {}
        self._tools: list[map_clicks.PointTool] = []
        self.pages = QtWidgets.QTabWidget()
        self.pages.addTab(self._inputs_page(set_up), tr("Inputs"))
        self.pages.addTab(self._results_page(), tr("Crossings"))
        self.setWidget(QtWidgets.QWidget())
        column = QtWidgets.QVBoxLayout(self.widget())
        column.setContentsMargins(4, 4, 4, 4)
        column.addWidget(self.pages, 1)
        column.addWidget(self.activity)

        self.list.chosen.connect(self._zoom)
        self.details.values.typed.connect(self._guarded(self._type))
        self.details.structure.applied.connect(
            self._guarded(lambda: session.edit(self.details.structure.changes()))
        )
        session.told.connect(self.activity.tell)
        session.opened.connect(self._opened)
        session.found.connect(self._show_study)
        for signal in (session.changed, session.selected, self._canvas.destinationCrsChanged):
            signal.connect(self._mark)
        for signal in (session.changed, session.selected, session.jobs.busy_changed):
            signal.connect(self._enable)
        for signal in (session.jobs.failed, session.jobs.cancelled):
            signal.connect(self._show_locks)
        session.reopen()

    def shut_down(self) -> None:
        self.hide()
        for tool in self._tools:
            tool.finish()
            tool.deleteLater()
        self.details.plots.jobs.stop()
        self.session.close()
        self._canvas.destinationCrsChanged.disconnect(self._mark)
        self._ring.remove()

    def _guarded(self, act: Callable[..., None]) -> Callable[..., None]:
        def guarded(*given: Any) -> None:
            try:
                act(*given)
            except CauceError as error:
                self.activity.tell("error", tr(str(error)))
                self._show_locks()

        return guarded

    def _show_locks(self) -> None:
        """As the layer has them, after a tick that came to nothing."""
        key = self.session.current
        self.details.values.show_row({} if key is None else self.session.items[key].row)

    def _button(self, text: str, act: Callable[[], None]) -> QtWidgets.QPushButton:
        button = QtWidgets.QPushButton(text)
        button.clicked.connect(lambda: self._guarded(act)())
        return button

    def _inputs_page(self, set_up: Callable[[], None]) -> QtWidgets.QWidget:
        self.keep = QtWidgets.QCheckBox(tr("Keep the present crossings and their edits"))
        self.keep.setToolTip(tr("Otherwise they are found again, in a new group of layers."))
        self.run_button = self._button(tr("Run study"), self._run)
        self.run_button.setIcon(core.QgsApplication.getThemeIcon("/mActionStart.svg"))
        self.example_button = self._button(tr("Load example"), self.load_example)
        page = QtWidgets.QWidget()
        grid = QtWidgets.QGridLayout(page)
        grid.setContentsMargins(2, 2, 2, 4)
        grid.addWidget(self.form, 0, 0, 1, 3)
        grid.addWidget(self.keep, 1, 0, 1, 3)
        grid.addWidget(self.example_button, 2, 0)
        grid.addWidget(self._button(tr("Set up…"), set_up), 2, 1)
        grid.addWidget(self.run_button, 2, 2)
        return page

    def _results_page(self) -> QtWidgets.QWidget:
        session = self.session
        edits = QtWidgets.QToolBar(iconSize=QSize(20, 20))
        self._pointing(edits, "add", "mActionCapturePoint", tr("Add a crossing"), session.add)
        self._pointing(
            edits, "move", "mActionMoveFeaturePoint", tr("Move the crossing"), session.move
        )
        self._command(
            edits, "delete", "mActionDeleteSelected", tr("Delete the crossing"), self._delete
        )
        self._command(edits, "unlock", "unlocked", tr("Unlock all its values"), self._unlock)
        edits.addSeparator()
        self._command(edits, "redesign", "mActionRefresh", tr("Redesign all"), session.redesign_all)
        edits.widgetForAction(self.commands["redesign"]).setToolButtonStyle(
            Qt.ToolButtonStyle.ToolButtonTextBesideIcon
        )
        self.documents = {
            "report": self._button(tr("Open report"), lambda: documents.open_report(session)),
            "docx": self._button(tr("Save as Word…"), self._save_docx),
            "export": self._button(tr("Export…"), self._export),
        }
        self.documents["export"].setToolTip(tr("The schedule, the drawing and a GeoPackage."))
        self.notice = plain_label()
        split = QtWidgets.QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        split.addWidget(self.list)
        split.addWidget(self.details)
        split.setSizes([2000, 3000])
        page, line = QtWidgets.QWidget(), QtWidgets.QHBoxLayout()
        for button in self.documents.values():
            line.addWidget(button)
        column = QtWidgets.QVBoxLayout(page)
        column.setContentsMargins(4, 0, 4, 4)
        column.setSpacing(4)
        column.addWidget(edits)
        column.addWidget(self.notice)
        column.addWidget(split, 1)
        column.addLayout(line)
        return page

    def _command(
        self, bar: QtWidgets.QToolBar, name: str, icon: str, text: str, act: Callable[[], None]
    ) -> None:
        self.commands[name] = bar.addAction(core.QgsApplication.getThemeIcon(f"/{icon}.svg"), text)
        self.commands[name].triggered.connect(lambda: self._guarded(act)())

    def _pointing(
        self, bar: QtWidgets.QToolBar, name: str, icon: str, text: str, act: Callable[[Any], None]
    ) -> None:
        tool = map_clicks.PointTool(self._canvas)
        hint = tr("Click the map where the stream crosses the road. A right click gives up.")

        def toggle() -> None:
            if self.commands[name].isChecked():
                tool.start()
                self.activity.tell("note", hint)
            else:
                tool.finish()

        self._command(bar, name, icon, text, toggle)
        self.commands[name].setCheckable(True)
        tool.setAction(self.commands[name])
        tool.deactivated.connect(lambda: self.activity.tell("", ""))
        tool.when_clicked(lambda: self.session.crossings, self._guarded(act))
        self._tools.append(tool)

    def _enable(self) -> None:
        session = self.session
        idle, has_study, key = not session.jobs.busy, session.crossings is not None, session.current
        for name, command in (self.commands | self.documents).items():
            command.setEnabled(idle and has_study and (key is not None or name not in _OF_ONE))
        if key is not None and not rows.locks(session.items[key].row):
            self.commands["unlock"].setEnabled(False)
        for tool in self._tools:
            if not tool.action().isEnabled():
                tool.finish()
        for widget in (
            self.run_button,
            self.example_button,
            self.details.values,
            self.details.structure,
        ):
            widget.setEnabled(idle)
        self.keep.setVisible(has_study)
        if not has_study:
            self.notice.setText(tr("There are no crossings yet: run a study, or load the example."))
        else:
            self.notice.setText(tr("The crossings were edited outside the panel: redesign all."))
        self.notice.setVisible(session.stale or not has_study)

    def _opened(self) -> None:
        study, crossings = self.session.study, self.session.crossings
        self.form.show_values(study.parameters if study else {})
        self.form.folder.setFilePath(study.folder if study else "")
        self.keep.setChecked(False)
        self.pages.setCurrentIndex(int(crossings is not None))
        self.activity.tell("", "")

    def _run(self) -> None:
        if self.keep.isChecked() and self.session.crossings is not None:
            self.session.redesign_all(self.form.values())
        else:
            self.session.run(self.form.values(), self.form.folder.filePath())

    def load_example(self) -> None:
        home = Path(core.QgsApplication.qgisSettingsDirPath()).absolute() / "cauce"
        folder = layers.unused(home, "example", [""])

        def study(_: None) -> None:
            self.form.show_values(example.add_inputs(folder, self._iface.layerTreeCanvasBridge()))
            self.session.run(self.form.values(), str(folder))

        self.session.jobs.run_chore(
            tr("Load example"), example.writing(folder, self._confirm), study
        )

    def _show_study(self) -> None:
        self._iface.setActiveLayer(self.session.crossings)  # for QGIS's selection tools
        map_clicks.zoom_to_layer(self._canvas, self.session.crossings)

    def _mark(self) -> None:
        key = self.session.current
        point = None if key is None else self.session.items[key].geometry
        self._ring.place(self.session.crossings, point)

    def _zoom(self) -> None:
        layer, key = self.session.crossings, self.session.current
        if layer is not None and key is not None:
            map_clicks.zoom_to_point(self._canvas, layer, self.session.items[key].geometry)

    def _type(self, name: str, text: str) -> None:
        self.session.edit({name: rows.typed(name, text)})

    def _unlock(self) -> None:
        if (key := self.session.current) is not None:
            self.session.edit(dict.fromkeys(rows.locks(self.session.items[key].row)))

    def _delete(self) -> None:
        question = tr("Delete the selected crossing, with its basin and its edits?")
        answer = QtWidgets.QMessageBox.question(self, tr("Delete the crossing"), question)
        if answer == QtWidgets.QMessageBox.StandardButton.Yes:
            self.session.delete()

    def _folder(self) -> Path:
        study = self.session.study
        return Path(
            (study and study.folder) or core.QgsProject.instance().homePath() or Path.home()
        )

    def _save_docx(self) -> None:
        dialog = QtWidgets.QFileDialog(
            self, tr("Save as Word…"), str(self._folder() / "report.docx"), "Word (*.docx)"
        )
        dialog.setAcceptMode(QtWidgets.QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix("docx")
        if dialog.exec():
            documents.save_docx(self.session, dialog.selectedFiles()[0])

    def _export(self) -> None:
        if folder := QtWidgets.QFileDialog.getExistingDirectory(
            self, tr("Export…"), str(self._folder())
        ):
            documents.export(self.session, folder)
