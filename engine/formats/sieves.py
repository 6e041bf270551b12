"""Sieve analyses of a river bed: one line for each sieve of each sample."""

from __future__ import annotations

import itertools
import math
import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from ..errors import CauceError
from ..headings import plain
from ..numbers import decimal_mark, parse_number
from ..table import Table
from .tables import read_table, refuse_near_misses

_HEADINGS = {
    "size": r"(?!.*\bmm (in|cm|pulg)$)"
    r"(sieve|opening|size|abertura|tamiz|malla|diametro|d)\b.*\bmm\b.*|mm|abertura",
    "passing": r".*\b(passing|finer|pasa|pasante)\b.*",
    "retained": r"(?!.*\b(ac+um|cum|ac\b))(.* )?(retained|retenido|ret)\b.*",
    "sample": r"sample|muestra|calicata",
    "id": r"id|crossing|cruce",
}
_PAN = ("pan", "fondo", "bandeja", "charola")


@dataclass(frozen=True)
class Sample:
    crossing: str  # empty if it serves every crossing that has none of its own
    name: str
    openings: tuple[float, ...]  # mm, from the finest
    passing: tuple[float, ...]  # per cent


def read_sieves(path: str | Path) -> list[Sample]:
    table = read_table(path, known=lambda h: re.fullmatch("|".join(_HEADINGS.values()), plain(h)))
    found_as = {role: _columns(table, pattern) for role, pattern in _HEADINGS.items()}
    columns = {role: names[0] if names else "" for role, names in found_as.items()}
    size, amount = columns["size"], columns["passing"] or columns["retained"]
    if not size or not amount:
        raise CauceError(
            f"The file {table.name} is not a sieve analysis: give it the columns sieve_mm, and "
            "passing_pct or retained_g."
        )
    # A weight and its percentage say the same; two of either are two samples side by side.
    amounts = found_as["passing"] or found_as["retained"]
    if len({"pct" in plain(name).split() for name in amounts}) < len(amounts):
        raise CauceError(
            f"In {table.name}, the columns {' and '.join(amounts)} may be several samples: put "
            "them one under another, each named in a column sample."
        )
    hints = {"sample": "samples?|muestras?", "id": "crossing|cruce"}
    refuse_near_misses(table, columns.values(), {k: hints[k] for k in hints if not columns[k]})
    rows = [feature.values for feature in table.features]
    mark = decimal_mark(row[name] for row in rows for name in (size, amount))
    found: dict[tuple[str, str], list[tuple[float, float]]] = defaultdict(list)
    crossing = sample = ""
    for row in rows:
        # A name that is written once stands for the lines under it, as in merged cells.
        if _name(row.get(columns["id"])) not in ("", crossing):
            crossing, sample = _name(row[columns["id"]]), ""
        sample = _name(row.get(columns["sample"])) or sample
        word = _name(row[size]).lower()
        if word == "total" or row[amount] is None:
            continue
        try:
            opening = 0.0 if word in _PAN else parse_number(row[size], mark)
            value = 0.0 if row[amount] == "-" else parse_number(row[amount], mark) or 0.0
        except CauceError as error:
            raise CauceError(f"In {table.name}, {error}") from None
        if opening is None:
            raise CauceError(
                f"In {table.name}, a line has no opening: give it in mm, or write pan."
            )
        found[crossing, sample].append((opening, value))
    if not found:
        raise CauceError(f"The file {table.name} has no sieves: check that it is the right one.")
    return [
        _sample(table.name, *key, sorted(lines), bool(columns["passing"]))
        for key, lines in found.items()
    ]


def _name(cell: object) -> str:
    return "" if cell is None else str(cell).removesuffix(".0")


def _columns(table: Table, pattern: str) -> list[str]:
    return [name for name in table.columns if re.fullmatch(pattern, plain(name))]


def _sample(
    file: str, crossing: str, name: str, lines: list[tuple[float, float]], is_passing: bool
) -> Sample:
    parts = (file, crossing and f"crossing {crossing}", name and f"sample {name}")
    where = ", ".join(filter(None, parts))
    openings, values = [line[0] for line in lines], [line[1] for line in lines]
    if min(openings) < 0 or min(values) < 0 or not 0 < sum(values) < math.inf:
        raise CauceError(f"In {where}, a figure is negative or all are zero: correct them.")
    if len(set(openings)) < len(openings):
        raise CauceError(
            f"In {where}, a sieve is listed twice: name each sample in a column sample."
        )
    if not is_passing:
        if openings[0] > 0:
            raise CauceError(f"In {where}, the pan is missing: add it, with any fines washed out.")
        finer = [0.0, *itertools.accumulate(values)]
        values = [100 * (weight / finer[-1]) for weight in finer[:-1]]
    elif values != sorted(values) or not 1 < values[-1] <= 100:
        raise CauceError(
            f"In {where}, what passes must grow with the opening, in per cent up to 100: "
            "correct it."
        )
    start = openings[0] == 0
    if len(openings) - start < 2:
        raise CauceError(f"In {where}, there is only one sieve: give two or more.")
    return Sample(crossing, name, tuple(openings[start:]), tuple(values[start:]))
