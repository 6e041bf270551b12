"""Drive the panel in the real QGIS program, as a user would.

``launch`` starts QGIS with a clean profile, and QGIS calls ``main(window)`` of the given script.
"""

from __future__ import annotations

import faulthandler
import os
import runpy
import subprocess
import sys
import time
import traceback
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis import core, utils
from qgis.PyQt.QtCore import QCoreApplication, QEvent, QPoint, Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QDockWidget, QLineEdit

ROOT = Path(__file__).resolve().parent.parent
_PATIENCE_SECONDS = 300


def launch(script: Path, home: Path, language: str = "en", **variables: str) -> None:
    """Raises RuntimeError if the script, or anything that it set off in QGIS, raised."""
    plugins, start, outcome = home / "plugins", home / "start.py", home / "outcome.txt"
    plugins.mkdir(parents=True)
    (plugins / "cauce").symlink_to(ROOT)
    start.write_text(
        f"import sys\nsys.path.insert(0, {str(ROOT / 'scripts')!a})\nimport window\n"
        f"window.drive({str(script)!a}, {str(outcome)!a})\n"
    )
    settings = home / "profiles" / "default" / "QGIS" / "QGIS3.ini"
    settings.parent.mkdir(parents=True)
    # No news feed, so that nothing here uses the network.
    settings.write_text(
        "[core]\nNewsFeed\\httpsfeedqgisorg\\disabled=true\n[qgis]\ncheckVersion=false\n"
        f"[locale]\noverrideFlag=true\nuserLocale={language}\n[PythonPlugins]\nprocessing=true\n"
    )
    # QGIS 3.22 crashes on Qt's offscreen platform, which has no clipboard.
    environment = {**os.environ, "QT_QPA_PLATFORM": "xcb", **variables}
    environment["QGIS_PLUGINPATH"] = str(plugins)
    # QGIS finds its Python's libraries from the first python3 on the path.
    environment["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    options = ["--nologo", "--noversioncheck", "--profiles-path", str(home), "--code", str(start)]
    screen = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1600x1000x24"]
    command = [*screen, "timeout", "600", "qgis", *options]
    ended = subprocess.run(command, env=environment, capture_output=True, text=True)
    said = outcome.read_text(encoding="utf-8") if outcome.exists() else "QGIS ended early."
    if said or ended.returncode:
        raise RuntimeError(
            f"{said}\nExit code {ended.returncode}.\n{ended.stderr[-3000:]}{ended.stdout[-3000:]}"
        )


def drive(script: str, outcome: str) -> None:
    errors: list[str] = []
    faulthandler.enable(2)

    def run() -> None:
        # In place of QGIS's own, which would wait for a click.
        sys.excepthook = lambda *error: errors.append("".join(traceback.format_exception(*error)))
        warnings.filterwarnings("error", category=DeprecationWarning, module=r"cauce\b")
        try:
            runpy.run_path(script)["main"](Window())
        except Exception:  # noqa: BLE001 - handed to the process that launched QGIS
            errors.append(traceback.format_exc())
        utils.unloadPlugin("cauce")
        Path(outcome).write_text("\n".join(errors), encoding="utf-8")
        core.QgsProject.instance().clear()
        utils.iface.actionExit().trigger()

    QTimer.singleShot(0, run)


class Window:
    def __init__(self) -> None:
        self.iface, self.canvas = utils.iface, utils.iface.mapCanvas()
        self.iface.mainWindow().resize(1500, 950)
        self.iface.mainWindow().findChild(QDockWidget, "Browser").hide()
        self.iface.newProject(False)
        self.load()

    def load(self) -> None:
        if not (utils.loadPlugin("cauce") and utils.startPlugin("cauce")):
            raise RuntimeError("The plugin did not start.")
        self.menu = utils.plugins["cauce"].menu
        self.menu.actions["panel"].trigger()
        self.panel = self.menu.panel
        self.session = self.panel.session

    def unload(self) -> None:
        utils.unloadPlugin("cauce")
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def wait(self, until: Callable[[], Any] | None = None) -> None:
        """By default, until the panel has finished what it was asked."""
        until = until or (lambda: not self.session.jobs.busy)
        deadline = time.monotonic() + _PATIENCE_SECONDS
        QTest.qWait(20)
        while not until():
            if time.monotonic() > deadline:
                raise TimeoutError(self.panel.activity.message.text())
            QTest.qWait(20)

    @property
    def row(self) -> dict[str, Any]:
        return self.session.items[self.session.current].row

    def click_item(self, tree: Any, item: Any, column: int = 0) -> None:
        tree.scrollToItem(item)
        cell = tree.visualRect(tree.indexFromItem(item, column))
        where = QPoint(cell.left() + 10, cell.center().y())
        QTest.mouseClick(tree.viewport(), Qt.MouseButton.LeftButton, pos=where)

    def select(self, station: str) -> None:
        (line,) = (line for line in self.panel.list.lines() if line.text(0) == station)
        self.click_item(self.panel.list.tree, line)

    def value_line(self, name: str) -> Any:
        main = self.panel.details.values.topLevelItem(0)
        lines = (main.child(index) for index in range(main.childCount()))
        return next(line for line in lines if line.data(1, Qt.ItemDataRole.UserRole) == name)

    def type_value(self, name: str, text: str) -> None:
        values = self.panel.details.values
        self.panel.details.tabs.setCurrentWidget(values)
        values.editItem(self.value_line(name), 1)
        editor = values.findChildren(QLineEdit)[-1]
        editor.setText(text)
        QTest.keyClick(editor, Qt.Key.Key_Return)
        QTest.qWait(20)

    def choose_structure(self, **choices: str | None) -> None:
        editor = self.panel.details.structure
        self.panel.details.tabs.setCurrentWidget(editor)
        for name, value in choices.items():
            if name in editor.boxes:
                box = editor.boxes[name]
                box.setCurrentIndex(box.findData(value) if value else 0)
                box.activated.emit(box.currentIndex())
            else:
                editor.sizes[name].setText(value)
        editor.apply.click()

    def click_map(self, point: core.QgsPointXY) -> None:
        """``point`` is in the CRS of the crossings."""
        on_map = self.canvas.mapSettings().layerToMapCoordinates(self.session.crossings, point)
        self.canvas.setCenter(on_map)
        self.canvas.zoomScale(5000)
        pixel = self.canvas.getCoordinateTransform().transform(on_map)
        where = QPoint(round(pixel.x()), round(pixel.y()))
        QTest.mouseClick(self.canvas.viewport(), Qt.MouseButton.LeftButton, pos=where)

    def answer(self, act: Callable[[Any], None]) -> None:
        """Do ``act`` to the modal dialog that the next command opens."""
        QTimer.singleShot(0, lambda: act(QApplication.activeModalWidget()))

    def picture(self, path: Path, widget: Any = None) -> None:
        self.iface.messageBar().clearWidgets()
        QTest.qWait(400)
        self.wait(lambda: not self.canvas.isDrawing())
        (widget or self.iface.mainWindow()).grab().save(str(path))
