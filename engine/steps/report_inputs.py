"""The record of a run: its files and checksums, its settings, and the call that repeats it."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from pyproj import CRS
from pyproj.exceptions import ProjError

from ..exports.projection import crs_name
from ..language import current
from ..report.basis import Provenance, Source
from ..report.document import Verbatim, joined
from ..table import Raster, Table
from ..terrain.dem import DemSource, open_dem
from .parameters import Inputs, Parameter, Tool


def provenance(tool: Tool, inputs: Inputs, warnings: Sequence[str]) -> Provenance:
    sources = [_source(p, inputs) for p in tool.parameters if _is_data(p, inputs[p.name])]
    return Provenance(sources, console_call(tool, inputs), tool.name == "report", warnings)


def settings(tool: Tool, inputs: Inputs) -> list[tuple[str, str, str]]:
    shown = (p for p in tool.parameters if not _is_data(p, inputs[p.name]))
    return [(p.name, p.title, _shown(p, inputs[p.name])) for p in shown]


def console_call(tool: Tool, inputs: Inputs) -> str:
    lines = []
    for parameter in tool.parameters:
        value = current() if parameter.name == "LANGUAGE" else inputs[parameter.name]
        if value is not None and value != parameter.default:
            remark = f"  # {value}" if parameter.options else ""
            lines.append(f"    {parameter.name!r}: {_argument(parameter, value)!r},{remark}")
    # Processing loads only the layers that the call names.
    wanted = (o for o in tool.outputs if o.name in inputs["WANTED"] and not o.on_request)
    lines += (f"    {output.name!r}: 'TEMPORARY_OUTPUT'," for output in wanted)
    return "\n".join((f"processing.runAndLoadResults('cauce:{tool.name}', {{", *lines, "})"))


def _argument(parameter: Parameter, value: Any) -> Any:
    if isinstance(value, Table):
        return value.source or value.name or parameter.name.lower()
    if isinstance(value, Raster) or parameter.kind == "file":
        path = value.path if isinstance(value, Raster) else str(value)
        return Path(path).resolve().as_posix() if Path(path).exists() else path
    return list(dict(parameter.options)).index(value) if parameter.options else value


def _is_data(parameter: Parameter, value: Any) -> bool:
    return isinstance(value, Raster | Table) or (parameter.kind == "file" and bool(value))


def _source(parameter: Parameter, inputs: Inputs) -> Source:
    value = inputs[parameter.name]
    if isinstance(value, Table):
        digest = hashlib.sha256(repr(list(value.columns)).encode())
        for feature, row in zip(value.features, value.typed_rows(), strict=True):
            digest.update(ascii(row).encode() + (feature.wkb or b""))
        details = joined(f"Features: {len(value.features)}", _crs_name(value.crs), by="; ")
        return Source(
            parameter.label, value.name or parameter.name.lower(), details, digest.hexdigest()
        )
    path, details = Path(value.path if isinstance(value, Raster) else value), Verbatim()
    if parameter.name == "DEM":
        with open_dem(DemSource(value, inputs["BAND"], inputs["Z_UNIT"])) as dem:
            cells = f"Cells of {dem.grid.dx.mean():.3g} × {dem.grid.dy.mean():.3g} m"
            details = joined(cells, _crs_name(dem.grid.crs), by="; ")
    elif isinstance(value, Raster):
        details = _crs_name(value.crs)
    return Source(parameter.label, path.name, details, _file_checksum(path))


def _file_checksum(path: Path) -> str:
    if not path.is_file():
        return ""  # a source that only GDAL can open
    digest = hashlib.sha256()
    with path.open("rb") as file:
        while block := file.read(2**20):
            digest.update(block)
    return digest.hexdigest()


def _crs_name(given: Any) -> Verbatim:
    try:
        crs = CRS.from_user_input(given)
    except ProjError:
        return Verbatim()  # it has none
    return Verbatim(crs_name(crs))


def _shown(parameter: Parameter, value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if parameter.options:
        return dict(parameter.options)[value]
    return f"{value:.10g}" if isinstance(value, float) else Verbatim(value)
