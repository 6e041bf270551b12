"""The panel's study gets its ditches when they are turned on after the first run."""

from cauce.ui.session import Session
from qgis import core
from qgis.PyQt.QtCore import QEventLoop


def test_ditches_that_are_turned_on_later_are_loaded_and_saved(example, tmp_path):
    project, session, loop = core.QgsProject.instance(), Session(None), QEventLoop()
    session.told.connect(loop.quit)
    session.jobs.failed.connect(loop.quit)
    road = core.QgsVectorLayer(example["ROADS"], "", "ogr")
    short = core.QgsVectorLayer("LineString", "road", "memory")
    short.setCrs(road.crs())
    feature = core.QgsFeature()
    points = next(road.getFeatures()).geometry().densifyByDistance(50)
    feature.setGeometry(core.QgsGeometry.fromPolyline(list(points.vertices())[:40]))
    short.dataProvider().addFeatures([feature])
    project.addMapLayer(short)
    given = {name: {"file": path} for name, path in example.items()}
    given |= {"ROADS": {"layer": short.id()}}
    try:
        session.run(given, str(tmp_path))
        loop.exec()
        assert session.study.layer("DITCHES") is None
        session.redesign_all(given | {"ROADSIDE": True})
        loop.exec()
        for name in ("DITCHES", "DITCH_AREAS"):
            layer = session.study.layer(name)
            assert layer.featureCount() and "study_added.gpkg" in layer.source()
            assert project.layerTreeRoot().findGroups()[0].findLayer(layer.id())
    finally:
        session.close()
        project.clear()
