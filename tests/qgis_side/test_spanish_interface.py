"""With QGIS in Spanish, what the user reads is Spanish and what scripts name is the same."""

import contextlib

import pytest
from cauce.engine.steps.tools import TOOLS
from qgis import core


def algorithm(name):
    return core.QgsApplication.processingRegistry().createAlgorithmById(f"cauce:{name}")


@contextlib.contextmanager
def spanish():
    settings = core.QgsSettings()
    settings.setValue("locale/overrideFlag", True)
    settings.setValue("locale/userLocale", "es_PE")
    try:
        yield
    finally:
        settings.remove("locale")


def test_the_settings_are_this_runs_own(tmp_path_factory):
    assert core.QgsSettings().fileName().startswith(str(tmp_path_factory.getbasetemp()))


def names(tool):
    parameters = [(p.name(), p.defaultValue()) for p in tool.parameterDefinitions()]
    return tool.id(), tool.groupId(), parameters, [o.name() for o in tool.outputDefinitions()]


def words(tool):
    return tool.displayName(), tool.group(), tool.shortHelpString()


@pytest.mark.parametrize("name", TOOLS)
def test_a_tool_changes_its_words_and_keeps_its_names(name):
    english = algorithm(name)
    before = names(english), words(english)
    with spanish():
        tool = algorithm(name)
        assert names(tool) == before[0]
        assert not set(words(tool)) & set(before[1])
        assert not {"the", "of", "and", "Default:", "Empty:"} & set(tool.shortHelpString().split())


def test_labels_help_errors_and_notes_are_spanish(tmp_path):
    import processing

    layer = core.QgsVectorLayer("Point?crs=EPSG:32718&field=q_m3s:double", "cruces", "memory")
    layer.dataProvider().addFeature(core.QgsFeature(layer.fields()))
    (tmp_path / "eje.xml").write_text("<Otro/>")
    with spanish():
        size = algorithm("size")
        width = size.parameterDefinition("ROAD_WIDTH")
        assert width.description() == "Ancho de la vía (m)"
        assert width.help().endswith("Por defecto: 8 m.")
        with pytest.raises(core.QgsProcessingException, match="es XML pero no LandXML"):
            processing.run("cauce:alignment", {"FILE": str(tmp_path / "eje.xml")})
        (row,) = processing.run("cauce:size", {"INPUT": layer})["OUTPUT"].getFeatures()
    assert row["status"] == "error" and row["notes"].startswith("[size] fallo: q_m3s está vacío")
