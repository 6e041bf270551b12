"""The set-up dialog: the state of the environment, and its repair."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis.core import QgsFileUtils
from qgis.PyQt import QtWidgets

from ..algorithms import settings
from ..algorithms.language import tr
from ..algorithms.runner import Runner
from ..engine.errors import CauceError
from ..engine.places import cache_folder
from ..engine.worker import environment
from .activity import Activity
from .jobs import Jobs, Work
from .plots import plain_label


class SetupDialog(QtWidgets.QDialog):
    def __init__(
        self, window: QtWidgets.QWidget, runner: Runner, in_use: Callable[[], bool]
    ) -> None:
        super().__init__(window, windowTitle=tr("Set up Cauce"), minimumWidth=620)
        self._runner, self._in_use, self._broken = runner, in_use, False
        self.jobs, self._measuring = Jobs(self), Jobs(self)
        self.activity = Activity(self.jobs)
        titles = {
            "state": tr("State"),
            "python": tr("Interpreter"),
            "folder": tr("Cache folder"),
            "libraries": tr("Size of the private environment"),
            "cache": tr("Size of the cache"),
        }
        self.facts = {name: plain_label() for name in titles}
        self.buttons = {
            "build": QtWidgets.QPushButton(clicked=self._build),
            "check": QtWidgets.QPushButton(tr("Check"), clicked=self._check),
            "clear": QtWidgets.QPushButton(
                tr("Clear the cache"), clicked=lambda: self._clear(False)
            ),
            "remove": QtWidgets.QPushButton(
                tr("Remove everything"), clicked=lambda: self._clear(True)
            ),
        }
        box = QtWidgets.QDialogButtonBox(
            QtWidgets.QDialogButtonBox.StandardButton.Close, rejected=self.reject
        )
        box.buttons()[0].setText(tr("Close"))  # Qt's own translations may not be installed
        for button in self.buttons.values():
            box.addButton(button, QtWidgets.QDialogButtonBox.ButtonRole.ActionRole)
            button.setAutoDefault(False)
        form = QtWidgets.QFormLayout()
        for name, title in titles.items():
            form.addRow(title, self.facts[name])
        about = tr(
            "Cauce computes in a Python environment of its own, and never changes that of QGIS. "
            "Building it downloads its libraries, takes a few minutes and needs about 1 GB of disk."
        )
        column = QtWidgets.QVBoxLayout(self)
        column.addWidget(plain_label(about))
        column.addLayout(form)
        column.addStretch()
        column.addWidget(self.activity)
        column.addWidget(box)
        self.jobs.busy_changed.connect(self._refresh)

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        self._refresh()

    def shut_down(self) -> None:
        self.hide()
        self.jobs.stop()
        self._measuring.stop()

    def _refresh(self) -> None:
        python, home, idle = self._python(), environment.folder(), not self.jobs.busy
        is_own = python is None or home in python.parents
        if python is None:
            state = tr("Unfinished: build it again.") if home.exists() else tr("Not built yet.")
        elif not python.exists():
            state = tr(
                "Your interpreter is missing: correct CAUCE_PYTHON or the provider's setting."
            )
        elif self._broken:
            state = tr("Not working.")
        else:
            state = tr("Ready.") if is_own else tr("Your own interpreter is used.")
        self.facts["state"].setText(state)
        self.facts["python"].setText(str(python or "–"))
        self.facts["folder"].setText(str(cache_folder()))
        self.buttons["build"].setText(tr("Repair") if home.exists() else tr("Build"))
        able = {
            "build": is_own,
            "check": python is not None,
            "clear": True,
            "remove": home.exists(),
        }
        for name, button in self.buttons.items():
            button.setEnabled(idle and able[name])
        if idle and self.isVisible():
            self._measure()

    def _measure(self) -> None:
        def work(*_: object) -> list[int]:
            return [
                environment.size([environment.folder()]),
                environment.size(environment.caches()),
            ]

        def show(sizes: list[int]) -> None:
            for name, size in zip(("libraries", "cache"), sizes, strict=True):
                self.facts[name].setText(QgsFileUtils.representFileSize(size))

        if not self._measuring.busy:
            self._measuring.run_chore(tr("Set up Cauce"), work, show)

    def _python(self) -> Path | None:
        return environment.existing(settings.interpreter())

    def _start(self, work: Work, done: str, proves: bool) -> None:
        if self._in_use() or self._runner.busy:
            self.activity.tell("error", tr("Cauce is still working: wait for it, or cancel."))
            return
        self._runner.worker.stop()  # it holds the files open

        def succeeded(_: object) -> None:
            self._broken = self._broken and not proves
            self.activity.tell("ok", done)

        self.jobs.run_chore(tr("Set up Cauce"), work, succeeded)

    def _build(self) -> None:
        # A build that another window finishes meanwhile will do, but not for a repair.
        afresh, source = self._python() is not None, settings.source()
        self._start(
            lambda progress, cancelled: environment.build(progress, cancelled, afresh, source),
            tr("The environment is ready."),
            True,
        )

    def _check(self) -> None:
        def work(progress: Any, cancelled: Callable[[], bool]) -> None:
            try:
                environment.check(python, progress, cancelled)
            except CauceError:
                self._broken = not cancelled()
                raise

        if (found := self._python()) is not None:
            python: Path = found
            self._start(work, tr("The interpreter ran a small study correctly."), True)

    def _clear(self, libraries: bool) -> None:
        if libraries:
            question = tr("Cauce will have to download its libraries again. Remove them?")
            answer = QtWidgets.QMessageBox.question(self, tr("Set up Cauce"), question)
            if answer != QtWidgets.QMessageBox.StandardButton.Yes:
                return
        setting = settings.interpreter()
        self._start(
            lambda progress, cancelled: environment.clear(progress, cancelled, libraries, setting),
            tr("Cleared. Your studies were not touched."),
            False,
        )
