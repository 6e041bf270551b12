"""How long Cancel takes at each stage of a study in Processing. Run it with QGIS's Python."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import Any

from qgis import core
from qgis.PyQt.QtCore import Qt

sys.path.append(str(Path(__file__).resolve().parents[1] / "scripts"))
from headless import ROOT, import_plugin, start_qgis

TARGET_SECONDS = 2.0
PERCENTS = (0, 5, 15, 30, 50, 70, 90, 97, 98)
LAYERS = ("CROSSINGS", "BASINS", "CHANNELS", "STREAMS")


def cancelled_at(percent: float, values: dict[str, Any]) -> float | None:
    """Seconds from Cancel, pressed just after the bar passes ``percent``, to the run's end."""
    import processing

    feedback, pressed = core.QgsProcessingFeedback(), []

    def press() -> None:
        pressed.append(time.perf_counter())
        feedback.cancel()

    timers = [threading.Timer(0.01, press)]

    def watch(now: float) -> None:
        if now >= percent and timers:
            timers.pop().start()

    feedback.progressChanged.connect(watch, Qt.ConnectionType.DirectConnection)
    made = processing.run("cauce:study", values, feedback=feedback)
    return None if made else time.perf_counter() - pressed[0]


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        application = start_qgis(str(folder / "profile"))
        plugin = import_plugin().classFactory(None)
        plugin.initProcessing()
        launcher = ROOT / "engine" / "worker" / "launch.py"
        subprocess.run([os.environ["CAUCE_PYTHON"], "-I", launcher, "example", name], check=True)
        files = {"DEM": "dem.tif", "ROADS": "road.gpkg", "RAINFALL": "rainfall.csv"}
        values: dict[str, Any] = {key: str(folder / file) for key, file in files.items()}
        values |= {n: f"ogr:dbname='{folder / 'out.gpkg'}' table=\"{n}\" (geom)" for n in LAYERS}
        values |= {"MIN_AREA": 1, "REPORT": str(folder / "out.html")}
        for percent in PERCENTS:
            seconds = cancelled_at(percent, values)
            outcome = "finished first" if seconds is None else f"{seconds:.2f} s"
            print(f"Cancel at {percent} %: {outcome} (target {TARGET_SECONDS:g} s)", flush=True)
        plugin.unload()
        application.exitQgis()


if __name__ == "__main__":
    main()
