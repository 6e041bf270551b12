"""A table as its user typed it, in the spelling and the types that the tools read."""

from __future__ import annotations

import itertools

from .. import notes
from ..errors import CauceError
from ..fields import FIELDS
from ..headings import field_of
from ..numbers import column_mark, decimal_mark, is_doubtful, parse_number
from ..table import Feature, Table


def normalised(table: Table) -> Table:
    """A copy in which our fields have our spelling, and numbers held as text are numbers."""
    renamed, taken = {}, set(table.columns)
    for name in table.columns:
        field = field_of(name)
        renamed[name] = field if field and field not in taken else name
        taken.add(renamed[name])
    features = [
        Feature({new: feature.values.get(old) for old, new in renamed.items()}, feature.wkb)
        for feature in table.features
    ]
    columns = {new: table.columns[old] for old, new in renamed.items()}
    numeric = [
        name
        for name in columns
        if name in FIELDS and FIELDS[name].kind != "text" and name not in ("id", "drains_to")
    ]
    mark = decimal_mark(feature.values[name] for feature in features for name in numeric)
    marks = {name: column_mark([f.values[name] for f in features], mark or ".") for name in numeric}
    for feature, name in itertools.product(features, numeric):
        try:
            number = parse_number(feature.values[name], marks[name])
        except CauceError as error:
            if is_doubtful(value := feature.values[name]) and "." in value:
                # Alone in its row, it would later pass for decimals.
                raise CauceError(f"In the field {name}, {error}") from None
            continue  # Kept as typed. It becomes its row's error if a tool needs it.
        whole = number is not None and FIELDS[name].kind == "int" and number.is_integer()
        feature.values[name] = int(number) if whole and number is not None else number
    for feature, name in itertools.product(features, columns.keys() & {"id", "drains_to"}):
        value = feature.values[name]  # a shapefile keeps long integers as reals
        feature.values[name] = (
            int(value) if isinstance(value, float) and value.is_integer() else value
        )
    for values in (f.values for f in features if isinstance(f.values.get("notes"), str)):
        values["notes"] = notes.mended(values["notes"])
    return Table(columns, features, table.geometry, table.crs, table.name)
