"""What QGIS and the worker say to each other: one JSON object per line, over pipes."""

from __future__ import annotations

import base64
import json
from collections.abc import Iterator, Mapping
from typing import Any

from ..table import Feature, Raster, Table

_BATCH = 500  # features per line, so that Cancel never waits for one huge line


def line(**message: Any) -> bytes:
    return json.dumps(message).encode("ascii") + b"\n"


#: The worker's first reply to an order.
BEGUN = line(begun=True)


def value_lines(values: Mapping[str, Any]) -> Iterator[bytes]:
    """A step's inputs or outputs, for :func:`collect` to put together again."""
    for name, value in values.items():
        if isinstance(value, Table):
            yield line(
                set=name, table=[value.columns, value.geometry, value.crs, value.name, value.source]
            )
            for start in range(0, len(value.features), _BATCH):
                batch = value.features[start : start + _BATCH]
                yield line(set=name, rows=[(f.values, f.wkb and f.wkb.hex()) for f in batch])
        elif isinstance(value, Raster):
            yield line(set=name, raster=[value.path, value.crs, value.nodata])
        elif isinstance(value, bytes):
            yield line(set=name, file=base64.b64encode(value).decode("ascii"))
        else:
            yield line(set=name, value=value)


def collect(message: dict[str, Any], values: dict[str, Any]) -> None:
    name = message["set"]
    if "table" in message:
        columns, *rest = message["table"]
        values[name] = Table(columns, [], *rest)
    elif "rows" in message:
        values[name].features += [
            Feature(row, bytes.fromhex(wkb) if wkb else None) for row, wkb in message["rows"]
        ]
    elif "raster" in message:
        path, crs, nodata = message["raster"]
        values[name] = Raster(path, crs, tuple((low, high) for low, high in nodata))
    elif "file" in message:
        values[name] = base64.b64decode(message["file"])
    else:
        values[name] = message["value"]
