"""The worker's side: run steps until the pipe closes."""

from __future__ import annotations

import json
import os
import sys
import threading
import time
import traceback
from collections.abc import Callable
from typing import Any

import psutil

from ..errors import CauceError
from ..progress import Progress
from ..steps.tools import TOOLS
from . import messages


def serve(parent_pid: int) -> None:
    # Whatever a library prints goes to the log, not among the messages.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)

    def send(line: bytes) -> None:
        replies.write(line)
        replies.flush()

    threading.Thread(target=_exit_with, args=(psutil.Process(parent_pid),), daemon=True).start()
    inputs: dict[str, Any] = {}
    for request in sys.stdin.buffer:
        message = json.loads(request)
        if "set" in message:
            messages.collect(message, inputs)
        else:
            send(messages.BEGUN)
            _run(message, inputs, send)
            inputs = {}


def _run(order: dict[str, Any], inputs: dict[str, Any], send: Callable[[bytes], None]) -> None:
    progress = Progress(
        on_fraction=lambda fraction: send(messages.line(fraction=fraction)),
        info=lambda text: send(messages.line(info=text)),
        warn=lambda text: send(messages.line(warn=text)),
    )
    try:
        outputs = TOOLS[order["run"]].run(inputs, progress, order["wanted"], order["language"])
        for line in messages.value_lines(outputs):
            send(line)
    except CauceError as error:
        send(messages.line(error=str(error)))
    except ModuleNotFoundError as error:
        send(messages.line(missing=str(error)))
    except MemoryError:
        cure = "close other programs, or clip the DEM to the basins of interest"
        send(messages.line(error=f"The computer ran out of memory: {cure}."))
    except Exception:  # noqa: BLE001 - a bug: its traceback goes to the user, whole
        send(messages.line(bug=traceback.format_exc()))
    else:
        send(messages.line(done=True))


def _exit_with(parent: psutil.Process) -> None:
    """A QGIS that crashed must not leave a worker behind."""
    try:
        while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.5)
    finally:
        os._exit(1)
