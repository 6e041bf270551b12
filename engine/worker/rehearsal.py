"""Run the example once in a new environment: it proves the libraries and compiles the kernels."""

from __future__ import annotations

import tempfile
from pathlib import Path

from ..example import write_example
from ..formats.layers import read_layer
from ..progress import Progress
from ..steps.tools import TOOLS
from ..table import Raster


def rehearse() -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        dem, road, rainfall = map(str, write_example(Path(folder)))
        inputs = {"DEM": Raster(dem), "ROADS": read_layer(road), "RAINFALL": rainfall}
        # The report's libraries load with the step; its figures would only take time.
        wanted = ("CROSSINGS", "SCHEDULE", "DRAWING")
        TOOLS["study"].run(inputs | {"MIN_AREA": 1.0}, Progress(on_fraction=print), wanted)
