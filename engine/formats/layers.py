"""Vector layers and tables on disk, for the command line."""

from __future__ import annotations

import datetime
import warnings
from pathlib import Path
from typing import Any

import nanoarrow
import numpy as np
import pyogrio.raw
import shapely
from pyogrio.errors import DataLayerError, DataSourceError

from .. import limits
from ..errors import CauceError
from ..headings import field_of
from ..table import Feature, Table
from .tables import SUFFIXES, Known, read_table

_KINDS = {
    **{"OFTInteger": "int", "OFTInteger64": "int", "OFTReal": "real", "OFTBinary": "binary"},
    **{"OFTDate": "date", "OFTDateTime": "datetime", "OFTTime": "time"},
}
_ARRAY_TYPES = {"int": "int64", "real": "float64", "bool": "bool", "date": "datetime64[D]"}
_MEASURED = {
    kind + suffix: f"{prefix} {kind}"
    for kind in ("LineString", "MultiLineString")
    for suffix, prefix in (("M", "Measured"), ("ZM", "Measured 3D"))
}


def read_layer(source: str, known: Known = field_of) -> Table:
    """``source`` is a path, followed by ``|layername=NAME`` if the file has several layers."""
    path, _, layer = source.partition("|layername=")
    if Path(path).suffix.lower() in SUFFIXES:
        return read_table(path, layer, known)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # they say that M is dropped, which Arrow keeps
            names = [name for name, _ in pyogrio.list_layers(path) if name != "layer_styles"]
            if not layer and len(names) != 1:
                raise CauceError(
                    f"{Path(path).name} has the layers {', '.join(names)}: choose one by adding "
                    "|layername=NAME to its path."
                )
            count = pyogrio.read_info(path, layer or names[0])["features"]  # -1 if not known
            limits.check_layer(layer or names[0], count)
            meta, rows = _read(path, layer or names[0])
    except (DataSourceError, DataLayerError, UnicodeDecodeError) as error:
        raise CauceError(f"The layer {source} cannot be read ({error}): check its path.") from None
    kinds = zip(meta["fields"], meta["ogr_types"], meta["ogr_subtypes"], strict=True)
    columns = {
        name: "bool" if subtype == "OFSTBoolean" else _KINDS.get(kind, "text")
        for name, kind, subtype in kinds
    }
    geometry = _geometry_column(meta)
    features = [Feature({n: _plain(row[n]) for n in columns}, row.get(geometry)) for row in rows]
    if any(feature.wkb and _is_curved(feature.wkb) for feature in features):
        name = layer or names[0]
        raise CauceError(
            f"The layer {name} has geometries that cannot be read: convert curves to straight "
            "segments and repair the rest."
        )
    crs = None if "Undefined" in (meta["crs"] or "") else meta["crs"]
    whole = Path(path).resolve().as_posix() + (f"|layername={layer}" if layer else "")
    return Table(columns, features, meta["geometry_type"], crs, layer or names[0], whole)


def _read(path: str, layer: str, encoding: str | None = None) -> tuple[Any, list[dict[str, Any]]]:
    """Arrow hands over a shapefile's own bytes, unless GDAL knows or is told their encoding."""
    with pyogrio.raw.open_arrow(path, layer, encoding=encoding, batch_size=1000) as (meta, stream):
        if encoding or meta["encoding"] != "ISO-8859-1":
            return meta, _rows(stream, layer, _geometry_column(meta))
    try:
        return _read(path, layer, "UTF-8")
    except UnicodeDecodeError:
        return _read(path, layer, "CP1252")


def _rows(stream: Any, layer: str, geometry: str) -> list[dict[str, Any]]:
    rows: list[dict[str, Any]] = []
    size = 0
    for batch in nanoarrow.ArrayStream(stream):
        rows += (more := batch.to_pylist())
        size += sum(len(row.get(geometry) or b"") for row in more)
        limits.check_layer(layer, len(rows), size)
    return rows


def _geometry_column(meta: dict[str, Any]) -> str:
    return str(meta["geometry_name"] or "wkb_geometry")


def _is_curved(wkb: bytes) -> bool:
    """Shapely reads the first seven types of ISO WKB; thousands are added for Z and M."""
    return int.from_bytes(wkb[1:5], "little" if wkb[0] else "big") % 1000 > 7


def _plain(value: Any) -> Any:
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    return value.hex() if isinstance(value, bytes) else value


def write_layer(table: Table, path: Path, layer: str) -> None:
    """Add ``table`` to a GeoPackage, in the version that QGIS 3.22 reads without complaint."""
    rows = list(table.typed_rows())
    data, empty = [], []
    for index, kind in enumerate(table.columns.values()):
        values = [row[index] for row in rows]
        empty.append(np.array([value is None for value in values], bool))
        if kind in _ARRAY_TYPES:
            data.append(
                np.array([0 if v is None else v for v in values], object).astype(_ARRAY_TYPES[kind])
            )
        else:
            data.append(np.array([None if v is None else str(v) for v in values], object))
    shapes = shapely.from_wkb([feature.wkb for feature in table.features])
    geometry = table.geometry or ""
    # A shapefile's lines and polygons may have several parts; a GeoPackage must declare that.
    if any(s and s.geom_type == f"Multi{geometry.removesuffix(' Z')}" for s in shapes):
        geometry = f"Multi{geometry}"
    measured = geometry in _MEASURED
    wkb = shapely.to_wkb(np.asarray(shapes, object), output_dimension=3 + measured, flavor="iso")
    pyogrio.raw.write(
        str(path),
        wkb if table.geometry else None,
        data,
        list(table.columns),
        field_mask=empty,
        layer=layer,
        driver="GPKG",
        geometry_type=_MEASURED.get(geometry, geometry or None),
        crs=table.crs,
        dataset_options={"VERSION": "1.2"},
        # An input's own fid or geom column is carried as an ordinary one.
        layer_options={"FID": _unused("fid", table), "GEOMETRY_NAME": _unused("geom", table)},
    )


def _unused(name: str, table: Table) -> str:
    is_taken = any(column.lower() == name for column in table.columns)
    return _unused(f"{name}_", table) if is_taken else name
