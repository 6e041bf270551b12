from qgis import core


def drawn(definition, wkt, values):
    layer = core.QgsVectorLayer(definition, "given", "memory")
    feature = core.QgsFeature(layer.fields())
    feature.setGeometry(core.QgsGeometry.fromWkt(wkt))
    feature.setAttributes(values)
    layer.dataProvider().addFeature(feature)
    return layer


def labels(layer, output):
    from cauce.algorithms.styles import apply_style

    apply_style(layer, output)
    context, found = layer.createExpressionContext(), []
    for feature in layer.getFeatures():
        context.setFeature(feature)
        found.append(core.QgsExpression(layer.labeling().settings().fieldName).evaluate(context))
    return found


def test_a_network_is_designed_and_labelled_through_processing():
    import processing

    line = "LineString Z (500000 8600000 101, 500100 8600000 100)"
    point = "Point?crs=EPSG:32718&field=q_add_m3s:double&field=node:string"
    given = {
        "INPUT": drawn("LineStringZ?crs=EPSG:32718", line, []),
        "INLETS": drawn(point, "Point (500000 8600000)", [0.05, "B1"]),
        **dict.fromkeys(("OUTPUT", "MANHOLES"), "TEMPORARY_OUTPUT"),
    }
    made = processing.run("cauce:sewers", given)
    assert labels(made["OUTPUT"], "OUTPUT") == ["Ø300 · 1 %"]
    assert labels(made["MANHOLES"], "MANHOLES") == ["B1", "N1"]
