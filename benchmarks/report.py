"""The report tool on 20 and on 200 crossings, as HTML and DOCX, and how its progress moves."""

from __future__ import annotations

import tempfile
import time
from dataclasses import replace
from pathlib import Path
from typing import Any

import checkout  # noqa: F401
import numpy as np
from cauce.engine.example import write_example
from cauce.engine.formats.layers import read_layer
from cauce.engine.progress import Progress
from cauce.engine.steps.tools import TOOLS
from cauce.engine.table import Feature, Raster, Table

LAYERS = ("CROSSINGS", "BASINS", "CHANNELS")


def repeated(table: Table, count: int) -> Table:
    """Its first 20 rows over and over, so that both sizes have the same mix of structures."""
    rows = (table.features[index % 20] for index in range(count))
    features = [Feature(row.values | {"id": n}, row.wkb) for n, row in enumerate(rows, 1)]
    return replace(table, features=features)


def timed(given: dict[str, Any], wanted: tuple[str, ...]) -> tuple[float, float, float]:
    """Seconds on the clock and of processor, and the longest wait for the progress to move."""
    moves, start = {0.0: time.perf_counter()}, time.process_time()

    def moved(fraction: float) -> None:
        moves.setdefault(fraction, time.perf_counter())

    TOOLS["report"].run(given, Progress(on_fraction=moved), wanted)
    times = [*moves.values(), time.perf_counter()]
    return times[-1] - times[0], time.process_time() - start, float(np.diff(times).max())


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        dem, road, rainfall = map(str, write_example(Path(folder)))
        given = {"DEM": Raster(dem), "ROADS": read_layer(road), "RAINFALL": rainfall}
        study: Any = TOOLS["study"].run(given | {"MIN_AREA": 0.1}, wanted=LAYERS)

        def inputs(count: int) -> dict[str, Any]:
            return given | {name: repeated(study[name], count) for name in LAYERS}

        timed(inputs(1), ("REPORT", "DOCX"))  # imports and fonts
        print(f"The figures of one crossing: {timed(inputs(1), ('FIGURES',))[0]:.2f} s")
        spent = {}
        for count in (20, 200):
            clock, spent[count], wait = timed(inputs(count), ("REPORT", "DOCX"))
            print(
                f"{count} crossings: {clock:.1f} s ({spent[count]:.1f} s of processor); "
                f"the progress stood still for at most {wait:.1f} s"
            )
    print(f"Ten times the crossings take {spent[200] / spent[20]:.1f} times as long (10 is linear)")


if __name__ == "__main__":
    main()
