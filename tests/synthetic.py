"""Terrain with known answers. Coordinates are ground metres from the DEM's south-west corner."""

import numpy as np
import rasterio
import shapely
from affine import Affine
from cauce.engine.steps.tools import TOOLS
from cauce.engine.table import Feature, Raster, Table
from cauce.engine.terrain.dem import DemSource, open_dem
from cauce.engine.terrain.routing import Works, route

# A plane whose metres are true ones.
CRS = "+proj=tmerc +lat_0=-12 +lon_0=-76 +k=1 +datum=WGS84 +units=m"


def write_dem(path, z, transform, crs=CRS, **options):
    bands = z.reshape(-1, *z.shape[-2:])
    size = {"count": len(bands), "height": z.shape[-2], "width": z.shape[-1], "dtype": z.dtype}
    with rasterio.open(path, "w", transform=transform, crs=crs, **size, **options) as file:
        file.write(bands)
    return Raster(str(path))


def sample(ground, width, height, cell, dy=None, origin=(0, 0)):
    """The heights of ``ground(x, y)`` at cell centres, and the grid's transform."""
    dy = dy or cell
    x = origin[0] + (np.arange(round(width / cell)) + 0.5) * cell
    y = origin[1] + (np.arange(round(height / dy))[::-1] + 0.5) * dy
    z = ground(*np.meshgrid(x, y)).astype("float32")
    return z, Affine(cell, 0, origin[0], 0, -dy, origin[1] + len(y) * dy)


def dem(path, ground, width, height, cell, **options):
    return write_dem(path, *sample(ground, width, height, cell, **options))


def valley(axis=505.0, side=0.2, fall=0.05, base=1000.0):
    """A V that runs south along x = ``axis``."""
    return lambda x, y: base + side * np.abs(x - axis) + fall * y


def embanked(ground, y_road, top, half_width=4.0):
    """``ground`` with an east-west fill whose crest is ``top(x)``."""

    def surface(x, y):
        fill = top(x) - np.maximum(np.abs(y - y_road) - half_width, 0) / 1.5
        return np.maximum(ground(x, y), fill)

    return surface


def layer(shapes, crs=CRS, **columns):
    shapes = [shapely.from_wkt(s) if isinstance(s, str) else s for s in shapes]
    made = table(**columns) if columns else Table({}, [Feature({}) for _ in shapes])
    for feature, shape in zip(made.features, shapes, strict=True):
        feature.wkb = shapely.to_wkb(shape)
    kind = next((shape.geom_type for shape in shapes if shape), "LineString")
    return Table(made.columns, made.features, kind, crs, "test")


def lines(*paths, **columns):
    return layer([shapely.LineString(path) for path in paths], **columns)


def points(*places, **columns):
    return layer([shapely.Point(place) for place in places], **columns)


def table(**columns):
    kinds = {str: "text", int: "int", float: "real", type(None): "text"}
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    types = {name: kinds[type(values[0])] for name, values in columns.items()}
    return Table(types, [Feature(row) for row in rows], name="test")


class _Unreported(dict):
    """A tool's layers. Its report costs seconds, so it is written only if a test reads it."""

    def __init__(self, tool, inputs):
        usual = [o.name for o in tool.outputs if o.by_default and o.name != "REPORT"]
        super().__init__(tool.run(inputs, wanted=usual))
        self.tool, self.inputs = tool, inputs

    def __missing__(self, name):
        if name != "REPORT":
            raise KeyError(name)
        return self.setdefault(name, self.tool.run(self.inputs)[name])


def run(tool, **inputs):
    if tool in ("study", "frequency", "idf"):
        return _Unreported(TOOLS[tool], inputs)
    return TOOLS[tool].run(inputs)


def rows(made):
    """Each feature's values, with its shape and, for a point, its x and y."""
    found = []
    for feature in made.features:
        shape = shapely.from_wkb(feature.wkb)
        place = {"x": shape.x, "y": shape.y} if shape and shape.geom_type == "Point" else {}
        found.append({**feature.values, "shape_": shape, **place})
    return found


def crossings(raster, roads, **inputs):
    return rows(run("crossings", DEM=raster, ROADS=roads, **inputs)["CROSSINGS"])


def basin(raster, place, **inputs):
    return rows(run("basins", DEM=raster, OUTLETS=points(place), **inputs)["CROSSINGS"])[0]


def network(raster):
    with open_dem(DemSource(raster)) as opened:
        return route(opened, Works())
