"""The maker's pump curves: one line for each point, with the units in the headings."""

from __future__ import annotations

import itertools
import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from ..errors import CauceError
from ..headings import plain
from ..hydraulics.pumps import Pump
from ..numbers import decimal_mark, parse_groups, parse_number
from ..table import Table
from .sheets import read_sheets
from .tables import read_table, refuse_near_misses

_LENGTHS = {"m": 1.0, "mca": 1.0, "ft": 0.3048, "pies": 0.3048}
_FLOWS = {
    **dict.fromkeys(("ls", "lps", "lseg"), 1e-3),
    **dict.fromkeys(("lmin", "lpm"), 1e-3 / 60),
    **dict.fromkeys(("gpm", "usgpm"), 3.785411784e-3 / 60),
    **{"m3s": 1.0, "m3h": 1 / 3600},
}
#: For each quantity, the words that head it, and its units in SI.
_COLUMNS = {
    "flow": ("q|flow|caudal|gasto", _FLOWS),
    "head": ("h|head|tdh|carga(?: dinamica total)?|altura(?: dinamica total)?|adt|cdt", _LENGTHS),
    "efficiency": ("eff|efficiency|eta|eficiencia|rendimiento", {"pct": 0.01}),
    "power": ("p|power|potencia", {"kw": 1000.0, "w": 1.0, "hp": 745.7, "cv": 735.5}),
    "npsh": ("npsh ?(?:r|req|required|requerido)?", _LENGTHS),
}
_EXAMPLES = {
    **{"flow": "q_ls, q_m3h, q_m3s, q_lmin, q_gpm", "head": "head_m, head_ft"},
    **{"efficiency": "eff_pct", "power": "power_kw, power_hp", "npsh": "npsh_m, npsh_ft"},
}
Point = dict[str, float]


def read_pumps(path: str | Path) -> list[Pump]:
    """A sheet without a column of names is one pump, called as the sheet or the file."""
    pumps: list[Pump] = []
    sheets = [sheet for sheet in read_sheets(path) if sheet.rows]
    # Sheets of notes have no row with a flow and a head.
    headed = [s for s in sheets if any(sum(_is_known(str(c)) for c in r.cells) > 1 for r in s.rows)]
    for name in [sheet.name for sheet in headed or sheets] or [""]:
        table = read_table(path, name, _is_known)
        found = _points(table, name or Path(path).stem)
        pumps += (_pump(table.name, *each) for each in found.items())
    names = [pump.name.lower() for pump in pumps]
    if not pumps:
        raise CauceError(f"The file {Path(path).name} has no pump curve: add its points.")
    if twice := [pump.name for pump in pumps if names.count(pump.name.lower()) > 1]:
        raise CauceError(f"In {Path(path).name}, two pumps are called {twice[0]}: rename one.")
    return pumps


def _is_known(heading: str) -> bool:
    words = "|".join(words for words, _ in _COLUMNS.values())
    return bool(re.fullmatch(f"(?:{words})(?: .*)?", plain(heading)))


def _columns(table: Table) -> dict[str, tuple[str, float]]:
    found: dict[str, tuple[str, float]] = {}
    for heading, (role, (words, units)) in itertools.product(table.columns, _COLUMNS.items()):
        if match := re.fullmatch(f"(?:{words})(?: (.*))?", plain(heading)):
            unit = (match[1] or "").replace(" ", "")
            if unit not in units:
                raise CauceError(
                    f"In {table.name}, the heading “{heading}” has no unit that Cauce knows: "
                    f"write one of {_EXAMPLES[role]}."
                )
            found.setdefault(role, (heading, units[unit]))
    if not {"flow", "head"} <= found.keys():
        raise CauceError(
            f"The file {table.name} is not a table of pump curves: give it the columns pump, q_ls "
            "and head_m."
        )
    return found


def _points(table: Table, name: str) -> dict[str, list[Point]]:
    columns, rows = _columns(table), [feature.values for feature in table.features]
    names = table.find_column(("pump", "model", "name", "bomba", "modelo", "nombre")) or ""
    hints = {"efficiency": r"eff?ic\w*|ef|rend", "power": "pot|bhp", "npsh": r"npsh\w*"}
    missing = {_EXAMPLES[role].split(",")[0]: hints[role] for role in hints if role not in columns}
    missing |= {} if names else {"pump": "pump|model|bomba|modelo"}
    refuse_near_misses(table, [names, *(heading for heading, _ in columns.values())], missing)
    mark = decimal_mark(row[heading] for row in rows for heading, _ in columns.values())
    found = defaultdict(list)
    for row in rows:
        # A name that is written once stands for the lines under it, as in merged cells.
        name = name if row.get(names) is None else str(row[names])
        try:
            point = {
                role: number * unit
                for role, (heading, unit) in columns.items()
                if row[heading] != "-" and (number := parse_number(row[heading], mark)) is not None
            }
        except CauceError as error:
            raise CauceError(f"In {table.name}, {error}") from None
        if point:
            found[name].append(point)
    return found


def _pump(file: str, name: str, points: list[Point]) -> Pump:
    if any("flow" not in point or min(point.values()) < 0 for point in points):
        raise CauceError(
            f"In {file}, a point of the pump {name} has no flow, or a negative figure: correct it."
        )
    if len({point["flow"] for point in points}) < len(points):
        raise CauceError(
            f"In {file}, the pump {name} has a flow twice: give each curve its own name in a "
            "column pump."
        )
    curves = (
        tuple(sorted((point["flow"], point[role]) for point in points if role in point))
        for role in ("head", "efficiency", "power", "npsh")
    )
    pump = Pump(name, *curves)
    falling = pump.stable if pump.heads else ()
    if len(falling) < 2 or any(a[1] <= b[1] for a, b in itertools.pairwise(falling)):
        raise CauceError(
            f"In {file}, the head of the pump {name} does not fall as its flow grows: give two or "
            "more points, each lower than the one before."
        )
    if pump.efficiencies and not 0.01 < max(value for _, value in pump.efficiencies) <= 1:
        raise CauceError(
            f"In {file}, the efficiency of the pump {name} is not in per cent: write 75 for 75 %."
        )
    return pump


def curves_text(pumps: Sequence[Pump]) -> str:
    """The head curves in L/s and m, for a row to keep. Equal pumps are written once."""
    listed = pumps[:1] if len(set(pumps)) == 1 else pumps
    return " | ".join(" ".join(f"{1000 * q:.7g}:{h:.7g}" for q, h in p.heads) for p in listed)


def curves_from(text: str) -> list[Pump]:
    """
    >>> curves_from(curves_text([Pump("A", ((0.0, 30.0), (0.05, 10.0)))]))[0].heads
    ((0.0, 30.0), (0.05, 10.0))
    """
    curves = [parse_groups(curve, 2, "pump_curve") or [] for curve in text.split("|")]
    if any(len(curve) < 2 for curve in curves):
        raise CauceError("pump_curve cannot be read: run pumps again.")
    return [Pump("", tuple((q / 1000, h) for q, h in curve)) for curve in curves]
