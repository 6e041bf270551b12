"""Runs a step in the worker, building or mending its environment if need be."""

from __future__ import annotations

import atexit
import contextlib
from collections.abc import Callable
from pathlib import Path

from qgis.core import QgsProcessingFeedback

from ..engine import compiled
from ..engine.errors import CauceError
from ..engine.places import ROOT
from ..engine.progress import Progress
from ..engine.steps.parameters import Inputs, Outputs
from ..engine.worker import environment
from ..engine.worker.client import Worker, WorkerBugError
from . import settings
from .language import interface_language, tr


def _installed() -> int | None:
    """Changes whenever QGIS installs the plugin again, or removes it."""
    with contextlib.suppress(OSError):
        return (ROOT / "metadata.txt").stat().st_mtime_ns
    return None


class Runner:
    def __init__(self) -> None:
        self.worker = Worker()
        #: Asked before the environment is built. Without a GUI there is nobody to ask.
        self.confirm: Callable[[Path], bool] = lambda folder: True
        self._loaded = _installed()
        self._running: list[str] = []
        atexit.register(self.worker.stop)

    @property
    def busy(self) -> bool:
        return bool(self._running)

    def run(
        self, tool: str, inputs: Inputs, wanted: list[str], feedback: QgsProcessingFeedback
    ) -> Outputs:
        if _installed() != self._loaded:
            # The worker imports each tool when it is first run, and would mix the two versions.
            raise CauceError("Cauce was updated while this window was open: restart QGIS.")
        progress = Progress(
            lambda fraction: feedback.setProgress(100 * fraction),
            lambda text: feedback.pushInfo(tr(text)),
            lambda text: feedback.pushWarning(tr(text)),
            end=0.97,
        )
        cancelled, language = feedback.isCanceled, interface_language()

        def attempt(python: Path | None) -> Outputs:
            share = progress if python else progress.part(0.6, 1.0)
            python = python or self._build(progress.part(0.0, 0.6), cancelled)
            return self.worker.run(python, tool, inputs, share, cancelled, wanted, language)

        python = environment.existing(settings.interpreter())
        self._running.append(tool)
        try:
            return attempt(python)
        except (CauceError, WorkerBugError) as error:
            # Damage shows as any error at all, and is too slow to look for before every run.
            if python and environment.folder() in python.parents and environment.is_damaged():
                progress.info("Some of Cauce's libraries are damaged, and must be installed again.")
                return attempt(None)
            if compiled.is_blamed(str(error)):
                progress.info(compiled.DAMAGED)
                self.worker.stop()
                compiled.forget()
                return attempt(environment.existing(settings.interpreter()))
            raise
        finally:
            self._running.remove(tool)

    def _build(self, progress: Progress, cancelled: Callable[[], bool]) -> Path:
        if not self.confirm(environment.folder()):
            raise CauceError(
                "Cauce cannot run without its libraries: run again and accept, or name an "
                "interpreter that has them in Options, Processing, Providers, Cauce."
            )
        if len(self._running) == 1:  # or it may be at work in what another run has just built
            self.worker.stop()
        return environment.build(progress, cancelled, source=settings.source())

    def stop(self) -> None:
        self.worker.stop()
        atexit.unregister(self.worker.stop)
