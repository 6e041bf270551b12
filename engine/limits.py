"""How large a job may be. All are ours, and far above real use: past them the input is a mistake.

Each is checked before the data is loaded, or as soon as its size can be known.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sized
from typing import TypeVar

from .errors import CauceError

T = TypeVar("T", bound=Sized)

DEM_CELLS = 2**31 - 2**20  # cells are indexed with 32 bits
DEM_BYTES_PER_CELL = 50  # of free memory, which is usually the lower limit
FEATURES = 500_000  # of one layer
VERTICES = 50_000_000  # of one layer
BYTES_PER_VERTEX = 16  # of WKB, by which they are counted without being parsed
FILE_BYTES = 200 * 2**20  # LandXML, DXF and HEC-RAS
TABLE_BYTES = 50 * 2**20
WORKBOOK_BYTES = 100 * 2**20  # unzipped
TABLE_ROWS = 1_048_576  # a spreadsheet's own limit
TABLE_CELLS = 5_000_000  # with the empty ones before a row's last
XML_ELEMENTS = 1_000_000  # outside surfaces and cross sections, which are passed over
XML_DEPTH = 100
DXF_ENTITIES = 500_000  # with those in blocks
BRIDGE_SPANS = 200
FLOOD_STEPS = 200_000
SHORTEST_STEP_MIN = 0.001  # between the rows of a recorded flood or rain
UNIT_ORDINATES = 50_000  # of a unit hydrograph or a design storm
LARGEST_NUMBER = 1e9
LARGEST_VOLUME = 1e15
LEVEL_M = 100_000.0  # above or below the datum
#: The least and the greatest magnitude of a typed number, by its unit; a level has its own.
_MAGNITUDES = {
    "": (1e-12, LARGEST_NUMBER),
    "m": (1e-6, LARGEST_NUMBER),
    "level": (1e-6, LEVEL_M),
    "m³": (1e-12, LARGEST_VOLUME),
}


def bounded(number: float | None, unit: str = "") -> float | None:
    """A typed number that formulas can raise to a power, or divide by if it is not zero.

    What is smaller than any measure is the residue of a spreadsheet's subtraction, and is zero.

    >>> bounded(2.5), bounded(0.1 + 0.2 - 0.3), bounded(None)
    (2.5, 0.0, None)
    """
    least, most = _MAGNITUDES.get(unit, _MAGNITUDES[""])
    if number is not None and abs(number) > most:
        raise CauceError(f"{number:g} is beyond any real value: correct it or leave it empty.")
    return number if number is None or abs(number) >= least else 0.0


def check_bytes(name: str, size: int, most: int) -> None:
    if size > most:
        raise CauceError(
            f"The file {name} is larger than {most // 2**20} MB: check that it is "
            "the right one, or split it."
        )


def check_table(name: str, rows: int, cells: int) -> None:
    if rows > TABLE_ROWS or cells > TABLE_CELLS:
        raise CauceError(
            f"The file {name} has more than {TABLE_ROWS} rows or {TABLE_CELLS} cells, counting "
            "empty ones: copy only the table to a new file."
        )


class Workbook:
    """Checks its size unzipped, and then counts its cells as they are read."""

    def __init__(self, name: str, unzipped_bytes: int) -> None:
        if unzipped_bytes > WORKBOOK_BYTES:
            raise CauceError(
                f"The workbook {name} holds more than {WORKBOOK_BYTES // 2**20} MB unzipped: copy "
                "only the table to a new file."
            )
        self._name, self._cells = name, 0

    def numbered(self, rows: Iterable[T]) -> Iterator[tuple[int, T]]:
        """Those of a sheet's rows that have cells, each with its number."""
        for number, row in enumerate(rows, 1):
            self._cells += len(row)
            check_table(self._name, number, self._cells)
            if len(row):
                yield number, row


def check_layer(name: str, features: int, wkb_bytes: int = 0) -> None:
    if features > FEATURES:
        raise CauceError(
            f"The layer {name} has more than {FEATURES} features: clip it to the study area, "
            "or select those that are needed."
        )
    if wkb_bytes > VERTICES * BYTES_PER_VERTEX:
        raise CauceError(
            f"The layer {name} has more than {VERTICES} vertices: clip it to the study area, "
            "or simplify it."
        )
