"""``alignment``: a road's centreline, stations and levels from its design file."""

from __future__ import annotations

import math
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from pyproj import CRS

from .. import notes
from ..errors import CauceError
from ..formats.centrelines import choice
from ..formats.centrelines.chains import Chain, join
from ..formats.centrelines.entities import Drawing
from ..formats.design_lines import FOOT, SURVEY_FOOT, DesignLine, Stretch, choose
from ..formats.landxml.alignments import read_alignments
from ..formats.landxml.document import Document
from ..formats.text import decode, read_bytes
from ..progress import Progress
from .alignment_crs import choose_crs, crs_unit, fits
from .parameters import Inputs, Outputs
from .records import new_table

_COLUMNS = (
    *("id", "status", "notes", "locked", "road"),
    *("sta_from_m", "sta_to_m", "has_level", "axis_len_m", "stated_m"),
)
_UNITS = {"m": 1.0, "mm": 0.001, "ft": FOOT, "us_ft": SURVEY_FOOT}
_LINE_ZM = 3002  # in ISO WKB


def run(inputs: Inputs, progress: Progress) -> Outputs:
    path = Path(inputs["FILE"])
    warnings: list[str] = []
    progress.at(0.0, f"Reading {path.name}.")
    read = _landxml if _is_xml(path) else _dxf
    lines, crs, unit = read(path, inputs, warnings, progress.part(0.1, 0.9))
    if all(line.error for line in lines):
        raise CauceError(f"{lines[0].name}: {lines[0].error}")
    # Programs often say "foot" for the survey foot; converting would move a road by metres.
    if not math.isclose(unit, crs_unit(crs), rel_tol=1e-5):
        unit = crs_unit(crs)
    rows = []
    shapes: list[bytes | None] = []
    # GDAL ignores all of a shapefile's M values if its first row has no geometry.
    for line in sorted(lines, key=lambda line: bool(line.error)):
        said = _notes(line, [*warnings, *_misplaced(line, crs)])
        if not line.error:
            progress.info(f"Read {line.name}: {line.length:.3f} m.")
        for note in said:
            (progress.info if note.level == "note" else progress.warn)(note.text)
        shared = {"status": notes.worst(said), "notes": "\n".join(map(str, said)) or None}
        for values, shape in _features(line, unit):
            rows.append({"id": len(shapes) + 1, **shared, "road": line.name, **values})
            shapes.append(shape)
    return {"OUTPUT": new_table(_COLUMNS, rows, shapes, "LineStringZM", crs.to_wkt())}


def _is_xml(path: Path) -> bool:
    data = read_bytes(path)[:2000]
    if data.startswith(b"AutoCAD Binary DXF"):
        return False
    head = decode(data).lstrip()
    if data.startswith(b"AC10"):
        raise CauceError(f"The file {path.name} is a DWG drawing: save it as DXF.")
    if not head.startswith(("<", "0", "999")):
        raise CauceError(
            f"The file {path.name} is neither LandXML nor DXF: export the alignment as one of them."
        )
    return head.startswith("<")


def _landxml(
    path: Path, inputs: Inputs, warnings: list[str], progress: Progress
) -> tuple[list[DesignLine], CRS, float]:
    document = Document(path)
    crs = choose_crs(inputs["CRS"], document.crs_definitions, warnings)
    if inputs["START_STATION"] or inputs["REVERSE"] or inputs["DXF_UNIT"] != "auto":
        warnings.append(
            "START_STATION, REVERSE and DXF_UNIT are for drawings: the file's own were used."
        )
    lines = read_alignments(document, inputs["NAMES"] or "", inputs["PROFILE"] or "", progress)
    return lines, crs, document.unit


def _dxf(
    path: Path, inputs: Inputs, warnings: list[str], progress: Progress
) -> tuple[list[DesignLine], CRS, float]:
    crs = choose_crs(inputs["CRS"], (), warnings)
    drawing = Drawing(path)
    if inputs["PROFILE"]:
        warnings.append("PROFILE is for LandXML files, and was not used.")
    names = list(drawing.layers)
    if inputs["NAMES"]:
        names = choose(inputs["NAMES"], names)
    else:
        names = [name for name in names if name not in drawing.hidden] or names
    unit = _UNITS.get(inputs["DXF_UNIT"]) or _drawing_unit(drawing, names, crs, warnings)
    layers: dict[str, list[Chain]] = {}
    for name in progress.each(names):
        if chains := join(name, drawing.strokes(name, unit)):
            layers[name] = chains
    if not layers:
        raise CauceError(f"The lines of {path.name} have no length: choose another layer or file.")
    stationing = (inputs["START_STATION"], inputs["REVERSE"])
    if not inputs["NAMES"]:
        return [choice.evident(layers, *stationing)], crs, unit
    return [line for c in layers.values() for line in choice.on_layer(c, *stationing)], crs, unit


def _drawing_unit(drawing: Drawing, layers: list[str], crs: CRS, warnings: list[str]) -> float:
    """Templates state millimetres or inches, and people draw in them in metres all the same."""
    stated, own = drawing.unit, crs_unit(crs)
    if stated is None or math.isclose(stated, own, rel_tol=1e-5):
        return stated or own
    starts = [stroke.path.xy[0] for name in layers for stroke in drawing.strokes(name, stated)]
    middle = np.median(starts, axis=0) if starts else np.zeros(2)
    as_stated, as_crs = fits(crs, middle), fits(crs, middle / stated * own)
    if as_stated and not as_crs:
        return stated
    if as_crs and not as_stated:
        warnings.append(
            f"The drawing states a unit of {stated:g} m, but its coordinates fit the CRS only as "
            "they are, and were not scaled: set DXF_UNIT if that is wrong."
        )
        return own
    raise CauceError(
        f"The drawing states a unit of {stated:g} m and the CRS has one of {own:g} m: check the "
        "CRS, and give the drawing's true unit in DXF_UNIT."
    )


def _misplaced(line: DesignLine, crs: CRS) -> list[str]:
    if line.error or fits(crs, line.stretches[0].xy[0]) is not False:
        return []
    if fits(crs, line.stretches[0].xy[0, ::-1]):
        return [
            f"The alignment lies outside the area of {crs.name}, and would be inside with its "
            "eastings and northings exchanged: check the export's order of coordinates."
        ]
    return [
        f"The alignment lies outside the area of {crs.name}: check the CRS, and that the design "
        "is not in local coordinates."
    ]


def _notes(line: DesignLine, warnings: list[str]) -> list[notes.Note]:
    """The worst first, since a shapefile keeps only the start."""
    levels = {"error": [line.error], "warning": [*warnings, *line.warnings], "note": line.notes}
    return [
        notes.Note("alignment", level, " ".join(text.split()))
        for level, texts in levels.items()
        for text in texts
        if text
    ]


def _features(line: DesignLine, unit: float) -> Iterator[tuple[dict[str, Any], bytes | None]]:
    if line.error:
        yield {}, None
    whole = {"axis_len_m": line.length, "stated_m": line.stated_length}
    for stretch in line.stretches:
        ends = {"sta_from_m": stretch.stations[0], "sta_to_m": stretch.stations[-1]}
        yield {**ends, "has_level": int(stretch.z is not None), **whole}, _wkb(stretch, unit)


def _wkb(stretch: Stretch, unit: float) -> bytes:
    """Z is 0 throughout a stretch without levels: the one mark that every format keeps."""
    z = np.zeros(len(stretch.xy)) if stretch.z is None else stretch.z
    xyzm = np.column_stack((stretch.xy / unit, z, stretch.stations))
    return struct.pack("<BII", 1, _LINE_ZM, len(xyzm)) + xyzm.astype("<f8").tobytes()
