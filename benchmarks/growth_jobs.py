"""The jobs of the growth benchmark. Each prepares its inputs, and returns the work to measure."""

from __future__ import annotations

import datetime
import math
import sys
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any

import checkout
import ezdxf
import numpy as np
import shapely

sys.path.append(str(checkout.ROOT / "tests"))
import designs
import synthetic
from cauce.engine.formats.layers import read_layer, write_layer
from cauce.engine.formats.rainfall.stations import read_stations
from cauce.engine.formats.road_profile import read_profiles
from cauce.engine.formats.surveyed_sections import read_surveyed
from cauce.engine.formats.tables import read_table
from cauce.engine.steps.tools import TOOLS
from cauce.engine.table import Table
from jobs import JOBS, RAINFALL, crossings
from oversize import workbook
from spoiling import layers

Work = Callable[[], object]
Job = Callable[[int, Path], Work]


def _run(name: str, **inputs: Any) -> Work:
    return partial(TOOLS[name].run, inputs, wanted=layers(TOOLS[name]))


def _made(name: str, count: int) -> Table:
    return _run(name, **JOBS[name](count))()[TOOLS[name].outputs[0].name]


def _rows(name: str) -> Job:
    return lambda count, folder: _run(name, **JOBS[name](count))


def _file(folder: Path, head: str, lines: Iterable[str], name: str = "table.csv") -> str:
    (folder / name).write_text("\n".join([head, *lines]))
    return str(folder / name)


def _placed(table: Table) -> Table:
    for index, feature in enumerate(table.features):
        feature.wkb = shapely.Point(designs.EAST + 100 * index, designs.NORTH).wkb
    table.geometry, table.crs = "Point", designs.UTM
    return table


def _designed(count: int) -> dict[str, Table]:
    tools = {"OPEN_CHANNELS": "channels", "SUBDRAINS": "subdrains", "KERBS": "kerbs"}
    tools |= {"SEWERS": "sewers", "PIPES": "pipes", "PUMPS": "pumps", "ROOFS": "roofs"}
    made = {name: _made(tool, count) for name, tool in tools.items()}
    return made | {"CROSSINGS": _placed(_made("size", count))}


def _hills(count: int, folder: Path) -> dict[str, Any]:
    """A road across ``count`` valleys."""
    base = np.random.default_rng().uniform(900, 1000)  # so that no routing comes from the cache
    ground = lambda x, y: base + 0.2 * np.abs(x % 400 - 205) + 0.05 * y  # noqa: E731
    return {
        "DEM": synthetic.dem(folder / "z.tif", ground, 400 * count, 1000, 10),
        "ROADS": synthetic.lines([(10, 300), (400 * count - 10, 300)]),
    }


def _ditches(count: int, folder: Path) -> Work:
    return _run("ditches", **_hills(count, folder), MIN_AREA=0.1, RAINFALL=RAINFALL)


def _terrain(name: str, parameter: str) -> Job:
    def job(count: int, folder: Path) -> Work:
        site = _hills(count, folder)
        found = _run("crossings", **site, MIN_AREA=0.1)()["CROSSINGS"]
        if name == "basins":
            return _run(name, **site, **{parameter: found})
        found = _run("basins", **site, OUTLETS=found)()["CROSSINGS"]
        found.columns |= {"q_m3s": "real", "z_head": "real"}
        for values in (feature.values for feature in found.features):
            values |= {"q_m3s": 5.0, "z_head": values["z_bed"] + 2}
        every = {"ALL_CROSSINGS": True} if name == "sections" else {}
        return _run(name, **site, **{parameter: found}, **every)

    return job


def _squares(count: int) -> Table:
    side = math.isqrt(count) + 1
    corners = (divmod(index, side) for index in range(count))
    boxes = [shapely.box(100 * x, 100 * y, 100 * x + 80, 100 * y + 80) for x, y in corners]
    return synthetic.layer(boxes, cover=[10] * count)


def _areal(count: int, folder: Path) -> Work:
    gauges = synthetic.points((0, 0), (900, 50), (400, 900), rain_mm=[50.0, 60.0, 70.0])
    return _run("arealrain", INPUT=_squares(count), GAUGES=gauges)


def _runoff(count: int, folder: Path) -> Work:
    given = {"COVER_FIELD": "cover", "SOIL_GROUP": "B", "COVER_CODES": "worldcover"}
    return _run("runoff", INPUT=_squares(count), LAND_COVER=_squares(count), **given)


def _drawn_pipes(count: int, folder: Path) -> Work:
    inputs = JOBS["pipes"](count)
    xy = {f"n{n}": (20 * (n // 2), 30 * (n % 2)) for n in range(count + 1)}
    ends = [(f.values["from_node"], f.values["to_node"]) for f in inputs["INPUT"].features]
    inputs["INPUT"] = synthetic.lines(*([xy[a], xy[b]] for a, b in ends))
    for feature in inputs["NODES"].features:
        feature.wkb = shapely.Point(xy[feature.values["node"]]).wkb
    inputs["NODES"].geometry, inputs["NODES"].crs = "Point", synthetic.CRS
    return _run("pipes", **inputs)


def _flood(count: int, folder: Path) -> Work:
    flows = (f"{10 * n},{50 * math.sin(math.pi * n / count) ** 2:.3f}" for n in range(count + 1))
    return _run("unithydrograph", FLOOD=_file(folder, "minute,q_m3s", flows), AREA=90, BURST=10)


def _daily(count: int, folder: Path) -> Work:
    first, rain = datetime.date(1800, 1, 1), np.random.default_rng(0).gamma(0.3, 20, 366 * count)
    days = (f"{first + datetime.timedelta(n)},{mm:.1f}" for n, mm in enumerate(rain))
    return partial(read_stations, _file(folder, "date,rain_mm", days))


def _csv(read: Callable[[str], object], head: str, line: Callable[[int], str]) -> Job:
    return lambda count, folder: partial(read, _file(folder, head, map(line, range(count))))


def _xlsx(count: int, folder: Path) -> Work:
    row = "<row>" + "".join(f"<c><v>{n}</v></c>" for n in range(5)) + "</row>"
    return partial(read_table, workbook(folder / "table.xlsx", [row] * count))


def _geopackage(count: int, folder: Path) -> Work:
    table, path = _placed(crossings(count)), folder / "layer.gpkg"
    return lambda: (write_layer(table, path, "layer"), read_layer(str(path)))


def _zigzag(count: int) -> Iterable[tuple[tuple[int, int], tuple[int, int]]]:
    return (((50 * n, 5 * (n % 2)), (50 * n + 50, 5 - 5 * (n % 2))) for n in range(count))


def _landxml(count: int, folder: Path) -> Work:
    plan = "".join(designs.line(*ends) for ends in _zigzag(count))
    levels = designs.profile(designs.pvis(*((50 * n, 100 + n % 2) for n in range(count + 1))))
    text = designs.landxml(designs.alignment(plan, levels))
    return _run("alignment", FILE=_file(folder, text, (), "road.xml"))


def _dxf(count: int, folder: Path) -> Work:
    drawing = ezdxf.new(units=6)
    for ends in _zigzag(count):
        drawing.modelspace().add_line(*np.add(ends, (designs.EAST, designs.NORTH)))
    drawing.saveas(folder / "road.dxf")
    return _run("alignment", FILE=str(folder / "road.dxf"), CRS=designs.UTM)


_USUAL = {"size": 60, "fords": 40, "hydrograph": 50, "ditchsize": 50, "chutes": 50}
_USUAL |= {"sewercases": 500, "roofs": 500, "pipes": 500, "pumps": 500, "sewers": 200}
#: Each job, with its usual size: rows, crossings, years of days, or elements of a road.
GROWING: dict[str, tuple[int, Job]] = {
    **{name: (_USUAL.get(name, 100), _rows(name)) for name in JOBS if name != "returnperiod"},
    "pipes drawn": (300, _drawn_pipes),
    "crossings": (20, lambda n, folder: _run("crossings", **_hills(n, folder), MIN_AREA=0.1)),
    "basins": (20, _terrain("basins", "OUTLETS")),
    "ponds": (20, _terrain("ponds", "INPUT")),
    "sections": (2, _terrain("sections", "INPUT")),
    "ditches": (10, _ditches),
    "runoff": (100, _runoff),
    "arealrain": (100, _areal),
    "blocks": (100, lambda n, folder: _run("blocks", INPUT=_squares(n))),
    "unithydrograph": (300, _flood),
    "export": (20, lambda n, folder: _run("export", **_designed(n))),
    "report": (4, lambda n, folder: partial(TOOLS["report"].run, _designed(n))),
    "CSV": (10_000, _csv(read_table, "a,b,c", lambda n: f"{n},{n / 7:.2f},text")),
    "xlsx": (3000, _xlsx),
    "GeoPackage": (5000, _geopackage),
    "daily rainfall": (20, _daily),
    "road profile": (5000, _csv(read_profiles, "station,level", lambda n: f"{n},{100 + n % 2}")),
    "surveyed sections": (
        5000,
        _csv(read_surveyed, "section,station,level", lambda n: f"s{n // 20},{n % 20},{n % 7}"),
    ),
    "LandXML": (500, _landxml),
    "DXF": (500, _dxf),
}
