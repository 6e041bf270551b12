"""Odd inputs for the tools that take records, maps and terrain rather than rows of figures.

``ODD[tool](pick, folder)`` gives the inputs, where ``pick`` chooses one of a sequence.
"""

import numpy as np
import shapely
from jobs import RAINFALL
from spoiling import SHAPES
from synthetic import dem, layer, lines, points, valley

_DEPTHS = (0, 0.1, 1, 20, 50, 50, 50.001, 80, 120, 1999, 1e-200, 1e200, 1e9, 1e-11, -5)
_GROUNDS = (
    valley(axis=105),
    lambda x, y: 100 + 0 * x,  # flat
    lambda x, y: 100 + np.hypot(x - 100, y - 100) / 9,  # a closed bowl
    lambda x, y: 100 - np.hypot(x - 100, y - 100) / 9,  # a cone
    lambda x, y: 100 + 4000 * ((x // 10 + y // 10) % 2),  # every other cell a pit
    lambda x, y: 100 + 3000 * (y > 100) + np.abs(x - 105) / 9,  # a cliff
    lambda x, y: np.where((x + y) % 70 < 20, np.nan, valley(axis=105)(x, y)),
    lambda x, y: np.nan * x,
)
_PLACES = ((105, 60), (105, 60), (5, 5), (100, 100), (0, 0), (195, 195), (900, 900))
_AREAS = (*SHAPES, *[shapely.box(0, 0, 90, 60).wkt, shapely.box(0, 0, 4e5, 0.01).wkt] * 4)


def _series(pick, counts):
    """Usual values with a few odd ones, or only odd ones."""
    usual, count = pick((True, True, False)), pick(counts)
    values = [40 + (37 * n) % 61 if usual else pick(_DEPTHS[:10]) for n in range(count)]
    for _ in range(pick((0, 1, 3))):
        values[pick(range(count))] = pick(_DEPTHS)
    return values


def _file(path, head, rows):
    path.write_text("\n".join([head, *(",".join(map(str, row)) for row in rows)]))
    return str(path)


def _record(pick, folder):
    years = enumerate(_series(pick, (1, 2, 5, 10, 12, 30)), 1980)
    return {"RAINFALL": _file(folder / "rain.csv", "year,p24_mm", years)}


def _flood(pick, folder):
    step = pick((60, 60, 10, 1e-9, 0.002, 1e7))
    flows = ((step * n, q) for n, q in enumerate([0, *_series(pick, (1, 3, 8)), 0]))
    rain = ((step * n, mm) for n, mm in enumerate(_series(pick, (1, 2, 4)), 1))
    flood = {"FLOOD": _file(folder / "flood.csv", "minute,q_m3s", flows), "AREA": 90.0}
    known = {"RAIN": _file(folder / "rain.csv", "minute,rain_mm", rain)}
    return flood | pick((known, {"BURST": 60.0}))


def _polygons(pick):
    return layer([pick(_AREAS), pick(_AREAS)])


def _gauges(pick, folder):
    depths = [float(mm) for mm in _series(pick, (1, 2, 4))]
    gauges = points(*(pick(_PLACES) for _ in depths), rain_mm=depths)
    return {"INPUT": _polygons(pick), "GAUGES": gauges}


def _cover(pick, folder):
    cover = layer([pick(_AREAS), pick(_AREAS)], cover=[10, pick((10, 40, 80, -1))])
    given = {"COVER_FIELD": "cover", "SOIL_GROUP": "B", "COVER_CODES": "worldcover"}
    return {"INPUT": _polygons(pick), "LAND_COVER": cover, **given}


def _dem(pick, folder):
    width, height = pick(((200, 200),) * 4 + ((200, 10), (20, 20)))
    return dem(folder / "z.tif", pick(_GROUNDS), width, height, 10)


def _road(pick, folder):
    roads = pick((lines([(0, 62), (200, 62)]), lines([pick(_PLACES) for _ in range(4)])))
    return {"DEM": _dem(pick, folder), "ROADS": roads, "MIN_AREA": pick((1e-6, 0.005))}


def _outlets(name, **columns):
    def inputs(pick, folder):
        values = {field: [pick(choices), pick(choices)] for field, choices in columns.items()}
        return {"DEM": _dem(pick, folder), name: points(pick(_PLACES), pick(_PLACES), **values)}

    return inputs


def _storm(pick, folder):
    masses = np.cumsum(_series(pick, (1, 2, 4)))
    curves = _file(
        folder / "mass.csv", "minute,a", ((60 * n, mm) for n, mm in enumerate(masses, 1))
    )
    depths = [float(pick(_DEPTHS[:10] + _DEPTHS[4:9])) for _ in range(4)]
    gauges = points(pick(_PLACES), pick(_PLACES), name=["a", "b"], rain_mm=depths[:2])
    bands = layer([shapely.box(-9, -9, 50, 99), shapely.box(50, -9, 99, 99)], rain_mm=depths[2:])
    basin = pick((layer([shapely.box(0, 0, 90, 60)]), _polygons(pick)))
    return {"INPUT": basin, "GAUGES": gauges, "ISOHYETS": bands, "MASS_CURVES": curves}


def _levels(pick, folder):
    drawn = [
        pick(([(190, y), (10, y)],) * 3 + ([pick(_PLACES), pick(_PLACES)],)) for y in (50, 150)
    ]
    levels = [pick((1010.0, 1010.0, 105.0, 0.0, 9e4)) for _ in drawn]
    given = lines(*drawn, crossing=[1, 1], river_m=[0.0, pick((100.0, 0.0))], z_water=levels)
    return {"INPUT": given, "DEM": _dem(pick, folder)}


ODD = {
    "deptharea": _storm,
    "floodextent": _levels,
    "ditches": lambda pick, folder: {**_road(pick, folder), "RAINFALL": RAINFALL},
    "frequency": _record,
    "idf": _record,
    "unithydrograph": _flood,
    "arealrain": _gauges,
    "runoff": _cover,
    "blocks": lambda pick, folder: {"INPUT": _polygons(pick)},
    "crossings": _road,
    "basins": _outlets("OUTLETS"),
    "ponds": _outlets("INPUT", z_head=(1005.0, 101.0, 0.0, 1e9)),
    "sections": lambda pick, folder: {
        **_outlets("INPUT", q_m3s=(5.0, 1e-9, 1e9))(pick, folder),
        "ALL_CROSSINGS": True,
    },
    "study": lambda pick, folder: {**_road(pick, folder), "RAINFALL": RAINFALL, "CN": 80.0},
}
