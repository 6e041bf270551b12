"""Inputs past each limit, small or sparse on disk, and a way to run the command under a cap.

``CASES[name](folder)`` writes the files, and gives the command and words of its refusal.
"""

import contextlib
import io
import json
import os
import sqlite3
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
from cauce.engine import limits
from cauce.engine.formats.layers import write_layer
from cauce.engine.table import Table
from synthetic import CRS, dem, lines, valley

ROOT = Path(__file__).resolve().parent.parent
CAP_BYTES, CAP_SECONDS = 2 * 2**30, 120  # of address space, and of processor time
_CHILD = f"""
import contextlib, importlib.util, io, json, os, pathlib, re, resource, sys, time
resource.setrlimit(resource.RLIMIT_AS, ({CAP_BYTES},) * 2)
resource.setrlimit(resource.RLIMIT_CPU, ({CAP_SECONDS},) * 2)
spec = importlib.util.spec_from_file_location("cauce", sys.argv[1])
spec.loader.exec_module(sys.modules.setdefault("cauce", importlib.util.module_from_spec(spec)))
from cauce.engine.cli import main
found = []
for folder, arguments in json.load(sys.stdin):
    os.chdir(folder)
    pathlib.Path("/proc/self/clear_refs").write_text("5")  # forget the peak so far
    start = time.process_time()
    with contextlib.redirect_stderr(io.StringIO()) as said:
        code = main(arguments)
    peak = re.findall(r"VmHWM:\\s+(\\d+)", pathlib.Path("/proc/self/status").read_text())[0]
    found.append((code, said.getvalue(), time.process_time() - start, int(peak) / 1024))
print(json.dumps(found))
"""


def capped(commands):
    """Run each folder's arguments in one child, on Linux. Each gives its exit code, messages,
    processor seconds and peak MB.
    """
    # Each thread reserves address space that it never uses.
    few = {"OPENBLAS_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "1"}
    done = subprocess.run(
        [sys.executable, "-c", _CHILD, ROOT / "__init__.py"],
        input=json.dumps(commands, default=str),
        env=os.environ | few,
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    )
    return json.loads(done.stdout.splitlines()[-1])


def sparse(path, start, size):
    with path.open("wb") as file:
        file.write(start)
        file.truncate(size)
    return path


def written(path, text):
    path.write_text(text)
    return path


def workbook(path, rows):
    """``rows`` are pieces of a sheet's XML."""
    openpyxl.Workbook().save(empty := io.BytesIO())
    sheet = "xl/worksheets/sheet1.xml"
    with (
        zipfile.ZipFile(empty) as old,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in set(old.namelist()) - {sheet}:
            new.writestr(name, old.read(name))
        with new.open(sheet, "w") as part:
            part.write(b'<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/')
            part.write(b'main"><dimension ref="A1:XFD1048576"/><sheetData>')
            for piece in rows:
                part.write(piece.encode())
            part.write(b"</sheetData></worksheet>")
    return path


def many_features(path):
    """A GeoPackage with one row too many."""
    write_layer(Table({"q_m3s": "real"}), path, "many")
    with contextlib.closing(sqlite3.connect(path)) as database, database:
        database.execute(
            "WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < ?) "
            "INSERT INTO many (q_m3s) SELECT 1 FROM n",
            [limits.FEATURES],
        )
    return path


def _road(folder, *path):
    write_layer(lines(path or [(100, 300), (900, 300)]), folder / "road.gpkg", "road")
    return ["--roads", "road.gpkg", "--output", "out.gpkg"]


def huge_dem(folder):
    written(
        folder / "huge.vrt",
        f'<VRTDataset rasterXSize="200000" rasterYSize="200000"><SRS>{CRS}</SRS>'
        "<GeoTransform>0, 1, 0, 200000, 0, -1</GeoTransform>"
        '<VRTRasterBand dataType="Float32" band="1"/></VRTDataset>',
    )
    return ["crossings", "--dem", "huge.vrt", *_road(folder)], "clip it, or resample it"


def tiny_area(folder):
    noise = np.random.default_rng(0).normal
    dem(folder / "z.tif", lambda x, y: valley()(x, y) + noise(0, 1, x.shape), 2000, 2000, 2)
    return ["crossings", "--dem", "z.tif", "--min-area", "1e-6", *_road(folder)], "raise MIN_AREA"


def far_road(folder):
    """No refusal: the road runs 4,000 km each way past a DEM of half-metre cells."""
    dem(folder / "z.tif", valley(axis=50.2), 100, 100, 0.5)
    road = _road(folder, (-4e6, 20), (4e6, 20))
    return ["crossings", "--dem", "z.tif", "--min-area", "0.005", *road], "was not searched"


def _table(write, words):
    return lambda folder: (["fords", "--input", write(folder), "--output", "out.gpkg"], words)


def _design(write, words):
    rest = ["--crs", "EPSG:32718", "--output", "out.gpkg"]
    return lambda folder: (["alignment", "--file", write(folder), *rest], words)


_WIDE = ('<row><c r="XFD1"><v>1</v></c></row>',) * 10_000
_FULL = ("<row><c><v>1</v></c></row>" * 2**15,) * 130
_FAR = ('<row r="2000000000"><c><v>1</v></c></row>',)
_ENTITIES = "  0\nSECTION\n  2\nENTITIES\n" + "  0\nLINE\n  8\n0\n" * 2 * limits.DXF_ENTITIES
_COPY, _EXPORT = "copy only the table", "export only the alignments"
CASES = {
    "DEM cells": huge_dem,
    "features": _table(lambda f: many_features(f / "many.gpkg"), "select those that are needed"),
    "table bytes": _table(lambda f: sparse(f / "t.csv", b"q_m3s\n", 2**33), "or split it"),
    "table rows": _table(lambda f: written(f / "t.csv", "1\n" * 10**7), _COPY),
    "table cells": _table(lambda f: written(f / "t.csv", ("1;" * 1000 + "\n") * 10**4), _COPY),
    "workbook unzipped": _table(lambda f: workbook(f / "t.xlsx", _FULL), "MB unzipped"),
    "workbook far column": _table(lambda f: workbook(f / "t.xlsx", _WIDE), _COPY),
    "workbook far row": _table(lambda f: workbook(f / "t.xlsx", _FAR), _COPY),
    "XML bytes": _design(lambda f: sparse(f / "d.xml", b"<LandXML>", 2**33), "or split it"),
    "XML elements": _design(lambda f: written(f / "d.xml", "<a>" + "<b/>" * 10**7), _EXPORT),
    "XML depth": _design(lambda f: written(f / "d.xml", "<a>" * 10**6), _EXPORT),
    "DXF bytes": _design(lambda f: sparse(f / "d.dxf", b"  0\nSECTION\n", 2**33), "or split it"),
    "DXF entities": _design(lambda f: written(f / "d.dxf", _ENTITIES), "the centreline alone"),
    "MIN_AREA": tiny_area,
}
