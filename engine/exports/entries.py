"""How a layer declares its sheets, its quantities and its part of the drawing.

QGIS reads these declarations to list the tool's inputs, so they import no scientific library.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..table import Table

if TYPE_CHECKING:
    from .canvas import Canvas

Values = Mapping[str, Any]
#: The width across all the barrels, from their shape, span and number. The standard sets the gaps.
OverallSpan = Callable[[str, float, int], float]


@dataclass(frozen=True)
class Sheet:
    """``columns`` are fields; those empty in every row are left out, as is a sheet with no rows."""

    title: str
    columns: tuple[str, ...]
    takes: Callable[[Values], bool] = lambda values: True


@dataclass(frozen=True)
class Item:
    """A line of the bill of quantities. Its texts are in the document's language."""

    name: str
    unit: str = ""
    grade: str = ""  # a material, or a class of stone
    size: str = ""


@dataclass(frozen=True)
class Measure:
    """One row's share of an item, with its working; or None, with the reason."""

    item: Item
    amount: float | None
    working: str


@dataclass(frozen=True)
class Pen:
    """A layer of the drawing. Its name is the same in every language; its description is not."""

    name: str
    colour: int  # AutoCAD's colour index
    description: str
    weight: int = 18  # hundredths of a millimetre


@dataclass(frozen=True)
class Entry:
    name: str  # of the output that makes the layer, and of the input that takes it
    kind: str
    label: str
    help: str
    pen: Pen | None = None  # draws the shapes as they are
    caption: Callable[[Values], str] | None = None  # beside each shape that ``pen`` draws
    draw: Callable[[Canvas, Table], None] | None = None  # for anything else
    sheets: tuple[Sheet, ...] = ()
    measures: Callable[[Values, OverallSpan], Iterable[Measure]] | None = None


def number(values: Values, name: str) -> float | None:
    value = values.get(name)
    return float(value) if isinstance(value, int | float) and math.isfinite(value) else None


def positive(values: Values, name: str) -> float | None:
    value = number(values, name)
    return value if value and value > 0 else None


def text(values: Values, name: str) -> str:
    value = values.get(name)
    return "" if value is None else str(value).strip()
