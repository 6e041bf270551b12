"""Look-up tables from a land-cover class to its curve numbers and runoff coefficient."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from ..errors import CauceError
from ..headings import field_of
from ..hydrology.land import RURAL_COVERS, Land
from ..hydrology.soils import GROUPS
from ..numbers import decimal_mark, parse_number
from ..places import coefficients
from .layers import read_layer
from .maps import layer_names
from .tables import refuse_near_misses
from .text import fold

Lookup = dict[str, Land]
_CN = {group: f"cn_{group.lower()}" for group in GROUPS}
COLUMNS = (
    *("lc_class", "lc_name", "lc_pct", "lc_preset", *_CN.values(), "imperv_pct"),
    *("runoff_c", "c_cover", "c_low", "c_high", "lc_source"),
)
_HEADINGS = {
    "lc_class": ("class", "code", "value", "clase", "codigo", "clave", "valor"),
    "lc_name": ("name", "description", "nombre", "descripcion"),
    "lc_preset": ("preset",),
    **{name: (group, f"cn{group}") for group, name in _CN.items()},
    "cn": (),
    "runoff_c": ("c",),
}
_KNOWN = {fold(h) for name in (*COLUMNS, "cn") for h in (name, *_HEADINGS.get(name, ()))}
_HINTS = {
    "imperv_pct": r"imperv\w*|impermeab\w*",
    "runoff_c": "runoff|escorrentia|escurrimiento",
    **{name: f"(cn|nc|group|grupo|hsg) {group.lower()}" for group, name in _CN.items()},
    **dict.fromkeys(("cn", "lc_preset", "c_cover", "c_low", "c_high"), ""),
}
_LIMITS = {
    **dict.fromkeys(("cn", *_CN.values()), (1.0, 100.0)),
    **dict.fromkeys(("runoff_c", "c_low", "c_high"), (0.01, 1.0)),
    "imperv_pct": (0.0, 100.0),
}


def class_key(value: Any) -> str:
    """One spelling for a code that may be held as text or as a number.

    >>> class_key(10.0), class_key(" 010 "), class_key("VSa/SBC"), class_key(None)
    ('10', '10', 'VSa/SBC', '')
    """
    text = "" if value is None else str(value).strip()
    whole = re.fullmatch(r"0*([0-9]+)([.,]0)?", text)
    return whole[1] if whole else text


@cache
def presets() -> Lookup:
    return {row["lc_class"]: _land(row, row["lc_source"]) for row in coefficients("land_covers")}


@cache
def worldcover() -> Lookup:
    rows = coefficients("worldcover")
    return {row["lc_class"]: _land(row, "Cauce's own match to ESA WorldCover") for row in rows}


def read_lookup(path: str) -> Lookup:
    """The rows that have values. The others are classes that the user has yet to fill in."""
    file = Path(path.partition("|")[0]).name
    if path.lower().endswith(".gpkg") and "classes" in layer_names(path):
        path += "|layername=classes"
    table = read_layer(path, lambda heading: fold(heading) in _KNOWN)
    spelled = {fold(field_of(column) or column): column for column in table.columns}
    columns = {}
    for name in (*COLUMNS, "cn"):
        headings = map(fold, (name, *_HEADINGS.get(name, ())))
        if column := next((spelled[h] for h in headings if h in spelled), None):
            columns[name] = column
    # A column called C is a soil group beside the other groups, and else the runoff coefficient.
    other = "runoff_c" if columns.keys() & {"cn_a", "cn_b", "cn_d"} else "cn_c"
    if fold(columns.get(other)) == "c":
        del columns[other]
    if "lc_class" not in columns or not columns.keys() & {*_LIMITS, "lc_preset", "c_cover"}:
        raise CauceError(
            f"The look-up table {file} has the columns {', '.join(table.columns)}: give it "
            "lc_class, and cn_a to cn_d, runoff_c or lc_preset."
        )
    if not table.features:
        raise CauceError(f"The table {table.name} has only headings: fill it in.")
    refuse_near_misses(table, columns.values(), {n: _HINTS[n] for n in _HINTS if n not in columns})
    numeric = [column for name, column in columns.items() if name in _LIMITS]
    mark = decimal_mark(f.values.get(column) for f in table.features for column in numeric)
    lookup: Lookup = {}
    for feature in table.features:
        row = {name: feature.values.get(column) for name, column in columns.items()}
        key = class_key(row["lc_class"])
        try:
            land = _land(row, file, mark)
        except CauceError as error:
            raise CauceError(f"In {file}, class {key}: {error}") from None
        if not (land.cn or land.runoff_c or land.rural_cover or land.c_range):
            continue
        if not key:
            raise CauceError(f"In {file}, a row has values but no class: fill in lc_class.")
        if replace(lookup.setdefault(key, land), name=land.name) != land:
            raise CauceError(f"In {file}, class {key} has two rows that differ: delete one.")
    return lookup


def _land(row: Mapping[str, Any], source: str, mark: str | None = None) -> Land:
    numbers = {}
    for name, (low, high) in _LIMITS.items():
        if (number := parse_number(row.get(name), mark)) is not None:
            if not low <= number <= high:
                raise CauceError(f"{name} is {number:g}: give a value from {low:g} to {high:g}.")
            numbers[name] = number
    base = Land()
    if preset := fold(row.get("lc_preset")).replace(" ", "_"):
        if preset not in presets():
            raise CauceError(f"no preset is called {preset}: take a name from the output PRESETS.")
        base = presets()[preset]
        source = f"{source}; {preset} ({base.source})"
    cover = fold(row.get("c_cover"))
    if cover and cover not in RURAL_COVERS:
        raise CauceError(f"c_cover is “{cover}”: write one of {', '.join(RURAL_COVERS)}.")
    ends = [numbers[name] for name in ("c_low", "c_high") if name in numbers]
    if len(ends) == 1 or ends != sorted(ends):
        raise CauceError("the range of C is incomplete or reversed: give c_low, then c_high.")
    cn = {g: numbers.get(name, numbers.get("cn", base.cn.get(g))) for g, name in _CN.items()}
    return Land(
        str(row.get("lc_name") or base.name),
        {group: number for group, number in cn.items() if number is not None},
        numbers.get("imperv_pct", 0.0),
        numbers.get("runoff_c"),
        cover or base.rural_cover,
        (ends[0], ends[1]) if ends else base.c_range,
        source,
    )


def lookup_row(key: str, land: Land) -> dict[str, Any]:
    """A row that :func:`read_lookup` reads back as ``land``."""
    low, high = land.c_range or (None, None)
    return dict.fromkeys(COLUMNS) | {
        "lc_class": key,
        "lc_name": land.name or None,
        **{name: land.cn.get(group) for group, name in _CN.items()},
        "imperv_pct": land.imperv_pct if land.cn else None,
        "runoff_c": land.runoff_c,
        "c_cover": land.rural_cover,
        "c_low": low,
        "c_high": high,
        "lc_source": land.source or None,
    }
