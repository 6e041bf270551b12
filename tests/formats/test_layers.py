"""Layers on disk, as GDAL reads them and as the GeoPackage standard has them."""

import contextlib
import sqlite3
import struct

import numpy as np
import pyogrio.raw
import pytest
import shapely
from cauce.engine.errors import CauceError
from cauce.engine.formats.layers import read_layer
from cauce.engine.formats.package import write_package


def save(path, wkbs, kind, **options):
    names = [np.array(["Cañón"] * len(wkbs), object)]
    shapes = np.array(wkbs, object)
    pyogrio.raw.write(path, shapes, names, ["vía"], geometry_type=kind, crs="EPSG:32718", **options)
    return str(path)


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_a_shapefile_that_does_not_state_its_encoding(tmp_path, encoding):
    path = save(tmp_path / "a.shp", [shapely.Point(1, 2).wkb], "Point", encoding=encoding)
    (tmp_path / "a.cpg").unlink()
    table = read_layer(path)
    assert (table.columns, table.features[0].values) == ({"vía": "text"}, {"vía": "Cañón"})


def test_a_shapefiles_mixed_lines_go_into_a_geopackage_as_one_type(tmp_path):
    lines = shapely.from_wkt(["LINESTRING (0 0, 1 1)", "MULTILINESTRING ((0 0, 1 1), (2 2, 3 3))"])
    table = read_layer(save(tmp_path / "a.shp", shapely.to_wkb(lines), "LineString"))
    write_package({"ROADS": table}, tmp_path / "out.gpkg")
    with contextlib.closing(sqlite3.connect(tmp_path / "out.gpkg")) as package:
        (declared,) = package.execute("SELECT geometry_type_name FROM gpkg_geometry_columns")
    shapes = [shapely.from_wkb(f.wkb) for f in read_layer(str(tmp_path / "out.gpkg")).features]
    assert {shape.geom_type.upper() for shape in shapes} == {*declared} == {"MULTILINESTRING"}


@pytest.mark.filterwarnings("ignore:Registering non-standard")
def test_arcs_are_refused_with_their_cure(tmp_path):
    arc = struct.pack("<BII6d", 1, 8, 3, 0, 0, 10, 10, 20, 0)
    with pytest.raises(CauceError, match="convert curves to straight segments"):
        read_layer(save(tmp_path / "a.gpkg", [arc], "Unknown"))
