from qgis import core


def layer(geometry, fields, *rows):
    columns = "".join(f"&field={name}:double" for name in fields)
    made = core.QgsVectorLayer(f"{geometry}?crs=EPSG:32718{columns}", "given", "memory")
    for wkt, *values in rows:
        feature = core.QgsFeature(made.fields())
        feature.setGeometry(core.QgsGeometry.fromWkt(wkt))
        feature.setAttributes(values)
        made.dataProvider().addFeature(feature)
    return made


def labels(result):
    from cauce.algorithms.styles import apply_style

    apply_style(result, "OUTPUT")
    expression = core.QgsExpression(result.labeling().settings().fieldName)
    context = result.createExpressionContext()
    found = []
    for feature in result.getFeatures():
        context.setFeature(feature)
        found.append(expression.evaluate(context))
    return found


def test_a_network_is_labelled_with_its_diameters_and_pressures():
    import processing

    start, end = "500000 8700000", "500500 8700000"
    given = {
        "INPUT": layer("LineString", (), (f"LineString({start}, {end})",)),
        "NODES": layer(
            "Point",
            ("z_supply", "z_node", "demand_ls"),
            (f"Point({start})", 100.0, 98.5, None),
            (f"Point({end})", None, 60.0, 5.0),
        ),
        "DIAMETERS": "99.4",
    }
    made = processing.run("cauce:pipes", given | dict.fromkeys(("OUTPUT", "PIPE_NODES"), "memory:"))
    assert labels(made["OUTPUT"]) == ["Ø99.4"]
    assert labels(made["PIPE_NODES"]) == ["N1 · 1.5 m", "N2 · 37.3 m"]


def test_a_station_is_labelled_with_its_pumps(tmp_path):
    import processing

    (curves := tmp_path / "KX.csv").write_text("q_ls,head_m\n0,30\n50,5\n")
    fields = ("duty_ls", "z_intake", "z_deliver", "main_m", "main_mm")
    station = layer("Point", fields, ("Point(500000 8700000)", 10.0, 100.0, 140.0, 100.0, 150.0))
    given = {"INPUT": station, "CURVES": str(curves), "OUTPUT": "memory:"}
    assert labels(processing.run("cauce:pumps", given)["OUTPUT"]) == ["1 · 2×KX"]
