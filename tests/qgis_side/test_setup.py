import ast
import os
import shutil
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from cauce.algorithms import settings
from cauce.algorithms.runner import Runner
from cauce.engine.errors import CauceError
from cauce.engine.worker import environment
from cauce.engine.worker.client import WorkerBugError
from cauce.ui.consent import Consent
from cauce.ui.setup import SetupDialog
from qgis import core
from qgis.PyQt.QtCore import QSettings, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QMessageBox
from tiny_library import REAL, index_at, pin_it, port, serving, use


@pytest.fixture(scope="module")
def installed(root, tmp_path_factory):
    """The zip in a clean profile, after its first study. Only this builds the real environment."""
    home = tmp_path_factory.mktemp("perfil de Ñaña")
    package = subprocess.check_output([root / "scripts" / "package", "--into", home], text=True)
    profile, outcome = home / "profiles" / "default", home / "outcome.txt"
    (profile / "QGIS").mkdir(parents=True)
    (profile / "QGIS" / "QGIS3.ini").write_text(
        "[core]\nNewsFeed\\httpsfeedqgisorg\\disabled=true\n[qgis]\ncheckVersion=false\n"
        "[app]\nplugin_installer\\checkOnStart=false\n"
        "[plugins]\nautomatically-check-for-updates=false\n"
        "[plugin-manager]\nautomatically-check-for-updates=false\n"
        "[PythonPlugins]\nprocessing=true\n"
    )
    steps = shutil.copy(Path(__file__).with_name("install_steps.py"), home)
    shutil.copy(root / "scripts" / "window.py", home)
    start = tmp_path_factory.mktemp("start") / "start.py"
    start.write_text(
        f"import sys\nsys.path.insert(0, {str(home)!a})\nimport install_steps, window\n"
        "install_steps.install()\nwindow.utils.unloadPlugin('cauce')\n"
        f"window.drive({str(steps)!a}, {str(outcome)!a})\n"
    )
    variables = {k: v for k, v in os.environ.items() if k not in ("PYTHONPATH", "QGIS_PLUGINPATH")}
    variables |= {"CAUCE_ZIP": package.strip(), "CAUCE_CACHE": str(home / "caché de Cauce")}
    variables["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    options = ["--nologo", "--noversioncheck", "--profiles-path", home, "--code", start]
    command = ["xvfb-run", "--auto-servernum", "timeout", "1500", "qgis", *options]
    subprocess.run(command, env=variables | {"QT_QPA_PLATFORM": "xcb"}, cwd=home, check=True)
    assert outcome.read_text(encoding="utf-8") == ""
    del variables["CAUCE_PYTHON"]
    return profile / "python" / "plugins" / "cauce", variables


def test_the_zip_installs_upgrades_sets_itself_up_and_runs_the_study(installed):
    plugin, variables = installed
    assert list((plugin.parents[2] / "cauce" / "example").glob("*.gpkg"))
    assert len(list(Path(variables["CAUCE_CACHE"]).glob("env-*"))) == 1


def test_the_demo_leaves_its_three_files(installed, root, tmp_path):
    # Beside the installed code, for which the kernels are compiled already.
    plugin, variables = installed
    demo = [shutil.copytree(root / "scripts", plugin / "scripts") / "demo", tmp_path / "demo"]
    printed = subprocess.run(demo, env=variables, check=True, stdout=subprocess.PIPE, text=True)
    assert "Building Cauce's private Python environment" not in printed.stdout
    project = core.QgsProject()
    assert project.read(str(tmp_path / "demo" / "study.qgz"))
    assert all(layer.isValid() for layer in project.mapLayers().values())
    (crossings,) = project.mapLayersByName("Crossings")
    assert crossings.featureCount() > 10 and crossings.labelsEnabled()
    assert "Illustration only" in (tmp_path / "demo" / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("button", ["Yes", "No"])
def test_a_background_run_asks_its_question_in_the_gui_thread(button):
    consent, answers = Consent(None), []
    task = threading.Thread(target=lambda: answers.append(consent.ask(Path("somewhere"))))

    def answer():
        if box := QApplication.activeModalWidget():
            box.button(getattr(QMessageBox.StandardButton, button)).click()

    timer = QTimer(interval=20, timeout=answer)
    timer.start()
    task.start()
    while task.is_alive():
        QApplication.processEvents()
    assert answers == [button == "Yes"]


def test_without_consent_nothing_is_built(plugin, rainfall, tmp_path, monkeypatch):
    import processing

    monkeypatch.delenv("CAUCE_PYTHON")
    monkeypatch.setenv("CAUCE_CACHE", str(tmp_path))
    monkeypatch.setattr(plugin.provider.runner, "confirm", lambda folder: False)
    with pytest.raises(core.QgsProcessingException, match="cannot run without"):
        processing.run("cauce:idf", {"RAINFALL": rainfall})
    assert list(tmp_path.iterdir()) == []


class Log(core.QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.lines = []

    def pushInfo(self, text):
        self.lines.append(text)


@pytest.fixture
def options(tmp_path):
    """Sets QGIS's options for one test. Without a window, QGIS keeps them outside its profile."""
    kind, usual = (QSettings().format(), QSettings.Scope.UserScope), Path(QSettings().fileName())
    QSettings.setPath(*kind, str(tmp_path / "options"))
    assert str(tmp_path) in core.QgsSettings().fileName()

    def choose(section, **values):
        for name, value in values.items():
            core.QgsSettings().setValue(f"{section}/{name}", value)

    yield choose
    QSettings.setPath(*kind, str(usual.parent))


@pytest.fixture
def runner():
    made = Runner()
    yield made
    made.stop()


def test_the_dialog_builds_through_the_proxy_repairs_clears_and_removes(
    runner, options, tmp_path, monkeypatch
):
    wheels, said = pin_it(tmp_path, monkeypatch), []
    dialog = SetupDialog(None, runner, lambda: False)
    dialog.jobs.said.connect(said.append)
    dialog.show()

    def press(name, label):
        assert dialog.buttons[name].text() == label
        dialog.buttons[name].click()
        while dialog.jobs.busy:
            QTest.qWait(20)
        assert dialog.activity.status == "ok", dialog.activity.message.text()
        return dialog.facts["state"].text()

    with serving(wheels, "obras\\ana:p@ss: /#1") as (proxy, asked), port() as (_, nowhere):
        index_at(f"http://{nowhere}/simple", monkeypatch)
        host, number = proxy.split(":")
        options("proxy", proxyEnabled=True, proxyType="HttpProxy", proxyHost=host, proxyPort=number)
        options("proxy", proxyUser="obras\\ana", proxyPassword="p@ss: /#1")
        assert press("build", "Build") == "Ready."
    assert asked[0] == f"http://{nowhere}/simple/tiny/" and "Fetching the library tiny." in said
    assert not any("p@ss" in line or "p%40ss" in line for line in said)

    next(environment.folder().rglob("tiny.py")).unlink()
    options("Processing/Configuration", CAUCE_WHEELS=str(wheels))
    assert press("build", "Repair") == "Ready."
    routing = environment.folder().with_name("routing")
    routing.mkdir()
    assert press("clear", "Clear the cache") == "Ready." and not routing.exists()
    use(environment.existing())
    yes = QMessageBox.StandardButton.Yes
    QTimer.singleShot(0, lambda: QApplication.activeModalWidget().button(yes).click())
    assert press("remove", "Remove everything") == "Not built yet."
    assert [path.name for path in routing.parent.iterdir()] == ["setup.lock"]
    dialog.shut_down()


def test_the_proxy_is_read_as_qgis_keeps_it(options):
    options("proxy", proxyEnabled="true", proxyType="HttpProxy", proxyHost="http://proxy.invalid/")
    options("proxy", noProxyUrls=["https://mirror.invalid/simple", ""])
    assert settings.source().proxy == "http://proxy.invalid"
    assert settings.source().direct == ("mirror.invalid",)
    options("proxy", proxyType="DefaultProxy")
    assert settings.source().variables() == {}
    options("proxy", proxyType="HttpProxy", proxyEnabled="false")
    assert settings.source().variables() == {}


def test_a_run_mends_an_environment_that_has_lost_a_library(
    runner, rainfall, tmp_path, monkeypatch
):
    wheels = pin_it(tmp_path, monkeypatch, [("real.pth", str(REAL))])
    monkeypatch.setenv("CAUCE_WHEELS", str(wheels))
    environment.build(environment.Progress(), source=settings.source())
    next(environment.folder().rglob("real.pth")).unlink()
    log = Log()
    assert runner.run("idf", {"RAINFALL": rainfall}, [], log)
    assert "libraries are damaged" in log.lines[0]
    # The user's own mistake builds nothing.
    monkeypatch.setattr(runner, "confirm", lambda folder: pytest.fail("it asked"))
    with pytest.raises(CauceError, match="nowhere"):
        runner.run("idf", {"RAINFALL": str(tmp_path / "nowhere.csv")}, [], log)


def test_a_run_that_fails_on_compiled_code_is_tried_without_it(runner, tmp_path, monkeypatch):
    monkeypatch.setenv("CAUCE_CACHE", str(tmp_path))
    (tmp_path / "compiled").mkdir()
    found = []

    def fail(*_):
        found.append((tmp_path / "compiled").exists())
        raise WorkerBugError('File "numba/core/caching.py", in _load_index\nEOFError')

    monkeypatch.setattr(runner.worker, "run", fail)
    with pytest.raises(WorkerBugError):
        runner.run("crossings", {}, [], Log())
    assert found == [True, False]


def test_a_window_that_was_open_during_an_upgrade_asks_for_a_restart(tmp_path, monkeypatch):
    monkeypatch.setattr("cauce.algorithms.runner.ROOT", tmp_path)
    (tmp_path / "metadata.txt").touch()
    os.utime(tmp_path / "metadata.txt", (0, 0))
    runner = Runner()
    (tmp_path / "metadata.txt").write_text("version=2")
    with pytest.raises(CauceError, match="restart QGIS"):
        runner.run("idf", {}, [], Log())


def test_an_older_python_gets_a_message_in_place_of_the_plugin(root, monkeypatch):
    import cauce
    from qgis.gui import QgsMessageBar

    for name in ("__init__.py", "algorithms/__init__.py", "algorithms/old_python.py"):
        ast.parse((root / name).read_text(encoding="utf-8"), feature_version=(3, 7))
    bar = QgsMessageBar()
    with monkeypatch.context() as older:
        older.setattr(sys, "version_info", (3, 9, 5))
        notice = cauce.classFactory(type("Desktop", (), {"messageBar": lambda _: bar})())
    notice.initGui()
    assert "Python 3.10 or later" in bar.currentItem().text()
    notice.unload()
