"""Several layers as one GeoPackage."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from ..table import Table
from .layers import write_layer


def write_package(layers: Mapping[str, Table], path: Path) -> None:
    """``layers`` is keyed by output name."""
    for name, table in layers.items():
        write_layer(table, path, name.lower())
