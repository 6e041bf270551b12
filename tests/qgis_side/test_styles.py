import os
import subprocess

import pytest
from qgis import core, gui
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QLocale

COLUMNS = {
    **{"id": "integer", "status": "string", "notes": "string", "road": "string"},
    **{"station_m": "double", "structure": "string", "shape": "string", "span_m": "double"},
    **{"rise_m": "double", "barrels": "integer", "anchor": "string", 'Ñ "1" <b>': "string"},
}
PIPES = {"station_m": 3420.3, "structure": "culvert", "shape": "circular", "span_m": 1.2}
PACKAGE = """
import sys, pathlib, shapely
sys.path.insert(0, sys.argv[1])
from engine.formats.package import write_package
from engine.table import Feature, Table
row = {"structure": "ford", "area_km2": 2.0, "status": "ok", "geom": "mine"}
columns = {"structure": "text", "area_km2": "real", "status": "text", "geom": "text"}
def layer(shape):
    return Table(columns, [Feature(row, shape.wkb)], shape.geom_type, "EPSG:32718")
layers = {
    "CROSSINGS": layer(shapely.Point(0, 0)),
    "STREAMS": layer(shapely.LineString([(0, 0), (1, 1)])),
    "BASINS": Table(columns, [], "Polygon", "EPSG:32718"),
    "OUTPUT": Table(columns, [Feature(row)]),
}
write_package(layers, pathlib.Path(sys.argv[2]))
"""


def styled(values, geometry="Point", output="OUTPUT", columns=COLUMNS):
    from cauce.algorithms.attributes import new_field
    from cauce.algorithms.styles import apply_style

    layer = core.QgsVectorLayer(f"{geometry}?crs=EPSG:32718", "result", "memory")
    kinds = {"integer": "int", "double": "real", "string": "text"}
    layer.dataProvider().addAttributes([new_field(n, kinds[k]) for n, k in columns.items()])
    layer.updateFields()
    feature = core.QgsFeature(layer.fields())
    feature.setAttributes([values.get(name) for name in columns])
    layer.dataProvider().addFeature(feature)
    apply_style(layer, output)
    return layer


def scope(layer):
    context = layer.createExpressionContext()
    context.setFeature(next(layer.getFeatures()))
    return context


def legend_of_the_feature(layer):
    context, renderer = core.QgsRenderContext(), layer.renderer().clone()
    context.setExpressionContext(scope(layer))
    renderer.startRender(context, layer.fields())
    keys = renderer.legendKeysForFeature(next(layer.getFeatures()), context)
    renderer.stopRender(context)
    return [item.label() for item in renderer.legendSymbolItems() if item.ruleKey() in keys]


@pytest.mark.parametrize(
    ("values", "label"),
    [
        (PIPES | {"barrels": 2}, "3+420 · 2×Ø1.20"),
        (PIPES | {"barrels": 1, "station_m": 999.7}, "1+000 · Ø1.20"),
        (PIPES | {"shape": "box", "span_m": 2.25, "rise_m": 1.5}, "3+420 · 2.25×1.50"),
        ({"station_m": 12005, "structure": "ford", "span_m": 18}, "12+005 · Ford 18.0 m"),
        ({"station_m": -8.25, "structure": "bridge", "span_m": 1200}, "-0+008 · Bridge 1200.0 m"),
        ({"station_m": 1234567, "structure": "bridge"}, "1234+567 · Bridge"),
        ({"id": 7}, "7"),
    ],
)
def test_labels_give_station_and_size_with_a_dot_in_any_locale(values, label):
    layer, before = styled(values), QLocale()
    QLocale.setDefault(QLocale("es_EC"))
    try:
        expressions = (layer.labeling().settings().fieldName, layer.displayExpression())
        found = [core.QgsExpression(text).evaluate(scope(layer)) for text in expressions]
    finally:
        QLocale.setDefault(before)
    assert layer.labelsEnabled() and found == [label, label]


@pytest.mark.parametrize(
    ("values", "geometry", "output", "legend"),
    [
        ({"structure": "ford", "status": "ok"}, "Point", "CROSSINGS", ["Ford"]),
        (PIPES | {"status": "warning"}, "MultiPointZ", "OUTPUT", ["Culvert", "With warnings"]),
        (
            {"structure": "other", "status": "error"},
            "Point",
            "OUTPUT",
            ["Not sized", "With errors"],
        ),
        ({"verdict": "fail", "structure": "culvert"}, "Point", "OUTPUT", ["Fails"]),
        ({"kind": "sag", "stretch_m": 1.0}, "Point", "ROAD_FLAGS", ["Sag"]),
        ({"kind": None, "stretch_m": 1.0}, "Point", "ROAD_FLAGS", ["Stream beside road"]),
        ({"area_km2": 10.0}, "LineString", "STREAMS", ["10 – 100 km²"]),
        ({"status": "error"}, "MultiPolygon", "OUTPUT", ["Basin", "With errors"]),
        ({"status": "warning"}, "CompoundCurve", "OUTPUT", ["Line", "With warnings"]),
    ],
)
def test_each_feature_has_its_place_in_the_legend(values, geometry, output, legend):
    columns = {name: "double" if isinstance(v, float) else "string" for name, v in values.items()}
    assert legend_of_the_feature(styled(values, geometry, output, columns)) == legend


def test_the_form_has_every_field_once_and_the_table_hides_the_bulky():
    layer = styled({})
    tabs = {
        tab.name(): [f.name() for f in tab.findElements(tab.AttributeEditorType.AeTypeField)]
        for tab in layer.editFormConfig().tabs()
    }
    assert list(tabs) == ["Status", "Place", "Structure", "Your fields"]
    assert sorted(name for names in tabs.values() for name in names) == sorted(COLUMNS)
    assert layer.fields().field("notes").editorWidgetSetup().config()["IsMultiline"]
    assert [c.name for c in layer.attributeTableConfig().columns() if c.hidden] == ["anchor"]


def test_saving_a_form_keeps_unlisted_words_empty_values_and_every_decimal():
    if not gui.QgsGui.editorWidgetRegistry().factories():
        gui.QgsGui.editorWidgetRegistry().initEditors()
    layer = styled({"shape": "Cajón", "span_m": 0.9144, "road": "old"})
    before = next(layer.getFeatures())
    layer.startEditing()
    form = gui.QgsAttributeForm(layer, before)
    form.changeAttribute("road", "new")
    assert form.save()
    after = next(layer.getFeatures())
    sip.delete(form)  # before its layer
    layer.rollBack()
    assert [name for name in COLUMNS if after[name] != before[name]] == ["road"]


def test_a_map_tip_shows_the_users_text_as_text():
    layer = styled(PIPES | {"road": "<script>", "notes": "a < b\nc & d"})
    tip = core.QgsExpression.replaceExpressionText(layer.mapTipTemplate(), scope(layer))
    assert "Ø1.20" in tip and "&lt;script>" in tip and "a &lt; b<br>c &amp; d" in tip
    assert "[%" not in tip


def test_the_layers_of_a_package_open_styled(root, tmp_path):
    path = tmp_path / "año.gpkg"
    path.write_text("an earlier file")
    subprocess.run([os.environ["CAUCE_PYTHON"], "-I", "-c", PACKAGE, root, path], check=True)
    crossings, streams, basins, table = layers = [
        core.QgsVectorLayer(f"{path}|layername={name}")
        for name in ("crossings", "streams", "basins", "output")
    ]
    assert {layer.fields().field("area_km2").alias() for layer in layers} == {"Area (km²)"}
    assert legend_of_the_feature(crossings) == ["Ford"]
    assert legend_of_the_feature(streams) == ["1 – 10 km²"]
    assert basins.renderer().symbol().color().name() == "#1b7837"
    assert not table.isSpatial() and table.featureCount() == 1
    assert int.from_bytes(path.read_bytes()[60:64], "big") == 10200  # the version, 1.2
