"""Runs a step in the worker, building its environment first if need be."""

from __future__ import annotations

import atexit
from collections.abc import Callable
from pathlib import Path

from qgis.core import QgsProcessingFeedback

from ..engine.errors import CauceError
from ..engine.progress import Progress
from ..engine.steps.parameters import Inputs, Outputs
from ..engine.worker import environment
from ..engine.worker.client import Worker
from . import settings
from .language import interface_language, tr


class Runner:
    def __init__(self) -> None:
        self.worker = Worker()
        #: Asked before the environment is built. Without a GUI there is nobody to ask.
        self.confirm: Callable[[Path], bool] = lambda folder: True
        atexit.register(self.worker.stop)

    def run(
        self, tool: str, inputs: Inputs, wanted: list[str], feedback: QgsProcessingFeedback
    ) -> Outputs:
        progress = Progress(
            lambda fraction: feedback.setProgress(100 * fraction),
            lambda text: feedback.pushInfo(tr(text)),
            lambda text: feedback.pushWarning(tr(text)),
            end=0.97,
        )
        python = environment.existing(settings.interpreter())
        if python is None:
            if not self.confirm(environment.folder()):
                raise CauceError(
                    "Cauce cannot run without its libraries: run again and accept, or name an "
                    "interpreter that has them in Options, Processing, Providers, Cauce."
                )
            python = environment.build(progress.part(0.0, 0.6), feedback.isCanceled)
            progress = progress.part(0.6, 1.0)
        return self.worker.run(
            python, tool, inputs, progress, feedback.isCanceled, wanted, interface_language()
        )

    def stop(self) -> None:
        self.worker.stop()
        atexit.unregister(self.worker.stop)
