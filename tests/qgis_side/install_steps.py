"""A new user's first minutes, in the real QGIS program: test_setup.py starts it on this."""

import os
import shutil
from pathlib import Path

import processing
import pyplugin_installer
from qgis import core, utils
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QMessageBox


def install():
    pyplugin_installer.instance().installFromZipFile(os.environ["CAUCE_ZIP"])
    assert "cauce" in utils.active_plugins


def upgrade():
    """With the same pins, while a worker runs the old code."""
    older = Path(core.QgsApplication.qgisSettingsDirPath(), "python/plugins/cauce")
    processing.run("cauce:idf", {"RAINFALL": str(older / "resources/example/acayucan.csv")})
    runner = utils.plugins["cauce"].provider.runner
    worker = Path(f"/proc/{runner.worker.pid}")
    assert worker.exists()
    shutil.copy(older / "plugin.py", older / "obsolete.py")
    install()
    assert not worker.exists() and not (older / "obsolete.py").exists()
    assert type(utils.plugins["cauce"].provider.runner) is not type(runner)


def main(window):
    upgrade()
    window.unload()
    window.load()
    del os.environ["CAUCE_PYTHON"]
    questions = []

    def agree():
        if box := QApplication.activeModalWidget():
            questions.append(box.text())
            box.button(QMessageBox.StandardButton.Yes).click()

    timer = QTimer(interval=50, timeout=agree)
    timer.start()
    window.menu.actions["example"].trigger()
    while window.session.jobs.busy:  # a slow network may outlast window.wait
        QTest.qWait(100)
    timer.stop()
    assert len(questions) == 1 and os.environ["CAUCE_CACHE"] in questions[0]
    assert window.session.crossings is not None, window.panel.activity.message.text()
    assert window.session.crossings.featureCount() > 10
    assert core.QgsApplication.qgisSettingsDirPath() in window.session.crossings.source()
