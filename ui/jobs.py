"""Work in the background, as tasks of QGIS, one at a time."""

from __future__ import annotations

import time
import traceback
from collections.abc import Callable
from typing import Any

from qgis import core
from qgis.PyQt.QtCore import QCoreApplication, QEventLoop, QObject, pyqtSignal

from ..algorithms.language import tr
from ..engine.errors import CancelledError, CauceError
from ..engine.progress import Progress
from ..engine.steps.tools import TOOLS

Work = Callable[[Progress, Callable[[], bool]], Any]
TEMPORARY = core.QgsProcessing.TEMPORARY_OUTPUT
_PATIENCE_SECONDS = 10
_alive: set[_Job] = set()  # a task holds only pointers to its context, feedback and layers


class _Feedback(core.QgsProcessingFeedback):
    said = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__()
        self.errors: list[str] = []
        self.warnings: list[str] = []

    def pushInfo(self, text: str) -> None:
        self.said.emit(text)

    def pushWarning(self, text: str) -> None:
        self.warnings.append(text)

    def reportError(self, text: str, fatal: bool = False) -> None:
        self.errors.append(text)
        core.QgsMessageLog.logMessage(text, "Cauce", core.Qgis.MessageLevel.Critical, False)


class _Chore(core.QgsTask):
    """Work on the environment, which no tool can do because the tools run in it."""

    executed = pyqtSignal(bool, object)

    def __init__(self, title: str, work: Work, feedback: _Feedback) -> None:
        super().__init__(title)
        self._work, self._feedback, self._result = work, feedback, None

    def run(self) -> bool:
        said = self._feedback
        progress = Progress(lambda f: self.setProgress(100 * f), lambda t: said.pushInfo(tr(t)))
        try:
            self._result = self._work(progress, self.isCanceled)
        except CancelledError:
            return False
        except CauceError as error:
            said.reportError(tr(str(error)))
        except Exception:  # noqa: BLE001 - a bug: its traceback goes to the log, whole
            said.reportError(traceback.format_exc())
        return not said.errors

    def cancel(self) -> None:
        self._feedback.cancel()
        super().cancel()

    def finished(self, succeeded: bool) -> None:
        self.executed.emit(succeeded, self._result)


class _Job:
    def __init__(self, task: Any, feedback: _Feedback, then: Callable[[Any], None]) -> None:
        self.task, self.feedback, self.then = task, feedback, then


class Jobs(QObject):
    """``then`` is called only after success, in the GUI thread, and may raise a CauceError."""

    busy_changed = pyqtSignal(bool)
    progressed = pyqtSignal(float)
    said = pyqtSignal(str)
    failed = pyqtSignal(str)
    cancelled = pyqtSignal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._job: _Job | None = None
        #: Those of the last job.
        self.warnings: list[str] = []

    @property
    def busy(self) -> bool:
        return self._job is not None

    def run_tool(
        self, tool: str, values: dict[str, Any], then: Callable[[dict[str, Any]], None]
    ) -> None:
        """Only the outputs named in ``values`` are made. ``then`` gets layers and paths."""
        algorithm = core.QgsApplication.processingRegistry().algorithmById(f"cauce:{tool}")
        if algorithm is None:
            raise CauceError(f"The tool {tool} is not loaded: enable Cauce again in Plugins.")
        declared = {item.name: None for item in TOOLS[tool].outputs}
        known = {*declared, *(parameter.name for parameter in TOOLS[tool].parameters)}
        given = declared | {name: value for name, value in values.items() if name in known}
        context, feedback = core.QgsProcessingContext(), _Feedback()
        context.setProject(core.QgsProject.instance())
        task = core.QgsProcessingAlgRunnerTask(algorithm, given, context, feedback)
        # So that QGIS does not let go of a layer while it is being read.
        task.setDependentLayers([v for v in given.values() if isinstance(v, core.QgsMapLayer)])

        def collect(results: dict[str, Any]) -> None:
            wanted = {name: where for name, where in results.items() if given.get(name)}
            then({name: context.takeResultLayer(where) or where for name, where in wanted.items()})

        self._start(_Job(task, feedback, collect))

    def run_chore(self, title: str, work: Work, then: Callable[[Any], None]) -> None:
        feedback = _Feedback()
        self._start(_Job(_Chore(title, work, feedback), feedback, then))

    def cancel(self) -> None:
        if self._job:
            self._job.feedback.cancel()
            self._job.task.cancel()

    def stop(self) -> None:
        """Cancel, and wait: the tool's code is about to be unloaded."""
        self.cancel()
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while self._job and time.monotonic() < deadline:
            QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
            time.sleep(0.01)

    def _start(self, job: _Job) -> None:
        if self._job:
            raise CauceError("Cauce is still working: wait for it, or cancel.")
        self._job = job
        _alive.add(job)
        job.feedback.said.connect(self.said)
        job.task.progressChanged.connect(self.progressed)
        job.task.executed.connect(self._ended)
        self.busy_changed.emit(True)
        core.QgsApplication.taskManager().addTask(job.task)

    def _ended(self, succeeded: bool, result: Any) -> None:
        job, self._job = self._job, None
        if job is None:
            return
        self.warnings = job.feedback.warnings
        try:
            if job.feedback.isCanceled():
                self.cancelled.emit()
            elif succeeded:
                job.then(result)
            else:
                self.failed.emit(_cause(job.feedback.errors))
        except CauceError as error:
            self.failed.emit(tr(str(error)))
        finally:
            _alive.discard(job)
            self.busy_changed.emit(self.busy)


def _cause(errors: list[str]) -> str:
    text = errors[0].strip() if errors else ""
    if not text or "Traceback (most recent call last)" in text:
        return tr(
            "Cauce failed through a fault of its own: the Log Messages panel has the details."
        )
    return text
