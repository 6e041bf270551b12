"""A layer past the limits is refused through Processing."""

import contextlib
import sqlite3

import pytest
from cauce.engine import limits
from qgis import core


def test_features_are_counted_before_any_is_read(tmp_path, monkeypatch):
    import processing
    from cauce.algorithms import attributes

    path = str(tmp_path / "many.gpkg")
    empty = core.QgsVectorLayer("None?field=q_m3s:double", "many", "memory")
    processing.run("native:savefeatures", {"INPUT": empty, "OUTPUT": path, "LAYER_NAME": "many"})
    with contextlib.closing(sqlite3.connect(path)) as database, database:
        database.execute(
            "WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < ?) "
            "INSERT INTO many (q_m3s) SELECT 1 FROM n",
            [limits.FEATURES],
        )
    read = []
    monkeypatch.setattr(attributes, "to_plain", read.append)
    with pytest.raises(core.QgsProcessingException, match="more than 500000 features"):
        processing.run("cauce:fords", {"INPUT": path, "OUTPUT": "memory:"})
    assert not read


def test_vertices_are_counted_as_they_are_read(monkeypatch):
    import processing

    layer = core.QgsVectorLayer("LineString?crs=EPSG:32718", "long", "memory")
    feature = core.QgsFeature()
    feature.setGeometry(core.QgsGeometry.fromPolyline([core.QgsPoint(x, 0) for x in range(200)]))
    layer.dataProvider().addFeature(feature)
    monkeypatch.setattr(limits, "VERTICES", 100)
    with pytest.raises(core.QgsProcessingException, match="long has more than 100 vertices"):
        processing.run("cauce:channels", {"INPUT": layer, "OUTPUT": "memory:"})
