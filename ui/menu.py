"""Cauce's entries in the menu and the toolbar. Each window is made when it is first asked for."""

from __future__ import annotations

from typing import Any

from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QAction

from ..algorithms.algorithm import ICON
from ..algorithms.language import tr
from ..algorithms.runner import Runner
from .panel import Panel
from .setup import SetupDialog

_MENU = "&Cauce"
_WIDTH = 64  # characters


class Menu:
    def __init__(self, iface: Any, runner: Runner) -> None:
        self._iface, self._runner = iface, runner
        self.panel: Panel | None = None
        self.dialog: SetupDialog | None = None
        window = iface.mainWindow()
        self.actions = {
            "panel": QAction(QIcon(ICON), tr("Drainage panel"), window, checkable=True),
            "example": QAction(tr("Load example"), window),
            "setup": QAction(tr("Set up…"), window),
        }
        self.actions["panel"].triggered.connect(lambda shown: self._panel().setUserVisible(shown))
        self.actions["example"].triggered.connect(self._load_example)
        self.actions["setup"].triggered.connect(self._set_up)
        for name, action in self.actions.items():
            action.setObjectName(f"cauce_{name}")
            iface.addPluginToMenu(_MENU, action)
        iface.addToolBarIcon(self.actions["panel"])

    def remove(self) -> None:
        """Deletes at once: when QGIS is closing, "later" comes after Python has ended."""
        if self.panel is not None:
            self.panel.shut_down()
            self.panel.visibilityChanged.disconnect(self.actions["panel"].setChecked)
            self._iface.removeDockWidget(self.panel)
            sip.delete(self.panel)
        if self.dialog is not None:
            self.dialog.shut_down()
            sip.delete(self.dialog)
        self._iface.removeToolBarIcon(self.actions["panel"])
        for action in self.actions.values():
            self._iface.removePluginMenu(_MENU, action)
            sip.delete(action)
        self.panel = self.dialog = None

    def _panel(self) -> Panel:
        if self.panel is None:
            self.panel = Panel(self._iface, self._runner.confirm, self._set_up)
            self.panel.visibilityChanged.connect(self.actions["panel"].setChecked)
            self._iface.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.panel)
            width = _WIDTH * self.panel.fontMetrics().averageCharWidth()
            self._iface.mainWindow().resizeDocks([self.panel], [width], Qt.Orientation.Horizontal)
        return self.panel

    def _load_example(self) -> None:
        self._panel().setUserVisible(True)
        self._panel().example_button.click()

    def _set_up(self) -> None:
        if self.dialog is None:
            self.dialog = SetupDialog(self._iface.mainWindow(), self._runner, self._in_use)
        self.dialog.show()
        self.dialog.raise_()

    def _in_use(self) -> bool:
        panel = self.panel
        return panel is not None and (panel.session.jobs.busy or panel.details.plots.jobs.busy)
