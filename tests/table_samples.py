"""A small clean sample of every kind of table, its reader, and the ways that people save it."""

import dataclasses
import io
import math
import re

import numpy as np
import openpyxl
from cauce.engine.fields import FIELDS
from cauce.engine.formats import flood_records, flood_tables, rainfall, surveyed_sections
from cauce.engine.formats.layers import read_layer
from cauce.engine.formats.lookup import read_lookup
from cauce.engine.formats.pump_curves import read_pumps
from cauce.engine.formats.road_profile import read_profiles
from cauce.engine.formats.roughness_lookup import read_roughness
from cauce.engine.formats.sieves import read_sieves
from cauce.engine.steps.records import Edit


def fields(path):
    records = Edit(read_layer(path), "checkculverts", ()).records
    return [{n: v for n, v in record.values.items() if n in FIELDS} for record in records]


def maxima(path):
    return [(y.year, y.maximum) for station in rainfall.read_stations(path) for y in station.years]


def land(path):
    return {key: dataclasses.replace(row, source="") for key, row in read_lookup(path).items()}


#: Rows are parted by spaces, and cells by commas.
SAMPLES = {
    "rainfall": (maxima, "año,p24_mm 1990,50.5 1991,61.25 1992,78 1993,44.1"),
    "intensities": (rainfall.read_intensities, "dur_min,i_mm_h 10,90.5 10,80 60,30.25 60,28"),
    "idf": (rainfall.read_idf_rows, "return_yr,dur_min,i_mm_h 10,10,90.5 10,1440,3.25 50,10,120"),
    "storm": (flood_tables.read_storm, "minute,rain_mm 10,2.5 20,12.25 30,4"),
    "ordinates": (flood_tables.read_ordinates, "minute,uh_m3s_mm,dur_min 30,0.5,30 60,1.25,30"),
    "cells": (flood_tables.read_cells, "id,distance_m,area_km2 1,800,0.5 1,1250.5,1.25 2,90,3"),
    "pools": (flood_tables.read_pools, "id,z_pool,volume_m3,q_m3s 1,3812,0,0 1,3813.5,12500,2.5"),
    "flood": (flood_records.read_flood, "minute,q_m3s 0,1.5 600,1250.5 1200,80"),
    "rain": (flood_records.read_rain, "minute,rain_mm 10,2.5 20,12.25 30,4"),
    "mass curves": (flood_records.read_mass_curves, "minute,1,2 0,0,0 60,2.5,4 120,12.25,9"),
    "land cover": (land, "código,cn_b,runoff_c,imperv_pct 10,61.5,0.25,0 50,85,0.7,35"),
    "roughness": (lambda path: read_roughness(path, "normal"), "código,manning_n 10,0.1 30,0.035"),
    "road profile": (read_profiles, "estación,z_road 0,3812.5 800,3815 1250,3820.25"),
    "survey": (
        surveyed_sections.read_surveyed,
        "sección,station,elevation,n 1,0,3812.5,0.035 1,4.5,3810, 1,1250,3813,0.05",
    ),
    "bed profile": (surveyed_sections.read_bed_profile, "distancia,cota 0,3812.5 1250,3801.25"),
    "sieves": (read_sieves, "sieve_mm,passing_pct 0.075,4.5 4.75,40 19,100"),
    "pumps": (read_pumps, "pump,q_ls,head_m,eff_pct Ñ1,0,30.5, Ñ1,12.5,25,70 Ñ1,20,12,61.5"),
    "inventory": (
        fields,
        "road,shape,span_m,z_inlet,barrels Cañón,box,1.5,3812.25,2 Sur,box,2,95,",
    ),
    "nodes": (fields, "node,z_node,demand_ls Peña,3812.5,0.25 B,3790,"),
}
_UNITS = {"mm": "mm", "m": "m", "km2": "km²", "m3": "m³", "m3s": "m³/s", "ls": "l/s", "pct": "%"}


def rows_of(kind):
    return [line.split(",") for line in SAMPLES[kind][1].split()]


def text(rows, separator=",", end="\n"):
    return "".join(separator.join(row) + end for row in rows)


def _is_number(cell):
    return re.fullmatch("[0-9.]+", cell)


def _numbers(rows, spell):
    """Years are left as they are, as in any spreadsheet."""
    kept = [name == "año" for name in rows[0]]
    return [rows[0]] + [
        [spell(c) if _is_number(c) and not keep else c for c, keep in zip(row, kept, strict=True)]
        for row in rows[1:]
    ]


def _grouped(rows, thousands, decimal):
    marks = str.maketrans({",": thousands, ".": decimal})
    return _numbers(rows, lambda c: (f"{float(c):,.2f}" if float(c) > 999 else c).translate(marks))


def _commas(rows):
    return _numbers(rows, lambda cell: cell.replace(".", ","))


def _units(rows):
    """The names without their units, and the units."""
    parts = [re.fullmatch(f"(?!i_|uh_)(.*)_({'|'.join(_UNITS)})", name) for name in rows[0]]
    names = [part[1] if part else name for part, name in zip(parts, rows[0], strict=True)]
    return names, [_UNITS[part[2]] if part else "" for part in parts]


def _units_in_brackets(rows):
    return [[f"{n} ({u})" if u else n for n, u in zip(*_units(rows), strict=True)], *rows[1:]]


def workbook(*sheets, numbers=float):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for rows in sheets:
        page = book.create_sheet()
        for row in rows:
            page.append([numbers(cell) if _is_number(cell) else cell or None for cell in row])
    book.save(data := io.BytesIO())
    return data.getvalue()


_TITLES = [["Estudio de drenaje"], ["Proyecto:", "Tramo dos"], []]
VARIANTS = {
    **{
        page: lambda rows, page=page: text(rows, end="\r\n").encode(page)
        for page in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")
    },
    "old line ends": lambda rows: text(rows, end="\r"),
    "unicode text": lambda rows: text(_commas(rows), "\t").encode("utf-16"),
    "semicolons": lambda rows: text(rows, ";"),
    "decimal commas": lambda rows: text(_commas(rows), ";"),
    "quoted commas": lambda rows: text([[f'"{c}"' for c in row] for row in _commas(rows)]),
    "sep=": lambda rows: "sep=;\n" + text(_commas(rows), ";"),
    "1.250,00": lambda rows: text(_grouped(rows, ".", ","), ";"),
    "1,250.00": lambda rows: text(_grouped(rows, ",", "."), "\t"),
    "1 250,00": lambda rows: text(_grouped(rows, "\xa0", ","), ";"),
    "capitals": lambda rows: text([[name.upper() for name in rows[0]], *rows[1:]]),
    "stray spaces": lambda rows: text([[f" {c}\xa0\u200b" for c in row] for row in rows]),
    "blank rows": lambda rows: text([[], rows[0], [""] * 3, *rows[1:], [], [""] * 3]),
    "empty columns": lambda rows: text([["", *row, "", ""] for row in rows]),
    "titles": lambda rows: text(_TITLES + rows, ";"),
    "footnote": lambda rows: text([*rows, [], ["Fuente: elaboración propia"]]),
    "units in brackets": lambda rows: text(_units_in_brackets(rows)),
    "row of units": lambda rows: text([rows[0], [u or "-" for u in _units(rows)[1]], *rows[1:]]),
    "xlsx": lambda rows: workbook(rows),
    "xlsx of text": lambda rows: workbook(_commas(rows), numbers=str),
    "xlsx with a cover": lambda rows: workbook(_TITLES, [], _TITLES + rows),
}


def save(folder, content):
    data = content.encode() if isinstance(content, str) else content
    path = folder / ("table.xlsx" if data.startswith(b"PK") else "table.csv")
    path.write_bytes(data)
    return str(path)


def flat(value):
    """Every number and word of a result, in order."""
    if dataclasses.is_dataclass(value):
        value = list(vars(value).values())
    elif isinstance(value, dict):
        value = list(value.items())
    if isinstance(value, list | tuple | np.ndarray):
        return [leaf for part in value for leaf in flat(part)]
    return [value]


def is_finite(result):
    return all(math.isfinite(leaf) for leaf in flat(result) if isinstance(leaf, float))
