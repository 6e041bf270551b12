"""QGIS's side: keep one worker alive, and run steps in it."""

from __future__ import annotations

import json
import os
import threading
from collections.abc import Callable
from pathlib import Path

from ..errors import CancelledError, CauceError
from ..progress import Progress
from ..steps.parameters import Inputs, Outputs
from . import messages
from .child import POLL_SECONDS, Child
from .environment import LAUNCHER


class WorkerBugError(RuntimeError):
    """A step failed through no fault of the user's. The message is the worker's traceback."""


class Worker:
    """Runs one step at a time. Cancel kills the process, and the next run starts another."""

    def __init__(self) -> None:
        self._child: Child | None = None
        self._python: Path | None = None
        self._turn = threading.Lock()

    @property
    def pid(self) -> int | None:
        return self._child.process.pid if self._child else None

    def run(
        self,
        python: Path,
        tool: str,
        inputs: Inputs,
        progress: Progress,
        cancelled: Callable[[], bool] = lambda: False,
        wanted: list[str] | None = None,
        language: str = "en",
    ) -> Outputs:
        order = messages.line(run=tool, wanted=wanted, language=language)
        request = []
        for line in messages.value_lines(inputs):
            if cancelled():
                raise CancelledError
            request.append(line)
        while not self._turn.acquire(timeout=POLL_SECONDS):
            if cancelled():
                raise CancelledError
        answered = False
        try:
            child = self._handed([*request, order], python, progress, cancelled)
            outputs: Outputs = {}
            last = self._listen(child, outputs, progress, cancelled)
            answered = True
        finally:
            if not answered:
                self.stop()
            self._turn.release()
        if "error" in last:
            raise CauceError(last["error"])
        if "missing" in last:
            raise CauceError(self._missing(last["missing"]))
        if "bug" in last:
            raise WorkerBugError(last["bug"])
        return outputs

    def stop(self) -> None:
        child, self._child = self._child, None
        if child:
            child.kill()

    def _handed(
        self, job: list[bytes], python: Path, progress: Progress, cancelled: Callable[[], bool]
    ) -> Child:
        """The process that has ``job``: the last run's if it still answers, or else a new one."""
        child = self._child
        if child and python == self._python:
            # A dying process looks alive for a while, so only its reply shows that it is.
            if child.process.poll() is None:
                child.write(job)
                if child.read(cancelled) == messages.BEGUN:
                    return child
            progress.info("The worker had stopped; starting a new one.")
        self.stop()
        try:
            child = Child([str(python), "-I", str(LAUNCHER), str(os.getpid())])
        except OSError as error:
            raise CauceError(
                f"The interpreter {python} cannot be started ({error.strerror}): correct "
                "CAUCE_PYTHON or the provider's setting, or clear them."
            ) from None
        self._child, self._python = child, python
        child.write(job)
        return child

    def _listen(
        self, child: Child, outputs: Outputs, progress: Progress, cancelled: Callable[[], bool]
    ) -> dict[str, str]:
        while line := child.read(cancelled):
            if line == messages.BEGUN or not line.startswith(b'{"'):
                continue  # a wrapper around the interpreter may have a greeting of its own
            message = json.loads(line)
            if "set" in message:
                messages.collect(message, outputs)
            elif "fraction" in message:
                progress.at(message["fraction"])
            elif "info" in message:
                progress.info(message["info"])
            elif "warn" in message:
                progress.warn(message["warn"])
            else:
                return dict(message)
        code = child.wait()
        last_words = "".join(child.log()[-1:])
        if last_words.startswith(("ModuleNotFoundError", "ImportError")):
            raise CauceError(self._missing(last_words))
        raise CauceError(
            f"Cauce's worker stopped unexpectedly (exit code {code}"
            f"{'; ' + last_words if last_words else ''}), perhaps for lack of memory: "
            "nothing was written, and running the tool again starts a new worker."
        )

    def _missing(self, error: str) -> str:
        return (
            f"The interpreter {self._python} lacks a library ({error}): install Cauce's "
            "resources/requirements.txt in it."
        )
