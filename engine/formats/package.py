"""One GeoPackage of results, whose layers open in QGIS with their styles."""

from __future__ import annotations

import contextlib
import sqlite3
import tempfile
from collections.abc import Mapping
from pathlib import Path

from pyogrio.errors import DataLayerError, DataSourceError

from ..drafts import unwritable
from ..errors import CauceError
from ..styles import layer_style
from ..table import Table
from .layers import write_layer

# As QGIS itself creates it.
_STYLES = """
CREATE TABLE layer_styles (
    id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, f_table_catalog TEXT(256),
    f_table_schema TEXT(256), f_table_name TEXT(256), f_geometry_column TEXT(256),
    styleName TEXT(30), styleQML TEXT, styleSLD TEXT, useAsDefault BOOLEAN, description TEXT,
    owner TEXT(30), ui TEXT(30),
    update_time DATETIME DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ', 'now'))
);
INSERT INTO gpkg_contents (table_name, data_type, identifier, srs_id)
VALUES ('layer_styles', 'attributes', 'layer_styles', 0);
"""
_STYLE = """
INSERT INTO layer_styles (
    f_table_catalog, f_table_schema, f_table_name, f_geometry_column, styleName, styleQML,
    styleSLD, useAsDefault, description, owner
) VALUES ('', '', ?, ?, 'Cauce', ?, '', 1, 'Cauce', '')
"""


def write_package(layers: Mapping[str, Table], path: Path) -> None:
    """Write a GeoPackage 1.2 that replaces ``path``, with styles in the language in use.

    The keys of ``layers`` are output names; in lower case, they name the layers.
    """
    if not layers:
        raise CauceError("There is no layer to put in the GeoPackage: give at least one.")
    try:
        with tempfile.TemporaryDirectory(prefix=".cauce-", dir=path.parent) as scratch:
            draft = Path(scratch, "draft.gpkg")
            for output, table in layers.items():
                write_layer(table, draft, output.lower())
            _add_styles(layers, draft)
            draft.replace(path)
    except (OSError, DataSourceError, DataLayerError, sqlite3.OperationalError) as error:
        raise unwritable(path, getattr(error, "strerror", None) or str(error)) from None


def _add_styles(layers: Mapping[str, Table], path: Path) -> None:
    with contextlib.closing(sqlite3.connect(path)) as package, package:
        shapes = dict(package.execute("SELECT table_name, column_name FROM gpkg_geometry_columns"))
        package.executescript(_STYLES)
        for output, table in layers.items():
            name, style = output.lower(), layer_style(table.columns, table.geometry, output)
            package.execute(_STYLE, (name, shapes.get(name, ""), style))
