"""A child process whose output can be awaited without missing a Cancel."""

from __future__ import annotations

import contextlib
import os
import queue
import signal
import subprocess  # nosec B404
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import IO, Any

from ..errors import CancelledError

POLL_SECONDS = 0.05
LAUNCHER = Path(__file__).with_name("launch.py")

# QGIS exports these for its own libraries; they would misdirect the worker's.
_QGIS_VARIABLES = frozenset(
    (
        *("PYTHONHOME", "PYTHONPATH", "PYTHONSTARTUP", "PYTHONEXECUTABLE", "__PYVENV_LAUNCHER__"),
        *("PROJ_LIB", "PROJ_DATA", "GDAL_DATA", "GDAL_DRIVER_PATH", "GEOTIFF_CSV"),
    )
)


def clean_environment() -> dict[str, str]:
    kept = {key: value for key, value in os.environ.items() if key.upper() not in _QGIS_VARIABLES}
    return kept | {"PROJ_NETWORK": "OFF"}


def launching(python: Path, *words: str) -> list[str]:
    return [str(python), "-I", "-u", "-X", "utf8", str(LAUNCHER), *words]


class FailedError(Exception):
    """A command could not start, or ended badly. Its text is the last line of ``log``."""

    def __init__(self, log: str) -> None:
        super().__init__(log.rpartition("\n")[2])
        self.log = log


def run(
    command: Sequence[str],
    cancelled: Callable[[], bool],
    variables: Mapping[str, str] | None = None,
    heard: Callable[[str], None] = lambda line: None,
) -> None:
    try:
        child = Child(command, variables)
    except OSError as error:
        raise FailedError(str(error.strerror)) from None
    try:
        while line := child.read(cancelled):
            heard(line.decode(errors="replace").strip())
        if code := child.wait():
            raise FailedError("\n".join(child.log()) or f"exit code {code}")
    finally:
        child.kill()


class Child:
    def __init__(self, command: Sequence[str], variables: Mapping[str, str] | None = None) -> None:
        options: dict[str, Any] = {"start_new_session": True}
        if sys.platform == "win32":
            options = {"creationflags": subprocess.CREATE_NO_WINDOW}
        # A list of arguments, and no shell.
        self.process = subprocess.Popen(  # nosec B603
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=clean_environment() | dict(variables or {}),
            **options,
        )
        self._lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._log: deque[bytes] = deque(maxlen=400)
        self._readers = [
            _start(_drain, self.process.stdout, self._lines.put),
            _start(_drain, self.process.stderr, self._log.append),
        ]

    def write(self, lines: Iterable[bytes]) -> None:
        """Send ``lines`` in the background: the child may be too busy to read them."""
        _start(_feed, self.process.stdin, lines)

    def read(self, cancelled: Callable[[], bool]) -> bytes:
        """The next whole line of output, or nothing once the child has ended."""
        while not cancelled():
            with contextlib.suppress(queue.Empty):
                line = self._lines.get(timeout=POLL_SECONDS)
                return line if line.endswith(b"\n") else b""
        raise CancelledError

    def wait(self) -> int:
        code = self.process.wait()
        for reader in self._readers:
            reader.join(timeout=1)
        return code

    def log(self) -> list[str]:
        """The last lines that the child wrote to its standard error."""
        lines = (line.decode(errors="replace").strip() for line in list(self._log))
        return [line for line in lines if line]

    def kill(self) -> None:
        if self.process.poll() is None:
            if sys.platform == "win32":
                self.process.kill()  # an environment's python.exe takes the real one with it
            else:
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(self.process.pid, signal.SIGKILL)
        self.wait()
        if self.process.stdin:
            with contextlib.suppress(OSError):
                self.process.stdin.close()


def _start(target: Callable[..., None], *arguments: Any) -> threading.Thread:
    thread = threading.Thread(target=target, args=arguments, daemon=True)
    thread.start()
    return thread


def _drain(pipe: IO[bytes], keep: Callable[[bytes], None]) -> None:
    with pipe:
        for line in pipe:
            keep(line)
    keep(b"")


def _feed(pipe: IO[bytes], lines: Iterable[bytes]) -> None:
    with contextlib.suppress(OSError, ValueError):  # the reader reports a child that died
        pipe.writelines(lines)
        pipe.flush()
